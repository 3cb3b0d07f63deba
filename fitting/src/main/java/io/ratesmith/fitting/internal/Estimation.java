package io.ratesmith.fitting.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Frame;
import io.ratesmith.design.PartitionedFrame;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import io.ratesmith.spi.LikelihoodSolver.Problem;
import io.ratesmith.spi.Penalty;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** One fit in progress: its checked data, merged cells, aliased columns and starting point. */
public final class Estimation {

    // How far a start may miss a constraint, by the rounding of the step that led to it.
    private static final double CONSTRAINT_ROUNDING = 1e-12;

    private final PartitionedRequest request;
    private final PartitionedFrame frame;
    private final Partitioned<Shard> shards;
    private final ResponseTotals totals;
    private final BitSet aliased;
    private final List<double[]> constraints;
    private final Optimum start;
    private final double unitInformation;
    private final Optional<Predictor> sharper;

    private Estimation(PartitionedRequest request, Family family, PartitionedFrame frame, NearAliases nearAliases) {
        this.request = request;
        this.frame = frame;
        Optional<Penalty> penalty =
                request.spec().option("penalty").map(call -> request.parts().get(Penalty.class, call));
        shards = shards(request.spec(), frame, family, request.workers());
        totals = shards.reduce(ResponseTotals::of, ResponseTotals::plus);
        double mean = startingMean(family);

        FamilyCheck.require(family, mean);
        FamilyCheck.requireLaws(family, mean);
        double slope = family.link().slope(family.link().predictor(mean));
        unitInformation = slope * slope / family.distribution().variance(mean);
        SymmetricMatrix information = gram(unitInformation);
        List<Cost> costs = costs(penalty, information, unitInformation * totals.weight());

        Cholesky factor = Cholesky.dropping(
                information, Cost.quadratic(costs), new BitSet(), Cholesky.ALIASED, request.workers());
        aliased = factor.dropped();
        // A lasso chooses among aliased columns by itself.
        costs.stream()
                .filter(cost -> !cost.penalty().isQuadratic())
                .forEach(cost ->
                        aliased.clear(cost.start(), cost.start() + cost.block().spreads().length));
        constraints = frame.predictor().constraints();
        start = new Optimum(family, costs, startingPoint(family, mean, factor), 0);
        sharper = nearAliases.resolveNext(this, information, factor);
    }

    private static PartitionedFrame frame(PartitionedRequest request, Family family) {
        request.workers().progress("settling terms", 0, 0);
        PartitionedFrame frame = Frame.split(request);
        for (Term term : frame.predictor().terms()) {
            if (term.needsLogLink() && !family.link().isMultiplicative()) {
                throw new InputException(
                        Reason.UNSUPPORTED,
                        term.name() + " has given relativities, which multiply only under the log link",
                        "Use that link, or offset()");
            }
            if (term instanceof RatedTerm) {
                frame.rows().parts().requireLocal(term.name());
            }
        }
        // Every link is monotone, and one half is a mean that every link can give.
        boolean falling = family.link().slope(family.link().predictor(0.5)) < 0;
        return falling ? frame.with(frame.predictor().underFallingLink()) : frame;
    }

    private static Partitioned<Shard> shards(ModelSpec spec, PartitionedFrame frame, Family family, Workers workers) {
        Predictor predictor = frame.predictor();
        return frame.rows()
                .parts()
                .map(table -> new Shard(table, spec, predictor, family, workers))
                .kept();
    }

    /** Prepares a fit. */
    public static Estimation of(PartitionedRequest request) {
        Family family = Family.of(request.spec(), request.parts());
        family.distribution().model().ifPresent(needed -> {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "the " + family.distribution().name() + " family needs the " + needed + " model, and "
                            + request.model() + " cannot fit it",
                    "Leave out `model`");
        });
        NearAliases nearAliases = new NearAliases();
        Estimation estimation = new Estimation(request, family, frame(request, family), nearAliases);
        while (estimation.sharper.isPresent()) {
            estimation = new Estimation(request, family, estimation.frame.with(estimation.sharper.get()), nearAliases);
        }
        return estimation;
    }

    /** X'WX, with W a multiple of the prior weights. */
    SymmetricMatrix gram(double multiple) {
        return shards.reduce(shard -> shard.gram(multiple), SymmetricMatrix::plus);
    }

    /** The information of a unit of weight at the overall mean. */
    double unitInformation() {
        return unitInformation;
    }

    private double startingMean(Family family) {
        double mean = totals.mean();
        String response = Words.quoted(request.spec().formula().response().label());
        if (!family.distribution().means().isInside(mean)) {
            throw new InputException(
                    Reason.TOO_LITTLE_DATA,
                    Place.of(frame.rows().source().name()),
                    "the response " + response + " is constant at " + Numerals.rounded(mean, 7)
                            + ", the edge of the family's range, so no rate can be estimated",
                    "Check the column and any `where`");
        }
        if (!Double.isFinite(family.link().mean(family.link().predictor(mean)))
                || !Double.isFinite(family.link().predictor(mean))) {
            throw new InputException(
                    Reason.OUT_OF_RANGE,
                    Place.of(frame.rows().source().name()),
                    "the mean of " + response + " is " + Numerals.rounded(mean, 7) + ", which the " + family.linkName()
                            + " link cannot give",
                    "Choose another link");
        }
        return mean;
    }

    // The user's penalty falls on every term but the intercept and those that bring their own.
    private List<Cost> costs(Optional<Penalty> penalty, SymmetricMatrix information, double totalWeight) {
        Predictor predictor = frame.predictor();
        double[] spreads = penalty.isPresent() ? spreads() : new double[0];
        List<Cost> costs = new ArrayList<>();
        for (int term = predictor.hasIntercept() ? 1 : 0;
                term < predictor.terms().size();
                term++) {
            List<Cost> ofTerm = Roughness.of(predictor, term, information, totalWeight);
            costs.addAll(ofTerm);
            int from = predictor.start(term);
            if (ofTerm.isEmpty() && penalty.isPresent() && predictor.width(term) > 0) {
                double[] ownSpreads = Arrays.copyOfRange(spreads, from, from + predictor.width(term));
                Penalty.Block block = new Penalty.Block(predictor.terms().get(term), ownSpreads, totals.rows());
                costs.add(new Cost(
                        penalty.get(), block, from, penalty.get().strength().orElse(1)));
            }
        }
        return costs;
    }

    private double[] spreads() {
        double share = 1.0 / (double) totals.rows();
        double[] means = shards.sums(shard -> shard.cells()
                .design()
                .transposeTimes(Vectors.times(shard.cells().ofRow().counts(), share)));
        SymmetricMatrix squares = shards.reduce(
                shard -> shard.cells()
                        .design()
                        .gram(Vectors.times(shard.cells().ofRow().counts(), share)),
                SymmetricMatrix::plus);

        return IntStream.range(0, means.length)
                .mapToDouble(j -> Math.sqrt(Math.max(0, squares.get(j, j) - means[j] * means[j])))
                .toArray();
    }

    // The overall mean, as nearly as the terms can express it beside the offsets.
    private double[] startingPoint(Family family, double mean, Cholesky factor) {
        double level = family.link().predictor(mean);
        Predictor predictor = frame.predictor();
        double[] flat = new double[predictor.size()];
        if (predictor.hasIntercept() && !totals.hasOffsets()) {
            flat[predictor.start(0)] = level;
            return flat;
        }
        double scale = unitInformation;
        double[] projected = factor.solve(shards.sums(shard -> {
            Cells cells = shard.cells();
            double[] targets = new double[cells.count()];
            Arrays.setAll(targets, cell -> scale * cells.weights()[cell] * (level - cells.offsets()[cell]));
            return cells.design().transposeTimes(targets);
        }));

        if (constraints.isEmpty() && Double.isFinite(likelihood(family).deviance(projected))) {
            return projected;
        }

        if (predictor.hasIntercept()) {
            flat[predictor.start(0)] = level
                    - (level > 0 ? totals.offsets().lower() : totals.offsets().upper());
        }
        return flat;
    }

    /** The optimum under the family and the penalties of a starting point. */
    public Optimum solve(Optimum from) {
        boolean feasible =
                constraints.stream().allMatch(row -> Vectors.dot(row, from.coefficients()) > -CONSTRAINT_ROUNDING);
        Problem problem = new Problem(
                likelihood(from.family()),
                frame.predictor(),
                from.costs(),
                aliased,
                (feasible ? from : start).coefficients());
        try {
            LikelihoodSolver.Solution solution = solverFor(problem).solve(problem);
            return new Optimum(
                    from.family(), from.costs(), solution.coefficients(), from.iterations() + solution.iterations());
        } catch (ConvergenceException failure) {
            FamilyCheck.requireNumbers(from.family(), totals.mean(), shards);
            throw Diagnosis.explain(failure, from.family());
        }
    }

    LikelihoodSolver solverFor(Problem problem) {
        return Solvers.choose(request, problem);
    }

    /** The choice of smoothness under one family. */
    PenalisedProblem under(Family family) {
        return new UnderFamily(this, family);
    }

    /** The deviance of the rows under a family. */
    public Likelihood likelihood(Family family) {
        return new SummedLikelihood(shards.map(shard -> shard.likelihood(family)));
    }

    /** Runs a fit, in turns with the terms that are rated on their own experience. */
    Optimum rated(Optimum from, UnaryOperator<Optimum> fit) {
        return rating().map(rating -> rating.settle(this, from, fit)).orElseGet(() -> fit.apply(from));
    }

    Optional<ExperienceRating> rating() {
        return shards.local().flatMap(Shard::rating);
    }

    ResponseTotals totals() {
        return totals;
    }

    /** The call that is being served. */
    public PartitionedRequest request() {
        return request;
    }

    /** The rows that entered, and their predictor. */
    public PartitionedFrame frame() {
        return frame;
    }

    /** The merged rows, where they lie. */
    public Partitioned<Shard> shards() {
        return shards;
    }

    /** Sums over the rows. */
    public RowSums rows() {
        return new RowSums(shards, totals);
    }

    /** The coefficients that the data and the penalties cannot tell from earlier ones. They stay at 0. */
    public BitSet aliased() {
        return aliased;
    }

    /** Where the first solve starts. */
    public Optimum start() {
        return start;
    }
}
