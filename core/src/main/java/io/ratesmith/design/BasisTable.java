package io.ratesmith.design;

import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.KeyIndex;
import java.util.Arrays;

/** Collects the distinct basis rows of one term. */
final class BasisTable {
    private final KeyIndex hashes = new KeyIndex(16);
    private final int stride;
    private final int most;
    private int size;
    private int[] columns = new int[0];
    private double[] values = new double[0];
    private double[] offsets = new double[0];
    private int[] levels = new int[0];

    BasisTable(int stride, int most) {
        this.stride = stride;
        this.most = most;
    }

    /** The code of this row, which is that of an equal earlier row if there is one. */
    int add(BasisRow row, int level) {
        long hash = mix(level, Double.doubleToLongBits(row.offset));
        for (int k = 0; k < row.count; k++) {
            hash = mix(hash + row.columns[k], Double.doubleToLongBits(row.values[k]));
        }
        for (; ; hash++) {
            int code = hashes.add(hash);
            if (code == size) {
                return append(row, level);
            } else if (holds(code, row, level)) {
                return code;
            }
        }
    }

    CodedTerm toTerm(Codes combinations, int[] codeOfCombination, int width) {
        resize(size);
        // Codes are given in order of arrival, so nothing merged when the counts agree.
        Codes codes = size == combinations.count() ? combinations : combinations.recode(codeOfCombination, size);
        return new CodedTerm(new Block(codes, stride, columns, values, new int[width]), offsets, levels).placedAt(0);
    }

    private static long mix(long hash, long bits) {
        long product = (Long.rotateLeft(hash, 29) ^ bits) * 0x9E3779B97F4A7C15L;
        return product ^ (product >>> 31);
    }

    private boolean holds(int code, BasisRow row, int level) {
        int from = code * stride;
        return levels[code] == level
                && Double.compare(offsets[code], row.offset) == 0
                && Arrays.equals(columns, from, from + stride, row.columns, 0, stride)
                && Arrays.equals(values, from, from + stride, row.values, 0, stride);
    }

    /** The code of a row that is taken to be new. A table gets all its rows in this way, or none. */
    int append(BasisRow row, int level) {
        int code = size++;
        if (code == levels.length) {
            resize((int) Math.min(most, Math.max(256, 16L * code)));
        }
        System.arraycopy(row.columns, 0, columns, code * stride, stride);
        System.arraycopy(row.values, 0, values, code * stride, stride);
        offsets[code] = row.offset;
        levels[code] = level;
        return code;
    }

    private void resize(int room) {
        if (room != levels.length) {
            columns = Arrays.copyOf(columns, Math.multiplyExact(room, stride));
            values = Arrays.copyOf(values, columns.length);
            offsets = Arrays.copyOf(offsets, room);
            levels = Arrays.copyOf(levels, room);
        }
    }
}
