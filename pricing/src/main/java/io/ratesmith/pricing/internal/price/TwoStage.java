package io.ratesmith.pricing.internal.price;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The quantile of a policy's yearly loss, after Heras, Moreno and Vilar-Zanón (2018). With p the probability of no
 * claim, the level θ is θ* = (θ - p)/(1 - p) among the policies that have one.
 *
 * @param model the quantiles of the loss of such policies, at the levels θ* or on a grid
 * @param level θ
 * @param grid how far interpolation was from exact fits; nothing if every policy's own level was fitted
 */
public record TwoStage(QuantileModel model, double level, Node grid) {
    private static final int MOST_EXACT_LEVELS = 200;
    private static final int GRID_STEPS = 150;
    private static final double COARSE_STEP = 0.025;
    private static final double LOWEST_GRID_LEVEL = 0.001;
    private static final int CHECKED_POLICIES = 40;

    /** {@code fitAt} fits the quantile regression at some levels. */
    public static TwoStage fit(
            double level,
            Table policies,
            double[] claimProbabilities,
            Function<double[], QuantileModel> fitAt,
            Notices notices) {
        double[] ofPolicy = conditionalLevels(level, claimProbabilities);
        double[] own = Arrays.stream(ofPolicy)
                .filter(value -> value > 0)
                .distinct()
                .sorted()
                .toArray();
        boolean exact = own.length <= MOST_EXACT_LEVELS;
        double lowest = exact ? 0 : Math.max(LOWEST_GRID_LEVEL, own[0]);
        DoubleStream fine = exact
                ? Arrays.stream(own)
                : IntStream.rangeClosed(0, GRID_STEPS)
                        .mapToDouble(i -> lowest + (own[own.length - 1] - lowest) * i / GRID_STEPS);
        // A coarse grid over all possible levels serves policies unlike any in the portfolio.
        DoubleStream coarse =
                IntStream.iterate(1, i -> i * COARSE_STEP < level, i -> i + 1).mapToDouble(i -> i * COARSE_STEP);
        QuantileModel model = fitAt.apply(DoubleStream.concat(DoubleStream.concat(fine, coarse), DoubleStream.of(level))
                .toArray());
        return new TwoStage(model, level, exact ? Node.nothing() : check(model, policies, ofPolicy, fitAt, notices));
    }

    // Policies spread over the portfolio are refitted at exactly their own levels.
    private static Node check(
            QuantileModel model,
            Table policies,
            double[] ofPolicy,
            Function<double[], QuantileModel> fitAt,
            Notices notices) {
        int[] positive = IntStream.range(0, ofPolicy.length)
                .filter(row -> ofPolicy[row] > 0)
                .toArray();
        int[] rows = IntStream.range(0, CHECKED_POLICIES)
                .map(i -> positive[(int) ((i + 0.5) * positive.length / CHECKED_POLICIES)])
                .toArray();
        double[] levels = Vectors.select(ofPolicy, rows);
        double[] exact =
                amounts(fitAt.apply(levels), policies.select(rows), levels, Scoring.DEFAULT, Notices.of(false));
        double[] interpolated = amounts(model, policies.select(rows), levels, Scoring.DEFAULT, Notices.of(false));
        DoubleSummaryStatistics errors = IntStream.range(0, rows.length)
                .mapToDouble(i -> Math.abs(interpolated[i] / exact[i] - 1))
                .filter(Double::isFinite)
                .summaryStatistics();
        notices.warn(
                Reason.APPROXIMATION,
                Place.NOWHERE,
                "Quantiles are interpolated between " + model.levels().length + " levels. Against exact fits for "
                        + errors.getCount()
                        + " policies, the error is " + Numerals.rounded(100 * errors.getAverage(), 2)
                        + "% on average and "
                        + Numerals.rounded(100 * errors.getMax(), 2) + "% at most",
                "");
        return Node.builder()
                .put("mean_error", errors.getAverage())
                .put("largest_error", errors.getMax())
                .build();
    }

    private static double[] conditionalLevels(double level, double[] claimProbabilities) {
        return Arrays.stream(claimProbabilities)
                .map(probability -> 1 - (1 - level) / probability)
                .toArray();
    }

    /** θ* at some probabilities of a claim: 0 where no claim is at least as likely as θ, and NaN where none is possible. */
    public double[] adjustedLevels(double[] claimProbabilities) {
        return Arrays.stream(conditionalLevels(level, claimProbabilities))
                .map(adjusted -> Double.isFinite(adjusted) ? Math.max(0, adjusted) : Double.NaN)
                .toArray();
    }

    /** Each policy's quantile. It is 0 where no claim is at least as likely as the level. */
    double[] quantiles(Table policies, double[] claimProbabilities, Scoring scoring, Notices notices) {
        double[] levels = conditionalLevels(level, claimProbabilities);
        double[] quantiles = amounts(model, policies, levels, scoring, notices);
        Arrays.setAll(quantiles, row -> levels[row] <= 0 ? 0 : Math.max(0, quantiles[row]));
        int[] zero = IntStream.range(0, levels.length)
                .filter(row -> levels[row] <= 0)
                .toArray();
        if (zero.length > 0) {
            long classes = Arrays.stream(zero)
                    .mapToDouble(row -> levels[row])
                    .distinct()
                    .count();
            notices.warn(
                    Reason.DOUBTFUL_PREMIUM,
                    RowPlaces.unnamed(policies, zero),
                    "The quantile is 0 for " + Words.count(zero.length, "policy") + " in "
                            + Numerals.amount((double) classes)
                            + (classes == 1 ? " class" : " classes") + ", whose claim probability is at most "
                            + Numerals.rounded(1 - level, 6)
                            + ". Under the quantile principle they pay less than their pure premium",
                    "A higher level avoids this");
        }
        return quantiles;
    }

    private static double[] amounts(
            QuantileModel model, Table policies, double[] levels, Scoring scoring, Notices notices) {
        Predictions fitted = model.predictAt(policies, levels, scoring);
        fitted.diagnostics().forEach(notices::warn);
        return isLogged(model.provenance().spec())
                ? Arrays.stream(fitted.values()).map(Math::exp).toArray()
                : fitted.values();
    }

    /** Quantiles commute with the logarithm, so a log() response is turned back exactly. */
    public static boolean isLogged(ModelSpec spec) {
        return spec.formula().response() instanceof Expression.Call call
                && call.function().equals("log");
    }

    public Node.Builder summary() {
        return Node.builder()
                .put("level", level)
                .put("fitted_levels", model.levels().length)
                .put("interpolation", grid);
    }

    public Node save() {
        return summary().put("model", model.save()).build();
    }

    public static TwoStage load(Ratesmith ratesmith, Node saved) {
        return new TwoStage(
                ratesmith.load(saved.get("model")).as(QuantileModel.class),
                saved.get("level").asNumber(),
                saved.get("interpolation"));
    }
}
