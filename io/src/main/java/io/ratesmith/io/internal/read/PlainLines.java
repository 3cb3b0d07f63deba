package io.ratesmith.io.internal.read;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * Splits some lines of plain CSV into cells. Every line is checked in full, but only the cells of the chosen columns
 * are taken out. One instance serves one thread at a time, and is used again for later lines.
 */
final class PlainLines {
    /** A line of this many bytes is left to the general reader. */
    static final int LONGEST_LINE = 1 << 18;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long EACH_BYTE = 0x0101010101010101L;
    private static final long HIGH_BITS = EACH_BYTE << (Byte.SIZE - 1);

    // Added to seven bits, this carries into the eighth exactly where they are above a comma.
    private static final long ABOVE_COMMA = (0x7F - ',') * EACH_BYTE;

    // A product with this has the lowest bits of all eight bytes side by side in its top byte.
    private static final long GATHER = 0x0102040810204080L;

    private final int width;
    private final int[] chosen;
    private byte[] bytes = new byte[0];

    // Cell i lies between borders i and i + 1. The CR of a line's end is still part of its last cell.
    private int[] borders = new int[2 * Long.SIZE];
    private int cells;
    private int rows;
    private boolean isAscii;

    // Column after column.
    private long[] keys = new long[0];

    /** For lines of {@code width} cells, of which those at the chosen positions are wanted. */
    PlainLines(int width, int[] chosen) {
        this.width = width;
        this.chosen = chosen;
    }

    /** Takes the whole lines between two places of a block, and says whether they are all plain. */
    boolean split(LineBlock block, int from, int to) {
        bytes = block.bytes();
        borders[0] = from - 1;
        cells = 0;
        rows = 0;
        isAscii = true;
        for (int at = from; at < to; at += Long.SIZE) {
            long inside = to - at < Long.SIZE ? (1L << (to - at)) - 1 : -1;
            if (!addBorders(at, marks(at) & inside)) {
                return false;
            }
        }
        if (!isAscii && new String(bytes, from, to - from, StandardCharsets.UTF_8).indexOf('\uFFFD') >= 0) {
            return false;
        }
        if (keys.length < chosen.length * rows) {
            keys = new long[chosen.length * (rows + rows / 8)];
        }
        for (int index = 0; index < chosen.length; index++) {
            takeKeys(chosen[index], index * rows);
        }
        return true;
    }

    int rows() {
        return rows;
    }

    /** Hands over the cells of one of the chosen columns. The block must still hold these lines. */
    void addTo(CellDictionary dictionary, int index) {
        dictionary.addAll(keys, index * rows, (index + 1) * rows, bytes);
    }

    // A bit for each of 64 bytes that needs a closer look: the comma, all below it, and all beyond ASCII.
    private long marks(int from) {
        long marks = 0;
        for (int offset = 0; offset < Long.SIZE; offset += Long.BYTES) {
            long word = (long) WORDS.get(bytes, from + offset);
            long marked = (~((word & ~HIGH_BITS) + ABOVE_COMMA) | word) & HIGH_BITS;
            marks |= ((marked >>> (Byte.SIZE - 1)) * GATHER) >>> (Long.SIZE - Byte.SIZE) << offset;
        }
        return marks;
    }

    private boolean addBorders(int from, long marks) {
        if (cells + Long.SIZE >= borders.length) {
            borders = Arrays.copyOf(borders, 2 * borders.length);
        }
        int[] found = borders;
        int count = cells;
        for (long left = marks; left != 0; left &= left - 1) {
            int at = from + Long.numberOfTrailingZeros(left);
            byte next = bytes[at];
            if (next == ',') {
                found[++count] = at;
            } else if (next == '\n') {
                found[++count] = at;
                if (count != ++rows * width || !isPlainLine(count - width)) {
                    return false;
                }
            } else if (next == '"' || next == 0 || (next == '\r' && bytes[at + 1] != '\n')) {
                return false;
            } else {
                isAscii &= next > 0;
            }
        }
        cells = count;
        return true;
    }

    // Whether a line of the right width holds anything, and is within the limits.
    private boolean isPlainLine(int firstCell) {
        int first = borders[firstCell] + 1;
        int length = borders[firstCell + width] - first;
        while (bytes[first] == ',' || bytes[first] == ' ' || bytes[first] == '\t') {
            first++;
        }
        if (bytes[first] == '\r' || bytes[first] == '\n' || length >= LONGEST_LINE) {
            return false;
        }
        for (int cell = firstCell; length > Grid.LONGEST_CELL && cell < firstCell + width; cell++) {
            if (withoutReturn(borders[cell + 1]) - borders[cell] - 1 > Grid.LONGEST_CELL) {
                return false;
            }
        }
        return true;
    }

    private int withoutReturn(int end) {
        return end > 0 && bytes[end - 1] == '\r' ? end - 1 : end;
    }

    private void takeKeys(int column, int firstKey) {
        boolean endsLine = column == width - 1;
        for (int row = 0; row < rows; row++) {
            int cell = row * width + column;
            int end = borders[cell + 1];
            keys[firstKey + row] = key(borders[cell] + 1, endsLine ? withoutReturn(end) : end);
        }
    }

    private long key(int from, int to) {
        int length = to - from;
        if (length <= Long.BYTES) {
            // Two shifts, since Java takes a shift by 64 for none.
            int half = (Long.BYTES - length) * Byte.SIZE / 2;
            long packed = Long.reverseBytes((long) WORDS.get(bytes, from)) >>> half >>> half;
            if ((packed & HIGH_BITS) == 0) {
                return packed;
            }
        }
        return CellDictionary.keyOfPlace(from, length);
    }
}
