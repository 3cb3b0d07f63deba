package io.ratesmith.spark.internal;

import io.ratesmith.internal.text.Words;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.table.Column;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;

/** Collects some of Spark's rows as a table, coding each column on the way. */
final class TableBuilder {
    private final TableShape shape;
    private final ColumnBuilder[] columns;
    private int rowCount;

    TableBuilder(TableShape shape) {
        this.shape = shape;
        this.columns = Arrays.stream(shape.used())
                .mapToObj(position -> new ColumnBuilder(shape.readings().get(position)))
                .toArray(ColumnBuilder[]::new);
    }

    int rowCount() {
        return rowCount;
    }

    /** Adds a row that holds the shape's columns. */
    void add(InternalRow row) {
        for (int i = 0; i < columns.length; i++) {
            columns[i].add(row, i);
        }
        rowCount++;
    }

    /** Adds a row that ends with the shape's columns. */
    void add(Row row) {
        for (int i = 0; i < columns.length; i++) {
            columns[i].add(row.get(row.length() - columns.length + i));
        }
        rowCount++;
    }

    /** The unused columns are there by name, so that a message can offer them. */
    Table build(int partition, int rowsBefore) {
        int[] used = shape.used();
        int[] zeros = new int[rowCount];
        List<Column> all = IntStream.range(0, shape.names().size())
                .mapToObj(position -> {
                    String name = shape.names().get(position);
                    int at = Arrays.binarySearch(used, position);
                    return at >= 0
                            ? columns[at].build(name, shape.types().get(position))
                            : Column.ofCodes(name, zeros, List.of("")).checkedBy(() -> {
                                throw Partitioned.needsOneMachine(
                                        "reading " + Words.quoted(name) + ", which the formula does not name,");
                            });
                })
                .toList();
        return Table.of(all, new Source("partition " + partition, ""), row -> rowsBefore + row + 1);
    }
}
