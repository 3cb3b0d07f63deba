package io.ratesmith.pricing.results;

import io.ratesmith.internal.Internal;

/**
 * The mean partial residual of some rows, for a term's plot.
 *
 * @param level a level of the term, or of the {@code by} of its curves; otherwise empty
 * @param x where the rows lie along a number; NaN for a term of levels
 * @param effect the term's effect there, on the scale of the link
 * @param working the rows' mean working residual
 */
@Internal
public record PartialPoint(String level, double x, double effect, double working) {
    /** The mean partial residual. */
    public double residual() {
        return effect + working;
    }

    /**
     * The same as a relativity, under the log link. There 1 + the working residual is actual over expected, which the
     * exponential would overstate.
     */
    public double relativity() {
        return Math.exp(effect) * (1 + working);
    }
}
