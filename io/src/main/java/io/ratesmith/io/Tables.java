package io.ratesmith.io;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.internal.Numerals;
import io.ratesmith.model.Predictions;
import io.ratesmith.table.Column;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import tools.jackson.core.io.NumberOutput;

/** Reads and writes tables as CSV files in UTF-8. */
public final class Tables {
    private static final int MOST_CACHED_TEXTS = 1 << 16;

    private Tables() {}

    /**
     * Reads a table with a header line.
     *
     * @throws InputException if the file is missing or is no such table
     */
    public static Table read(Path file) {
        return (Files.isRegularFile(file) ? readPlain(file) : Optional.<Table>empty()).orElseGet(() -> readAny(file));
    }

    static Optional<Table> readPlain(Path file) {
        MessageDigest digest = sha256();
        try (InputStream bytes = new DigestInputStream(Files.newInputStream(file), digest)) {
            return new PlainCsv(',')
                    .read(bytes)
                    .map(columns -> Table.of(columns, source(file, digest), row -> row + 2));
        } catch (IOException failure) {
            throw FileFaults.reading(file, failure);
        }
    }

    private static Source source(Path file, MessageDigest digest) {
        return new Source(file.toString(), HexFormat.of().formatHex(digest.digest()));
    }

    static Table readAny(Path file) {
        MessageDigest digest = sha256();
        ColumnCollector collector = new ColumnCollector(file.toString());
        try (InputStream bytes =
                        new BufferedInputStream(new DigestInputStream(Files.newInputStream(file), digest), 1 << 16);
                CsvReader<Boolean> records = CsvReader.builder()
                        .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                        .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                        .allowUnclosedQuote(false)
                        .build(collector, new InputStreamReader(bytes, StandardCharsets.UTF_8.newDecoder()))) {
            records.forEach(record -> {});
        } catch (IOException failure) {
            throw FileFaults.reading(file, failure);
        } catch (UncheckedIOException | CsvParseException failure) {
            throw explain(file, collector.line(), failure);
        }
        return collector.toTable(source(file, digest));
    }

    private static InputException explain(Path file, int line, RuntimeException failure) {
        Throwable cause = failure.getCause() == null ? failure : failure.getCause();
        if (cause instanceof InputException ours) {
            return ours;
        } else if (cause instanceof CharacterCodingException) {
            return new InputException(file.toString(), "the file is not text in UTF-8", "Save it as CSV UTF-8");
        } else if (cause instanceof IOException unreadable) {
            return FileFaults.reading(file, unreadable);
        }
        return new InputException(
                file + ", line " + line,
                "a quote is misplaced or never closed",
                "Put quotes around the whole cell, and double any quote inside it");
    }

    private static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    /** Writes a table to a file. */
    public static void write(Table table, Path file) {
        Outputs.writeOne(file, csv(table));
    }

    /** A table as CSV. Text that a spreadsheet would run as a formula gets an apostrophe, which reading removes. */
    public static Outputs.Content csv(Table table) {
        return csv(
                table.columnNames(), table.columns().stream().map(Tables::cells).toList(), table.rowCount());
    }

    /**
     * A table's columns as typed, followed by results for its rows. A column of the table that has the name of a result
     * is kept, with {@code _input} added to its name.
     */
    public static Outputs.Content csv(Table table, Predictions results) {
        List<String> names = new ArrayList<>();
        for (String name : table.columnNames()) {
            String free = name;
            while (results.names().contains(free)
                    || (!free.equals(name) && table.columnNames().contains(free))) {
                free += "_input";
            }
            names.add(free);
        }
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
    public static Outputs.Content csv(List<Node> records) {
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

    private static Outputs.Content csv(List<String> names, List<IntFunction<String>> cells, int rows) {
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
