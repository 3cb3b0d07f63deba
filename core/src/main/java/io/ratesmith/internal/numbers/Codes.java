package io.ratesmith.internal.numbers;

import java.util.Arrays;
import java.util.List;
import java.util.Random;

/**
 * A code from 0 to {@code count - 1} for each row. The array is shared and never changed.
 *
 * @param ofRow the code of each row
 * @param count the number of codes
 */
public record Codes(int[] ofRow, int count) {
    private static final int DIRECT_LIMIT = 1 << 20;
    // Four tables of this size fit the second-level cache, and a pass of this length pays for adding them up.
    private static final int SHORT_TABLE = 2048;
    private static final int LONG_PASS = 1 << 15;

    /** Codes that are equal for two rows exactly when all the given codes are. Every code is in use. */
    public static Codes joint(List<Codes> parts, int rows) {
        long[] keys = new long[rows];
        long range = 1;
        for (Codes part : parts) {
            if (range > Long.MAX_VALUE / Math.max(1, part.count)) {
                Codes sofar = number(keys, range);
                Arrays.setAll(keys, row -> sofar.ofRow[row]);
                range = sofar.count;
            }
            appendDigit(keys, part.ofRow, part.count);
            range *= part.count;
        }
        return number(keys, range);
    }

    /** Rows dealt at random into groups whose sizes differ by at most 1. Java's Random gives the same on every version. */
    public static Codes dealt(int rows, int groups, long seed) {
        Random random = new Random(seed);
        int[] codes = new int[rows];
        for (int row = 0; row < rows; row++) {
            int other = random.nextInt(row + 1);
            codes[row] = codes[other];
            codes[other] = row % groups;
        }
        return new Codes(codes, groups);
    }

    private static void appendDigit(long[] keys, int[] digits, int radix) {
        for (int row = 0; row < keys.length; row++) {
            keys[row] = keys[row] * radix + digits[row];
        }
    }

    private static Codes number(long[] keys, long range) {
        int[] codes = new int[keys.length];
        if (range <= Math.min(DIRECT_LIMIT, 4L * keys.length)) {
            int[] seen = new int[(int) range];
            int count = 0;
            for (int row = 0; row < keys.length; row++) {
                if (seen[(int) keys[row]] == 0) {
                    seen[(int) keys[row]] = ++count;
                }
                codes[row] = seen[(int) keys[row]] - 1;
            }
            return new Codes(codes, count);
        }
        KeyIndex index = new KeyIndex(keys.length / 2);
        for (int row = 0; row < keys.length; row++) {
            codes[row] = index.add(keys[row]);
        }
        return new Codes(codes, index.size());
    }

    /** The first row of each code; -1 for a code that no row has. */
    public int[] firstRows() {
        int[] first = new int[count];
        Arrays.fill(first, -1);
        for (int row = ofRow.length - 1; row >= 0; row--) {
            first[ofRow[row]] = row;
        }
        return first;
    }

    /** The number of rows with each code. */
    public double[] counts() {
        double[] counts = new double[count];
        for (int code : ofRow) {
            counts[code]++;
        }
        return counts;
    }

    /** The sum of a value per row, for each code. */
    public double[] sums(double[] values) {
        if (count == 1) {
            return new double[] {Vectors.sum(values)};
        }
        if (count <= SHORT_TABLE && ofRow.length >= LONG_PASS) {
            return sumsInLanes(values);
        }
        double[] sums = new double[count];
        for (int row = 0; row < ofRow.length; row++) {
            sums[ofRow[row]] += values[row];
        }
        return sums;
    }

    // Neighbouring rows often share a code. With a table each, the next addition need not wait for the last.
    private double[] sumsInLanes(double[] values) {
        double[] lanes = new double[4 * count];
        int row = 0;
        for (; row + 3 < ofRow.length; row += 4) {
            lanes[4 * ofRow[row]] += values[row];
            lanes[4 * ofRow[row + 1] + 1] += values[row + 1];
            lanes[4 * ofRow[row + 2] + 2] += values[row + 2];
            lanes[4 * ofRow[row + 3] + 3] += values[row + 3];
        }
        for (; row < ofRow.length; row++) {
            lanes[4 * ofRow[row]] += values[row];
        }
        double[] sums = new double[count];
        Arrays.setAll(sums, code -> lanes[4 * code] + lanes[4 * code + 1] + lanes[4 * code + 2] + lanes[4 * code + 3]);
        return sums;
    }

    /** A value per code, written out for each row. */
    public double[] spread(double[] ofCode) {
        double[] values = new double[ofRow.length];
        for (int row = 0; row < values.length; row++) {
            values[row] = ofCode[ofRow[row]];
        }
        return values;
    }

    /** These codes renumbered in the order of other codes, which must be equal wherever these are. */
    public Codes orderedBy(Codes coarser) {
        int[] groups = gather(coarser.ofRow, firstRows());
        int[] next = new int[coarser.count + 1];
        for (int group : groups) {
            next[group + 1]++;
        }
        for (int group = 0; group < coarser.count; group++) {
            next[group + 1] += next[group];
        }
        int[] numbers = new int[count];
        for (int code = 0; code < count; code++) {
            numbers[code] = next[groups[code]]++;
        }
        return recode(numbers, count);
    }

    /** The codes of some rows. */
    public Codes select(int[] rows) {
        return new Codes(gather(ofRow, rows), count);
    }

    /** Each code replaced by its entry in a table. */
    public Codes recode(int[] newCodes, int newCount) {
        return new Codes(gather(newCodes, ofRow), newCount);
    }

    private static int[] gather(int[] source, int[] indexes) {
        int[] result = new int[indexes.length];
        for (int i = 0; i < result.length; i++) {
            result[i] = source[indexes[i]];
        }
        return result;
    }
}
