package io.ratesmith.io;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.Numerals;
import io.ratesmith.io.internal.FileFaults;
import io.ratesmith.io.internal.SpreadsheetText;
import io.ratesmith.model.Predictions;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.core.io.NumberOutput;

/** Reads tables as people save them, and writes them as CSV in UTF-8 or as Parquet. */
public final class Tables {
    private static final int MOST_CACHED_TEXTS = 1 << 16;

    private Tables() {}

    /** Reads a table, and detects how it is written. */
    public static Table read(Path file) {
        return read(file, Dialect.DETECT);
    }

    /**
     * Reads delimited text, which may be gzipped, an xlsx sheet or a Parquet file. The path {@code -} is standard input.
     *
     * @throws InputException if the file is missing or is no table. A column that can be read in two ways throws when it is used
     */
    public static Table read(Path file, Dialect dialect) {
        Set<String> findings = new LinkedHashSet<>();
        Grid grid;
        try {
            grid = cells(new Payload(file), dialect, findings);
        } catch (IOException failure) {
            throw FileFaults.reading(file, failure);
        }
        boolean totalled = TotalsRow.ends(grid, dialect);
        Respelling respelling = new Respelling(totalled ? grid.withoutLastRow() : grid, dialect);
        Table table = respelling.table();
        findings.addAll(respelling.findings());
        if (totalled) {
            findings.add("totals on line " + grid.lineOfRow().applyAsInt(table.rowCount()) + " left out");
        }
        dialect.report(table.source().name(), findings);
        return table;
    }

    private static Grid cells(Payload payload, Dialect dialect, Set<String> findings) throws IOException {
        String start = payload.start();
        if (start.startsWith("PK\3\4")) {
            return SheetTable.read(payload, dialect, findings);
        } else if (start.startsWith("PAR1") && !start.chars().allMatch(character -> character >= ' ')) {
            requireParquet();
            return ParquetTable.read(payload);
        } else if (start.startsWith("\u00D0\u00CF\u0011")) {
            throw new InputException(
                    payload.name(),
                    "this is an old xls workbook, or one with a password",
                    "Save it as xlsx or CSV, without a password");
        }
        Optional<Grid> plain =
                dialect.isAutomatic() && !payload.isPacked() ? TextTable.readPlain(payload) : Optional.empty();
        return plain.isPresent() ? plain.get() : TextTable.read(payload, dialect, findings);
    }

    /** Writes a table as Parquet if the file's name ends in {@code .parquet}, and else as CSV. */
    public static void write(Table table, Path file) {
        Content content = isParquet(file) ? ParquetTable.of(table.columns()) : csv(table);
        content.writeTo(file);
    }

    /** A table with results for its rows, in the format that {@link #write} takes from the file's name. */
    @Internal
    public static Content content(Table table, Predictions results, Path file) {
        if (!isParquet(file)) {
            return csv(table, results);
        }
        List<String> names = namesBeside(table, results);
        List<Column> given = table.columns();
        return ParquetTable.of(Stream.concat(
                        IntStream.range(0, names.size())
                                .mapToObj(i -> given.get(i).named(names.get(i))),
                        results.names().stream().map(name -> Column.ofNumbers(name, results.column(name))))
                .toList());
    }

    private static boolean isParquet(Path file) {
        boolean named = file.toString().toLowerCase(Locale.ROOT).endsWith(".parquet");
        if (named) {
            requireParquet();
        }
        return named;
    }

    // The Spark module leaves this library out, as it clashes with Spark's own.
    private static void requireParquet() {
        if (Tables.class.getResource("/blue/strategic/parquet/ParquetReader.class") == null) {
            throw new InputException(
                    "Parquet files need parquet-floor, which is not on the class path",
                    "Add it, or beside Spark use a Dataset");
        }
    }

    private static List<String> namesBeside(Table table, Predictions results) {
        List<String> names = new ArrayList<>();
        for (String name : table.columnNames()) {
            String free = name;
            while (results.names().contains(free)
                    || (!free.equals(name) && table.columnNames().contains(free))) {
                free += "_input";
            }
            names.add(free);
        }

        return names;
    }

    /** A table as CSV. Text that a spreadsheet would run as a formula gets an apostrophe, which reading removes. */
    public static Content csv(Table table) {
        return csv(
                table.columnNames(), table.columns().stream().map(Tables::cells).toList(), table.rowCount());
    }

    /**
     * A table's columns as typed, followed by results for its rows. A column of the table that has the name of a result
     * is kept, with {@code _input} added to its name.
     */
    public static Content csv(Table table, Predictions results) {
        List<String> names = namesBeside(table, results);
        List<IntFunction<String>> cells =
                new ArrayList<>(table.columns().stream().map(Tables::cells).toList());
        for (String name : results.names()) {
            double[] values = results.column(name);
            names.add(name);
            cells.add(row -> Double.isNaN(values[row]) ? "" : NumberOutput.toString(values[row], true));
        }
        return csv(names, cells, table.rowCount());
    }

    /** Records as CSV, with a line for each and a column for each key. */
    @Internal
    public static Content csv(List<Node> records) {
        List<String> names = records.stream()
                .flatMap(record -> record.asFields().keySet().stream())
                .distinct()
                .toList();
        List<IntFunction<String>> cells = names.stream()
                .<IntFunction<String>>map(
                        name -> row -> cell(records.get(row).find(name).orElse(Node.nothing())))
                .toList();
        return csv(names, cells, records.size());
    }

    private static String cell(Node value) {
        return switch (value.shape()) {
            case NOTHING -> "";
            case NUMBER -> Numerals.exact(value.asNumber());
            case FLAG, TEXT, LIST, FIELDS -> SpreadsheetText.guard(value.toString());
        };
    }

    private static IntFunction<String> cells(Column column) {
        if (column.entryCount() > MOST_CACHED_TEXTS) {
            return row -> SpreadsheetText.guard(column.text(row));
        }
        String[] texts = new String[column.entryCount()];
        Arrays.setAll(texts, entry -> SpreadsheetText.guard(column.entryText(entry)));
        return row -> texts[column.entry(row)];
    }

    private static Content csv(List<String> names, List<IntFunction<String>> cells, int rows) {
        return stream -> {
            CsvWriter writer =
                    CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(stream, StandardCharsets.UTF_8);
            writer.writeRecord(names.stream().map(SpreadsheetText::guard).toList());
            String[] record = new String[cells.size()];
            for (int row = 0; row < rows; row++) {
                for (int column = 0; column < record.length; column++) {
                    record[column] = cells.get(column).apply(row);
                }
                writer.writeRecord(record);
            }
            writer.flush();
        };
    }
}
