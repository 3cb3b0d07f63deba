package io.ratesmith.io.internal.read;

import io.ratesmith.internal.numbers.KeyIndex;
import io.ratesmith.io.internal.SpreadsheetText;
import io.ratesmith.table.Column;
import java.nio.charset.StandardCharsets;
import java.util.AbstractList;
import java.util.Arrays;

/** Codes the cells of one column from their bytes in UTF-8, without making a string of each. */
final class CellDictionary {
    private static final int MANY = 1 << 14;
    private static final int ENTRIES_PER_SEARCH = 16;
    private static final int UNKNOWN = -1;

    private final KeyIndex known = new KeyIndex(512);
    private final RowCodes earlierRows = new RowCodes();
    private final int[] chunk = new int[RowCodes.CHUNK];
    private int filled;
    private byte[] bytes = new byte[64];
    private int[] ends = new int[16];
    private int entries;

    // Once nearly all cells turn out to be new, as with policy numbers, looking them up gains nothing.
    private boolean allNew;

    // While long cells arrive in ascending order, as sorted policy numbers do, each is new without a search.
    private boolean isAscending = true;
    private int searches;

    void add(String cell) {
        byte[] encoded = cell.getBytes(StandardCharsets.UTF_8);
        add(encoded, 0, encoded.length);
    }

    /** Stands for a cell that does not {@linkplain #codeOfPacked pack}, by its place in a buffer. It is negative. */
    static long keyOfPlace(int from, int length) {
        return Long.MIN_VALUE | (long) length << Integer.SIZE | from;
    }

    /** Takes a run of cells, each of them packed or given by its place in a buffer. */
    void addAll(long[] keys, int from, int to, byte[] buffer) {
        for (int next = from; next < to; ) {
            int count = Math.min(to - next, chunk.length - filled);
            if (allNew || keys[next] < 0) {
                Arrays.fill(chunk, filled, filled + count, UNKNOWN);
            } else {
                known.findAtFirstTry(keys, next, count, chunk, filled);
            }
            codeTheRest(keys, next, count, buffer);
            advance(count);
            next += count;
        }
    }

    // A place that happens to equal a hash in the index must not count as found.
    private void codeTheRest(long[] keys, int from, int count, byte[] buffer) {
        int[] codes = chunk;
        int start = filled;
        for (int i = 0; i < count; i++) {
            long key = keys[from + i];
            if ((key | codes[start + i]) < 0) {
                codes[start + i] = key >= 0
                        ? codeOfPacked(key)
                        : codeOf(buffer, (int) key, (int) ((key & Long.MAX_VALUE) >>> Integer.SIZE), start + i);
            }
        }
    }

    /** Takes any cell. */
    void add(byte[] buffer, int from, int length) {
        chunk[filled] = codeOf(buffer, from, length, filled);
        advance(1);
    }

    private int codeOf(byte[] buffer, int from, int length, int placeInChunk) {
        long key = 0;
        boolean packs = length <= Long.BYTES;
        for (int i = 0; packs && i < length; i++) {
            packs = buffer[from + i] > 0;
            key = key << Byte.SIZE | buffer[from + i];
        }
        if (packs) {
            return codeOfPacked(key);
        }
        // The records of one policy follow each other and repeat its cells, which then need no search.
        int previous = placeInChunk > 0 ? chunk[placeInChunk - 1] : UNKNOWN;
        if (previous >= 0 && Arrays.equals(bytes, start(ends, previous), ends[previous], buffer, from, from + length)) {
            return previous;
        }
        int code = entries;
        if (!allNew) {
            code = isAscending ? codeAmongAscending(buffer, from, length) : lookUp(buffer, from, length);
        }
        if (code == entries) {
            int start = reserve(length);
            System.arraycopy(buffer, from, bytes, start, length);
        }
        return code;
    }

    /** A cell of up to eight ASCII characters, none of them NUL, is packed as the digits of a number in base 256. */
    private int codeOfPacked(long key) {
        if (isAscending) {
            indexAscendingEntries();
        }
        int code = allNew ? entries : known.add(key);
        if (code == entries) {
            unpack(key);
        }
        return code;
    }

    private void unpack(long key) {
        int length = Long.BYTES - Long.numberOfLeadingZeros(key) / Byte.SIZE;
        int start = reserve(length);
        for (int i = 0; i < length; i++) {
            bytes[start + i] = (byte) (key >>> (Byte.SIZE * (length - 1 - i)));
        }
    }

    // A cell out of order is sought by halving, until there are so many of them that an index pays.
    private int codeAmongAscending(byte[] buffer, int from, int length) {
        if (entries == 0 || compare(entries - 1, buffer, from, length) < 0) {
            return entries;
        }
        int low = 0;
        int high = entries - 1;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (compare(middle, buffer, from, length) < 0) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        if (compare(low, buffer, from, length) == 0 && ++searches < entries / ENTRIES_PER_SEARCH) {
            return low;
        }
        indexAscendingEntries();
        return lookUp(buffer, from, length);
    }

    private int compare(int entry, byte[] buffer, int from, int length) {
        return Arrays.compare(bytes, start(ends, entry), ends[entry], buffer, from, from + length);
    }

    private void indexAscendingEntries() {
        isAscending = false;
        for (int entry = 0; !allNew && entry < entries; entry++) {
            lookUp(bytes, start(ends, entry), ends[entry] - start(ends, entry));
        }
    }

    // Longer text is hashed to a negative key, and then compared.
    private int lookUp(byte[] buffer, int from, int length) {
        long hash = length;
        for (int i = 0; i < length; i++) {
            hash = (hash ^ buffer[from + i]) * 0x100000001B3L;
        }
        int code;
        do {
            code = known.add(hash++ | Long.MIN_VALUE);
        } while (code != entries && !Arrays.equals(bytes, start(ends, code), ends[code], buffer, from, from + length));
        return code;
    }

    // Adds an entry of this length, and says where its bytes go.
    private int reserve(int length) {
        int start = start(ends, entries);
        if (entries == ends.length) {
            ends = Arrays.copyOf(ends, entries * 2);
        }
        if (start + length > bytes.length) {
            bytes = Arrays.copyOf(bytes, Math.multiplyExact(start + length, 2));
        }
        ends[entries++] = start + length;
        return start;
    }

    private void advance(int rows) {
        filled += rows;
        if (filled == chunk.length) {
            earlierRows.add(chunk, entries);
            filled = 0;
            allNew |= entries > MANY && entries > 0.95 * earlierRows.size();
        }
    }

    private static int start(int[] ends, int entry) {
        return entry == 0 ? 0 : ends[entry - 1];
    }

    /** The column. The dictionary takes no more cells afterwards. */
    Column toColumn(String name) {
        return Column.ofCodes(name, earlierRows.drain(chunk, filled), new Texts(bytes, ends, entries));
    }

    private static final class Texts extends AbstractList<String> {
        private final byte[] bytes;
        private final int[] ends;
        private final int size;

        Texts(byte[] bytes, int[] ends, int size) {
            this.bytes = bytes;
            this.ends = ends;
            this.size = size;
        }

        @Override
        public String get(int index) {
            int start = start(ends, index);
            return SpreadsheetText.unguard(new String(bytes, start, ends[index] - start, StandardCharsets.UTF_8));
        }

        @Override
        public int size() {
            return size;
        }
    }
}
