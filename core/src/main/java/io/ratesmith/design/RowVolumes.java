package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Optional;

/** The exposure, weight or trials of each row. */
final class RowVolumes {
    private RowVolumes() {}

    /** 1 without an expression. A negative one is refused. */
    static Column of(Optional<Expression> expression, Table table) {
        Column volume = expression.orElse(new Expression.Constant(1)).numbers(table);
        int[] negative = volume.rowsWhere(entry -> volume.entryNumber(entry) < 0);
        if (negative.length > 0) {
            throw new InputException(
                    Reason.OUT_OF_RANGE,
                    table.at(negative, volume.name()),
                    volume.text(negative[0]) + " is negative, which no exposure, weight or number of trials can be",
                    "Correct it, net it off against the row that it cancels, or leave it out with `where`");
        }
        return volume;
    }

    /** The same with 0 for a missing one. */
    static double[] orZero(Optional<Expression> expression, Table table) {
        Column volumes = of(expression, table);
        return volumes.map(
                        Column.Kind.NUMBER,
                        entry -> Double.isNaN(volumes.entryNumber(entry)) ? 0 : volumes.entryNumber(entry))
                .numbers();
    }
}
