package io.ratesmith.fitting.internal;

import io.ratesmith.spi.LikelihoodSolver;
import java.util.List;

/**
 * Coefficients, with the family and the penalties under which they are the best.
 *
 * @param iterations the solver's steps so far
 */
public record Optimum(Family family, List<LikelihoodSolver.Cost> costs, double[] coefficients, int iterations) {
    /** The same point, as a start under another family. */
    public Optimum with(Family other) {
        return new Optimum(other, costs, coefficients, iterations);
    }

    /** The same point, as a start under other penalties. */
    public Optimum with(List<LikelihoodSolver.Cost> others) {
        return new Optimum(family, others, coefficients, iterations);
    }
}
