package io.ratesmith.pricing.results;

import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import java.util.ArrayList;
import java.util.List;

/**
 * How well an ordinal model predicts the grades of some rows. A row counts by its weight, if the model has weights.
 *
 * @param rankedProbabilityScore the mean of Σ (P(Y ≤ g) - [y ≤ g])² over the grades, divided by their number less 1. A
 *     certain and right forecast has 0
 * @param flatRankedProbabilityScore the same for the forecast that gives each row these rows' own shares of the grades
 * @param accuracy the share of the rows whose grade was the likeliest one
 * @param confusion for each grade that was observed, and each that was the likeliest, the rows
 */
public record GradeScores(
        double rankedProbabilityScore,
        double flatRankedProbabilityScore,
        double accuracy,
        List<Grade> grades,
        List<Confusion> confusion) {
    /** The confusion table to be read, with a column for each grade. */
    @Internal
    public List<Node> confusionTable() {
        List<Node> lines = new ArrayList<>();
        for (Confusion line : confusion) {
            Node.Builder cells = Node.builder().put("observed", line.observed);
            for (int position = 0; position < grades.size(); position++) {
                cells.put("likeliest_" + Numerals.exact(grades.get(position).grade), line.likeliest.get(position));
            }
            lines.add(cells.build());
        }
        return lines;
    }

    /**
     * The rows of one grade.
     *
     * @param expected the sum of its probabilities
     * @param z how many standard deviations the observed number lies above that
     */
    public record Grade(double grade, double observed, double expected, double z) {}

    /**
     * The rows that had one grade.
     *
     * @param likeliest how many of them had each grade as their likeliest, in the order of the grades
     */
    public record Confusion(double observed, List<Double> likeliest) {}
}
