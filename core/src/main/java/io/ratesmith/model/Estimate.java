package io.ratesmith.model;

import io.ratesmith.internal.Internal;

/**
 * A quantity on the scale of the link, with its 95% Wald interval.
 *
 * @param value the estimate
 * @param stdError its standard error; 0 if it was not estimated, and NaN if the data says nothing about it
 * @param lower the lower end of the interval
 * @param upper the upper end of the interval
 */
public record Estimate(double value, double stdError, double lower, double upper) {
    /** A value whose error is not known. */
    public static Estimate withoutError(double value) {
        return new Estimate(value, Double.NaN, Double.NaN, Double.NaN);
    }

    /** The sum of this and an independent estimate. */
    @Internal
    public Estimate plus(Estimate other) {
        double sum = value + other.value;
        double half = Math.hypot(upper - value, other.upper - other.value);
        return new Estimate(sum, Math.hypot(stdError, other.stdError), sum - half, sum + half);
    }
}
