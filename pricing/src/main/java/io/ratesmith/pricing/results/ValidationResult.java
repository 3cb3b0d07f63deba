package io.ratesmith.pricing.results;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * How well a model or tariff predicts a table. A quantile model has only its rows, {@code quantiles} and coverage. A table without
 * results has only its rows, exposure, expected total and {@code forecast}.
 *
 * @param rows the rows that could be judged
 * @param total the errors over all of them
 * @param gini twice the area between the Lorenz curve and the diagonal
 * @param auc the area under the ROC curve of a binomial model
 * @param ordinal the scores of an ordinal model, whose totals and rates are those of the grade as a number
 * @param lift tenths of the exposure, from the lowest predicted rate
 * @param by a table for each variable that was asked for
 * @param blocks the errors in each of the blocks that were asked for
 * @param forecast prediction intervals of the totals, for a model of the mean
 * @param folds the errors in each fold of a cross-validation
 * @param spread how the errors vary over those blocks and folds
 * @param coverage of each quantile of a quantile model, of a two-stage tariff, or of one priced by its value at risk
 * @param coverageBy the same in each segment and block that was asked for
 */
public record ValidationResult(
        long rows,
        double exposure,
        @Inline Errors total,
        double gini,
        OptionalDouble auc,
        Optional<Youden> youden,
        Optional<Calibration> calibration,
        Optional<GradeScores> ordinal,
        @OmittedIfEmpty List<ActualAndExpected> lift,
        List<OneWay<ActualAndExpected>> by,
        Optional<Curves> curves,
        @OmittedIfEmpty List<Errors> blocks,
        @OmittedIfEmpty List<Forecast> forecast,
        @OmittedIfEmpty List<Errors> folds,
        @OmittedIfEmpty List<ErrorSpread> spread,
        @OmittedIfEmpty List<QuantileScore> quantiles,
        @OmittedIfEmpty List<Coverage> coverage,
        @OmittedIfEmpty List<Coverage> coverageBy,
        List<Diagnostic> diagnostics) {
    /** The results, as {@code validate --json} prints them. */
    public Node summary() {
        Node all = Results.save(this);
        return quantiles.isEmpty()
                ? all
                : all.pick("rows", "quantiles", "coverage", "coverage_by", "warnings", "diagnostics");
    }

    /**
     * The errors of the totals in some rows. An error is the expected total over the actual one, less 1.
     *
     * @param level the block or fold; empty for all rows
     * @param logLikelihood of each row under its own distribution; NaN for a tariff, and for a model that has none
     * @param flatCountError that of one flat rate, for comparison
     * @param valueError with each row weighted by its value, if a column of values was named
     */
    public record Errors(
            @OmittedIfEmpty String level,
            double deviance,
            double logLikelihood,
            double actual,
            double expected,
            double countError,
            double flatCountError,
            OptionalDouble valueError,
            OptionalDouble flatValueError) {}

    /**
     * The best rule that predicts an event from a probability of at least some threshold.
     *
     * @param index sensitivity + specificity - 1, which it maximises
     */
    public record Youden(double index, double threshold, double sensitivity, double specificity) {}

    /** The least-squares line of the actual rate on the predicted one. A slope below 1 means overfitting. */
    public record Calibration(double slope, double intercept) {}

    /**
     * What the charts draw.
     *
     * @param calibration twentieths of the exposure, from the lowest predicted rate
     * @param residuals hundredths of it
     */
    public record Curves(
            Curve lorenz,
            Optional<Curve> roc,
            Optional<Thresholds> thresholds,
            List<ActualAndExpected> calibration,
            List<ActualAndExpected> residuals,
            NormalPlot qq) {}

    /** Youden's index and its two parts along the threshold of the rule, with the best threshold among the points. */
    public record Thresholds(
            List<Double> threshold, List<Double> index, List<Double> sensitivity, List<Double> specificity) {}

    /** The points of a curve. */
    public record Curve(List<Double> x, List<Double> y) {}

    /**
     * Standardised residuals, y, against the normal quantiles, x.
     *
     * @param grouped whether they are those of groups of rows, as for counts
     */
    public record NormalPlot(boolean grouped, List<Double> x, List<Double> y) {}

    /**
     * A 95% prediction interval of a total.
     *
     * @param of {@code count} or {@code value}
     * @param by {@code model} or {@code flat rate}
     */
    public record Forecast(String of, String by, double expected, double lower, double upper, double actual) {}

    /**
     * How well one level of a quantile model holds.
     *
     * @param coverage the share of results at or below the quantile, which should be near tau
     */
    public record QuantileScore(double tau, double pinballLoss, double coverage) {}
}
