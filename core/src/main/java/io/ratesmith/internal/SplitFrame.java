package io.ratesmith.internal;

import io.ratesmith.design.Frame;
import io.ratesmith.design.Predictor;

/** A {@link Frame} whose rows may lie on a cluster. */
public record SplitFrame(SplitTable rows, Predictor predictor, long emptyRows) {
    public SplitFrame with(Predictor other) {
        return new SplitFrame(rows, other, emptyRows);
    }
}
