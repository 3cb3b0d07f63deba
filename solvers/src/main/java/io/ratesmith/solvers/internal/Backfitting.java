package io.ratesmith.solvers.internal;

import io.ratesmith.spi.LikelihoodSolver;

/** Local scoring with backfitting. It reaches the joint solution, and never factorises more than one term. */
public final class Backfitting implements LikelihoodSolver {
    @Override
    public String name() {
        return "backfitting";
    }

    @Override
    public String description() {
        return "one term at a time, with the others as an offset";
    }

    @Override
    public Solution solve(Problem problem) {
        return TermSweeps.solve(problem);
    }
}
