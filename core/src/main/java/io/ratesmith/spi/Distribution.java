package io.ratesmith.spi;

import io.ratesmith.Range;
import io.ratesmith.internal.numbers.Quadrature;
import java.util.Map;
import java.util.Optional;

/**
 * An exponential dispersion family. An average y over a volume w has mean μ and variance φV(μ)/w, where φ is the
 * dispersion.
 */
public interface Distribution extends Part {
    /** The values that an average can take. A mean lies strictly inside this range. */
    Range support();

    /** The variance function V(μ). */
    double variance(double mean);

    /** V′(μ), which gives Newton's method its observed Hessian. */
    double varianceSlope(double mean);

    /** The unit deviance d(y, μ): 0 at μ = y, with the slope -2(y - μ)/V(μ) in μ. */
    double unitDeviance(double y, double mean);

    /** The log density or probability of an average y over a volume; NaN for a family without a likelihood. */
    double logLikelihood(double y, double mean, double weight, double dispersion);

    /** The name of the link used when none is given. */
    default String defaultLink() {
        return "log";
    }

    /** Whether φ is estimated. Otherwise it is 1. */
    default boolean hasDispersion() {
        return true;
    }

    /** Whether the total wy counts events, and so should be a whole number. */
    default boolean isCount() {
        return false;
    }

    /** The means that the family allows. */
    default Range means() {
        return support();
    }

    /** How exposure enters a model of this family. */
    default ExposureRule exposureRule() {
        return ExposureRule.KEY_RATIO;
    }

    /** The family's own parameters that have a value, by the names of their arguments. */
    default Map<String, Double> parameters() {
        return Map.of();
    }

    /** The parameter that the user left out. The model estimates it, by configuring the family with trial values. */
    default Optional<Unknown> unknown() {
        return Optional.empty();
    }

    /**
     * The model that fits this distribution, if it is no exponential dispersion family and so no GLM can. Its deviance is
     * then that of the family with its variance function, by which its means are judged.
     */
    default Optional<String> model() {
        return Optional.empty();
    }

    /** The family of the policies that are at risk, if this is a count with excess zeros; else this family itself. */
    default Distribution withoutExcessZeros() {
        return this;
    }

    /** Anscombe's A(y) - A(μ), where A′ = V^(-1/3). The default integrates numerically. */
    default double anscombeDistance(double y, double mean) {
        return Quadrature.integrate(t -> 1 / Math.cbrt(variance(t)), mean, y);
    }

    /** The cumulants of one unit, which the exponential and Esscher premiums need. */
    default Optional<Cumulants> cumulants(double mean, double dispersion) {
        return Optional.empty();
    }

    /** The upper tail of one unit, which VaR and CVaR need of a severity or a pure premium. */
    default Optional<Tail> tail(double mean, double dispersion) {
        return Optional.empty();
    }

    /** V and V′ of the first {@code count} means. Override it for speed alone. */
    default void variances(double[] means, int count, double[] variances, double[] slopes) {
        for (int i = 0; i < count; i++) {
            variances[i] = variance(means[i]);
            slopes[i] = varianceSlope(means[i]);
        }
    }

    /** Σ w·d(y, μ) over {@code count} rows, which start at {@code from} in y and w. Override it for speed alone. */
    default double deviance(double[] y, double[] weights, int from, double[] means, int count) {
        double sum = 0;
        for (int i = 0; i < count; i++) {
            sum += weights[from + i] * unitDeviance(y[from + i], means[i]);
        }
        return sum;
    }

    /** The cumulant generating function. Both methods are infinite where it does not exist. */
    interface Cumulants {
        /** K(t) = log E[exp(tY)]. */
        double value(double t);

        /** K′(t) = E[Y·exp(tY)] / E[exp(tY)]. */
        double slope(double t);
    }

    /** What lies above a value. */
    interface Tail {
        /** P(Y &gt; y). */
        double probability(double y);

        /** E[Y; Y &gt; y]. */
        double partialMean(double y);
    }

    /** The ways in which a total over an exposure is modelled. */
    enum ExposureRule {
        /** The total divided by the exposure is the response, and the exposure is its weight. */
        KEY_RATIO,
        /** The total is the response, and log exposure is an offset under the log link. */
        LOG_OFFSET,
        /** The response is an event with probability 1 - (1 - q)^w: a log offset under the cloglog link. */
        TIME_AT_RISK
    }

    /**
     * A parameter to estimate by maximum likelihood.
     *
     * @param name its argument
     * @param start where the search starts
     * @param search where to search: a closed range
     */
    record Unknown(String name, double start, Range search) {
        // Within this distance of 0, a range that holds 0 is searched in even steps.
        private static final double NEAR_ZERO = 1e-3;

        /** A value on the scale of the search: its logarithm, or in a range that is not positive an inverse hyperbolic sine. */
        public double toScale(double value) {
            if (search.lower() > 0) {
                return Math.log(value);
            }
            double size = Math.abs(value) / NEAR_ZERO;
            return Math.copySign(Math.log(size + Math.hypot(size, 1)), value);
        }

        /** The value at a point of that scale. */
        public double fromScale(double point) {
            return search.lower() > 0 ? Math.exp(point) : NEAR_ZERO * Math.sinh(point);
        }
    }
}
