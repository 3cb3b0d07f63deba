package io.ratesmith.gam.internal;

import io.ratesmith.design.Summaries;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The rules that place knots among the rising distinct values of a column. */
final class Knots {
    /** Closer knots than this share of the range cannot be told apart in double precision. */
    static final int FINEST_DIVISION = 50_000;

    private Knots() {}

    /** At even quantiles of the distinct values (R's type 7), as mgcv's {@code cr} has them. */
    static double[] atQuantiles(double[] values, int count) {
        return IntStream.range(0, count)
                .mapToDouble(i -> {
                    double position = (double) i * (values.length - 1) / (count - 1);
                    int below = (int) position;
                    return position == below
                            ? values[below]
                            : values[below] + (position - below) * (values[below + 1] - values[below]);
                })
                .toArray();
    }

    /**
     * On values at even quantiles of the rows. No value counts for more than the share between two knots, so a crowded
     * one, such as a new car's age of 0, gets one knot and leaves the others to its neighbours.
     */
    static double[] whereTheRowsAre(Summaries.NumberTally tally, int count) {
        double[] values = tally.values();
        double cap = cap(tally.rows(), count);
        // Each value stands at the middle of its mass.
        double[] positions = new double[values.length];
        for (int i = 1; i < values.length; i++) {
            positions[i] = positions[i - 1] + (Math.min(cap, tally.rows()[i - 1]) + Math.min(cap, tally.rows()[i])) / 2;
        }
        double[] knots = new double[count];
        int previous = -1;
        for (int i = 0; i < count; i++) {
            int nearest = Vectors.nearest(positions, positions[values.length - 1] * i / (count - 1));
            previous = Math.min(Math.max(nearest, previous + 1), values.length - count + i);
            knots[i] = values[previous];
        }
        return knots;
    }

    // The c with Σ min(c, rows) = count · c.
    private static double cap(double[] rows, int count) {
        double[] sorted = rows.clone();
        Arrays.sort(sorted);
        double rest = Vectors.sum(sorted);
        int capped = 0;
        while (capped < count - 1 && sorted[sorted.length - 1 - capped] > rest / (count - capped)) {
            rest -= sorted[sorted.length - 1 - capped++];
        }
        return rest / (count - capped);
    }

    /** Evenly over the range and 0.1% beyond it, for this many functions, as mgcv's {@code ps} has them. */
    static double[] even(double[] values, int functions) {
        double range = values[values.length - 1] - values[0];
        return IntStream.range(0, functions - 2)
                .mapToDouble(i -> values[0] - 0.001 * range + 1.002 * range * i / (functions - 3))
                .toArray();
    }

    /** At every value that is not too close to the knot before it. */
    static double[] everywhere(double[] values) {
        double highest = values[values.length - 1];
        double gap = (highest - values[0]) / FINEST_DIVISION * (1 - 1e-9);
        DoubleStream.Builder knots = DoubleStream.builder();
        double previous = Double.NEGATIVE_INFINITY;
        for (double value : values) {
            if (value - previous >= gap && highest - value >= gap) {
                knots.add(value);
                previous = value;
            }
        }
        return knots.add(highest).build().toArray();
    }
}
