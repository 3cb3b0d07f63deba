package io.ratesmith.fitting.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Design;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Ohlsson's (2008) iteration between a GLM and its rated terms. Under the log link and V = μ^p, a relativity U on a row
 * is the same as the response y/U with the weight wU^(2-p). So the GLM keeps its cells, however many levels there are.
 */
final class ExperienceRating {
    private static final int MOST_STEPS = 500;
    private static final int MOST_ROUNDS = 100;
    private static final double TOLERANCE = 1e-7;
    private static final double SETTLED = 1e-5;
    private static final double FARTHEST_BASE = Math.log(1e6);

    private final List<Term> terms;
    private final int[] rated;
    private final List<Codes> levels = new ArrayList<>();
    private final List<double[]> rowCounts;
    private final Moments moments;
    private double[] effects;
    private Map<Integer, double[]> freeShares = Map.of();

    ExperienceRating(Predictor predictor, Design design, double[] y, double[] weights, Codes cells, Family family) {
        this.terms = new ArrayList<>(predictor.terms());
        this.rated = IntStream.range(0, terms.size())
                .filter(term -> terms.get(term) instanceof RatedTerm)
                .toArray();
        for (int k = 0; k < rated.length; k++) {
            levels.add(new Codes(design.levels(rated[k]), term(k).effects().length));
        }
        rowCounts = levels.stream().map(Codes::counts).toList();
        effects = new double[levels.stream().mapToInt(Codes::count).sum()];
        // The cells are the last grouping.
        moments = new Moments(
                y, weights, Stream.concat(levels.stream(), Stream.of(cells)).toList(), design.workers());
        if (Double.isNaN(power(family)) || !family.link().isMultiplicative() || !predictor.hasIntercept()) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    term(0).name() + " needs an intercept, the log link, and a variance that is a power of the mean",
                    "Use the poisson, quasi-poisson, gamma or tweedie family; s(x, bs=\"re\") serves any other");
        }
    }

    // The p of V(μ) = μ^p; NaN if the variance is no such function.
    private static double power(Family family) {
        Distribution distribution = family.distribution();
        double power = distribution.varianceSlope(0.5) * 0.5 / distribution.variance(0.5);
        boolean holds = DoubleStream.of(0.01, 0.5, 1e6)
                .allMatch(mean -> Math.abs(distribution.variance(mean) / Math.pow(mean, power) - 1) < 1e-9);
        return holds ? power : Double.NaN;
    }

    private static Shard shard(Estimation estimation) {
        return estimation.shards().local().orElseThrow();
    }

    private RatedTerm term(int k) {
        return (RatedTerm) terms.get(rated[k]);
    }

    Codes levelsOf(int term) {
        return levels.get(Arrays.binarySearch(rated, term));
    }

    double degreesOfFreedom() {
        return IntStream.range(0, rated.length)
                .mapToDouble(k -> term(k).degreesOfFreedom())
                .sum();
    }

    /** The predictor with its final relativities. A doubtful τ² is first held against the likelihood. */
    Predictor predictor(Estimation estimation, Optimum optimum) {
        if (ratedTerms().anyMatch(RatedTerm::isInDoubt)) {
            measureFreeShares(estimation, optimum);
            rate(estimation, optimum);
        }
        ratedTerms()
                .forEach(term -> term.diagnostics().forEach(estimation.request().notices()::warn));
        return estimation.frame().predictor().withTerms(terms);
    }

    private Stream<RatedTerm> ratedTerms() {
        return IntStream.range(0, rated.length).mapToObj(this::term);
    }

    /** The information on the terms whose levels differ, to go beside the given X'WX. */
    LevelInformation information(Estimation estimation, Optimum optimum, SymmetricMatrix ofCoefficients) {
        int[] varying = IntStream.range(0, rated.length)
                .filter(k -> term(k).betweenVariance() > 0)
                .map(k -> rated[k])
                .toArray();
        return information(estimation, optimum, ofCoefficients, varying);
    }

    private LevelInformation information(
            Estimation estimation, Optimum optimum, SymmetricMatrix ofCoefficients, int[] wanted) {
        Cells cells = shard(estimation).cells();
        List<double[]> factors = effectsByTerm();
        factors.add(cells.predictors(optimum.coefficients()));
        JointLayout layout = new JointLayout(estimation.frame().predictor());
        int firstShared = LevelInformation.firstShared(ofCoefficients);
        JointRows rows = new JointRows(
                layout,
                cells.design(),
                firstShared,
                cells.ofRow().ofRow(),
                term -> levelsOf(term).ofRow());
        return LevelInformation.of(
                layout, wanted, firstShared, rows, moments.rowWeights(factors, power(optimum.family())));
    }

    private void measureFreeShares(Estimation estimation, Optimum optimum) {
        SymmetricMatrix ofCoefficients = estimation
                .likelihood(optimum.family())
                .expand(optimum.coefficients(), Likelihood.Curvature.EXPECTED)
                .information();
        Cholesky factor = Cholesky.dropping(
                ofCoefficients, Cost.quadratic(optimum.costs()), estimation.aliased(), Cholesky.ALIASED);
        freeShares = FreeShares.byTerm(
                new JointLayout(Predictor.of(terms)), information(estimation, optimum, ofCoefficients, rated), factor);
    }

    /** Takes over the relativities of an earlier fit. {@code origins} has each term's position in that, or -1. */
    void startFrom(ExperienceRating earlier, int[] origins, Estimation estimation, Family family) {
        List<double[]> byTerm = effectsByTerm();
        for (int k = 0; k < rated.length; k++) {
            int known = Arrays.binarySearch(earlier.rated, origins[rated[k]]);
            if (known >= 0) {
                byTerm.set(k, earlier.effectsByTerm().get(known));
            }
        }
        effects = joined(byTerm);
        apply(estimation, family);
        applyToRows(estimation);
    }

    /** {@code fit} may also choose smoothness, and the free shares follow τ². Both are repeated until the relativities rest. */
    Optimum settle(Estimation estimation, Optimum from, UnaryOperator<Optimum> fit) {
        boolean needsShares = ratedTerms().anyMatch(RatedTerm::needsFreeShares);
        if (!Vectors.isZero(effects)) {
            apply(estimation, from.family());
            applyToRows(estimation);
        }
        Optimum optimum = from;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            estimation.request().workers().progress("rating " + term(0).name(), round, 0);
            double[] before = effects;
            optimum = fit.apply(optimum);
            if (needsShares) {
                measureFreeShares(estimation, optimum);
            }
            optimum = iterate(estimation, optimum);
            applyToRows(estimation);
            if (distance(before, effects) < SETTLED || (optimum.costs().isEmpty() && !needsShares)) {
                return optimum;
            }
        }
        throw unsettled();
    }

    private Optimum iterate(Estimation estimation, Optimum start) {
        Anderson acceleration = new Anderson();
        Optimum optimum = start;
        for (int step = 0; step < MOST_STEPS; step++) {
            double[] image = rate(estimation, optimum);
            if (distance(image, effects) < TOLERANCE) {
                return optimum;
            }
            effects = acceleration.next(effects, image);
            apply(estimation, optimum.family());
            optimum = estimation.solve(optimum);
        }
        throw unsettled();
    }

    private ConvergenceException unsettled() {
        return new ConvergenceException(
                "the relativities of " + term(0).name() + " did not settle", "Use s(x, bs=\"re\")");
    }

    // Rates each term in turn, against the fit and the latest relativities of the others.
    private double[] rate(Estimation estimation, Optimum optimum) {
        double power = power(optimum.family());
        double base = logBase(estimation, optimum);
        double[] predictors = shard(estimation).cells().predictors(optimum.coefficients());
        List<double[]> factors = effectsByTerm();
        factors.add(predictors);
        double scale = Math.exp((power - 2) * base);
        OptionalDouble knownWithin =
                optimum.family().distribution().hasDispersion() ? OptionalDouble.empty() : OptionalDouble.of(scale);
        for (int k = 0; k < rated.length; k++) {
            List<double[]> sums = moments.sums(k, factors, power, 3).stream()
                    .map(sum -> Vectors.times(sum, scale))
                    .toList();
            RatedTerm.Experience experience = new RatedTerm.Experience(
                    rowCounts.get(k),
                    sums.get(0),
                    sums.get(1),
                    sums.get(2),
                    knownWithin,
                    Optional.ofNullable(freeShares.get(rated[k])));
            terms.set(rated[k], term(k).rate(experience));
            factors.set(k, term(k).effects());
        }
        return joined(factors.subList(0, rated.length));
    }

    // The base only sets the unit of the weights. That of the year 0 would overflow, so the overall mean stands in.
    private static double logBase(Estimation estimation, Optimum optimum) {
        double base = Vectors.dot(estimation.frame().predictor().base().weights(), optimum.coefficients());
        double overall = Math.log(estimation.totals().mean());
        return Math.abs(base - overall) < FARTHEST_BASE ? base : overall;
    }

    private void apply(Estimation estimation, Family family) {
        List<double[]> sums = moments.sums(rated.length, effectsByTerm(), power(family), 2);
        double[] means = sums.get(1);
        Arrays.setAll(means, cell -> means[cell] / sums.get(0)[cell]);
        shard(estimation).applyToCells(means, sums.get(0), family);
    }

    private void applyToRows(Estimation estimation) {
        List<double[]> logs = effectsByTerm();
        double[] relativities = levels.get(0).spread(Moments.raised(logs.get(0), 1));
        for (int k = 1; k < rated.length; k++) {
            relativities = Moments.times(
                    relativities, Moments.raised(logs.get(k), 1), levels.get(k).ofRow());
        }
        shard(estimation).applyToRows(relativities);
    }

    private List<double[]> effectsByTerm() {
        List<double[]> byTerm = new ArrayList<>();
        int start = 0;
        for (Codes codes : levels) {
            byTerm.add(Arrays.copyOfRange(effects, start, start + codes.count()));
            start += codes.count();
        }
        return byTerm;
    }

    private static double[] joined(List<double[]> parts) {
        return parts.stream().flatMapToDouble(Arrays::stream).toArray();
    }

    private static double distance(double[] first, double[] second) {
        return Arrays.stream(Vectors.plus(first, -1, second))
                .map(Math::abs)
                .max()
                .orElse(0);
    }
}
