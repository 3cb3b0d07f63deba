package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.tails.LossTransform;
import io.ratesmith.internal.tails.TailSeries;
import java.util.List;
import org.apache.commons.numbers.rootfinder.BrentSolver;
import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * A quantile of a sum S of independent losses.
 *
 * @param stopLoss E[max(S - value, 0)]
 */
record SumQuantile(double value, double stopLoss) {
    private static final BrentSolver SOLVER = new BrentSolver(1e-11, 0, 0);
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
    // A quantile below this share of the mean is 0. Very skewed claims put one there when its level is just above the
    // atom.
    private static final double NEGLIGIBLE = 1e-12;
    // The search goes down by this factor while it knows no lower bound and has no better guess.
    private static final double DESCENT = 8;
    // Guesses are trusted this many times. Halving the bounds then ends the search for certain.
    private static final int MOST_GUESSES = 6;

    static SumQuantile of(List<LossTransform> losses, double mean, double variance, double level) {
        double beyond = 1 - level;
        double ofAnyLoss = -Math.expm1(
                losses.stream().mapToDouble(LossTransform::logOfNone).sum());
        if (ofAnyLoss <= beyond) {
            return new SumQuantile(0, mean);
        }
        requireDigits(level);
        double low = 0;
        // Markov's bound, and Cantelli's.
        double high = Math.min(mean / beyond, mean + Math.sqrt(variance * level / beyond));
        double guess = firstGuess(mean, variance, ofAnyLoss, beyond);
        for (int step = 0; high > NEGLIGIBLE * mean; step++) {
            boolean isTrusted = step < MOST_GUESSES && guess > low && guess < high && guess > NEGLIGIBLE * mean;
            double centre = isTrusted ? guess : low > 0 ? Math.sqrt(low * high) : high / DESCENT;
            TailSeries series = TailSeries.around(centre, losses);
            double from = centre / TailSeries.SPAN;
            double to = centre * TailSeries.SPAN;
            double atFrom = series.probability(from);
            double atTo = series.probability(to);
            if (atFrom >= beyond && atTo <= beyond) {
                double value = SOLVER.findRoot(y -> series.probability(y) - beyond, from, to);
                return new SumQuantile(value, series.stopLoss(value));
            }
            low = atTo > beyond ? to : low;
            high = atTo > beyond ? high : from;
            // Two series that overlap disagree only by rounding, so the quantile is where they meet.
            if (low >= high) {
                double value = atTo > beyond ? to : from;
                return new SumQuantile(value, series.stopLoss(value));
            }
            // As if the tail were exponential.
            guess = from + (to - from) * Math.log(atFrom / beyond) / Math.log(atFrom / atTo);
        }
        return new SumQuantile(0, mean);
    }

    private static void requireDigits(double level) {
        if (level < TailSeries.LEAST_PROBABILITY || level > 1 - TailSeries.LEAST_PROBABILITY) {
            throw new InputException(
                    Reason.LIMIT,
                    "the level is too near to " + Math.round(level) + " for the tail of several perils",
                    "Give a level from 0.0000001 to 0.9999999");
        }
    }

    // The Wilson-Hilferty quantile of a gamma with the moments of S where it is positive.
    private static double firstGuess(double mean, double variance, double ofAnyLoss, double beyond) {
        double ninth = Math.max(0, ofAnyLoss * (variance / (mean * mean) + 1) - 1) / 9;
        double root = 1 - ninth + NORMAL.inverseSurvivalProbability(beyond / ofAnyLoss) * Math.sqrt(ninth);
        return mean / ofAnyLoss * root * root * root;
    }
}
