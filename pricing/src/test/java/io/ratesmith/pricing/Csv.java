package io.ratesmith.pricing;

import io.ratesmith.table.Column;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Small tables for tests, written as lines of text. */
final class Csv {
    private Csv() {}

    /** A table whose first line is its header, and whose rows stand on the lines from 2. */
    static Table of(String file, String... lines) {
        List<String[]> cells = Stream.of(lines).map(line -> line.split(",", -1)).toList();
        List<Column> columns = new ArrayList<>();
        for (int at = 0; at < cells.get(0).length; at++) {
            int column = at;
            columns.add(Column.ofTexts(
                    cells.get(0)[at],
                    cells.stream().skip(1).map(row -> row[column]).toList()));
        }
        return Table.of(columns, new Source(file, Integer.toHexString(Arrays.hashCode(lines))), row -> row + 2);
    }
}
