package io.ratesmith.fitting.internal;

import io.ratesmith.InputException;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Tuning;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The fits along falling values of a penalty's λ, each from the one before, and the choice of λ by cross-validation. */
final class PenaltyPath {

    // The path ends once a step gains less than this share of all that it has gained.
    private static final double FLAT = 1e-5;
    // Neighbouring levels whose effects differ by less are merged.
    private static final double NO_STEP = 1e-10;
    // As shares of the deviance: the move up to which an expansion is exact enough, and up to which its X'WX is kept.
    private static final double NEAR_CENTRE = 1e-8;
    private static final double NEAR_INFORMATION = 2e-4;
    // A step that multiplies the deviance by more than this has left the reach of its expansion.
    private static final double OVERSHOT = 1.01;
    private static final int MOST_PASSES = 8;

    private final Estimation estimation;
    private final ModelSpec spec;
    private final boolean open;
    private final List<Tuning.PathPoint> points = new ArrayList<>();
    private double chosen = Double.NaN;

    PenaltyPath(Estimation estimation) {
        this.estimation = estimation;
        this.spec = estimation.request().spec();
        this.open = isOpen(estimation);
        if (!open && (spec.option("lambdas").isPresent() || spec.option("folds").isPresent())) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "lambdas and folds belong to a penalty whose lambda is left out, or to a curve such as s(age)",
                    "Write `penalty: lasso`, or leave them out");
        }
        if (estimation.frame().predictor().terms().stream().anyMatch(RatedTerm.class::isInstance)) {
            requireStrength(estimation, "a model with cred()");
        }
    }

    private Shard shard() {
        return estimation.shards().requireLocal("a penalty without lambda");
    }

    private static boolean isOpen(Estimation estimation) {
        return estimation.start().costs().stream()
                .anyMatch(cost -> cost.penalty().strength().isEmpty());
    }

    /** Refuses a penalty without λ, in a model that cannot choose it. */
    static void requireStrength(Estimation estimation, String model) {
        if (isOpen(estimation)) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "cross-validation cannot choose the penalty's lambda in " + model,
                    "Give it, as in lasso(lambda=0.001)");
        }
    }

    /** The optimum at the given λ, or at the chosen one. That is chosen once, under the first family that is tried. */
    Optimum solve(Optimum from) {
        if (!open || !Double.isNaN(chosen)) {
            return estimation.solve(from);
        }
        CellLikelihood whole = shard().likelihood(from.family());
        double[] given = spec.option("lambdas").map(PenaltyPath::parse).orElse(new double[0]);
        List<Point> path = walk(whole, from, given.length > 0 ? given : lambdas(from), 1, given.length == 0);
        double[] lambdas = path.stream().mapToDouble(Point::lambda).toArray();
        int folds = spec.wholeNumber(
                "folds", 5, Range.closed(0, Math.min(100, shard().rows().count())));
        double[] errors = folds < 2 ? Vectors.filled(lambdas.length, Double.NaN) : crossValidate(from, lambdas, folds);
        int best = folds < 2 ? lambdas.length - 1 : Vectors.largest(Vectors.times(errors, -1));
        chosen = lambdas[best];
        for (int i = 0; i < lambdas.length; i++) {
            Point point = path.get(i);
            double df = 0;
            for (Cost cost : from.costs()) {
                df += cost.penalty().degreesOfFreedom(cost.block(), cost.own(point.coefficients));
            }
            double perRow = point.objective / (2.0 * shard().rows().count());
            points.add(new Tuning.PathPoint(lambdas[i], point.deviance, perRow, df, errors[i]));
        }
        return estimation.solve(new Optimum(
                from.family(), at(from, chosen), path.get(best).coefficients, from.iterations() + path.size()));
    }

    /** The chosen λ with its path, and the bands into which a penalty has merged ordered levels. */
    Tuning tuning(Optimum optimum) {
        List<String> bands = new ArrayList<>();
        for (Cost cost : optimum.costs()) {
            Term term = cost.block().term();
            double[] own = cost.own(optimum.coefficients());
            term.order().filter(order -> !cost.penalty().isQuadratic()).ifPresent(order -> {
                double[] steps = order.steps(own);
                List<String> cuts = IntStream.range(0, steps.length)
                        .filter(i -> Math.abs(steps[i]) > NO_STEP)
                        .mapToObj(i -> Numerals.exact(order.cuts()[i]))
                        .toList();
                if (!cuts.isEmpty() && cuts.size() < steps.length) {
                    bands.add("band(" + term.inputs().get(0).expression() + ", " + String.join(", ", cuts) + ")");
                }
            });
        }
        return new Tuning(Optional.empty(), List.of(), List.of(), chosen, points, bands);
    }

    /** The values of the option {@code lambdas}, falling. */
    static double[] parse(String list) {
        double[] rising = Stream.of(list.split(",", -1))
                .map(String::strip)
                .mapToDouble(Numerals::parse)
                .sorted()
                .distinct()
                .toArray();
        if (!Arrays.stream(rising).allMatch(Range.POSITIVE::contains)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "lambdas is " + Words.quoted(list),
                    "Give numbers above 0, with commas between them");
        }
        return IntStream.range(0, rising.length)
                .mapToDouble(i -> rising[rising.length - 1 - i])
                .toArray();
    }

    private double[] lambdas(Optimum from) {
        CellLikelihood likelihood = shard().likelihood(from.family());
        double meanWeight =
                likelihood.differentiated(from.coefficients(), (scores, curvatures) -> Vectors.sum(curvatures))
                        / shard().rows().count();
        if (Cost.areQuadratic(from.costs())) {
            return LambdaGrid.ofQuadratic(meanWeight);
        }
        double[] bound =
                estimation.solve(from.with(at(from, LambdaGrid.OVERWHELMING))).coefficients();
        return LambdaGrid.of(from.costs(), bound, likelihood.expand(bound, Likelihood.Curvature.EXPECTED), meanWeight);
    }

    private static List<Cost> at(Optimum from, double strength) {
        return from.costs().stream().map(cost -> cost.withStrength(strength)).toList();
    }

    // Each λ is solved on the last expansion, and again on the expansion there. So most cost one pass over the data.
    private List<Point> walk(
            CellLikelihood likelihood, Optimum from, double[] lambdas, double share, boolean stopWhenFlat) {
        List<Point> path = new ArrayList<>();
        Expanded local = new Expanded(likelihood, from.coefficients());
        double[] coefficients = from.coefficients();
        for (double lambda : lambdas) {
            List<Cost> costs = at(from, lambda * share);
            coefficients = minimise(local, costs, coefficients);
            for (int passes = 1;
                    local.distance(coefficients) > NEAR_CENTRE * Math.abs(local.deviance(coefficients));
                    passes++) {
                Expanded next = local.movedTo(likelihood, coefficients);
                // A long step is left to the solver, which guards it.
                if (passes >= MOST_PASSES || !(next.expansion.deviance() <= OVERSHOT * local.expansion.deviance())) {
                    coefficients = minimise(likelihood, costs, local.centre);
                    local = new Expanded(likelihood, coefficients);
                    break;
                }
                local = next;
                coefficients = minimise(local, costs, coefficients);
            }
            double[] found = coefficients;
            double deviance = local.deviance(found);
            double penalty = Cost.quadratic(costs).value(found)
                    + costs.stream()
                            .mapToDouble(
                                    cost -> cost.strength() * cost.penalty().remainder(cost.block(), cost.own(found)))
                            .sum();
            path.add(new Point(lambda, found, deviance, deviance + penalty));
            if (stopWhenFlat
                    && path.size() > LambdaGrid.STEPS / 2
                    && path.get(path.size() - 2).deviance - deviance < FLAT * (path.get(0).deviance - deviance)) {
                break;
            }
        }
        return path;
    }

    private double[] minimise(Likelihood likelihood, List<Cost> costs, double[] start) {
        LikelihoodSolver.Problem problem = new LikelihoodSolver.Problem(
                likelihood, estimation.frame().predictor(), costs, estimation.aliased(), start);
        return estimation.solverFor(problem).solve(problem).coefficients();
    }

    // A fold keeps the cells, with the weight and the mean of just its own rows.
    private double[] crossValidate(Optimum from, double[] lambdas, int count) {
        int[] folds = Codes.dealt(shard().rows().count(), count, spec.seed()).ofRow();
        double[] errors = new double[lambdas.length];
        for (int fold = 0; fold < count; fold++) {
            estimation.request().workers().progress("cross-validating the penalty", fold, count);
            int held = fold;
            CellLikelihood training = shard().rows().likelihood(from.family(), row -> folds[row] != held);
            Likelihood heldOut = shard().rows().likelihood(from.family(), row -> folds[row] == held);
            List<Point> path = walk(training, from, lambdas, 1 - 1.0 / count, false);
            Arrays.setAll(errors, i -> errors[i] + heldOut.deviance(path.get(i).coefficients));
        }
        return errors;
    }

    private record Point(double lambda, double[] coefficients, double deviance, double objective) {}

    /** The quadratic expansion of a likelihood, as a likelihood that needs no data. */
    private record Expanded(Likelihood.Expansion expansion, double[] centre, double[] informedAt)
            implements Likelihood {
        Expanded(Likelihood likelihood, double[] centre) {
            this(likelihood.expand(centre, Curvature.EXPECTED), centre, centre);
        }

        // The score alone fixes the optimum, so X'WX is kept until the fit has moved far enough to slow convergence.
        Expanded movedTo(CellLikelihood likelihood, double[] coefficients) {
            double[] change = Vectors.plus(coefficients, -1, informedAt);
            return Vectors.dot(change, expansion.information().times(change))
                            < NEAR_INFORMATION * Math.abs(expansion.deviance())
                    ? new Expanded(
                            likelihood.expandWith(coefficients, expansion.information()), coefficients, informedAt)
                    : new Expanded(likelihood, coefficients);
        }

        double distance(double[] coefficients) {
            double[] change = Vectors.plus(coefficients, -1, centre);
            return Vectors.dot(change, expansion.information().times(change));
        }

        @Override
        public double deviance(double[] coefficients) {
            return expansion.deviance()
                    - 2 * Vectors.dot(Vectors.plus(coefficients, -1, centre), expansion.score())
                    + distance(coefficients);
        }

        @Override
        public Expansion expand(double[] coefficients, Curvature curvature) {
            double[] score = Vectors.plus(
                    expansion.score(), -1, expansion.information().times(Vectors.plus(coefficients, -1, centre)));
            return new Expansion(deviance(coefficients), score, expansion.information());
        }
    }
}
