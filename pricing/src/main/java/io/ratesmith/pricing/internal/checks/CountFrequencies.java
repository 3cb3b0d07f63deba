package io.ratesmith.pricing.internal.checks;

import io.ratesmith.pricing.results.FitChecksResult.Frequency;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The numbers of rows with 0, 1, 2, ... claims, as observed and as the sum of each row's own probabilities. */
public final class CountFrequencies {
    /** The counts above this share one line. */
    private static final int HIGHEST_LISTED = 20;
    // A row's probabilities are added until no more than this is left of them.
    private static final double NEGLIGIBLE = 1e-13;

    private CountFrequencies() {}

    /** A line for each count up to the highest seen, and one for the rest. Rows whose count is not whole are left out. */
    public static List<Frequency> of(RowLaws rows) {
        int[] whole = IntStream.of(rows.usable())
                .filter(row -> rows.law(row).family().isCount() && rows.law(row).isWhole(rows.average(row)))
                .toArray();
        double[] observed = new double[HIGHEST_LISTED + 2];
        int highest = 0;
        for (int row : whole) {
            long count = Math.round(rows.law(row).weight() * rows.average(row));
            observed[(int) Math.min(count, HIGHEST_LISTED + 1)]++;
            highest = (int) Math.max(highest, Math.min(count, HIGHEST_LISTED));
        }
        // Rows that are whole classes have too many claims for such a table to say anything.
        if (2 * observed[HIGHEST_LISTED + 1] >= whole.length
                || !rows.law(whole[0]).hasProbabilities()) {
            return List.of();
        }
        double[] expected = new double[highest + 2];
        for (int row : whole) {
            RowLaw law = rows.law(row);
            double left = 1;
            for (int count = 0; count <= highest && left > NEGLIGIBLE; count++) {
                double probability = Math.exp(law.logProbability(count));
                expected[count] += probability;
                left -= probability;
            }
            expected[highest + 1] += left > NEGLIGIBLE ? left : 0;
        }
        List<Frequency> lines = new ArrayList<>();
        for (int count = 0; count <= highest; count++) {
            lines.add(new Frequency(Integer.toString(count), observed[count], expected[count]));
        }
        if (observed[highest + 1] + expected[highest + 1] > 0) {
            lines.add(new Frequency((highest + 1) + " or more", observed[highest + 1], expected[highest + 1]));
        }
        return List.copyOf(lines);
    }
}
