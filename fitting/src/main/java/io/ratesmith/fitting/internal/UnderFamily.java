package io.ratesmith.fitting.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** An estimation with its family held, as a problem of choosing smoothness. */
record UnderFamily(Estimation estimation, Family family) implements PenalisedProblem, PenalisedProblem.Dispersion {
    // With k non-zeros in a row, X'WX costs about k² a row, a score about 10k, and a round of the search for λ about
    // p³.
    private static final int MANY_NON_ZEROS = 40;
    private static final int ROUNDS_PER_INFORMATION = 5;

    @Override
    public Likelihood likelihood() {
        return estimation.likelihood(family);
    }

    @Override
    public boolean hasCostlyInformation() {
        Predictor predictor = estimation.frame().predictor();
        double nonZeros = predictor.terms().stream().mapToInt(Term::nonZeros).sum();
        return nonZeros >= MANY_NON_ZEROS
                && (double) rows() * nonZeros * nonZeros > ROUNDS_PER_INFORMATION * Math.pow(predictor.size(), 3);
    }

    @Override
    public Likelihood.Expansion expandWith(double[] coefficients, SymmetricMatrix earlier) {
        // The task must carry neither this record nor the matrix to the shards.
        Family held = family;
        Likelihood.Expansion sums = estimation
                .shards()
                .reduce(
                        shard -> shard.likelihood(held).expandWith(coefficients, SymmetricMatrix.dense(0)),
                        SummedLikelihood::add);
        return new Likelihood.Expansion(sums.deviance(), sums.score(), earlier);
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
