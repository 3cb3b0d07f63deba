package io.ratesmith.pricing.internal.checks;

import io.ratesmith.spi.Distribution;
import java.util.Optional;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * The fitted distribution of one row's average y. Its total wy is what a family of counts counts.
 *
 * @param weight the w of Var = φV(μ)/w
 * @param dispersion φ of one unit of volume
 */
public record RowLaw(Distribution family, double mean, double weight, double dispersion) {
    // Counts that were worked out as a rounded frequency times an exposure are not exact.
    private static final double ROUNDING = 0.01;
    // A sum of probabilities stops at a falling term below this share of it.
    private static final double NEGLIGIBLE = 1e-17;
    // What two probabilities leave of 1 has few true digits below this, and is summed by itself.
    private static final double LEAST_REMAINDER = 1e-6;
    // What one probability leaves of 1 cannot be told from 0 below this.
    private static final double RESOLUTION = Math.ulp(0.5);
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    /** Whether the family states its probabilities, and not only its variance. */
    boolean hasProbabilities() {
        if (family.isCount()) {
            return !Double.isNaN(logProbability(0));
        }
        return isNormal() || tail().isPresent();
    }

    // Of the exponential families, only the normal has a constant variance.
    private boolean isNormal() {
        return family.support().lower() == Double.NEGATIVE_INFINITY
                && family.varianceSlope(mean) == 0
                && family.varianceSlope(mean + 1) == 0
                && !Double.isNaN(family.logLikelihood(mean, mean, weight, dispersion));
    }

    /** The upper tail of the average. */
    public Optional<Distribution.Tail> tail() {
        return family.tail(mean, dispersion / weight);
    }

    /** The logarithm of the probability that the total is this count. */
    public double logProbability(long count) {
        double average = count / weight;
        return family.support().contains(average)
                ? family.logLikelihood(average, mean, weight, dispersion)
                : Double.NEGATIVE_INFINITY;
    }

    /** The probability that the response is exactly 0. */
    public double probabilityOfZero() {
        return isNormal() ? 0 : Math.exp(logProbability(0));
    }

    /** Whether the average is that of a whole count, and any number of trials is whole too. */
    boolean isWhole(double average) {
        double count = weight * average;
        boolean hasTrials = Double.isFinite(family.support().upper());
        return Math.abs(count - Math.rint(count)) <= ROUNDING && (!hasTrials || weight == Math.rint(weight));
    }

    /** Where an observed average stands. */
    Standing standing(double average) {
        if (family.isCount()) {
            return isWhole(average) ? ofCount(Math.round(weight * average)) : Standing.UNKNOWN;
        } else if (isNormal()) {
            double score = (average - mean) / Math.sqrt(dispersion * family.variance(mean) / weight);
            return new Standing(NORMAL.cumulativeProbability(score), 0, NORMAL.survivalProbability(score));
        } else if (average == 0) {
            double atZero = probabilityOfZero();
            return new Standing(0, atZero, 1 - atZero);
        }
        double above = tail().orElseThrow().probability(average);
        return new Standing(Math.max(RESOLUTION, 1 - above), 0, above);
    }

    private Standing ofCount(long count) {
        double at = Math.exp(logProbability(count));
        // Zero is added apart, since an inflated zero lies beyond the counts at which the sum stops.
        double below = count == 0 ? 0 : probabilityOfZero() + sumFrom(count - 1, -1);
        double remainder = 1 - below - at;
        return new Standing(below, at, remainder < LEAST_REMAINDER ? sumFrom(count + 1, 1) : remainder);
    }

    // The probabilities of the positive counts from one on, upwards or downwards.
    private double sumFrom(long first, int direction) {
        double sum = 0;
        double previous = Double.NEGATIVE_INFINITY;
        for (long count = first; count > 0; count += direction) {
            double logTerm = logProbability(count);
            double term = Math.exp(logTerm);
            sum += term;
            boolean hasEnded = direction > 0 && logTerm == Double.NEGATIVE_INFINITY;
            if (hasEnded || Double.isNaN(term) || (logTerm < previous && term <= NEGLIGIBLE * sum)) {
                break;
            }
            previous = logTerm;
        }
        return sum;
    }
}
