package io.ratesmith.fitting.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** A deviance whose smoothing parameters are to be chosen, of one linear predictor or of several. */
interface PenalisedProblem {
    Likelihood likelihood();

    /** Whether X'WX costs far more than a score does, and than a choice of λ on it. */
    default boolean hasCostlyInformation() {
        return false;
    }

    /** A new deviance and score. An earlier X'WX stands in for the new one, where that saves time. */
    default Likelihood.Expansion expandWith(double[] coefficients, SymmetricMatrix earlier) {
        return likelihood().expand(coefficients, Likelihood.Curvature.EXPECTED);
    }

    /** The coefficients that stay at 0. */
    BitSet aliased();

    long rows();

    /** The optimum under fixed costs. */
    LikelihoodSolver.Solution solve(List<Cost> costs, double[] start);

    /** How a dispersion that divides the deviance is estimated; empty if there is none. */
    Optional<Dispersion> dispersion();

    /** The sums from which a dispersion follows. */
    interface Dispersion {
        /** The dispersion of greatest restricted likelihood; NaN without a likelihood. */
        double restricted(double penalisedDeviance, double freeCoefficients);

        /** Σ w(y - μ)²/V(μ). */
        double pearsonSum(double[] coefficients);
    }
}
