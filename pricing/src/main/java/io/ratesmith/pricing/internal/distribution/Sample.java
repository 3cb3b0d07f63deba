package io.ratesmith.pricing.internal.distribution;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.pricing.results.DistributionResult.Box;
import io.ratesmith.pricing.results.DistributionResult.Moments;
import io.ratesmith.table.Ranks;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** Numbers in rising order, each distinct value once with its weight. Weights add up to the number of rows. */
public final class Sample {
    // Tukey's whiskers reach this many heights of the box beyond it.
    private static final double WHISKER_REACH = 1.5;

    private final double[] values;
    private final double[] weights;
    // The weight of each value and of all below it.
    private final double[] cumulative;

    private Sample(double[] values, double[] weights) {
        this.values = values;
        this.weights = weights;
        this.cumulative = weights.clone();
        for (int i = 1; i < cumulative.length; i++) {
            cumulative[i] += cumulative[i - 1];
        }
    }

    /** Of numbers in any order. */
    public static Sample of(double[] numbers) {
        double[] sorted = numbers.clone();
        Arrays.sort(sorted);
        return merged(sorted, Vectors.filled(sorted.length, 1));
    }

    /** The same where some rows stand for more than others. Only the ratios of the weights matter. */
    public static Sample weighted(double[] numbers, double[] weights) {
        int[] order = Ranks.order(numbers);
        double toRows = numbers.length / Vectors.sum(weights);
        return merged(Vectors.select(numbers, order), Vectors.times(Vectors.select(weights, order), toRows));
    }

    private static Sample merged(double[] sorted, double[] weightOfRow) {
        double[] values = new double[sorted.length];
        double[] weights = new double[sorted.length];
        int distinct = 0;
        for (int row = 0; row < sorted.length; row++) {
            if (row == 0 || sorted[row] != sorted[row - 1]) {
                values[distinct++] = sorted[row];
            }
            weights[distinct - 1] += weightOfRow[row];
        }
        return new Sample(Arrays.copyOf(values, distinct), Arrays.copyOf(weights, distinct));
    }

    long size() {
        return Math.round(weightOfFirst(values.length));
    }

    int distinct() {
        return values.length;
    }

    double value(int position) {
        return values[position];
    }

    double weight(int position) {
        return weights[position];
    }

    double smallest() {
        return values[0];
    }

    double largest() {
        return values[values.length - 1];
    }

    /** The position of the value that most rows have. */
    int commonest() {
        return Vectors.largest(weights);
    }

    double sum(DoubleUnaryOperator ofValue) {
        double sum = 0;
        for (int i = 0; i < values.length; i++) {
            sum += weights[i] * ofValue.applyAsDouble(values[i]);
        }
        return sum;
    }

    double mean(DoubleUnaryOperator ofValue) {
        return sum(ofValue) / (double) size();
    }

    double mean() {
        return mean(value -> value);
    }

    Sample mapped(DoubleUnaryOperator rising) {
        return new Sample(Arrays.stream(values).map(rising).toArray(), weights);
    }

    private double weightOfFirst(int distinctValues) {
        return distinctValues == 0 ? 0 : cumulative[distinctValues - 1];
    }

    private int distinctUpTo(double limit) {
        int found = Arrays.binarySearch(values, limit);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** The rows whose value does not exceed a limit. */
    long countUpTo(double limit) {
        return Math.round(weightOfFirst(distinctUpTo(limit)));
    }

    /** What the values above a threshold exceed it by. */
    Sample excessOver(double threshold) {
        int first = distinctUpTo(threshold);
        return new Sample(
                        Arrays.copyOfRange(values, first, values.length),
                        Arrays.copyOfRange(weights, first, values.length))
                .mapped(value -> value - threshold);
    }

    /** The value of one row, where the smallest has the rank 1. */
    double ofRank(long rank) {
        int found = Arrays.binarySearch(cumulative, (double) rank - 0.5);
        return values[Math.min(values.length - 1, found >= 0 ? found : -found - 1)];
    }

    /** Hyndman and Fan's definition 7, which R and spreadsheets use. */
    double quantile(double level) {
        double position = 1 + level * (double) (size() - 1);
        long rank = (long) position;
        return ofRank(rank) + (position - (double) rank) * (ofRank(rank + 1) - ofRank(rank));
    }

    /** √n·max|Fₙ − F|. The largest gap lies at a value or just below it, also where values are tied. */
    double kolmogorovSmirnov(DoubleUnaryOperator cumulativeProbability) {
        double size = (double) size();
        double gap = 0;
        for (int i = 0; i < values.length; i++) {
            double fitted = cumulativeProbability.applyAsDouble(values[i]);
            gap = Math.max(gap, Math.max(cumulative[i] / size - fitted, fitted - weightOfFirst(i) / size));
        }
        return Math.sqrt(size) * gap;
    }

    Moments moments() {
        double mean = mean();
        double size = (double) size();
        double spread = Math.sqrt(mean(value -> (value - mean) * (value - mean)));
        return new Moments(
                mean,
                spread * Math.sqrt(size / (size - 1)),
                mean(value -> Math.pow((value - mean) / spread, 3)),
                mean(value -> Math.pow((value - mean) / spread, 4)));
    }

    /** Its box plot, under the name of a level. */
    public Box box(String level) {
        double lowerQuartile = quantile(0.25);
        double upperQuartile = quantile(0.75);
        double reach = WHISKER_REACH * (upperQuartile - lowerQuartile);
        return new Box(
                level,
                size(),
                mean(),
                smallest(),
                values[distinctUpTo(Math.nextDown(lowerQuartile - reach))],
                lowerQuartile,
                quantile(0.5),
                upperQuartile,
                values[distinctUpTo(upperQuartile + reach) - 1],
                largest());
    }
}
