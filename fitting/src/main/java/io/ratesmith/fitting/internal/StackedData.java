package io.ratesmith.fitting.internal;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Frame;
import io.ratesmith.design.GapFilling;
import io.ratesmith.design.PartitionedFrame;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.design.ThinLevels;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The checked rows of a fit of several formulas, with each formula settled on them. It serves any likelihood. */
public final class StackedData {
    // From n rows, log φ has a standard error of about √(2/n): below this many, φ is not known to a factor of 3.
    private static final int ROWS_FOR_DISPERSION = 5;

    private final PartitionedRequest request;
    private final Optional<Family> family;
    private final List<Settled> formulas;
    private final Partitioned<StackedCells> cells;
    private final double[] totals;

    /**
     * One formula.
     *
     * @param name its option; empty for the first
     * @param aliased the coefficients that stay at 0
     * @param filling gives the levels without claims the relativity of the base level
     * @param volumes for each term, the volume at each of its levels
     */
    record Settled(
            String name,
            Predictor predictor,
            BitSet aliased,
            UnaryOperator<double[]> filling,
            List<double[]> volumes) {}

    private StackedData(
            PartitionedRequest request,
            Optional<Family> family,
            List<Settled> formulas,
            Partitioned<StackedCells> cells,
            double[] totals) {
        this.request = request;
        this.family = family;
        this.formulas = formulas;
        this.cells = cells;
        this.totals = totals;
    }

    public static StackedData of(PartitionedRequest request) {
        ModelSpec spec = request.spec();
        Workers workers = request.workers();
        Optional<Family> family = spec.option("family").map(given -> Family.of(spec, request.parts()));
        workers.progress("settling terms", 0, 0);
        List<PartitionedFrame> frames = Frame.splitAll(request);
        List<Predictor> predictors = predictors(frames, family);
        Partitioned<StackedCells> rows = frames.get(0)
                .rows()
                .parts()
                .map(table -> StackedCells.of(table, spec, predictors, family, workers))
                .kept();
        boolean isAverage = spec.option("weights").isPresent();
        boolean counts = family.filter(given -> given.distribution().isCount()).isPresent() && !isAverage;
        double[] totals = rows.sums(some -> {
            if (counts) {
                some.requireWholeCounts();
            }
            return some.totals(isAverage);
        });
        family.ifPresent(given -> requireInside(given, totals[1] / totals[2], request));

        List<double[]> volumes = rows.reduce(some -> some.byLevel(predictors, some.volume()), Vectors::plusEach);
        List<BitSet> claimFree = claimFreeLines(rows, predictors, volumes, family);
        Partitioned<StackedCells> cells = rows.map(some -> some.mergedWithout(spec, predictors, claimFree))
                .kept();
        List<double[]> evidence = claimFree.stream().allMatch(BitSet::isEmpty)
                ? volumes
                : cells.reduce(some -> some.byLevel(predictors, some.volume()), Vectors::plusEach);

        List<String> names = new ArrayList<>(List.of(""));
        names.addAll(spec.furtherFormulas().keySet());
        StackedData data = new StackedData(request, family, new ArrayList<>(), cells, totals);
        int from = 0;
        for (int k = 0; k < predictors.size(); k++) {
            int to = from + predictors.get(k).terms().size();
            data.formulas.add(data.settled(
                    k, names.get(k), predictors.get(k), volumes.subList(from, to), evidence.subList(from, to)));
            if (names.get(k).equals(MeanModel.Further.DISPERSION.key())) {
                List<double[]> sizes = rows.reduce(
                        some -> some.byLevel(
                                predictors, Column.ofNumbers("", Vectors.filled(some.repeats().length, 1))),
                        Vectors::plusEach);
                reportFewRows(predictors.get(k).terms(), sizes.subList(from, to), request.notices());
            }
            from = to;
        }
        return data;
    }

    private static void reportFewRows(List<Term> terms, List<double[]> counts, Notices notices) {
        for (int position = 0; position < terms.size(); position++) {
            Term term = terms.get(position);
            double[] rows = counts.get(position);
            List<String> few = IntStream.range(0, isFree(term) ? rows.length : 0)
                    .filter(line -> rows[line] > 0 && rows[line] < ROWS_FOR_DISPERSION)
                    .mapToObj(line -> Words.quoted(term.levels().get(line).label()) + " ("
                            + Words.count((long) rows[line], "row") + ")")
                    .toList();
            if (!few.isEmpty() && rows.length > 1) {
                notices.warn(
                        Reason.TOO_LITTLE_DATA,
                        Place.of(term.name()).within(MeanModel.Further.DISPERSION.key()),
                        "too few rows to estimate a dispersion, and so a weight or a risk load, at " + Words.list(few),
                        "Merge levels with group() or band()");
            }
        }
    }

    // A factor that no penalty, shape or given relativity holds back.
    private static boolean isFree(Term term) {
        return term.isCategorical()
                && !term.coefficientNames().isEmpty()
                && term.penalties().isEmpty()
                && term.constraints().isEmpty()
                && !term.needsLogLink();
    }

    private static List<Predictor> predictors(List<PartitionedFrame> frames, Optional<Family> family) {
        List<Predictor> predictors = new ArrayList<>();
        for (PartitionedFrame frame : frames) {
            Optional<Link> link = family.filter(given -> predictors.isEmpty()).map(Family::link);
            for (Term term : frame.predictor().terms()) {
                if (term instanceof RatedTerm) {
                    throw new InputException(
                            Reason.UNSUPPORTED,
                            term.name() + " needs a model with one linear predictor",
                            "Use s(x, bs=\"re\")");
                } else if (term.needsLogLink()
                        && link.filter(Link::isMultiplicative).isEmpty()) {
                    throw new InputException(
                            Reason.UNSUPPORTED,
                            term.name() + " has given relativities, which multiply only a mean under the log link",
                            "Use offset()");
                }
            }
            // Every link is monotone, and one half is a mean that every link can give.
            if (link.filter(given -> given.slope(given.predictor(0.5)) < 0).isPresent()
                    && !frame.predictor().constraints().isEmpty()) {
                throw new InputException(
                        Reason.UNSUPPORTED,
                        "a model of several predictors keeps a shape only under a link that rises with the mean",
                        "Use the log link");
            }
            predictors.add(frame.predictor());
        }
        return List.copyOf(predictors);
    }

    private static void requireInside(Family family, double mean, PartitionedRequest request) {
        if (!family.distribution().means().isInside(mean)) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    Place.of(request.data().source().name()),
                    "the response "
                            + Words.quoted(request.spec().formula().response().label()) + " is constant at "
                            + Numerals.rounded(mean, 7)
                            + ", the edge of the family's range, so no rate can be estimated",
                    "Check the column and any `where`");
        }
    }

    // The likelihood of a level that has rows and no claims rises to 1 as its coefficient runs off, whatever the others
    // are. So its rows say nothing of those, and are left out. A shape or a given relativity holds a coefficient back.
    private static List<BitSet> claimFreeLines(
            Partitioned<StackedCells> rows,
            List<Predictor> predictors,
            List<double[]> volumes,
            Optional<Family> family) {
        List<Term> terms =
                predictors.stream().flatMap(one -> one.terms().stream()).toList();
        List<BitSet> lines = terms.stream().map(term -> new BitSet()).toList();
        if (family.filter(given -> given.distribution().support().lower() == 0).isEmpty()) {
            return lines;
        }
        List<double[]> claims = rows.reduce(some -> some.byLevel(predictors, some.response()), Vectors::plusEach);
        for (int position = 0; position < terms.size(); position++) {
            Term term = terms.get(position);
            for (int line = 0; isFree(term) && line < term.levels().size(); line++) {
                lines.get(position).set(line, volumes.get(position)[line] > 0 && claims.get(position)[line] == 0);
            }
        }
        return lines;
    }

    private Settled settled(
            int position, String name, Predictor predictor, List<double[]> volumes, List<double[]> evidence) {
        SymmetricMatrix gram =
                cells.reduce(some -> some.designs().get(position).gram(some.repeats()), SymmetricMatrix::plus);
        List<Cost> costs = new ArrayList<>();
        for (int term = 0; term < predictor.terms().size(); term++) {
            costs.addAll(Roughness.of(predictor, term, gram, totals[0]));
        }
        SumOfSquares penalty = Cost.quadratic(costs);
        BitSet aliased =
                Cholesky.dropping(gram, penalty, new BitSet(), Cholesky.ALIASED).dropped();
        if (aliased.isEmpty()) {
            return new Settled(name, predictor, aliased, UnaryOperator.identity(), volumes);
        }
        GapFilling filling = new GapFilling(predictor, gram, penalty, evidence, term -> true);
        ThinLevels thin = GapFilling.thinLevels(predictor, evidence, new BitSet(), term -> true);
        BitSet held = Cholesky.dropping(gram, penalty, filling.anchors(), Cholesky.ALIASED)
                .dropped();
        Notices notices = Notices.of(false);
        predictor.with(thin).reportAliased(held, gram, notices);
        thin.report(predictor.terms(), notices);
        notices.diagnostics().forEach(warning -> request.notices().warn(warning.within(name)));
        return new Settled(name, predictor.with(thin), held, filling::fill, volumes);
    }

    /** The same rows under the first formula alone. */
    public StackedData withoutFurther() {
        return new StackedData(request, family, formulas.subList(0, 1), cells, totals);
    }

    /** The distinct responses, rising, as far as one more than {@code most}. */
    public double[] responses(int most) {
        return cells.reduce(
                some -> some.lowestResponses(most + 1),
                (first, second) -> DoubleStream.concat(Arrays.stream(first), Arrays.stream(second))
                        .distinct()
                        .sorted()
                        .limit(most + 1L)
                        .toArray());
    }

    public PartitionedRequest request() {
        return request;
    }

    /** That of the specification, if it names one. */
    Optional<Family> family() {
        return family;
    }

    List<Settled> formulas() {
        return formulas;
    }

    /** The merged rows, without those of the levels that have no claims. */
    Partitioned<StackedCells> cells() {
        return cells;
    }

    long rows() {
        return (long) totals[0];
    }

    double volume() {
        return totals[2];
    }

    /** The response per unit of volume. */
    double meanResponse() {
        return totals[1] / totals[2];
    }
}
