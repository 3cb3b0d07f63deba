package io.ratesmith.table;

import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Codes;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Numbers in order.
 *
 * @param values the distinct ones, rising, with any NaN last
 * @param codes for each number, its position among those
 */
@Internal
public record Ranks(double[] values, Codes codes) {
    private static final int DIGIT_BITS = 11;
    private static final int DIGITS = 1 << DIGIT_BITS;

    /** Ranks these numbers. */
    public static Ranks of(double[] numbers) {
        long[] keys = keys(numbers);
        int[] order = sort(keys);
        int[] codes = new int[keys.length];
        int count = 0;
        for (int i = 0; i < keys.length; i++) {
            if (count == 0 || keys[i] != keys[count - 1]) {
                keys[count++] = keys[i];
            }
            codes[order[i]] = count - 1;
        }
        double[] values = new double[count];
        Arrays.setAll(values, i -> Double.longBitsToDouble(keys[i] < 0 ? keys[i] ^ Long.MIN_VALUE : ~keys[i]));
        return new Ranks(values, new Codes(codes, count));
    }

    /** The ranks of a column's numbers, which sorts only its entries. */
    public static Ranks of(Column column) {
        Ranks ofEntry = of(IntStream.range(0, column.entryCount())
                .mapToDouble(column::entryNumber)
                .toArray());
        return new Ranks(ofEntry.values, column.codes().recode(ofEntry.codes.ofRow(), ofEntry.values.length));
    }

    /** The positions of the numbers from least to greatest. Equal ones keep their order, and NaN comes last. */
    public static int[] order(double[] numbers) {
        return sort(keys(numbers));
    }

    // As unsigned integers, these have the order of the numbers.
    private static long[] keys(double[] numbers) {
        long[] keys = new long[numbers.length];
        for (int i = 0; i < keys.length; i++) {
            long bits = Double.doubleToLongBits(numbers[i] + 0.0);
            keys[i] = bits < 0 ? ~bits : bits ^ Long.MIN_VALUE;
        }
        return keys;
    }

    // A radix sort, since the JDK sorts no positions along with their keys. Its six passes end in the first arrays.
    private static int[] sort(long[] keys) {
        int[] order = IntStream.range(0, keys.length).toArray();
        long[] otherKeys = new long[keys.length];
        int[] otherOrder = new int[keys.length];
        for (int shift = 0; shift < Long.SIZE; shift += 2 * DIGIT_BITS) {
            pass(keys, order, otherKeys, otherOrder, shift);
            pass(otherKeys, otherOrder, keys, order, shift + DIGIT_BITS);
        }
        return order;
    }

    private static void pass(long[] keys, int[] order, long[] toKeys, int[] toOrder, int shift) {
        int[] next = new int[DIGITS + 1];
        for (long key : keys) {
            next[((int) (key >>> shift) & (DIGITS - 1)) + 1]++;
        }
        for (int digit = 0; digit < DIGITS; digit++) {
            next[digit + 1] += next[digit];
        }
        for (int i = 0; i < keys.length; i++) {
            int to = next[(int) (keys[i] >>> shift) & (DIGITS - 1)]++;
            toKeys[to] = keys[i];
            toOrder[to] = order[i];
        }
    }
}
