package io.ratesmith.io;

import io.ratesmith.internal.KeyIndex;
import io.ratesmith.table.Column;
import java.util.AbstractList;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Codes the cells of one column as they are read, without making a string of each. */
final class CellDictionary {
    private static final int PACKED_LENGTH = 9;
    private static final int MANY = 1 << 14;

    private final StringBuilder characters = new StringBuilder();
    private int[] ends = new int[64];
    private int entries;
    private int[] codes = new int[1024];
    private int rows;

    // Dropped once most cells turn out to be new, as with policy numbers: looking them up would gain nothing.
    private @Nullable KeyIndex known = new KeyIndex(64);

    void add(char[] buffer, int from, int length) {
        if (rows == codes.length) {
            codes = Arrays.copyOf(codes, rows * 2);
        }
        KeyIndex index = known;
        int code = index == null ? entries : look(index, buffer, from, length);
        if (code == entries) {
            append(buffer, from, length);
        }
        codes[rows++] = code;
    }

    // Short ASCII text is its own key. Anything else is hashed to a negative key, and checked.
    private int look(KeyIndex index, char[] buffer, int from, int length) {
        long key = 0;
        boolean packs = length <= PACKED_LENGTH;
        for (int i = 0; packs && i < length; i++) {
            char character = buffer[from + i];
            packs = character > 0 && character < 128;
            key = key << 7 | character;
        }
        return packs ? index.add(key) : lookLong(index, buffer, from, length);
    }

    private int lookLong(KeyIndex index, char[] buffer, int from, int length) {
        long hash = length;
        for (int i = 0; i < length; i++) {
            hash = (hash ^ buffer[from + i]) * 0x100000001B3L;
        }
        int code;
        do {
            code = index.add(hash++ | Long.MIN_VALUE);
        } while (code != entries && !holds(code, buffer, from, length));
        return code;
    }

    private boolean holds(int code, char[] buffer, int from, int length) {
        int start = code == 0 ? 0 : ends[code - 1];
        boolean same = ends[code] - start == length;
        for (int i = 0; same && i < length; i++) {
            same = characters.charAt(start + i) == buffer[from + i];
        }
        return same;
    }

    private void append(char[] buffer, int from, int length) {
        if (entries == ends.length) {
            ends = Arrays.copyOf(ends, entries * 2);
        }
        characters.append(buffer, from, length);
        ends[entries++] = characters.length();
        if (entries > MANY && entries > 0.95 * rows) {
            known = null;
        }
    }

    Column toColumn(String name) {
        return Column.ofCodes(
                name, Arrays.copyOf(codes, rows), new Texts(characters.toString(), Arrays.copyOf(ends, entries)));
    }

    private static final class Texts extends AbstractList<String> {
        private final String characters;
        private final int[] ends;

        Texts(String characters, int[] ends) {
            this.characters = characters;
            this.ends = ends;
        }

        @Override
        public String get(int index) {
            return SpreadsheetText.unguard(characters.substring(index == 0 ? 0 : ends[index - 1], ends[index]));
        }

        @Override
        public int size() {
            return ends.length;
        }
    }
}
