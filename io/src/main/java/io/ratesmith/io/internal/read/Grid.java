package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.function.IntUnaryOperator;

/**
 * The cells of a table as its file spells them.
 *
 * @param serialSystem how the file would count days, unless the user says otherwise
 * @param whole the file's columns, if these are only some of them
 */
record Grid(
        List<RawColumn> columns,
        Source source,
        IntUnaryOperator lineOfRow,
        Format format,
        SerialSystem serialSystem,
        Optional<WholeGrid> whole) {
    static final int MOST_COLUMNS = 2000;
    static final int LONGEST_CELL = 32_767;

    /** What a file's format says about the spelling of its numbers. */
    enum Format {
        /** Commas between cells and no quotes, so that no cell holds a comma. */
        PLAIN_CSV,
        /** Any other text with commas between cells. */
        CSV,
        /** Text with another separator, which is often chosen because of decimal commas. */
        OTHER_TEXT,
        /** A workbook or Parquet, which stores numbers as numbers. */
        TYPED
    }

    Grid(List<RawColumn> columns, Source source, IntUnaryOperator lineOfRow, Format format) {
        this(columns, source, lineOfRow, format, SerialSystem.EXCEL);
    }

    Grid(List<RawColumn> columns, Source source, IntUnaryOperator lineOfRow, Format format, SerialSystem serialSystem) {
        this(columns, source, lineOfRow, format, serialSystem, Optional.empty());
    }

    Grid partOf(WholeGrid all) {
        return new Grid(columns, source, lineOfRow, format, serialSystem, Optional.of(all));
    }

    static void requireWidth(String place, int columns) {
        if (columns > MOST_COLUMNS) {
            throw new InputException(
                    Reason.LIMIT,
                    Place.of(place),
                    "the table is past the limit of 2,000 columns",
                    "Keep the columns that you need");
        }
    }

    static InputException noRows(String file) {
        return new InputException(
                Reason.NO_ROWS,
                Place.ofFile(file),
                "the file has no rows",
                "Give a header line, and then a line for each row");
    }

    Table table() {
        return Table.of(columns.stream().map(RawColumn::cells).toList(), source, lineOfRow);
    }

    Grid withoutLastRow() {
        return new Grid(
                columns.stream().map(RawColumn::withoutLastRow).toList(), source, lineOfRow, format, serialSystem);
    }
}
