package io.ratesmith.io;

import io.ratesmith.io.internal.read.ObjectColumn;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Tables from an application's own objects. Each value is read as its text, a timestamp as its day, and null as an empty cell. */
public final class ObjectTables {
    private ObjectTables() {}

    /** A row per record, and a column per component. */
    public static <R extends Record> Table of(Class<R> type, List<R> rows) {
        List<Column> columns = new ArrayList<>();
        for (RecordComponent component : type.getRecordComponents()) {
            Method accessor = component.getAccessor();
            accessor.setAccessible(true);
            ObjectColumn cells = new ObjectColumn();
            try {
                for (R row : rows) {
                    cells.add(accessor.invoke(row));
                }
            } catch (ReflectiveOperationException failure) {
                throw new IllegalArgumentException("cannot read " + accessor, failure);
            }
            columns.add(cells.finish(component.getName()));
        }
        return Table.of(columns);
    }

    /** The remaining rows of a query, under their column labels. The caller closes the result. */
    public static Table of(ResultSet rows) throws SQLException {
        List<ObjectColumn> cells = Stream.generate(ObjectColumn::new)
                .limit(rows.getMetaData().getColumnCount())
                .toList();
        while (rows.next()) {
            for (int i = 0; i < cells.size(); i++) {
                cells.get(i).add(rows.getObject(i + 1));
            }
        }
        List<Column> columns = new ArrayList<>();
        for (int i = 0; i < cells.size(); i++) {
            columns.add(cells.get(i).finish(rows.getMetaData().getColumnLabel(i + 1)));
        }
        return Table.of(columns);
    }
}
