package io.ratesmith.internal.matrices;

/**
 * Adds multiples of several rows to one row, which is the inner loop of every large factor and inverse.
 *
 * <p>Java 17 uses vector instructions only where all arrays of a loop share one index, and never for an inner product,
 * whose order of adding it may not change. So the algorithms are put as sums of whole rows. Four rows go together, to
 * load and store the target once for four products, and a multiple of 0 costs nothing.
 */
final class RowSum {
    private static final int TOGETHER = 4;

    private final double[][] waiting = new double[TOGETHER][];
    private final double[] multiples = new double[TOGETHER];
    private int count;
    private double[] target = new double[0];
    private int from;
    private int to;

    /** Begins a sum into the elements {@code start} to {@code end - 1} of a row. */
    void begin(double[] row, int start, int end) {
        target = row;
        from = start;
        to = end;
    }

    /** Adds a multiple of the same elements of another row, by the time of {@link #finish}. */
    void add(double[] row, double multiple) {
        if (multiple != 0) {
            waiting[count] = row;
            multiples[count++] = multiple;
            if (count == TOGETHER) {
                addFour(target, from, to, waiting, multiples);
                count = 0;
            }
        }
    }

    void finish() {
        for (int k = 0; k < count; k++) {
            addOne(target, from, to, waiting[k], multiples[k]);
        }
        count = 0;
    }

    private static void addFour(double[] target, int from, int to, double[][] rows, double[] multiples) {
        double[] first = rows[0];
        double[] second = rows[1];
        double[] third = rows[2];
        double[] fourth = rows[3];
        double a = multiples[0];
        double b = multiples[1];
        double c = multiples[2];
        double d = multiples[3];
        for (int i = from; i < to; i++) {
            target[i] += (a * first[i] + b * second[i]) + (c * third[i] + d * fourth[i]);
        }
    }

    private static void addOne(double[] target, int from, int to, double[] row, double multiple) {
        for (int i = from; i < to; i++) {
            target[i] += multiple * row[i];
        }
    }
}
