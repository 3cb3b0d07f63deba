package io.ratesmith.pricing.internal.draft;

import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.pricing.internal.survey.Profile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Finds a variable that gives the claims away, whatever its name: no true rating variable predicts them so well. */
final class Leaks {
    // Rows of which more have claims are cells of many policies, where nothing can be seen.
    private static final double MOST_CLAIMANTS = 0.5;
    // The share of the variance of "has a claim" that segments explain. Good rating variables reach a few per cent.
    private static final double MOST_EXPLAINED = 0.3;
    // Chance leaves a segment that expects this many claimants without any once in some hundred million times.
    private static final int CERTAIN_CLAIMANTS = 20;

    private Leaks() {}

    static boolean shows(Profile variable, Experience experience) {
        int rows = experience.claims.length;
        double share = (double) experience.claimants() / rows;
        if (share > MOST_CLAIMANTS) {
            return false;
        }
        double[] claimed =
                Arrays.stream(experience.claims).map(count -> count > 0 ? 1 : 0).toArray();
        List<Codes> splits = new ArrayList<>(List.of(experience.segments(variable)));
        if (variable.isNumber()) {
            // Bands may hide the few rows above a column's lowest value, as in a cost that is mostly 0.
            int[] isAboveLowest = IntStream.range(0, rows)
                    .map(row -> variable.column().number(row) > variable.lowest() ? 1 : 0)
                    .toArray();
            splits.add(new Codes(isAboveLowest, 2));
        }
        return splits.stream().anyMatch(split -> givesAway(split, claimed, experience.exposures, share));
    }

    private static boolean givesAway(Codes split, double[] claimed, double[] exposures, double share) {
        double[] rows = split.counts();
        double[] claimants = split.sums(claimed);
        double[] years = split.sums(exposures);
        double perYear = Vectors.sum(claimed) / Vectors.sum(exposures);
        double variance = share * (1 - share);
        double explained = 0;
        for (int segment = 0; segment < rows.length; segment++) {
            boolean none = claimants[segment] == 0 && perYear * years[segment] >= CERTAIN_CLAIMANTS;
            boolean all = claimants[segment] == rows[segment] && rows[segment] >= CERTAIN_CLAIMANTS;
            if (none || all) {
                return true;
            } else if (rows[segment] > 0) {
                // Each segment explains one row's variance by chance.
                explained += rows[segment] * Math.pow(claimants[segment] / rows[segment] - share, 2) - variance;
            }
        }
        return explained > MOST_EXPLAINED * variance * claimed.length;
    }
}
