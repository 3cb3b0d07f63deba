package io.ratesmith.internal.numbers;

import java.util.Arrays;

/** The rows of each group, in their own order. */
public final class Members {
    private final int[] starts;
    private final int[] rows;

    private Members(int[] starts, int[] rows) {
        this.starts = starts;
        this.rows = rows;
    }

    /** Sorts the rows by their codes. A row with a negative code is in no group. */
    public static Members of(Codes groups) {
        int[] groupOfRow = groups.ofRow();
        int[] starts = new int[groups.count() + 1];
        for (int group : groupOfRow) {
            if (group >= 0) {
                starts[group + 1]++;
            }
        }
        for (int group = 0; group < groups.count(); group++) {
            starts[group + 1] += starts[group];
        }
        int[] next = starts.clone();
        int[] rows = new int[starts[groups.count()]];
        for (int row = 0; row < groupOfRow.length; row++) {
            if (groupOfRow[row] >= 0) {
                rows[next[groupOfRow[row]]++] = row;
            }
        }
        return new Members(starts, rows);
    }

    /** The rows of one group. */
    public int[] of(int group) {
        return Arrays.copyOfRange(rows, starts[group], starts[group + 1]);
    }
}
