package io.ratesmith.internal.tails;

import io.ratesmith.spi.Distribution.Tail;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;

/**
 * The tail of a sum of a random number of positive claims.
 *
 * <p>The chance T(n) that n claims exceed y rises from 0 to 1 around n = y over the mean claim. Summed by parts,
 * Σ p(n)T(n) is Σ P(N ≥ n)(T(n) - T(n - 1)), whose terms form a bell there, however wide the law of N is. A wide bell
 * is summed exactly enough from a few terms per standard deviation. The partial mean goes the same way.
 */
public final class CompoundTail implements Tail {
    // A sum stops where what is left is below this share of it.
    private static final double NEGLIGIBLE = 1e-15;

    // T is 1 within this, if it has stopped rising. A sum of Tweedie amounts has that much rounding error.
    private static final double COMPLETE = 1e-9;

    // A normal bell is summed to exp(-2π²k²) from k terms per standard deviation, which is 1e-19 here.
    private static final double TERMS_PER_SPREAD = 1.5;

    // Every second term alone then gives 3e-5. A bell that does worse is not normal enough for the stride.
    private static final double HALVES_AGREE = 1e-4;

    // Each sampled term takes two values of T, so a shorter stride saves nothing.
    private static final int LEAST_STRIDE = 3;

    private final CountTable counts;
    private final double meanClaim;
    private final IntFunction<Tail> sumOf;
    private final double[] survivals;
    private final double[] partialMeans;

    /** {@code sumOf} gives the tail of the sum of a number of claims, each with the mean {@code meanClaim}. */
    public CompoundTail(CountTable counts, double meanClaim, IntFunction<Tail> sumOf) {
        this.counts = counts;
        this.meanClaim = meanClaim;
        this.sumOf = sumOf;
        this.survivals = counts.survivals();
        this.partialMeans = counts.partialMeans();
    }

    @Override
    public double probability(double y) {
        return sum(y, survivals, count -> sumOf.apply(count).probability(y));
    }

    @Override
    public double partialMean(double y) {
        return meanClaim * sum(y, partialMeans, count -> sumOf.apply(count).partialMean(y) / (count * meanClaim));
    }

    // Σ weight(n)·(step(n) - step(n - 1)), where the weights fall and the step rises from 0 to 1.
    private double sum(double y, double[] weights, IntToDoubleFunction step) {
        int centre = (int) Math.max(counts.first(), Math.min(counts.last(), y / meanClaim));
        if (counts.isSmooth() && centre > counts.first() && centre < counts.last()) {
            // A normal bell of area 1 has the height 1/(σ√(2π)). In a product of bells the precisions add.
            double height = step.applyAsDouble(centre) - step.applyAsDouble(centre - 1);
            double spread = 1 / Math.hypot(height * Math.sqrt(2 * Math.PI), 1 / counts.spread());
            for (int stride = (int) (spread / TERMS_PER_SPREAD); stride >= LEAST_STRIDE; stride /= 2) {
                double sum = sampled(weights, step, centre, stride);
                if (!Double.isNaN(sum)) {
                    return sum;
                }
            }
        }
        return termByTerm(weights, step, centre);
    }

    // NaN if the stride is too long for the bell, or the bell is cut off at one claim.
    private double sampled(double[] weights, IntToDoubleFunction step, int centre, int stride) {
        double[] halves = new double[2];
        for (int direction = 1; direction >= -1; direction -= 2) {
            for (int index = direction > 0 ? 0 : -1; centre + index * stride <= counts.last(); index += direction) {
                int count = centre + index * stride;
                if (count <= 1) {
                    return Double.NaN;
                }
                double weight = weights[Math.max(0, count - counts.first())];
                double reached = step.applyAsDouble(count);
                double rise = reached - step.applyAsDouble(count - 1);
                halves[index & 1] += stride * weight * rise;
                double left = direction > 0 ? weight * remaining(reached, rise) : weights[0] * reached;
                if (left <= NEGLIGIBLE * (halves[0] + halves[1])) {
                    break;
                }
            }
        }
        double sum = halves[0] + halves[1];
        return Math.abs(halves[0] - halves[1]) <= HALVES_AGREE * sum ? sum : Double.NaN;
    }

    // The rise of all the counts below the first goes to the first, since their weight is the same.
    private double termByTerm(double[] weights, IntToDoubleFunction step, int centre) {
        double atCentre = step.applyAsDouble(centre);
        double sum = 0;
        double reached = atCentre;
        for (int count = centre + 1; count <= counts.last(); count++) {
            double weight = weights[count - counts.first()];
            double before = reached;
            reached = step.applyAsDouble(count);
            sum += weight * (reached - before);
            if (weight * remaining(reached, reached - before) <= NEGLIGIBLE * sum) {
                break;
            }
        }
        reached = atCentre;
        for (int count = centre; count >= counts.first() && weights[0] * reached > NEGLIGIBLE * sum; count--) {
            double before = count == counts.first() ? 0 : step.applyAsDouble(count - 1);
            sum += weights[count - counts.first()] * (reached - before);
            reached = before;
        }
        return sum;
    }

    private static double remaining(double reached, double rise) {
        return rise <= NEGLIGIBLE && reached > 1 - COMPLETE ? 0 : 1 - reached;
    }
}
