package io.ratesmith.design;

import io.ratesmith.internal.Internal;
import io.ratesmith.partition.PartitionedTable;

/** A {@link Frame} whose rows may lie on a cluster. */
@Internal
public record PartitionedFrame(PartitionedTable rows, Predictor predictor, long emptyRows) {
    /** The same rows under another predictor. */
    public PartitionedFrame with(Predictor other) {
        return new PartitionedFrame(rows, other, emptyRows);
    }
}
