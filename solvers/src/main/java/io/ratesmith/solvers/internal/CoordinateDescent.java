package io.ratesmith.solvers.internal;

import io.ratesmith.spi.LikelihoodSolver;

/** Proximal Newton steps, by coordinate descent on X'WX. The levels of a factor never meet, so they move together. */
public final class CoordinateDescent implements LikelihoodSolver {
    @Override
    public String name() {
        return "coordinate-descent";
    }

    @Override
    public String description() {
        return "for the lasso and its kin";
    }

    @Override
    public boolean accepts(Problem problem) {
        return problem.predictor().constraints().isEmpty();
    }

    @Override
    public Solution solve(Problem problem) {
        return TermSweeps.solve(problem);
    }
}
