package io.ratesmith.internal.numbers;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Loops over arrays of numbers. */
public final class Vectors {
    private Vectors() {}

    /** The inner product. */
    public static double dot(double[] a, double[] b) {
        return dot(a, 0, b, 0, a.length);
    }

    /** The inner product of two stretches. Four running sums let the processor overlap the additions. */
    public static double dot(double[] a, int aFrom, double[] b, int bFrom, int length) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i + 3 < length; i += 4) {
            s0 += a[aFrom + i] * b[bFrom + i];
            s1 += a[aFrom + i + 1] * b[bFrom + i + 1];
            s2 += a[aFrom + i + 2] * b[bFrom + i + 2];
            s3 += a[aFrom + i + 3] * b[bFrom + i + 3];
        }
        for (; i < length; i++) {
            s0 += a[aFrom + i] * b[bFrom + i];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Adds a multiple of one stretch to another. */
    public static void addTimes(double[] to, int toFrom, double[] source, int sourceFrom, int length, double factor) {
        for (int i = 0; i < length; i++) {
            to[toFrom + i] += factor * source[sourceFrom + i];
        }
    }

    /** {@code base + factor * step}, in a new array. */
    public static double[] plus(double[] base, double factor, double[] step) {
        double[] result = base.clone();
        addTimes(result, 0, step, 0, result.length, factor);
        return result;
    }

    /** The sums of two lists' arrays, pair by pair. */
    public static List<double[]> plusEach(List<double[]> first, List<double[]> second) {
        return IntStream.range(0, first.size())
                .mapToObj(i -> plus(first.get(i), 1, second.get(i)))
                .toList();
    }

    /** The sum. */
    public static double sum(double[] values) {
        double sum = 0;
        for (double value : values) {
            sum += value;
        }
        return sum;
    }

    /** An array with one value throughout. */
    public static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }

    /** The values at some positions. */
    public static double[] select(double[] values, int[] positions) {
        double[] selected = new double[positions.length];
        for (int i = 0; i < selected.length; i++) {
            selected[i] = values[positions[i]];
        }
        return selected;
    }

    /** The position of the largest value; the first of equals. */
    public static int largest(double[] values) {
        int largest = 0;
        for (int i = 1; i < values.length; i++) {
            largest = values[i] > values[largest] ? i : largest;
        }
        return largest;
    }

    /** As {@link #largest}, of sums, which count as equal where the order of adding could decide between them. */
    public static int largestSum(double[] sums) {
        int largest = largest(sums);
        return IntStream.range(0, largest)
                .filter(i -> sums[i] >= sums[largest] - 1e-11 * Math.abs(sums[largest]))
                .findFirst()
                .orElse(largest);
    }

    /** The values times a factor, in a new array. */
    public static double[] times(double[] values, double factor) {
        double[] product = new double[values.length];
        addTimes(product, 0, values, 0, values.length, factor);
        return product;
    }

    /** Whether every value is 0. */
    public static boolean isZero(double[] values) {
        for (double value : values) {
            if (value != 0) {
                return false;
            }
        }
        return true;
    }

    /** The position of the rising value that is nearest to x. */
    public static int nearest(double[] values, double x) {
        int found = Arrays.binarySearch(values, x);
        int above = Math.min(found >= 0 ? found : -found - 1, values.length - 1);
        return above > 0 && x - values[above - 1] < values[above] - x ? above - 1 : above;
    }
}
