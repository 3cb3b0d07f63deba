package io.ratesmith.spi;

import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.design.Term;

/**
 * A convex cost on the coefficients of one term. A solver minimises the deviance plus the costs. A cost is a sum of squares
 * ‖Rβ‖², plus a remainder that is reached through its proximal map.
 */
public interface Penalty extends Part {
    /** The quadratic part. */
    SumOfSquares quadratic(Block block);

    /** Whether there is no remainder. */
    default boolean isQuadratic() {
        return true;
    }

    /** The remainder of the cost at the block's coefficients. */
    default double remainder(Block block, double[] coefficients) {
        return 0;
    }

    /** Replaces the block's coefficients z by the β that minimises ‖β - z‖²/2 + step · remainder(β). */
    default void shrink(Block block, double[] coefficients, double step) {}

    /**
     * What a penalty may know of the coefficients that it applies to.
     *
     * @param term their term
     * @param spreads the standard deviation of each of their columns over the rows
     * @param rows the number of rows in the fit
     */
    record Block(Term term, double[] spreads, long rows) {}
}
