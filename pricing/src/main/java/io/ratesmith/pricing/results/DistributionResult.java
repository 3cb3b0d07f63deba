package io.ratesmith.pricing.results;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * How one column is distributed, and which distributions describe it. Counts have a {@code table}; the other lists and
 * the tail belong to amounts. A figure that does not exist, or is infinite, is not finite here and null in JSON.
 *
 * @param rows the rows that were used
 * @param exposure their total exposure, for counts
 * @param candidates the fitted distributions, from the lowest AIC up
 * @param table the rows with each number of claims
 * @param histogram the amounts in bins of equal width on the log scale
 * @param quantiles the points of the QQ plots
 * @param boxes the quartiles by the levels of each chosen variable
 * @param meanExcess the points of the mean excess plot
 * @param caps the cost above each candidate cap
 */
public record DistributionResult(
        String column,
        long rows,
        OptionalDouble exposure,
        @Inline Moments moments,
        Box quartiles,
        List<Candidate> candidates,
        @OmittedIfEmpty List<Bin> table,
        @OmittedIfEmpty List<Bin> histogram,
        @OmittedIfEmpty List<Quantile> quantiles,
        @OmittedIfEmpty List<OneWay<Box>> boxes,
        @OmittedIfEmpty List<MeanExcess> meanExcess,
        Optional<Tail> tail,
        @OmittedIfEmpty List<Cap> caps,
        List<Diagnostic> diagnostics) {
    /** The results, as {@code distribution --json} prints them. */
    public Node summary() {
        return Results.save(this);
    }

    /** Whether the column was taken as counts. */
    public boolean isOfCounts() {
        return exposure.isPresent();
    }

    /**
     * With mₖ the mean of (x − mean)ᵏ.
     *
     * @param standardDeviation with the divisor n − 1
     * @param skewness m₃ / m₂^1.5
     * @param kurtosis m₄ / m₂², which is 3 for the normal distribution
     */
    public record Moments(double mean, double standardDeviation, double skewness, double kurtosis) {}

    /**
     * The figures of a box plot. A whisker ends at the last value within 1.5 times the box's height of the box.
     *
     * @param level empty for all rows
     */
    public record Box(
            @OmittedIfEmpty String level,
            long rows,
            double mean,
            double minimum,
            double lowerWhisker,
            double lowerQuartile,
            double median,
            double upperQuartile,
            double upperWhisker,
            double maximum) {}

    /**
     * One distribution, fitted by maximum likelihood.
     *
     * @param mean its mean; for counts, per unit of exposure
     * @param ks the Kolmogorov-Smirnov statistic √n·max|Fₙ − F|
     * @param chiSquared for counts: Pearson's statistic on the table, with thin cells pooled
     * @param df its degrees of freedom
     * @param pValue for counts, of that statistic. For amounts, of {@code ks}: by simulation, and never below 0.002
     */
    public record Candidate(
            String name,
            Map<String, Double> parameters,
            double mean,
            double logLikelihood,
            double aic,
            double ks,
            OptionalDouble chiSquared,
            OptionalDouble df,
            double pValue) {}

    /**
     * The rows in a range. A range of counts holds both its ends, and the last has no upper end. A range of amounts
     * holds its upper end, and the first its lower end too.
     *
     * @param expected the rows that each candidate expects there, by its name
     */
    public record Bin(double from, double to, long observed, Map<String, Double> expected) {}

    /**
     * One of the sorted amounts beside the quantiles of the fitted distributions.
     *
     * @param level (i − ½) / n, for the i-th smallest of n
     */
    public record Quantile(double level, double observed, Map<String, Double> expected) {}

    /**
     * The amounts above one threshold. Where a generalised Pareto tail holds, the mean excess is a straight line in the
     * threshold, and the shape is constant. Intervals are at 95%.
     *
     * @param meanExcess by how much they exceed it, on average
     * @param fromTail the same under the fitted tail
     * @param shape of a tail that is fitted above this threshold
     */
    public record MeanExcess(
            double threshold,
            long count,
            double meanExcess,
            double lower,
            double upper,
            double fromTail,
            double shape,
            double shapeLower,
            double shapeUpper) {}

    /**
     * A generalised Pareto distribution of what the amounts exceed a threshold by: a share (1 + shape · y / scale) to
     * the power −1 / shape of them exceed it by more than y.
     *
     * @param count the amounts above the threshold
     * @param pValue of {@code ks}, by simulation
     * @param quantiles the points of its QQ plot, with the one candidate {@code tail}
     */
    public record Tail(
            double threshold,
            long count,
            double shape,
            double scale,
            double shapeStdError,
            double scaleStdError,
            double logLikelihood,
            double ks,
            double pValue,
            List<Quantile> quantiles) {}

    /**
     * What a cap would cut from the amounts.
     *
     * @param count the amounts above it
     * @param observed their cost above it
     * @param observedShare that over the whole cost
     * @param fromTail the cost above it that the tail expects of as many amounts; up to the threshold, as observed
     * @param stdError of {@code fromTail}
     * @param observedFactor what gives the observed cost above the cap back to the capped cost
     * @param tailFactor the same for the cost from the tail
     */
    public record Cap(
            double cap,
            long count,
            double observed,
            double observedShare,
            double observedFactor,
            double fromTail,
            double stdError,
            double tailFactor) {}
}
