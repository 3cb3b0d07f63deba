package io.ratesmith.fitting.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.design.Predictor;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.Tuning;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** What follows from an optimum: the covariance of the coefficients, and the statistics of the fit. */
public final class Inference {
    private final Estimation estimation;
    private final Optimum optimum;
    private final Likelihood.Expansion expansion;
    private final Cholesky factor;

    private final double edf;
    private final double pearson;

    /** Makes the last pass over the data. */
    public Inference(Estimation estimation, Optimum optimum) {
        this.estimation = estimation;
        this.optimum = optimum;
        expansion =
                estimation.likelihood(optimum.family()).expand(optimum.coefficients(), Likelihood.Curvature.EXPECTED);
        if (!Double.isFinite(expansion.deviance())) {
            throw new ConvergenceException("the solver ended outside the family's range", "Try another solver or link");
        }
        factor = Cholesky.keeping(
                expansion.information(),
                Cost.quadratic(optimum.costs()),
                estimation.aliased(),
                estimation.request().workers());
        edf = estimation.rating().map(ExperienceRating::degreesOfFreedom).orElse(0.0) + coefficientsEdf();
        double residualDf = (double) estimation.rows().count() - edf;
        pearson = residualDf > 1e-6
                ? estimation.rows().pearson(optimum.family(), optimum.coefficients()) / residualDf
                : Double.NaN;
    }

    double coefficientsEdf() {
        if (optimum.costs().isEmpty()) {
            return factor.size() - estimation.aliased().cardinality();
        }
        double[] shares = factor.shares(factor.inverse(estimation.request().workers()), expansion.information());
        double tied = 0;
        for (Cost cost : optimum.costs()) {
            if (!cost.penalty().isQuadratic()) {
                Arrays.fill(shares, cost.start(), cost.start() + cost.block().spreads().length, 0);
                tied += cost.penalty().degreesOfFreedom(cost.block(), cost.own(optimum.coefficients()));
            }
        }
        return Vectors.sum(shares) + tied;
    }

    // Under a lasso or a constraint the score is not 0 at the optimum, so the solver takes the step.
    private double[] nextStep() {
        if (Cost.areQuadratic(optimum.costs())
                && estimation.frame().predictor().constraints().isEmpty()) {
            return factor.solve(Vectors.plus(
                    expansion.score(), -1, Cost.quadratic(optimum.costs()).times(optimum.coefficients())));
        }
        return Vectors.plus(estimation.solve(optimum).coefficients(), -1, optimum.coefficients());
    }

    /** The deviance around the optimum, with the expected information. */
    public Likelihood.Expansion expansion() {
        return expansion;
    }

    /** Pearson's estimate of the dispersion, or 1 where the family fixes it. */
    public double dispersion() {
        return optimum.family().distribution().hasDispersion() ? pearson : 1;
    }

    /** Everything that the fitted model keeps. It first adds the warnings on the fit. */
    FitState state(Tuning tuning) {
        return state(
                tuning,
                this,
                Cost.areQuadratic(optimum.costs()) ? FitState.Errors.KNOWN : FitState.Errors.LOST_TO_SELECTION);
    }

    /** The same for coefficients that are no optimum. What is doubtful about the data is read off the one that is. */
    FitState stateWithoutErrors(Inference atOptimum) {
        return state(Tuning.NONE, atOptimum, FitState.Errors.NOT_ESTIMATED);
    }

    private FitState state(Tuning tuning, Inference atOptimum, FitState.Errors errors) {
        boolean saturated = optimum.family().distribution().hasDispersion() && Double.isNaN(pearson);
        double deviance = Math.max(0, expansion.deviance());
        RowSums.Peak peak = saturated ? RowSums.Peak.NONE : estimation.rows().peak(optimum.family(), deviance);
        FitStatistics statistics = statistics(deviance, peak.logLikelihood());
        Gaps gaps = new Diagnosis(estimation, atOptimum.optimum).report(atOptimum.nextStep(), statistics);
        Predictor predictor = estimation
                .rating()
                .map(rating -> rating.predictor(estimation, optimum))
                .orElse(estimation.frame().predictor());
        return new FitState(
                estimation.request().provenance(estimation.rows().count()),
                optimum.family(),
                predictor.with(gaps.thinLevels()),
                gaps.filling().apply(optimum.coefficients()),
                gaps.anchors().isEmpty() ? factor : factorHolding(gaps.anchors()),
                estimation.rating().map(rating -> rating.information(estimation, optimum, expansion.information())),
                statistics,
                peak.dispersion(),
                estimation.frame().emptyRows(),
                estimation.shards().reduce(Shard::volumes, Vectors::plusEach),
                errors,
                tuning,
                estimation.request().notices().diagnostics());
    }

    // Errors are measured from the columns that are held at 0, so those must be the ones that the filled gaps hold.
    private Cholesky factorHolding(BitSet anchors) {
        SumOfSquares penalty = Cost.quadratic(optimum.costs());
        BitSet held = Cholesky.dropping(
                        estimation.gram(estimation.unitInformation()), penalty, anchors, Cholesky.ALIASED)
                .dropped();
        return Cholesky.keeping(expansion.information(), penalty, held);
    }

    private FitStatistics statistics(double deviance, double logLikelihood) {
        RowSums rows = estimation.rows();
        Distribution distribution = optimum.family().distribution();
        boolean estimatedParameter =
                estimation.start().family().distribution().unknown().isPresent();
        ResponseTotals totals = estimation.totals();

        return new FitStatistics(
                rows.count(),
                optimum.iterations(),
                deviance,
                nullDeviance(),
                edf,
                dispersion(),
                pearson,
                logLikelihood,
                edf + (distribution.hasDispersion() ? 1 : 0) + (estimatedParameter ? 1 : 0),
                totals.volume(),
                totals.response() / totals.volume());
    }

    // The null model keeps the offsets, and the intercept if there is one.
    private double nullDeviance() {
        Family family = optimum.family();
        ResponseTotals totals = estimation.totals();
        double mean = totals.mean();
        Predictor constant = Shard.nullModel(estimation.frame().predictor());
        if (constant.hasIntercept() && !totals.hasOffsets()) {
            return estimation.shards().sum(shard -> shard.flatDeviance(family, mean));
        }
        Likelihood likelihood = new SummedLikelihood(
                estimation.shards().map(shard -> shard.nullLikelihood(family)).kept());
        double level = family.link().predictor(mean) - totals.offset() / totals.weight();

        LikelihoodSolver.Problem problem = new LikelihoodSolver.Problem(
                likelihood, constant, List.<Cost>of(), new BitSet(), Vectors.filled(constant.size(), level));
        try {
            return likelihood.deviance(
                    estimation.solverFor(problem).solve(problem).coefficients());
        } catch (ConvergenceException noNullModel) {
            return Double.NaN;
        }
    }
}
