package io.ratesmith.benchmarks;

import io.ratesmith.Node;
import io.ratesmith.io.Dialect;
import io.ratesmith.io.Json;
import io.ratesmith.io.Tables;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/**
 * Times the first reading of a table in a process, until the kinds and the numbers of its columns are known:
 * {@code ReadTable FILE THREADS [COLUMN]...}. Without names, all columns are read. It prints a checksum of each.
 */
public final class ReadTable {
    // The rows count by a cycle of weights, so that cells in the wrong rows change the sum.
    private static final int CYCLE = 1009;
    private static final int RADIX = 128;

    private ReadTable() {}

    public static void main(String[] arguments) throws IOException {
        List<String> named = List.of(arguments).subList(2, arguments.length);
        long started = System.nanoTime();
        Dialect dialect = Dialect.DETECT
                .withThreads(Integer.parseInt(arguments[1]))
                .expecting(name -> named.isEmpty() || named.contains(name));
        Table table = Tables.read(Path.of(arguments[0]), dialect);
        List<Column> columns = named.isEmpty()
                ? table.columns()
                : named.stream().map(table::column).toList();
        columns.forEach(Column::kind);
        double seconds = (System.nanoTime() - started) / 1e9;

        Node.Builder checksums = Node.builder();
        columns.forEach(column -> checksums.put(column.name(), checksum(column)));
        Json.of(Node.builder()
                        .put("seconds", seconds)
                        .put("rows", table.rowCount())
                        .put("sha256", table.source().sha256())
                        .put("checksums", checksums.build())
                        .build())
                .writeTo(System.out);
    }

    // A text counts as the number that its characters spell in base 128.
    private static double checksum(Column column) {
        double[] values = new double[column.entryCount()];
        for (int entry = 0; entry < values.length; entry++) {
            values[entry] = column.kind() == Column.Kind.TEXT
                    ? column.entryText(entry).chars().asDoubleStream().reduce(0, (sum, next) -> sum * RADIX + next)
                    : column.entryNumber(entry);
        }
        double sum = 0;
        for (int row = 0; row < column.size(); row++) {
            sum += (1 + row % CYCLE) * values[column.entry(row)];
        }
        return sum;
    }
}
