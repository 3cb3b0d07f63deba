package io.ratesmith.pricing.internal.draft;

import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.pricing.Records;
import io.ratesmith.pricing.internal.judging.Segments;
import io.ratesmith.pricing.internal.survey.Profile;
import io.ratesmith.table.Ranks;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The exposure, claims and cost of the rows that a draft would model, and how far a variable tells them apart. */
final class Experience {
    private static final int MOST_VALUES_APART = 12;
    private static final int BANDS = 10;

    final Table rows;
    final double[] exposures;
    final double[] claims;
    final double[] costs;
    private final double[] cappedCosts;

    Experience(Records records, double cap) {
        this.rows = records.policies();
        List<double[]> measures = records.measures().stream()
                .map(measure -> measure.evaluate(rows).numbers())
                .map(numbers -> Arrays.stream(numbers)
                        .map(number -> Double.isNaN(number) ? 0 : number)
                        .toArray())
                .toList();
        this.exposures = measures.get(0);
        this.costs = measures.get(2);
        // A study that knows no cost models the claims in its place.
        this.claims = Vectors.isZero(measures.get(1)) ? costs : measures.get(1);
        this.cappedCosts = new double[costs.length];
        Arrays.setAll(cappedCosts, row -> claims[row] > 0 ? Math.min(costs[row], cap * claims[row]) : 0);
    }

    /** The rows with a claim. */
    int claimants() {
        return (int) Arrays.stream(claims).filter(count -> count > 0).count();
    }

    /** The rows by level, or by band of a number that has many values. */
    Codes segments(Profile variable) {
        return variable.isNumber() && variable.distinct() > MOST_VALUES_APART && !TermChoice.isFactor(variable)
                ? Segments.ranked(Ranks.of(variable.column()), exposures, BANDS).codes()
                : variable.levels().codes();
    }

    /** How far the frequency differs between a variable's segments, in standard deviations of what chance would give. */
    double frequencySignal(Profile variable) {
        return signal(segments(variable), claims, exposures, 1);
    }

    /** The same for the cost of a claim. */
    double severitySignal(Profile variable) {
        double mean = Vectors.sum(cappedCosts) / Vectors.sum(claims);
        double variance = IntStream.range(0, claims.length)
                .filter(row -> claims[row] > 0)
                .mapToDouble(row -> Math.pow(cappedCosts[row] - mean * claims[row], 2) / claims[row])
                .average()
                .orElse(Double.NaN);
        return signal(segments(variable), cappedCosts, claims, variance / mean);
    }

    // Pearson's chi-square against one rate, less its degrees of freedom, over its standard deviation.
    private static double signal(Codes segments, double[] totals, double[] volumes, double varianceOverMean) {
        double rate = Vectors.sum(totals) / Vectors.sum(volumes);
        double[] observed = segments.sums(totals);
        double[] volume = segments.sums(volumes);
        double chiSquare = 0;
        int degrees = -1;
        for (int segment = 0; segment < volume.length; segment++) {
            if (volume[segment] > 0) {
                double expected = rate * volume[segment];
                chiSquare += Math.pow(observed[segment] - expected, 2) / (varianceOverMean * expected);
                degrees++;
            }
        }
        return degrees > 0 && Double.isFinite(chiSquare) ? (chiSquare - degrees) / Math.sqrt(2.0 * degrees) : 0;
    }
}
