package io.ratesmith.spark.internal;

import io.ratesmith.Notices;
import io.ratesmith.formula.Condition;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Spelling;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.function.MapPartitionsFunction;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Adds a scorer's results to the rows of a dataset, a batch at a time.
 *
 * @param where the rows to keep
 * @param spellings what each text column holds over the whole dataset
 * @param results the names of the scorer's columns
 */
public record RowScoring(
        Scorer scorer,
        Scoring scoring,
        Optional<Condition> where,
        Map<String, Spelling> spellings,
        List<String> results) {
    private static final int BATCH = 50_000;

    public Dataset<Row> apply(Dataset<Row> data, Set<String> used) {
        TableShape shape = TableShape.of(data.schema(), used);
        StructType schema = new StructType();
        for (StructField field : data.schema().fields()) {
            schema = schema.add(
                    freeName(field.name(), shape.names()), field.dataType(), field.nullable(), field.metadata());
        }
        for (String name : results) {
            schema = schema.add(name, DataTypes.DoubleType);
        }
        Parcel<RowScoring> parcel = Parcel.of(this);
        MapPartitionsFunction<Row, Row> score = rows -> parcel.open().batches(rows, shape);
        org.apache.spark.sql.Column[] read = shape.columns();
        return TableShape.byPosition(data)
                .select(Stream.concat(
                                Stream.of(functions.col("*")),
                                IntStream.range(0, read.length).mapToObj(i -> read[i].as("read" + i)))
                        .toArray(org.apache.spark.sql.Column[]::new))
                .mapPartitions(score, Encoders.row(schema));
    }

    // As in a written table, an input that has the name of a result steps aside. Spark's names have no case.
    private String freeName(String name, List<String> inputs) {
        String free = name;
        while (results.stream().anyMatch(free::equalsIgnoreCase)
                || (!free.equals(name) && inputs.stream().anyMatch(free::equalsIgnoreCase))) {
            free += "_input";
        }
        return free;
    }

    private Iterator<Row> batches(Iterator<Row> rows, TableShape shape) {
        return new Iterator<>() {
            private Iterator<Row> scored = Collections.emptyIterator();
            private int done;

            @Override
            public boolean hasNext() {
                while (!scored.hasNext() && rows.hasNext()) {
                    List<Row> batch = new ArrayList<>();
                    while (rows.hasNext() && batch.size() < BATCH) {
                        batch.add(rows.next());
                    }
                    scored = score(batch, shape, done).iterator();
                    done += batch.size();
                }
                return scored.hasNext();
            }

            @Override
            public Row next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                return scored.next();
            }
        };
    }

    private List<Row> score(List<Row> batch, TableShape shape, int rowsBefore) {
        TableBuilder builder = new TableBuilder(shape);
        batch.forEach(builder::add);
        Table table = builder.build(TaskContext.getPartitionId(), rowsBefore).readAs(spellings);
        int[] kept = where.map(condition -> condition.passing(table, Notices.of(false)))
                .orElseGet(() -> IntStream.range(0, batch.size()).toArray());
        if (kept.length == 0) {
            return List.of();
        }
        Predictions predictions = scorer.predict(kept.length == batch.size() ? table : table.select(kept), scoring);
        List<double[]> columns = results.stream().map(predictions::column).toList();
        int inputs = shape.names().size();
        return IntStream.range(0, kept.length)
                .mapToObj(row -> {
                    @Nullable Object[] cells = new Object[inputs + columns.size()];
                    Arrays.setAll(
                            cells,
                            i -> i < inputs ? batch.get(kept[row]).get(i) : orNull(columns.get(i - inputs)[row]));
                    return RowFactory.create(cells);
                })
                .toList();
    }

    private static @Nullable Double orNull(double value) {
        return Double.isNaN(value) ? null : value;
    }
}
