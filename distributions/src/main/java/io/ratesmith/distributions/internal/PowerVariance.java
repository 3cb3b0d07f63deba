package io.ratesmith.distributions.internal;

import io.ratesmith.Range;
import io.ratesmith.spi.Distribution;
import java.util.Optional;

/** A family of non-negative values with V(μ) = μ^p. */
abstract class PowerVariance implements Distribution {
    final double power;

    PowerVariance(double power) {
        this.power = power;
    }

    @Override
    public final Range support() {
        return power < 2 ? Range.NON_NEGATIVE : Range.POSITIVE;
    }

    @Override
    public final double varianceSlope(double mean) {
        return power * variance(mean) / mean;
    }

    @Override
    public final void variances(double[] means, int count, double[] variances, double[] slopes) {
        for (int i = 0; i < count; i++) {
            variances[i] = variance(means[i]);
            slopes[i] = power * variances[i] / means[i];
        }
    }

    // Tilting moves the mean along dm/dt = φ·m^p, and K is the integral of m.
    @Override
    public Optional<Cumulants> cumulants(double mean, double dispersion) {
        double rate = dispersion * Math.pow(mean, power - 1);
        return Optional.of(new Cumulants() {
            @Override
            public double value(double t) {
                double growth = logGrowth(t);
                return Double.isInfinite(growth)
                        ? growth
                        : mean / rate * (power == 2 ? growth : Math.expm1((2 - power) * growth) / (2 - power));
            }

            @Override
            public double slope(double t) {
                return mean * Math.exp(logGrowth(t));
            }

            private double logGrowth(double t) {
                if (power == 1) {
                    return rate * t;
                }
                double used = (power - 1) * rate * t;
                return used < 1 ? Math.log1p(-used) / (1 - power) : Double.POSITIVE_INFINITY;
            }
        });
    }

    @Override
    public final double anscombeDistance(double y, double mean) {
        double exponent = 1 - power / 3;
        return exponent == 0 ? Math.log(y / mean) : (Math.pow(y, exponent) - Math.pow(mean, exponent)) / exponent;
    }
}
