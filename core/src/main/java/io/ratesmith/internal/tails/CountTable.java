package io.ratesmith.internal.tails;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The probabilities of the numbers of claims that matter, from 1 on. */
public final class CountTable {
    // A count matters if its probability is above this share of that of the mean count.
    private static final double NEGLIGIBLE = 1e-14;

    // The Poisson, binomial and negative binomial laws have p(n) = (a + b/n)·p(n - 1), which is far cheaper than p(n).
    // The recursion runs over this many counts, and is kept only if it then meets the law's own value.
    private static final int RUN = 128;
    private static final double AGREEMENT = 1e-8;

    private final int first;
    private final double[] probabilities;
    private final double spread;
    private final boolean smooth;

    private CountTable(int first, double[] probabilities, double spread, boolean smooth) {
        this.first = first;
        this.probabilities = probabilities;
        this.spread = spread;
        this.smooth = smooth;
    }

    /** Tabulates a law with the given mean and variance. */
    public static CountTable of(double mean, double variance, IntToDoubleFunction logProbability) {
        IntToDoubleFunction law = count -> Math.exp(logProbability.applyAsDouble(count));
        // Excess zeros put the mean below the hump of the other counts, which lies at E[N²]/E[N] - 1.
        int atMean = (int) Math.max(1, mean);
        int atHump = (int) Math.max(1, mean + variance / mean - 1);
        int middle = atHump > atMean && law.applyAsDouble(atHump) > law.applyAsDouble(atMean) ? atHump : atMean;
        double least = NEGLIGIBLE * law.applyAsDouble(middle);
        int first = middle;
        while (first > 1 && law.applyAsDouble(first) > least) {
            first = Math.max(1, first - RUN);
        }
        double a = 1 - mean / variance;
        double b = mean * (1 - a) - a;
        // A narrow law ends before a run does.
        boolean recursive = variance > RUN / 2.0;
        double[] values = {law.applyAsDouble(first)};
        int size = 1;
        while (first + size <= middle || values[size - 1] > least) {
            if (size + RUN > values.length) {
                values = Arrays.copyOf(values, 2 * size + RUN);
            }
            if (recursive) {
                for (int at = size; at < size + RUN; at++) {
                    values[at] = values[at - 1] * (a + b / (first + at));
                }
                int end = size + RUN - 1;
                double exact = law.applyAsDouble(first + end);
                recursive = Math.abs(values[end] - exact) <= AGREEMENT * exact;
                values[end] = exact;
                size += recursive ? RUN : 0;
            } else {
                values[size] = law.applyAsDouble(first + size);
                size++;
            }
        }
        return new CountTable(first, Arrays.copyOf(values, size), Math.sqrt(variance), recursive);
    }

    int first() {
        return first;
    }

    int last() {
        return first + probabilities.length - 1;
    }

    /** The standard deviation. */
    double spread() {
        return spread;
    }

    /** Whether the law follows the recursion, and so is smooth in the count. */
    boolean isSmooth() {
        return smooth;
    }

    /** For each count n from the first on, P(N ≥ n). */
    double[] survivals() {
        return sumsFromAbove(probabilities.clone());
    }

    /** For each count n from the first on, E[N; N ≥ n]. */
    double[] partialMeans() {
        double[] terms = new double[probabilities.length];
        for (int at = 0; at < terms.length; at++) {
            terms[at] = (first + at) * probabilities[at];
        }
        return sumsFromAbove(terms);
    }

    /** log E[exp(Nx)], where x has no positive real part. What the table leaves of 1 is the chance of no claim. */
    Complex cumulant(Complex x) {
        Complex z = x.expm1().plus(1);
        Complex sum = Complex.ZERO;
        double ofAny = 0;
        for (int at = probabilities.length - 1; at >= 0; at--) {
            sum = sum.times(z).plus(probabilities[at]);
            ofAny += probabilities[at];
        }
        return sum.times(x.times(first).expm1().plus(1)).plus(-ofAny).log1p();
    }

    private static double[] sumsFromAbove(double[] terms) {
        for (int at = terms.length - 2; at >= 0; at--) {
            terms[at] += terms[at + 1];
        }
        return terms;
    }
}
