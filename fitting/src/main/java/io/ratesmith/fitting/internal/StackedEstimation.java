package io.ratesmith.fitting.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Frame;
import io.ratesmith.design.PartitionedFrame;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.spi.JointLikelihood;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.fitting.spi.Smoothing;
import io.ratesmith.formula.Formula;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** One fit of several linear predictors in progress. */
public final class StackedEstimation implements PenalisedProblem {
    private final PartitionedRequest request;
    private final Stacked stacked;
    private final Partitioned<StackedRows> partitions;
    private final long rows;
    private final BitSet aliased;
    private final List<Cost> costs = new ArrayList<>();
    private final double[] start;

    public StackedEstimation(PartitionedRequest request, List<Formula> formulas, JointLikelihood likelihood) {
        this.request = request;
        List<PartitionedFrame> frames = onCommonRows(request, formulas);
        this.stacked =
                Stacked.of(frames.stream().map(PartitionedFrame::predictor).toList());
        this.partitions = partitions(frames.get(0).rows(), request.spec(), stacked, likelihood, request.workers());
        double[] totals = partitions.sums(StackedRows::totals);
        this.rows = (long) totals[0];
        double[] targets = likelihood.start(totals[1] / totals[2]);
        if (targets.length != formulas.size()) {
            throw new IllegalArgumentException(
                    "the likelihood has " + targets.length + " predictors, not " + formulas.size());
        }
        SymmetricMatrix gram = partitions.reduce(StackedRows::gram, SymmetricMatrix::plus);
        Predictor whole = stacked.whole();
        for (int term = 0; term < whole.terms().size(); term++) {
            costs.addAll(Roughness.of(whole, term, gram, totals[0]));
        }
        Cholesky factor = Cholesky.dropping(gram, Cost.quadratic(costs), new BitSet(), Cholesky.ALIASED);
        this.aliased = factor.dropped();
        whole.reportAliased(aliased, gram, request.notices());
        this.start = factor.solve(partitions.sums(some -> some.towards(targets)));
    }

    private static Partitioned<StackedRows> partitions(
            PartitionedTable rows, ModelSpec spec, Stacked stacked, JointLikelihood likelihood, Workers workers) {
        return rows.parts()
                .map(table -> new StackedRows(table, spec, stacked, likelihood, workers))
                .kept();
    }

    // A row that lacks a number of one formula leaves them all, and their terms are then settled again.
    private static List<PartitionedFrame> onCommonRows(PartitionedRequest request, List<Formula> formulas) {
        PartitionedTable rows = request.data();
        List<PartitionedFrame> frames = new ArrayList<>();
        while (frames.size() < formulas.size()) {
            PartitionedRequest own = request.refit(request.spec().with(formulas.get(frames.size())), rows);
            PartitionedFrame frame = Frame.split(own);
            own.notices().diagnostics().forEach(request.notices()::warn);
            frame.predictor().terms().forEach(StackedEstimation::requireCoefficients);
            if (!frames.isEmpty() && frame.rows().rowCount() < rows.rowCount()) {
                frames.clear();
            } else {
                frames.add(frame);
            }
            rows = frame.rows();
        }
        return frames;
    }

    private static void requireCoefficients(Term term) {
        if (term instanceof RatedTerm) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    term.name() + " needs a model with one linear predictor",
                    "Use s(x, bs=\"re\")");
        }
    }

    /** The optimum, with the smoothness of every penalised term chosen by REML. */
    public StackedState fit() {
        JointSelection.Chosen chosen =
                new JointSelection(Smoothing.REML, request.workers()).select(this, costs, start, false);
        Likelihood.Expansion expansion = likelihood().expand(chosen.coefficients(), Likelihood.Curvature.OBSERVED);
        SumOfSquares penalty = Cost.quadratic(chosen.costs());
        Cholesky factor = Cholesky.keeping(expansion.information(), penalty, aliased);
        if (factor.isIndefinite()) {
            throw new ConvergenceException(
                    "it stopped at a saddle of the likelihood", "Use fewer terms in the further predictors");
        }
        double[] shares = factor.inverse().diagonalOfProduct(expansion.information());
        List<Double> edfByTerm = new ArrayList<>();
        Predictor whole = stacked.whole();
        for (int term = 0; term < whole.terms().size(); term++) {
            edfByTerm.add(Arrays.stream(shares, whole.start(term), whole.start(term) + whole.width(term))
                    .sum());
        }
        chosen.costs().stream()
                .filter(cost -> Roughness.of(cost).isFree())
                .forEach(cost -> Tuned.reportStraight(cost, request.notices()));
        return new StackedState(stacked, chosen.coefficients(), factor, edfByTerm, -expansion.deviance() / 2, rows);
    }

    @Override
    public Likelihood likelihood() {
        return new SummedLikelihood(partitions);
    }

    @Override
    public BitSet aliased() {
        return aliased;
    }

    @Override
    public long rows() {
        return rows;
    }

    @Override
    public LikelihoodSolver.Solution solve(List<Cost> under, double[] from) {
        LikelihoodSolver.Problem problem =
                new LikelihoodSolver.Problem(likelihood(), stacked.whole(), under, aliased, from);
        return Solvers.choose(request, problem).solve(problem);
    }

    @Override
    public Optional<Dispersion> dispersion() {
        return Optional.empty();
    }
}
