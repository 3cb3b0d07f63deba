package io.ratesmith.internal.matrices;

import io.ratesmith.Workers;
import java.util.function.ObjIntConsumer;

/**
 * How large triangles are cut. A panel is a few rows or columns that stay in the cache while they are applied to all
 * other rows. Each row is written by one task, in an order that no thread count changes.
 */
final class Panels {
    /** With 3,000 coefficients a panel takes 768 kB, which is about a second-level cache. */
    static final int WIDTH = 32;

    private static final int ROWS_PER_TASK = 64;
    // Waking a thread takes about as long as this many rows' work on one panel.
    private static final int FEWEST_SHARED_ROWS = 256;

    private Panels() {}

    /** Visits the rows {@code from} to {@code to - 1}. The last are the longest, so they start first. */
    static void eachRow(int from, int to, Workers workers, ObjIntConsumer<RowSum> visitor) {
        if (to - from < FEWEST_SHARED_ROWS) {
            visit(from, to, visitor);
            return;
        }
        workers.each((to - from + ROWS_PER_TASK - 1) / ROWS_PER_TASK, task -> {
            int end = to - task * ROWS_PER_TASK;
            visit(Math.max(from, end - ROWS_PER_TASK), end, visitor);
        });
    }

    private static void visit(int from, int to, ObjIntConsumer<RowSum> visitor) {
        RowSum sum = new RowSum();
        for (int row = from; row < to; row++) {
            visitor.accept(sum, row);
        }
    }
}
