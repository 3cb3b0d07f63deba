package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import io.ratesmith.io.internal.read.SeveralFiles;
import io.ratesmith.io.internal.read.TableReader;
import io.ratesmith.io.internal.write.CsvOutput;
import io.ratesmith.io.internal.write.CsvOutput.Field;
import io.ratesmith.io.internal.write.ParquetOutput;
import io.ratesmith.model.Predictions;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Reads tables as people save them, and writes them as CSV in UTF-8 or as Parquet. */
public final class Tables {
    private Tables() {}

    /** Reads a table, and detects how it is written. */
    public static Table read(Path file) {
        return read(file, Dialect.DETECT);
    }

    /**
     * Reads delimited text, which may be gzipped, an xlsx sheet, a Parquet file or a folder of Parquet parts. The path
     * {@code -} is standard input.
     *
     * @throws InputException if the file is missing or is no table. A column that can be read in two ways throws when it is used
     */
    public static Table read(Path file, Dialect dialect) {
        return TableReader.read(file, dialect.settings());
    }

    /**
     * Reads several files as one table, in their order. Columns match by name, and what the dialect leaves open is
     * detected for each file. Messages name a row's own file and line.
     *
     * @throws InputException if a file lacks a column that another has, or is given twice
     */
    public static Table read(List<Path> files, Dialect dialect) {
        return SeveralFiles.read(files, dialect.settings());
    }

    /** Writes a table as Parquet if the file's name ends in {@code .parquet}, and else as CSV. */
    public static void write(Table table, Path file) {
        Content content = isParquet(file) ? parquet(table.columns()) : csv(table);
        content.writeTo(file);
    }

    /** A table with results for its rows, in the format that {@link #write} takes from the file's name. */
    @Internal
    public static Content content(Table table, Predictions results, Path file) {
        if (!isParquet(file)) {
            return csv(table, results);
        }
        List<Column> columns = beside(table, results);
        for (String name : results.names()) {
            columns.add(Column.ofNumbers(name, results.column(name)));
        }
        return parquet(columns);
    }

    private static boolean isParquet(Path file) {
        return file.toString().toLowerCase(Locale.ROOT).endsWith(".parquet");
    }

    private static Content parquet(List<Column> columns) {
        return stream -> ParquetOutput.write(columns, stream);
    }

    // The columns of a table, under names that the results leave free.
    private static List<Column> beside(Table table, Predictions results) {
        List<Column> columns = new ArrayList<>();
        for (Column column : table.columns()) {
            String free = column.name();
            while (results.names().contains(free)
                    || (!free.equals(column.name()) && table.columnNames().contains(free))) {
                free += "_input";
            }
            columns.add(column.named(free));
        }
        return columns;
    }

    /** A table as CSV. Text that a spreadsheet would run as a formula gets an apostrophe, which reading removes. */
    public static Content csv(Table table) {
        return new CsvOutput(table.columns().stream().map(Field::of).toList(), table.rowCount())::writeTo;
    }

    /**
     * A table's columns as typed, followed by results for its rows. A column of the table that has the name of a result
     * is kept, with {@code _input} added to its name.
     */
    public static Content csv(Table table, Predictions results) {
        List<Field> fields = new ArrayList<>();
        for (Column column : beside(table, results)) {
            fields.add(Field.of(column));
        }
        for (String name : results.names()) {
            fields.add(Field.of(name, results.column(name)));
        }
        return new CsvOutput(fields, table.rowCount())::writeTo;
    }

    /** Records as CSV, with a line for each and a column for each key. */
    @Internal
    public static Content csv(List<Node> records) {
        List<Field> fields = records.stream()
                .flatMap(record -> record.asFields().keySet().stream())
                .distinct()
                .map(key -> Field.of(key, records))
                .toList();
        return new CsvOutput(fields, records.size())::writeTo;
    }
}
