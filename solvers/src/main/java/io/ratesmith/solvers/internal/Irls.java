package io.ratesmith.solvers.internal;

import io.ratesmith.algebra.Cholesky;
import io.ratesmith.spi.LikelihoodSolver;
import java.util.Optional;

/** Penalised iteratively reweighted least squares: Newton's method on all coefficients at once. */
public final class Irls implements LikelihoodSolver {
    // A direction whose curvature has sunk to rounding level is left alone.
    static final double FLAT = 1e-14;

    @Override
    public String name() {
        return "irls";
    }

    @Override
    public String description() {
        return "penalised iteratively reweighted least squares";
    }

    @Override
    public Solution solve(Problem problem) {
        return new NewtonDescent(problem, (hessian, gradient, coefficients) -> {
                    Cholesky factor = Cholesky.dropping(hessian, problem.aliased(), FLAT);
                    return factor.isIndefinite() ? Optional.empty() : Optional.of(factor.solve(gradient));
                })
                .run();
    }
}
