package io.ratesmith.spi;

import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.design.Term;
import java.util.Arrays;
import java.util.OptionalDouble;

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

    /** Replaces the block's coefficients z by the β that minimises Σ hⱼ(βⱼ - zⱼ)² + remainder(β), for given h above 0. */
    default void shrink(Block block, double[] coefficients, double[] curvatures) {}

    /** The number of free values among the block's coefficients, once a remainder has tied some. */
    default double degreesOfFreedom(Block block, double[] coefficients) {
        return (double) Arrays.stream(coefficients).filter(value -> value != 0).count();
    }

    /** The factor λ on the whole cost; empty if the user left it out, so that cross-validation chooses it. */
    default OptionalDouble strength() {
        return OptionalDouble.of(1);
    }

    /**
     * What a penalty may know of the coefficients that it applies to.
     *
     * @param term their term
     * @param spreads the standard deviation of each of their columns over the rows
     * @param rows the number of rows in the fit
     */
    record Block(Term term, double[] spreads, long rows) {}
}
