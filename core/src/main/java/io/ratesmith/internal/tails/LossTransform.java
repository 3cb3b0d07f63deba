package io.ratesmith.internal.tails;

import io.ratesmith.spi.Distribution;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;

/** The Laplace transform of a loss S: one gamma, inverse Gaussian or Tweedie amount, or a random number of them. */
public final class LossTransform {
    // Two values of a cumulant function that differ by less than this share differ by rounding.
    private static final double AGREEMENT = 1e-9;
    // A power that is read from a variance function is 2 within this.
    private static final double ROUNDING = 1e-12;
    // A loss seldom passes its mean by this many standard deviations and as many claims.
    private static final double REACH = 10;

    private final UnaryOperator<Complex> logTransform;
    private final double logOfNone;
    private final double mean;
    private final double variance;
    private final double meanClaim;
    // The variance of one claim over its mean. Claims that add up to y have about y times this variance.
    private final double grain;

    private LossTransform(
            UnaryOperator<Complex> logTransform,
            double logOfNone,
            double mean,
            double variance,
            double meanClaim,
            double grain) {
        this.logTransform = logTransform;
        this.logOfNone = logOfNone;
        this.mean = mean;
        this.variance = variance;
        this.meanClaim = meanClaim;
        this.grain = grain;
    }

    /**
     * One amount of a family with V(μ) = μ^p and p above 1, times a scale. It is empty unless the family's own cumulants
     * confirm that it is that one, since a lognormal has the variance function of the gamma.
     */
    public static Optional<LossTransform> ofAmount(Distribution family, double mean, double dispersion, double scale) {
        double read = family.varianceSlope(1) / family.variance(1);
        double power = Math.abs(read - 2) < ROUNDING ? 2 : read;
        if (!(power > 1)) {
            return Optional.empty();
        }
        double total = scale * mean;
        double rate = scale * dispersion * family.variance(mean) / mean;
        UnaryOperator<Complex> logTransform = s -> {
            Complex growth = s.times((power - 1) * rate).log1p().times(1 / (1 - power));
            return power == 2
                    ? growth.times(total / rate)
                    : growth.times(2 - power).expm1().times(total / (rate * (2 - power)));
        };
        double closed = logTransform.apply(new Complex(1 / rate, 0)).re();
        double meanClaim = power < 2 ? rate * (2 - power) : total;
        double logOfNone = power < 2 ? -total / meanClaim : Double.NEGATIVE_INFINITY;
        return family.cumulants(mean, dispersion)
                .filter(own -> Math.abs(own.value(-scale / rate) - closed) <= AGREEMENT * Math.abs(closed))
                .map(own -> new LossTransform(
                        logTransform, logOfNone, total, total * rate, meanClaim, rate * Math.min(1, power - 1)));
    }

    /** The sum of a random number of such losses. */
    public LossTransform compound(double meanCount, double countVariance, IntToDoubleFunction logProbability) {
        CountTransform count = CountTransform.of(meanCount, countVariance, logProbability);
        return new LossTransform(
                s -> count.cumulant(logTransform.apply(s)),
                count.cumulant(new Complex(logOfNone, 0)).re(),
                meanCount * mean,
                meanCount * variance + countVariance * mean * mean,
                meanClaim,
                grain);
    }

    /** log P(S = 0). */
    public double logOfNone() {
        return logOfNone;
    }

    double mean() {
        return mean;
    }

    /** log E[exp(-sS)]. */
    Complex logAt(Complex s) {
        return logTransform.apply(s);
    }

    /** The greatest (position / width)² of a peak of the density up to y. That of a sum is at most the sum of these. */
    double squaredSharpness(double y) {
        return Math.min(y, mean + REACH * (Math.sqrt(variance) + meanClaim)) / grain;
    }
}
