package io.ratesmith.glm.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.design.Design;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.RatedTerm;
import io.ratesmith.design.Term;
import io.ratesmith.internal.Codes;
import io.ratesmith.internal.Vectors;
import io.ratesmith.spi.Distribution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Ohlsson's (2008) iteration between a GLM and its rated terms. Under the log link and V = μ^p, a relativity U on a row
 * is the same as the response y/U with the weight wU^(2-p). So the GLM keeps its cells, however many levels there are.
 */
final class ExperienceRating {
    private static final int MOST_STEPS = 500;
    private static final int MOST_ROUNDS = 30;
    private static final double TOLERANCE = 1e-8;
    private static final double SETTLED = 1e-5;

    private final List<Term> terms;
    private final int[] rated;
    private final List<Codes> levels = new ArrayList<>();
    private final List<double[]> rowCounts;
    private final double[] y;
    private final double[] weights;
    private final Codes cells;
    private double[] effects;

    ExperienceRating(Predictor predictor, Design design, double[] y, double[] weights, Codes cells, Family family) {
        this.terms = new ArrayList<>(predictor.terms());
        this.rated = IntStream.range(0, terms.size())
                .filter(term -> terms.get(term) instanceof RatedTerm)
                .toArray();
        this.y = y;
        this.weights = weights;
        this.cells = cells;
        for (int k = 0; k < rated.length; k++) {
            levels.add(new Codes(design.levels(rated[k]), term(k).effects().length));
        }
        rowCounts = levels.stream().map(Codes::counts).toList();
        effects = currentEffects();
        if (rated.length > 0
                && (Double.isNaN(power(family)) || !family.link().isMultiplicative() || !predictor.hasIntercept())) {
            throw new InputException(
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

    /** The predictor with its final relativities. */
    Predictor predictor(Notices notices) {
        IntStream.range(0, rated.length).forEach(k -> term(k).warnings().forEach(notices::warn));
        return Predictor.of(terms);
    }

    /** {@code fit} may also choose smoothness, so it is repeated until it no longer moves the relativities. */
    Optimum settle(Estimation estimation, Optimum from, UnaryOperator<Optimum> fit) {
        if (rated.length == 0) {
            return fit.apply(from);
        }
        apply(estimation, from.family());
        Optimum optimum = from;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double[] before = effects;
            optimum = iterate(estimation, fit.apply(optimum));
            if (distance(before, effects) < SETTLED || optimum.costs().isEmpty()) {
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
        double base = Vectors.dot(estimation.frame().predictor().base().weights(), optimum.coefficients());
        double[] predictors = estimation.cells().predictors(optimum.coefficients());
        List<Factor> factors = factors();
        for (int k = 0; k < rated.length; k++) {
            List<Factor> others = new ArrayList<>(factors);
            others.set(k, new Factor(cells, predictors));
            List<double[]> sums = sums(estimation, levels.get(k), others, power, 3).stream()
                    .map(sum -> Vectors.times(sum, Math.exp((power - 2) * base)))
                    .toList();
            terms.set(
                    rated[k],
                    term(k).rate(new RatedTerm.Experience(rowCounts.get(k), sums.get(0), sums.get(1), sums.get(2))));
            factors.set(k, new Factor(levels.get(k), term(k).effects()));
        }
        return currentEffects();
    }

    private void apply(Estimation estimation, Family family) {
        List<Factor> factors = factors();
        List<double[]> sums = sums(estimation, cells, factors, power(family), 2);
        double[] means = sums.get(1);
        Arrays.setAll(means, cell -> means[cell] / sums.get(0)[cell]);
        double[] relativities = Vectors.filled(y.length, 1);
        factors.forEach(factor -> multiply(relativities, factor.codes.ofRow(), factor.raised(1)));
        estimation.apply(means, sums.get(0), relativities);
    }

    // For k from 0, the sums of w·y^k·f^(2-p-k) by group, where f is the product of the factors.
    private List<double[]> sums(Estimation estimation, Codes groups, List<Factor> factors, double power, int count) {
        return estimation.request().workers().map(count, k -> {
            double[][] raised =
                    factors.stream().map(factor -> factor.raised(2 - power - k)).toArray(double[][]::new);
            int[][] codes = factors.stream().map(factor -> factor.codes.ofRow()).toArray(int[][]::new);
            int[] groupOfRow = groups.ofRow();
            double[] sums = new double[groups.count()];
            for (int row = 0; row < y.length; row++) {
                if (k == 0 || y[row] != 0) {
                    double value = weights[row] * (k == 0 ? 1 : y[row]) * (k == 2 ? y[row] : 1);
                    for (int f = 0; f < raised.length; f++) {
                        value *= raised[f][codes[f][row]];
                    }
                    sums[groupOfRow[row]] += value;
                }
            }
            return sums;
        });
    }

    private static void multiply(double[] values, int[] codes, double[] table) {
        for (int row = 0; row < values.length; row++) {
            values[row] *= table[codes[row]];
        }
    }

    private List<Factor> factors() {
        List<Factor> factors = new ArrayList<>();
        int start = 0;
        for (Codes codes : levels) {
            factors.add(new Factor(codes, Arrays.copyOfRange(effects, start, start + codes.count())));
            start += codes.count();
        }
        return factors;
    }

    private double[] currentEffects() {
        return IntStream.range(0, rated.length)
                .boxed()
                .flatMapToDouble(k -> Arrays.stream(term(k).effects()))
                .toArray();
    }

    private static double distance(double[] first, double[] second) {
        return Arrays.stream(Vectors.plus(first, -1, second))
                .map(Math::abs)
                .max()
                .orElse(0);
    }

    /** A factor on each row: the exponential of a value per code. */
    private record Factor(Codes codes, double[] logs) {
        double[] raised(double exponent) {
            double[] values = new double[logs.length];
            for (int code = 0; code < values.length; code++) {
                values[code] = exponent == 0 ? 1 : Math.exp(exponent * logs[code]);
            }
            return values;
        }
    }
}
