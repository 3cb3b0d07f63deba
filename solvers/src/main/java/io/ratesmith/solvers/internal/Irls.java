package io.ratesmith.solvers.internal;

import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** Penalised iteratively reweighted least squares: Newton's method on all coefficients at once. */
public final class Irls implements LikelihoodSolver {
    private static final double FLAT = 1e-14;

    @Override
    public String name() {
        return "irls";
    }

    @Override
    public String description() {
        return "penalised iteratively reweighted least squares";
    }

    @Override
    public boolean accepts(Problem problem) {
        return Cost.areQuadratic(problem.costs());
    }

    @Override
    public Solution solve(Problem problem) {
        SumOfSquares penalty = Cost.quadratic(problem.costs());
        List<double[]> constraints = problem.predictor().constraints();
        return new NewtonDescent(
                        problem,
                        (hessian, gradient, coefficients, curvature) -> factor(
                                        hessian, penalty, problem.aliased(), curvature)
                                .map(factor -> ConstrainedStep.solve(factor, gradient, coefficients, constraints)))
                .run();
    }

    /** An observed Hessian can be flat where the deviance still slopes. A flat expected one has run to its limit. */
    static Optional<Cholesky> factor(
            SymmetricMatrix hessian, SumOfSquares penalty, BitSet aliased, Likelihood.Curvature curvature) {
        Cholesky factor = Cholesky.dropping(hessian, penalty, aliased, FLAT);
        boolean flat =
                curvature == Likelihood.Curvature.OBSERVED && !factor.dropped().equals(aliased);
        return factor.isIndefinite() || flat ? Optional.empty() : Optional.of(factor);
    }
}
