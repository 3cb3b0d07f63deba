package io.ratesmith.pricing.internal.judging;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Table;

/** A way to split the rows that are judged, so that each part has errors of its own. */
@FunctionalInterface
public interface Blocks {
    int MOST_RANDOM = 1000;

    Segments split(Table rows, double[] volumes);

    /** A block for each level of a column or an expression. */
    static Blocks of(String variable) {
        return (rows, volumes) -> Segments.of(Segments.variable(rows, variable), volumes, Assessment.MOST_NUMBERS);
    }

    /** Blocks of equal size, to within a row. */
    static Blocks random(int count, long seed) {
        return (rows, volumes) -> {
            int most = Math.min(MOST_RANDOM, rows.rowCount());
            if (count < 2 || count > most) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        "`blocks` is " + count + ", for " + Words.count(rows.rowCount(), "row"),
                        "Give from 2 to " + Numerals.amount(most) + " random blocks, or name a column");
            }
            return Segments.numbered("block", Codes.dealt(rows.rowCount(), count, seed));
        };
    }
}
