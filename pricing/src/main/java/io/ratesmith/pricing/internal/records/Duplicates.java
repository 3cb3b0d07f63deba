package io.ratesmith.pricing.internal.records;

import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.KeyIndex;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Finds the rows that repeat an earlier row in every column. */
public final class Duplicates {
    // With this many bits for each row, few rows share one with another by chance.
    private static final int BITS_PER_ROW = 16;

    private Duplicates() {}

    /** Those rows, in order. */
    public static int[] in(Table table) {
        long[] hashes = hashes(table);
        KeyIndex distinct = new KeyIndex(1);
        List<Integer> firstRows = new ArrayList<>();
        IntStream.Builder repeated = IntStream.builder();
        List<Column> columns = table.columns();
        for (int row : suspects(hashes)) {
            int number = distinct.add(hashes[row]);
            if (number == firstRows.size()) {
                firstRows.add(row);
            } else if (areEqual(columns, row, firstRows.get(number))) {
                repeated.add(row);
            }
        }
        return repeated.build().toArray();
    }

    // The rows whose hash shares its leading bits with another's. Two sets of bits are far quicker than an index of
    // all.
    private static int[] suspects(long[] hashes) {
        int bits = Math.min(
                Integer.SIZE - 2, Long.SIZE - Long.numberOfLeadingZeros((long) BITS_PER_ROW * hashes.length + 1));
        BitSet seen = new BitSet(1 << bits);
        BitSet shared = new BitSet(1 << bits);
        for (long hash : hashes) {
            int slot = (int) (hash >>> (Long.SIZE - bits));
            (seen.get(slot) ? shared : seen).set(slot);
        }
        return IntStream.range(0, hashes.length)
                .filter(row -> shared.get((int) (hashes[row] >>> (Long.SIZE - bits))))
                .toArray();
    }

    private static long[] hashes(Table table) {
        long[] hashes = new long[table.rowCount()];
        for (Column column : table.columns()) {
            long[] ofEntry = new long[column.entryCount()];
            Arrays.setAll(
                    ofEntry,
                    entry -> column.isSpelled()
                            ? Hashes.of(column.entryText(entry))
                            : Double.doubleToLongBits(column.entryNumber(entry)));
            int[] entries = column.codes().ofRow();
            for (int row = 0; row < hashes.length; row++) {
                hashes[row] = Hashes.combine(hashes[row], ofEntry[entries[row]]);
            }
        }
        return hashes;
    }

    private static boolean areEqual(List<Column> columns, int row, int other) {
        return columns.stream()
                .allMatch(column -> column.entry(row) == column.entry(other)
                        || column.text(row).equals(column.text(other)));
    }

    /** Warns of such rows, which are kept. */
    static void report(Table table, int[] rows, String noun, String remedy, Notices notices) {
        if (rows.length > 0) {
            notices.warn(
                    Reason.DUPLICATE_ROWS,
                    table.at(rows, ""),
                    "an earlier row is repeated in every column by " + Words.count(rows.length, noun)
                            + ", and each counts",
                    "If they were given twice, " + remedy);
        }
    }
}
