package io.ratesmith.quantile.internal;

import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Table;
import java.util.BitSet;

/** Finds the rows in which a higher level has a lower quantile. */
final class Crossings {
    private static final double ROUNDING = 1e-9;

    private final BitSet crossed = new BitSet();
    private double[] previous = new double[0];

    /** Takes the quantiles of the next higher level. */
    void add(double[] quantiles) {
        for (int row = 0; row < previous.length; row++) {
            if (previous[row] - quantiles[row] > ROUNDING * Math.abs(previous[row])) {
                crossed.set(row);
            }
        }
        previous = quantiles;
    }

    int count() {
        return crossed.cardinality();
    }

    void report(Table table, Notices notices) {
        if (!crossed.isEmpty()) {
            notices.warn(
                    Reason.CROSSING_QUANTILES,
                    table.at(crossed.stream().toArray(), ""),
                    "the quantiles cross in "
                            + Words.count(count(), "row")
                            + ", where a higher level has a lower value",
                    "predict `rearrange` sorts them");
        }
    }
}
