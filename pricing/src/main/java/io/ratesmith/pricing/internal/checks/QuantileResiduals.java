package io.ratesmith.pricing.internal.checks;

import io.ratesmith.Diagnostic;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.results.FitChecksResult.Normality;
import io.ratesmith.pricing.results.ValidationResult.Curve;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.simple.RandomSource;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** Randomised quantile residuals (Dunn and Smyth 1996). Under the true model they are standard normal, whatever its family. */
public final class QuantileResiduals {
    private static final int MOST_POINTS = 200;
    private static final double TAIL = 0.01;
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    private QuantileResiduals() {}

    /** Why a model has none, if it has none. */
    public static Optional<Diagnostic> obstacle(RowLaws rows) {
        if (rows.usable().length == 0) {
            return Optional.empty();
        }
        RowLaw first = rows.law(rows.usable()[0]);
        if (!first.family().isCount() && !(first.dispersion() > 0)) {
            return Optional.of(Diagnostic.of(
                    Reason.TOO_LITTLE_DATA,
                    Place.NOWHERE,
                    "The model has no estimate of its dispersion, so it has no quantile residuals",
                    "Use fewer terms, or another kind of model"));
        } else if (!first.hasProbabilities()) {
            return Optional.of(Diagnostic.of(
                    Reason.UNSUPPORTED,
                    Place.NOWHERE,
                    "The " + first.family().name() + " family states no probabilities, so it has no quantile residuals",
                    "Fit a family that does, such as negative-binomial for counts or tweedie for losses"));
        }
        return Optional.empty();
    }

    /** One for each row; NaN for a row that is not usable. */
    public static double[] of(RowLaws rows, long seed, Notices notices) {
        obstacle(rows).ifPresent(Notices.of(true)::warnOrRefuse);
        int[] fractional = IntStream.of(rows.usable())
                .filter(row ->
                        rows.law(row).family().isCount() && !rows.law(row).isWhole(rows.average(row)))
                .toArray();
        if (fractional.length > 0) {
            notices.warn(
                    Reason.DOUBTFUL_FAMILY,
                    rows.table().at(fractional, rows.responseName()),
                    "the count, or the number of trials, is not whole in " + Words.count(fractional.length, "row")
                            + ". Such a row has no probability, and no quantile residual",
                    "");
        }
        return of(rows.table().rowCount(), rows.usable(), row -> rows.law(row).standing(rows.average(row)), seed);
    }

    // Every row takes a draw, so that its residual does not depend on which other rows are usable.
    static double[] of(int rowCount, int[] usable, IntFunction<Standing> standing, long seed) {
        UniformRandomProvider random = RandomSource.SPLIT_MIX_64.create(seed);
        double[] uniforms = new double[rowCount];
        Arrays.setAll(uniforms, row -> random.nextDouble());
        double[] residuals = Vectors.filled(rowCount, Double.NaN);
        for (int row : usable) {
            residuals[row] = standing.apply(row).residual(uniforms[row]);
        }
        return residuals;
    }

    /** How near some residuals are to the standard normal distribution; empty for fewer than two. */
    public static Optional<Normality> normality(double[] residuals) {
        double[] sorted = Arrays.stream(residuals).filter(Double::isFinite).toArray();
        Arrays.sort(sorted);
        int rows = sorted.length;
        if (rows < 2) {
            return Optional.empty();
        }
        double mean = Vectors.sum(sorted) / rows;
        double squares = 0;
        double cubes = 0;
        for (double residual : sorted) {
            double distance = residual - mean;
            squares += distance * distance;
            cubes += distance * distance * distance;
        }
        double edge = NORMAL.inverseSurvivalProbability(TAIL);
        return Optional.of(new Normality(
                rows,
                mean,
                Math.sqrt(squares / (rows - 1)),
                cubes / rows / Math.pow(squares / rows, 1.5),
                (double) Arrays.stream(sorted).filter(value -> value < -edge).count() / rows,
                (double) Arrays.stream(sorted).filter(value -> value > edge).count() / rows,
                plot(sorted)));
    }

    // Of many residuals, those at evenly spaced normal quantiles are kept. That keeps the tails, where a family fails.
    private static Curve plot(double[] sorted) {
        int rows = sorted.length;
        double reach = NORMAL.inverseSurvivalProbability(0.5 / rows);
        int[] ranks = rows <= MOST_POINTS
                ? IntStream.range(0, rows).toArray()
                : IntStream.range(0, MOST_POINTS)
                        .mapToDouble(point -> reach * (2.0 * point / (MOST_POINTS - 1) - 1))
                        .mapToInt(score -> (int) (rows * NORMAL.cumulativeProbability(score)))
                        .distinct()
                        .toArray();
        return new Curve(
                IntStream.of(ranks)
                        .mapToObj(rank -> NORMAL.inverseCumulativeProbability((rank + 0.5) / rows))
                        .toList(),
                IntStream.of(ranks).mapToObj(rank -> sorted[rank]).toList());
    }
}
