package io.ratesmith.pricing.internal.judging;

import io.ratesmith.Range;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.pricing.results.Coverage;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One quantile that a model or tariff states for each row, and whether the result kept to it.
 *
 * @param peril empty unless a tariff names it
 * @param kept 1 for a result at or below its quantile, and 0 above it; NaN for a row that cannot be judged
 * @param chances the probability of that under the model
 * @param weights how much each row counts
 */
public record Promise(String peril, double tau, double[] kept, double[] chances, double[] weights) {
    // A fitted quantile passes through some of its rows, which rounding must not put above it.
    private static final double ON_THE_QUANTILE = 1e-10;

    /** Whether each result is at or below its quantile. */
    public static double[] kept(double[] results, double[] quantiles) {
        double[] kept = new double[results.length];
        for (int row = 0; row < kept.length; row++) {
            double excess = results[row] - quantiles[row];
            boolean isBelow = excess <= ON_THE_QUANTILE * Math.abs(results[row]);
            kept[row] = Double.isNaN(excess) ? Double.NaN : isBelow ? 1 : 0;
        }
        return kept;
    }

    /** The promise on some of the rows. */
    public Promise select(int[] rows) {
        return new Promise(
                peril, tau, Vectors.select(kept, rows), Vectors.select(chances, rows), Vectors.select(weights, rows));
    }

    /** A line for each segment that has rows to judge. */
    List<Coverage> coverage(Segments segments) {
        int[] known = IntStream.range(0, kept.length)
                .filter(row -> !Double.isNaN(kept[row] + chances[row]) && weights[row] > 0)
                .toArray();
        Promise judged = select(known);
        Segments parts = new Segments(
                segments.name(), segments.labels(), segments.codes().select(known));
        double[] rows = parts.codes().counts();
        double[] totals = parts.sums(judged.weights);
        double[] squares = parts.sums(Outcomes.product(judged.weights, judged.weights));
        double[] below = parts.sums(Outcomes.product(judged.kept, judged.weights));
        // Summed as excesses, so that a promise of tau in every row comes out as tau exactly.
        double[] excesses = parts.sums(Outcomes.product(
                Arrays.stream(judged.chances).map(chance -> chance - tau).toArray(), judged.weights));
        return parts.lines((label, i) -> {
            double share = below[i] / totals[i];
            double promised = tau + excesses[i] / totals[i];
            // Kish's effective number of rows, which is their number under equal weights.
            Range interval = wilson(share, totals[i] * totals[i] / squares[i]);
            return new Coverage(
                    peril,
                    segments.name(),
                    label,
                    tau,
                    (long) rows[i],
                    promised,
                    share,
                    interval.lower(),
                    interval.upper(),
                    interval.contains(promised));
        });
    }

    // The probabilities p with (share - p)² ≤ z²p(1 - p)/n.
    private static Range wilson(double share, double rows) {
        double pull = Assessment.NORMAL_QUANTILE * Assessment.NORMAL_QUANTILE / rows;
        double centre = (share + pull / 2) / (1 + pull);
        double margin = Math.sqrt(pull * share * (1 - share) + pull * pull / 4) / (1 + pull);
        return Range.closed(share == 0 ? 0 : centre - margin, share == 1 ? 1 : centre + margin);
    }

    /** The coverage of each of some promises in each of some splits of the rows. */
    static List<Coverage> coverage(List<Promise> promises, List<Segments> splits) {
        List<Coverage> lines = new ArrayList<>();
        for (Segments split : splits) {
            promises.forEach(promise -> lines.addAll(promise.coverage(split)));
        }
        return List.copyOf(lines);
    }
}
