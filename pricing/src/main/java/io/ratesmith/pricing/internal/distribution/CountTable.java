package io.ratesmith.pricing.internal.distribution;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The rows with each number of claims, observed and expected. Large counts share a line, and the last line is open. */
final class CountTable {
    private static final int MOST_LINES = 30;
    // Beyond MOST_LINES, the open line begins at this quantile, so that one fleet does not coarsen the others.
    private static final double OPEN_LEVEL = 0.995;
    // With more distinct exposures than this, those within a thousandth of each other count at their mean.
    private static final int MOST_EXPOSURES = 5000;
    private static final double NEAR_RATIO = 1.001;
    // The most probabilities that one candidate may sum, which take a few seconds.
    private static final double MOST_TERMS = 5e7;
    // Cochran's rule for the chi-squared approximation.
    private static final double LEAST_EXPECTED = 5;

    private final Sample counts;
    private final List<Exposed> exposures;
    // The first count of each line.
    private final int[] starts;

    private record Exposed(double exposure, double rows) {}

    /** Pearson's statistic, and the cells that were left after pooling. */
    record ChiSquared(double statistic, int cells) {}

    /** How many rows a distribution expects on each line, and √n·max|Fₙ − F| over the counts before the open one. */
    record Expectation(double[] rows, double ks) {}

    CountTable(Sample counts, Sample exposureOfRows, Place place) {
        this.counts = counts;
        this.exposures = merged(exposureOfRows);
        double open = Math.min(counts.largest() + 1, Math.max(MOST_LINES, Math.ceil(counts.quantile(OPEN_LEVEL))));
        if (open * Math.max(MOST_LINES, exposures.size()) > MOST_TERMS) {
            throw new InputException(
                    Reason.LIMIT,
                    place,
                    "counts of up to " + Numerals.amount(counts.largest()) + " are too large to tabulate",
                    "If they are amounts, leave `counts` out");
        }
        // No claims have a line of their own, since that is where zero inflation shows.
        int width = (int) Math.ceil(open / MOST_LINES);
        this.starts = new int[2 + ((int) open - 1) / width];
        Arrays.setAll(starts, line -> line == 0 ? 0 : 1 + (line - 1) * width);
    }

    private static List<Exposed> merged(Sample sample) {
        double ratio = sample.distinct() > MOST_EXPOSURES ? NEAR_RATIO : 1;
        List<Exposed> merged = new ArrayList<>();
        int next = 0;
        while (next < sample.distinct()) {
            double limit = ratio * sample.value(next);
            double rows = 0;
            double total = 0;
            for (; next < sample.distinct() && sample.value(next) <= limit; next++) {
                rows += sample.weight(next);
                total += sample.weight(next) * sample.value(next);
            }
            merged.add(new Exposed(total / rows, rows));
        }
        return merged;
    }

    int lines() {
        return starts.length;
    }

    double from(int line) {
        return starts[line];
    }

    double to(int line) {
        return line == starts.length - 1 ? Double.POSITIVE_INFINITY : starts[line + 1] - 1;
    }

    long observed(int line) {
        return counts.countUpTo(to(line)) - counts.countUpTo(from(line) - 1);
    }

    Expectation expectation(CountLaw law, double rate) {
        double size = (double) counts.size();
        int last = starts.length - 1;
        double[] rows = new double[starts.length];
        double cumulative = 0;
        double gap = 0;
        for (int line = 0; line < last; line++) {
            for (int count = starts[line]; count < starts[line + 1]; count++) {
                double ofCount = law.ofCount(count);
                double expected = 0;
                for (Exposed group : exposures) {
                    expected += group.rows * Math.exp(ofCount + law.kernel(count, rate * group.exposure));
                }
                rows[line] += expected;
                cumulative += expected;
                gap = Math.max(gap, Math.abs((double) counts.countUpTo(count) - cumulative));
            }
        }
        rows[last] = Math.max(0, size - Vectors.sum(rows));
        return new Expectation(rows, gap / Math.sqrt(size));
    }

    /** Lines are pooled from the last one down, until each cell expects five rows. What is left joins the lowest cell. */
    ChiSquared chiSquared(double[] expected) {
        double[] pooledExpected = new double[starts.length];
        double[] pooledObserved = new double[starts.length];
        double remaining = Vectors.sum(expected);
        int cell = 0;
        for (int line = starts.length - 1; line >= 0; line--) {
            if (pooledExpected[cell] >= LEAST_EXPECTED && remaining >= LEAST_EXPECTED) {
                cell++;
            }
            pooledExpected[cell] += expected[line];
            pooledObserved[cell] += (double) observed(line);
            remaining -= expected[line];
        }
        double statistic = 0;
        for (int i = 0; i <= cell; i++) {
            statistic += Math.pow(pooledObserved[i] - pooledExpected[i], 2) / pooledExpected[i];
        }
        return new ChiSquared(statistic, cell + 1);
    }
}
