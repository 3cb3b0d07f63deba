package io.ratesmith.fitting.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Diagnostic;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.design.ThinLevels;
import io.ratesmith.fitting.spi.JointLikelihood;
import io.ratesmith.fitting.spi.Smoothing;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Tuning;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** One fit of several linear predictors in progress. */
public final class StackedEstimation implements PenalisedProblem {
    // One more Newton step moves a predictor by about 1e-10 at a true optimum, and by about 1 where it runs off.
    private static final double STILL_MOVING = 0.05;
    // A further predictor that runs off has gone at least this far. On the logit scale it is a probability of 0.7%.
    private static final double FAR_OUT = 5;

    private final StackedData data;
    private final Stacked stacked;
    private final Partitioned<StackedRows> partitions;
    private final BitSet aliased = new BitSet();
    private final DampedLikelihood likelihood;
    private final double[] start;
    private final Notices notices = Notices.of(false);

    /** A fit, and what is doubtful about it. */
    public record Result(StackedState state, List<Diagnostic> warnings) {}

    public StackedEstimation(StackedData data, JointLikelihood ofRow) {
        this.data = data;
        double[] targets = ofRow.start(data.meanResponse());
        List<Predictor> predictors = new ArrayList<>();
        data.formulas().forEach(formula -> predictors.add(formula.predictor()));
        if (targets.length < predictors.size()) {
            throw new IllegalArgumentException(
                    "the likelihood has " + targets.length + " predictors, not " + predictors.size());
        }
        while (predictors.size() < targets.length) {
            predictors.add(Predictor.withIntercept(List.of()));
        }
        this.stacked = Stacked.of(predictors);
        this.partitions = partitions(data, stacked, ofRow);
        for (int k = 0; k < data.formulas().size(); k++) {
            int[] positions = stacked.positions()[k];
            data.formulas().get(k).aliased().stream().forEach(column -> aliased.set(positions[column]));
        }
        this.likelihood = new DampedLikelihood(partitions, aliased);
        this.start = IntStream.range(0, targets.length)
                .mapToObj(k -> stacked.placed(k, flat(k, targets[k])))
                .reduce((sum, more) -> Vectors.plus(sum, 1, more))
                .orElseThrow();
    }

    static Partitioned<StackedRows> partitions(StackedData data, Stacked stacked, JointLikelihood ofRow) {
        Workers workers = data.request().workers();
        return data.cells()
                .map(cells -> new StackedRows(cells, stacked, ofRow, workers))
                .kept();
    }

    // Coefficients that bring one predictor near a target in every row.
    private double[] flat(int position, double target) {
        Predictor predictor = stacked.predictors().get(position);
        double[] coefficients = new double[predictor.size()];
        double level = stacked.isConstant(position)
                ? target
                : target - partitions.sum(some -> some.offset(position)) / (double) rows();
        if (predictor.hasIntercept()) {
            coefficients[predictor.start(0)] = level;
            return coefficients;
        }
        SymmetricMatrix gram =
                data.cells().reduce(some -> some.designs().get(position).gram(some.repeats()), SymmetricMatrix::plus);
        double[] sums = data.cells().sums(some -> some.designs().get(position).transposeTimes(some.repeats()));
        return predictor.constraints().isEmpty()
                ? Cholesky.dropping(gram, data.formulas().get(position).aliased(), Cholesky.ALIASED)
                        .solve(Vectors.times(sums, level))
                : coefficients;
    }

    /** The optimum, with the smoothness of every penalised term chosen by REML. */
    public Result fit() {
        List<Cost> costs = firstCosts();
        // Far from the optimum the curvature can have any sign, which is no ground on which to choose a smoothness.
        LikelihoodSolver.Solution first = solve(stacked.whole(), costs, start);
        JointSelection selection =
                new JointSelection(Smoothing.REML, data.request().workers());
        JointSelection.Chosen chosen = smoothed(selection, costs, first.coefficients());
        double[] coefficients = chosen.coefficients();
        LocalFit local = new LocalFit(
                likelihood.expand(coefficients, Likelihood.Curvature.OBSERVED), coefficients, aliased, chosen.costs());
        double logLikelihood =
                -likelihood.expand(coefficients, Likelihood.Curvature.OBSERVED).deviance() / 2;
        if (local.factor().isIndefinite()) {
            local = new LocalFit(
                    likelihood.expand(coefficients, Likelihood.Curvature.EXPECTED),
                    coefficients,
                    aliased,
                    chosen.costs());
            notices.warn(
                    Reason.DOUBTFUL_ERRORS,
                    Place.NOWHERE,
                    "The likelihood is flat in some direction, so the data do not fix every coefficient, and the standard errors are too small",
                    "Use fewer terms");
        }
        reportRunaways(local, coefficients);
        double edf = chosen.costs().isEmpty() ? coefficients.length - aliased.cardinality() : local.edf();
        FitStatistics statistics = new FitStatistics(
                rows(),
                first.iterations() + chosen.iterations(),
                -2 * logLikelihood,
                Double.NaN,
                edf,
                Double.NaN,
                Double.NaN,
                logLikelihood,
                edf,
                data.volume(),
                data.meanResponse());
        List<Tuning> tunings = tunings(local, coefficients, selection);
        return new Result(
                new StackedState(stacked, filled(coefficients), local.factor(), statistics, volumes(), tunings),
                notices.diagnostics());
    }

    // As in a GAM, the smoothness is that of the free model. Its optimum may break a shape, so it is no start.
    private JointSelection.Chosen smoothed(JointSelection selection, List<Cost> costs, double[] optimum) {
        if (Roughness.positions(costs, Roughness::isFree).length == 0) {
            return new JointSelection.Chosen(costs, optimum, 0);
        }
        JointSelection.Chosen free = selection.select(this, costs, optimum, false);
        if (stacked.whole().constraints().isEmpty()) {
            return free;
        }
        LikelihoodSolver.Solution shaped = solve(stacked.whole(), free.costs(), optimum);
        return new JointSelection.Chosen(free.costs(), shaped.coefficients(), free.iterations() + shaped.iterations());
    }

    private List<Cost> firstCosts() {
        Predictor whole = stacked.whole();
        if (whole.penalisedColumns().isEmpty()) {
            return List.of();
        }
        Likelihood.Expansion atStart = new SummedLikelihood(partitions).expand(start, Likelihood.Curvature.EXPECTED);
        if (Double.isInfinite(atStart.deviance())) {
            throw new ConvergenceException("some rows have no likelihood at the start", "Check any offset");
        }
        List<Cost> costs = new ArrayList<>();
        for (int k = 0; k < data.formulas().size(); k++) {
            int intercept = whole.start(stacked.firstTerm(k));
            double weight = stacked.predictors().get(k).hasIntercept()
                    ? atStart.information().get(intercept, intercept)
                    : (double) rows();
            for (int term = stacked.firstTerm(k); term < stacked.firstTerm(k + 1); term++) {
                costs.addAll(Roughness.of(whole, term, atStart.information(), weight));
            }
        }
        return costs;
    }

    private double[] filled(double[] coefficients) {
        double[] filled = new double[coefficients.length];
        for (int k = 0; k < stacked.predictors().size(); k++) {
            double[] own = stacked.own(k, coefficients);
            filled = Vectors.plus(
                    filled,
                    1,
                    stacked.placed(
                            k,
                            k < data.formulas().size()
                                    ? data.formulas().get(k).filling().apply(own)
                                    : own));
        }
        return filled;
    }

    private List<double[]> volumes() {
        List<double[]> volumes = new ArrayList<>();
        data.formulas().forEach(formula -> volumes.addAll(formula.volumes()));
        List<Term> terms = stacked.whole().terms();
        while (volumes.size() < terms.size()) {
            volumes.add(Vectors.filled(terms.get(volumes.size()).levels().size(), data.volume()));
        }
        return volumes;
    }

    private List<Tuning> tunings(LocalFit local, double[] coefficients, JointSelection selection) {
        List<Tuning> tunings =
                new ArrayList<>(Collections.nCopies(stacked.predictors().size(), Tuning.NONE));
        if (local.costs().isEmpty()) {
            return tunings;
        }
        List<Tuning.Smooth> smooths = new CurveChecks(
                        stacked.whole(),
                        local,
                        aliased,
                        rows(),
                        OptionalDouble.empty(),
                        partitions.reduce(some -> some.byLevel(coefficients), Vectors::plusEach),
                        data.request().workers())
                .report(notices);
        int[] firsts = Roughness.positions(local.costs(), roughness -> roughness.margin() == 0);
        for (int k = 0; k < data.formulas().size(); k++) {
            int position = k;
            Predicate<Cost> isOwn = cost -> {
                int term = Roughness.of(cost).curve().position();
                return term >= stacked.firstTerm(position) && term < stacked.firstTerm(position + 1);
            };
            List<Tuning.Smooth> own = IntStream.range(0, firsts.length)
                    .filter(curve -> isOwn.test(local.costs().get(firsts[curve])))
                    .mapToObj(smooths::get)
                    .toList();
            List<Tuning.Trace> traces = new ArrayList<>();
            Notices ofFormula = Notices.of(false);
            for (int free : Roughness.positions(local.costs(), Roughness::isFree)) {
                Cost cost = local.costs().get(free);
                if (isOwn.test(cost)) {
                    traces.add(selection.trace(free).of(cost));
                    Tuned.reportStraight(cost, ofFormula);
                }
            }
            String name = data.formulas().get(k).name();
            ofFormula.diagnostics().forEach(warning -> notices.warn(warning.within(name)));
            if (!own.isEmpty()) {
                tunings.set(
                        k,
                        new Tuning(Optional.of(Smoothing.REML.key()), own, traces, Double.NaN, List.of(), List.of()));
            }
        }
        return tunings;
    }

    // Under a constraint the score is not 0 at the optimum, so the solver takes the step.
    private void reportRunaways(LocalFit local, double[] coefficients) {
        double[] next = stacked.whole().constraints().isEmpty()
                ? local.coefficients()
                : solve(stacked.whole(), local.costs(), coefficients).coefficients();
        double[] step = Vectors.plus(next, -1, coefficients);
        for (int k = 0; k < data.formulas().size(); k++) {
            int position = k;
            double beyond = k == 0 ? Double.NEGATIVE_INFINITY : FAR_OUT;
            double[] rows = partitions.sums(some -> some.moving(position, coefficients, step, STILL_MOVING, beyond));
            String name = data.formulas().get(k).name();
            // Excess zeros that vanish leave the count's own premium.
            boolean isHarmless = name.equals(MeanModel.Further.ZERO.key());
            long running = (long) (rows[0] + (isHarmless ? 0 : rows[1]));
            if (running > 0) {
                notices.warn(
                        Reason.SEPARATION,
                        Place.of(k == 0 ? data.request().data().source().name() : name),
                        "separation. The terms predict " + Words.count(running, "row")
                                + " perfectly, so some coefficients have no finite estimate and "
                                + ThinLevels.UNFIT_TO_PRICE,
                        "Drop or band the term that does it");
            }
            if (isHarmless && rows[1] > 0 && rows[1] < (double) rows()) {
                notices.warn(
                        Reason.DOUBTFUL_FAMILY,
                        Place.of(name),
                        "there are no excess zeros among " + Words.count((long) rows[1], "row")
                                + ", so their probability runs to 0 there, and some of its coefficients have no finite estimate. The means hold",
                        "Merge levels, or use fewer terms in `zero`");
            }
        }
    }

    @Override
    public Likelihood likelihood() {
        return likelihood;
    }

    @Override
    public BitSet aliased() {
        return aliased;
    }

    @Override
    public long rows() {
        return data.rows();
    }

    @Override
    public LikelihoodSolver.Solution solve(List<Cost> under, double[] from) {
        return solve(stacked.whole().withoutShapes(), under, from);
    }

    private LikelihoodSolver.Solution solve(Predictor predictor, List<Cost> under, double[] from) {
        LikelihoodSolver.Problem problem = new LikelihoodSolver.Problem(
                likelihood.under(Cost.quadratic(under), predictor.constraints()), predictor, under, aliased, from);
        return Solvers.choose(data.request(), problem).solve(problem);
    }

    @Override
    public Optional<Dispersion> dispersion() {
        return Optional.empty();
    }
}
