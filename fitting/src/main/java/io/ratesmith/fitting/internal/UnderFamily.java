package io.ratesmith.fitting.internal;

import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** An estimation with its family held, as a problem of choosing smoothness. */
record UnderFamily(Estimation estimation, Family family) implements PenalisedProblem, PenalisedProblem.Dispersion {
    @Override
    public Likelihood likelihood() {
        return estimation.likelihood(family);
    }

    @Override
    public BitSet aliased() {
        return estimation.aliased();
    }

    @Override
    public long rows() {
        return estimation.rows().count();
    }

    @Override
    public LikelihoodSolver.Solution solve(List<Cost> costs, double[] start) {
        Optimum optimum = estimation.solve(new Optimum(family, costs, start, 0));
        return new LikelihoodSolver.Solution(optimum.coefficients(), optimum.iterations());
    }

    @Override
    public Optional<Dispersion> dispersion() {
        return family.distribution().hasDispersion() ? Optional.of(this) : Optional.empty();
    }

    @Override
    public double restricted(double penalisedDeviance, double freeCoefficients) {
        return estimation.rows().restrictedDispersion(family, penalisedDeviance, freeCoefficients);
    }

    @Override
    public double pearsonSum(double[] coefficients) {
        return estimation.rows().pearson(family, coefficients);
    }
}
