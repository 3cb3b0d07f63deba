package io.ratesmith.io;

import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.nio.charset.StandardCharsets;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tables from an application's own objects. Each value is read as its text, and null is an empty cell. */
public final class ObjectTables {
    private ObjectTables() {}

    /** A row per record, and a column per component. */
    public static <R extends Record> Table of(Class<R> type, List<R> rows) {
        List<Column> columns = new ArrayList<>();
        for (RecordComponent component : type.getRecordComponents()) {
            Method accessor = component.getAccessor();
            accessor.setAccessible(true);
            List<String> cells = new ArrayList<>();
            try {
                for (R row : rows) {
                    cells.add(cell(accessor.invoke(row)));
                }
            } catch (ReflectiveOperationException failure) {
                throw new IllegalArgumentException("cannot read " + accessor, failure);
            }
            columns.add(Column.ofTexts(component.getName(), cells));
        }
        return Table.of(columns);
    }

    /** The remaining rows of a query, under their column labels. The caller closes the result. */
    public static Table of(ResultSet rows) throws SQLException {
        List<CellDictionary> cells = Stream.generate(CellDictionary::new)
                .limit(rows.getMetaData().getColumnCount())
                .toList();
        while (rows.next()) {
            for (int i = 0; i < cells.size(); i++) {
                byte[] bytes = cell(rows.getObject(i + 1)).getBytes(StandardCharsets.UTF_8);
                cells.get(i).add(bytes, 0, bytes.length);
            }
        }
        List<Column> columns = new ArrayList<>();
        for (int i = 0; i < cells.size(); i++) {
            columns.add(cells.get(i).toColumn(rows.getMetaData().getColumnLabel(i + 1)));
        }
        return Table.of(columns);
    }

    private static String cell(@Nullable Object value) {
        return Objects.toString(value, "");
    }
}
