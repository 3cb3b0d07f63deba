package io.ratesmith.pricing.internal.records;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Why each row of the policies leaves, if it does. The first cause holds. A row stays in the table until all the steps
 * have run, so that its exposure and claims are found as those of any other.
 */
final class Fates {
    private static final Cause[] CAUSES = Cause.values();

    // 0 for a row that stays, and else one more than its cause's position.
    private final byte[] ofRow;
    // Rows that are known to fail the study's condition, which is applied last.
    private final BitSet unwanted = new BitSet();

    Fates(int rows) {
        this.ofRow = new byte[rows];
    }

    void leave(int row, Cause cause) {
        if (stays(row)) {
            ofRow[row] = (byte) (Arrays.binarySearch(CAUSES, cause) + 1);
        }
    }

    /** Lets every row leave but some. */
    void leaveAllBut(IntStream kept, Cause cause) {
        BitSet stays = new BitSet(ofRow.length);
        kept.forEach(stays::set);
        for (int row = stays.nextClearBit(0); row < ofRow.length; row = stays.nextClearBit(row + 1)) {
            leave(row, cause);
        }
    }

    boolean stays(int row) {
        return ofRow[row] == 0;
    }

    /** Notes that no other rows than these will pass the study's condition. */
    void wantOnly(int[] rows) {
        unwanted.set(0, ofRow.length);
        Arrays.stream(rows).forEach(unwanted::clear);
    }

    /** Whether a row may still be priced, and so may take cover or a claim from another. */
    boolean isWanted(int row) {
        return stays(row) && !unwanted.get(row);
    }

    boolean is(int row, Cause cause) {
        return !stays(row) && CAUSES[ofRow[row] - 1] == cause;
    }

    int[] staying() {
        int[] rows = new int[ofRow.length];
        int count = 0;
        for (int row = 0; row < ofRow.length; row++) {
            if (stays(row)) {
                rows[count++] = row;
            }
        }
        return count == rows.length ? rows : Arrays.copyOf(rows, count);
    }

    /** The rows that leave, by their cause. */
    Map<Cause, int[]> leaving() {
        int[] all = IntStream.range(0, ofRow.length).filter(row -> !stays(row)).toArray();
        Map<Cause, int[]> byCause = new EnumMap<>(Cause.class);
        Arrays.stream(all)
                .map(row -> ofRow[row])
                .distinct()
                .forEach(code -> byCause.put(
                        CAUSES[code - 1],
                        Arrays.stream(all).filter(row -> ofRow[row] == code).toArray()));
        return byCause;
    }

    /** The fates of rows that each come from one of these. */
    Fates select(int[] rows) {
        Fates selected = new Fates(rows.length);
        for (int row = 0; row < rows.length; row++) {
            selected.ofRow[row] = ofRow[rows[row]];
            if (unwanted.get(rows[row])) {
                selected.unwanted.set(row);
            }
        }
        return selected;
    }
}
