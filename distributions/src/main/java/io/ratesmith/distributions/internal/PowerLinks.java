package io.ratesmith.distributions.internal;

import io.ratesmith.Range;
import io.ratesmith.formula.Arguments;
import io.ratesmith.spi.Link;

/** The links η = μ^p. */
final class PowerLinks {
    private PowerLinks() {}

    private abstract static class Base implements Link {
        private final String name;
        private final double power;

        Base(String name, double power) {
            this.name = name;
            this.power = power;
        }

        @Override
        public String name() {
            return name;
        }

        @Override
        public double predictor(double mean) {
            return Math.pow(mean, power);
        }

        // Only the identity and the inverse are one-to-one over negative numbers too.
        @Override
        public double mean(double predictor) {
            return predictor > 0 || Math.abs(power) == 1 ? raise(predictor, 1 / power) : Double.NaN;
        }

        @Override
        public double slope(double predictor) {
            return raise(predictor, 1 / power - 1) / power;
        }

        @Override
        public double curvature(double predictor) {
            return power == 1 ? 0 : (1 / power - 1) * raise(predictor, 1 / power - 2) / power;
        }

        private static double raise(double base, double exponent) {
            if (exponent == 0) {
                return 1;
            }
            return exponent == 1 ? base : Math.pow(base, exponent);
        }
    }

    /** η = μ. */
    public static final class Identity extends Base {
        public Identity() {
            super("identity", 1);
        }

        @Override
        public String description() {
            return "effects add";
        }
    }

    /** η = 1/μ. */
    public static final class Inverse extends Base {
        public Inverse() {
            super("inverse", -1);
        }

        @Override
        public String description() {
            return "1 / mean";
        }
    }

    /** η = √μ. */
    public static final class SquareRoot extends Base {
        public SquareRoot() {
            super("sqrt", 0.5);
        }

        @Override
        public String description() {
            return "square root of the mean";
        }
    }

    /** η = μ^p, where p = 0 stands for the log link. */
    public static final class Power extends Base {
        public Power() {
            this(1);
        }

        private Power(double power) {
            super("power", power);
        }

        @Override
        public String description() {
            return "mean to the power p=";
        }

        @Override
        public Link configure(Arguments arguments) {
            double power = arguments.requiredNumber("p", Range.ALL);
            return power == 0 ? new LogLink() : new Power(power);
        }
    }
}
