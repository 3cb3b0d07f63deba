package io.ratesmith.design;

import io.ratesmith.Diagnostic;
import io.ratesmith.formula.Expression;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What a term may learn about the data. It never sees rows, so summaries can come from a cluster as well. */
public interface Summaries {
    /** The levels of an expression, in their natural order. An empty cell is a level. */
    LevelTally levels(Expression expression);

    /** The distinct numbers of an expression, rising. */
    NumberTally numbers(Expression expression);

    /** The volume below the first of some rising cuts, and then from each cut on to the next. */
    double[] bandVolumes(Expression expression, double[] cuts);

    /** The mean of a term's basis functions over the rows. */
    double[] meanBasis(Term term);

    /** Whether an expression holds levels rather than numbers. */
    boolean holdsLevels(Expression expression);

    /**
     * The data from which levels and base levels are taken. In a tariff that is the whole portfolio, so that frequency
     * and severity share them; otherwise it is this data.
     */
    Summaries portfolio();

    /** Adds a warning to the fit. */
    void warn(String warning);

    /** Adds a warning with its reason. */
    default void warn(Diagnostic warning) {
        warn(warning.message());
    }

    /**
     * Levels with their volume: exposure, else weight, else trials, else rows.
     *
     * @param labels the levels
     * @param volumes the volume of each
     */
    record LevelTally(List<String> labels, double[] volumes) {
        /** The volume of each of some levels; 0 for one that is not here. */
        public double[] volumesOf(List<String> levels) {
            Map<String, Double> byLabel = new HashMap<>();
            IntStream.range(0, volumes.length).forEach(i -> byLabel.put(labels.get(i), volumes[i]));
            return levels.stream()
                    .mapToDouble(level -> byLabel.getOrDefault(level, 0.0))
                    .toArray();
        }
    }

    /**
     * Distinct numbers with their volume and their number of rows.
     *
     * @param values the numbers, rising
     * @param volumes the volume of each
     * @param rows the number of rows of each
     */
    record NumberTally(double[] values, double[] volumes, double[] rows) {}
}
