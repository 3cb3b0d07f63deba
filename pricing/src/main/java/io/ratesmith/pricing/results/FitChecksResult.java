package io.ratesmith.pricing.results;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import java.util.List;
import java.util.Optional;

/**
 * Whether the rows look like the distributions that a model gives them.
 *
 * @param frequencies for a family of counts, the rows with 0, 1, 2, ... claims; for an ordinal model, those of each grade.
 *     Otherwise none
 * @param quantileResiduals empty for a family that states no probabilities
 */
public record FitChecksResult(
        DevianceTest devianceTest,
        List<Frequency> frequencies,
        Optional<Normality> quantileResiduals,
        List<Diagnostic> diagnostics) {
    /** The result, as {@code fit --checks --json} prints it under {@code checks}. */
    public Node summary() {
        return Results.save(this);
    }

    /**
     * The deviance and Pearson's statistic against the chi-squared distribution. A small p-value means a missing term, or
     * more scatter than the family allows.
     *
     * @param valid whether they have that distribution here. If not, the figures are NaN
     * @param pearsonPValue NaN too where a row expects less than one count, since such a row can swamp that statistic
     * @param reason why not; empty for a valid test
     */
    public record DevianceTest(
            boolean valid,
            double deviance,
            double df,
            double pValue,
            double pearson,
            double pearsonPValue,
            @OmittedIfEmpty String reason) {}

    /**
     * How many rows have one value of the response.
     *
     * @param value such as {@code 2}, or {@code 5 or more}
     * @param expected the sum of the rows' probabilities of it
     */
    public record Frequency(String value, double observed, double expected) {}

    /**
     * The randomised quantile residuals. Under the true model the mean and the skewness are near 0, the standard deviation
     * is near 1, and each share is near 0.01.
     *
     * @param shareLow the share of the rows in the lowest hundredth of their own distribution
     * @param shareHigh the same for the highest hundredth
     * @param qq up to 200 of the sorted residuals (y) against their normal quantiles (x), the extremes among them
     */
    public record Normality(
            long rows,
            double mean,
            double standardDeviation,
            double skewness,
            double shareLow,
            double shareHigh,
            ValidationResult.Curve qq) {}
}
