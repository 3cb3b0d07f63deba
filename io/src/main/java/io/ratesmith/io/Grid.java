package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.table.Column;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * The cells of a table as its file spells them.
 *
 * @param pointed whether the format says that 1.234 has a decimal point, unless other cells show otherwise
 * @param clean whether it is plain CSV, whose columns are looked at only when they are used
 */
record Grid(List<Column> columns, Source source, IntUnaryOperator lineOfRow, boolean pointed, boolean clean) {
    static final int MOST_COLUMNS = 2000;
    static final int LONGEST_CELL = 32_767;

    static void requireWidth(String place, int columns) {
        if (columns > MOST_COLUMNS) {
            throw new InputException(
                    place, "the table is past the limit of 2,000 columns", "Keep the columns that you need");
        }
    }

    Table table() {
        return Table.of(columns, source, lineOfRow);
    }

    Grid withoutLastRow() {
        List<Column> shorter = table().select(
                        IntStream.range(0, columns.get(0).size() - 1).toArray())
                .columns();
        return new Grid(shorter, source, lineOfRow, pointed, clean);
    }
}
