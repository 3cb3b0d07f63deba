package io.ratesmith.fitting.internal;

import io.ratesmith.Workers;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The sums of w·y^k·f^(2-p-k) over groups of rows, for k = 0, 1, 2, where f is a product of factors by group. */
final class Moments {
    private static final int SHORT = 30_000;

    private final Workers workers;

    // For each k, w·y^k and the groupings of the rows where that is not 0. Most policies have no claim.
    private final double[][] values;
    private final List<List<Codes>> groupings;

    Moments(double[] y, double[] weights, List<Codes> ofAllRows, Workers workers) {
        this.workers = workers;
        int[] rows = new int[y.length];
        int count = 0;
        for (int row = 0; row < y.length; row++) {
            rows[count] = row;
            count += y[row] == 0 ? 0 : 1;
        }
        int[] nonZero = Arrays.copyOf(rows, count);
        values = new double[][] {weights, new double[count], new double[count]};
        Arrays.setAll(values[1], i -> weights[nonZero[i]] * y[nonZero[i]]);
        Arrays.setAll(values[2], i -> values[1][i] * y[nonZero[i]]);
        List<Codes> ofNonZero =
                ofAllRows.stream().map(codes -> codes.select(nonZero)).toList();
        groupings = List.of(ofAllRows, ofNonZero, ofNonZero);
    }

    /**
     * The first {@code count} sums by one grouping.
     *
     * @param logFactors the logarithm of a factor for each group of each grouping; that of {@code by} is passed over
     */
    List<double[]> sums(int by, List<double[]> logFactors, double power, int count) {
        return IntStream.range(0, count)
                .mapToObj(k -> {
                    List<Codes> codes = groupings.get(k);
                    int[] others = IntStream.range(0, codes.size())
                            .filter(grouping -> grouping != by)
                            .toArray();
                    double[] products = values[k];
                    for (int i = 1; i < others.length; i++) {
                        products = times(
                                products,
                                raised(logFactors.get(others[i]), 2 - power - k),
                                codes.get(others[i]).ofRow());
                    }
                    return sumProducts(
                            products,
                            raised(logFactors.get(others[0]), 2 - power - k),
                            codes.get(others[0]).ofRow(),
                            codes.get(by));
                })
                .toList();
    }

    /** Each row's w·f^(2-p), which is its weight in X'WX when f is its mean. */
    double[] rowWeights(List<double[]> logFactors, double power) {
        double[] products = values[0];
        for (int grouping = 0; grouping < logFactors.size(); grouping++) {
            products = times(
                    products,
                    raised(logFactors.get(grouping), 2 - power),
                    groupings.get(0).get(grouping).ofRow());
        }
        return products;
    }

    static double[] raised(double[] logs, double exponent) {
        double[] powers = new double[logs.length];
        for (int code = 0; code < powers.length; code++) {
            powers[code] = exponent == 0 ? 1 : Math.exp(exponent * logs[code]);
        }
        return powers;
    }

    static double[] times(double[] values, double[] table, int[] codes) {
        double[] products = new double[values.length];
        for (int row = 0; row < products.length; row++) {
            products[row] = values[row] * table[codes[row]];
        }
        return products;
    }

    // The rows are cut into a fixed number of parts, whose sums are added in order.
    private double[] sumProducts(double[] values, double[] table, int[] codes, Codes by) {
        int parts = values.length < 4L * Math.max(by.count(), SHORT) ? 1 : 2;
        IntUnaryOperator start = part -> (int) ((long) values.length * part / parts);
        return workers
                .map(
                        parts,
                        part -> sumProducts(
                                values, table, codes, by, start.applyAsInt(part), start.applyAsInt(part + 1)))
                .stream()
                .reduce((a, b) -> Vectors.plus(a, 1, b))
                .orElseThrow();
    }

    private static double[] sumProducts(double[] values, double[] table, int[] codes, Codes by, int from, int to) {
        double[] sums = new double[by.count()];
        int[] groups = by.ofRow();
        for (int row = from; row < to; row++) {
            sums[groups[row]] += values[row] * table[codes[row]];
        }
        return sums;
    }
}
