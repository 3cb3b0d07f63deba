package io.ratesmith.spark.internal;

import io.ratesmith.internal.KeyIndex;
import io.ratesmith.internal.Partitioned;
import io.ratesmith.internal.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.unsafe.types.UTF8String;

/** Collects some of Spark's rows as a table, coding each column on the way. */
final class TableBuilder {
    private final TableShape shape;
    private final Cells[] columns;
    private int rowCount;

    TableBuilder(TableShape shape) {
        this.shape = shape;
        this.columns = Arrays.stream(shape.used())
                .mapToObj(position -> new Cells(shape.readings().get(position)))
                .toArray(Cells[]::new);
    }

    int rowCount() {
        return rowCount;
    }

    /** Adds a row that holds the shape's columns. */
    void add(InternalRow row) {
        for (int i = 0; i < columns.length; i++) {
            Cells cells = columns[i];
            cells.set(
                    rowCount,
                    row.isNullAt(i)
                            ? cells.missing()
                            : switch (cells.reading) {
                                case DOUBLE -> cells.code(row.getDouble(i));
                                case WHOLE -> cells.code(row.getLong(i));
                                case TEXT, UNUSED -> cells.code(row.getUTF8String(i));
                            });
        }
        rowCount++;
    }

    /** Adds a row that ends with the shape's columns. */
    void add(Row row) {
        for (int i = 0, at = row.length() - columns.length; i < columns.length; i++, at++) {
            Cells cells = columns[i];
            cells.set(
                    rowCount,
                    row.isNullAt(at)
                            ? cells.missing()
                            : switch (cells.reading) {
                                case DOUBLE -> cells.code(row.getDouble(at));
                                case WHOLE -> cells.code(row.getLong(at));
                                case TEXT, UNUSED -> cells.code(UTF8String.fromString(row.getString(at)));
                            });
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
                            ? columns[at].toColumn(name, rowCount)
                            : Column.ofCodes(name, zeros, List.of("")).checkedBy(() -> {
                                throw Partitioned.needsOneMachine(
                                        "reading " + Words.quoted(name) + ", which the formula does not name,");
                            });
                })
                .toList();
        return Table.of(all, new Source("partition " + partition, ""), row -> rowsBefore + row + 1);
    }

    private static final class Cells {
        private final TableShape.Reading reading;
        private final KeyIndex numbers = new KeyIndex(64);
        private final Map<UTF8String, Integer> texts = new HashMap<>();
        private int[] codes = new int[1024];
        private boolean lacksWhole;

        Cells(TableShape.Reading reading) {
            this.reading = reading;
        }

        int code(double value) {
            return numbers.add(Double.doubleToLongBits(value + 0.0));
        }

        int code(long value) {
            return numbers.add(value);
        }

        // Spark reuses the bytes of its rows.
        int code(UTF8String text) {
            Integer known = texts.get(text);
            if (known != null) {
                return known;
            }
            texts.put(text.copy(), texts.size());
            return texts.size() - 1;
        }

        // Every long is a value, so a missing one gets its code at the end.
        int missing() {
            lacksWhole = reading == TableShape.Reading.WHOLE;
            return lacksWhole
                    ? -1
                    : reading == TableShape.Reading.DOUBLE ? code(Double.NaN) : code(UTF8String.EMPTY_UTF8);
        }

        void set(int row, int code) {
            if (row == codes.length) {
                codes = Arrays.copyOf(codes, 2 * row);
            }
            codes[row] = code;
        }

        Column toColumn(String name, int rowCount) {
            int[] own = Arrays.copyOf(codes, rowCount);
            if (reading == TableShape.Reading.DOUBLE) {
                return Column.ofCodes(name, own, Collections.nCopies(numbers.size(), ""))
                        .map(Column.Kind.NUMBER, entry -> Double.longBitsToDouble(numbers.key(entry)));
            }
            String[] entries = new String[texts.size() + numbers.size() + (lacksWhole ? 1 : 0)];
            Arrays.setAll(entries, entry -> entry < numbers.size() ? Long.toString(numbers.key(entry)) : "");
            texts.forEach((text, code) -> entries[code] = text.toString());
            if (lacksWhole) {
                Arrays.setAll(own, row -> own[row] < 0 ? numbers.size() : own[row]);
            }
            return Column.ofCodes(name, own, List.of(entries));
        }
    }
}
