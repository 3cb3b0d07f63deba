package io.ratesmith.spi;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.Internal;

/**
 * The deviance of some data as a function of the coefficients. One call is one pass that returns sums, so the data may
 * be in memory or spread over a cluster. A likelihood serves one caller at a time.
 */
public interface Likelihood {
    /** The deviance; infinite where a mean leaves its range. */
    double deviance(double[] coefficients);

    /** The deviance with its first two derivatives. */
    Expansion expand(double[] coefficients, Curvature curvature);

    /** A step from some coefficients, cut short where an expansion there cannot be trusted so far. */
    @Internal
    default double[] trusted(double[] coefficients, double[] step) {
        return step;
    }

    /** Which second derivative is wanted. */
    enum Curvature {
        /** The Hessian itself, for Newton's method. It can be indefinite far from the optimum. */
        OBSERVED,
        /** Its expectation, for Fisher scoring and for covariances. */
        EXPECTED
    }

    /**
     * D(β + δ) ≈ deviance - 2δ'score + δ'information·δ. Where the deviance is infinite, the rest means nothing.
     *
     * @param deviance D(β)
     * @param score X'W(z - η)
     * @param information X'WX
     */
    record Expansion(double deviance, double[] score, SymmetricMatrix information) {}
}
