package io.ratesmith.spark.internal;

import io.ratesmith.Ratesmith;
import io.ratesmith.internal.text.Words;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.table.Source;
import io.ratesmith.table.Spelling;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.storage.StorageLevel;

/** One call on Spark. It keeps partitions in the executors' memory, and frees them at its end. */
public final class Job implements AutoCloseable {
    // Larger tables merge more rows into cells; this bounds the arrays of one.
    private static final int MOST_ROWS = 4_000_000;
    private static final int STRETCH = 1000;

    private final Ratesmith ratesmith;
    private final List<JavaRDD<?>> kept = new ArrayList<>();

    public Job(Ratesmith ratesmith) {
        this.ratesmith = ratesmith;
    }

    /** A dataset as tables on the executors, of which only the used columns have values. */
    public PartitionedTable table(Dataset<Row> data, Set<String> used) {
        return table(data, used, sourceOf(data));
    }

    PartitionedTable table(Dataset<Row> data, Set<String> used, Source source) {
        PartitionedTable table = unkept(data, used, source);
        return table.narrowedTo(table.parts());
    }

    /** What one column spells, from a pass that keeps nothing. */
    Map<String, Spelling> spellings(Dataset<Row> data, String column) {
        return unkept(data, Set.of(column), Source.MEMORY).spellings();
    }

    private PartitionedTable unkept(Dataset<Row> data, Set<String> used, Source source) {
        TableShape shape = TableShape.of(data.schema(), used);
        JavaRDD<Held> tables = shape.select(data)
                .queryExecution()
                .toRdd()
                .toJavaRDD()
                .mapPartitionsWithIndex(
                        (partition, rows) -> List.of(Held.of(() -> read(shape, partition, rows)))
                                .iterator(),
                        true);
        return new PartitionedTable(new SparkPartitions<>(this, tables), source, shape.spelled());
    }

    private static List<Table> read(TableShape shape, int partition, Iterator<InternalRow> rows) {
        List<Table> tables = new ArrayList<>();
        while (rows.hasNext()) {
            TableBuilder builder = new TableBuilder(shape);
            while (rows.hasNext() && builder.rowCount() < MOST_ROWS) {
                addSome(rows, builder);
            }
            tables.add(builder.build(partition, tables.size() * MOST_ROWS));
        }
        return tables;
    }

    // A short loop is compiled as a whole method, and again soon when Spark's generated reader changes.
    private static void addSome(Iterator<InternalRow> rows, TableBuilder builder) {
        for (int i = 0; i < STRETCH && rows.hasNext(); i++) {
            builder.add(rows.next());
        }
    }

    static Source sourceOf(Dataset<Row> data) {
        String[] files = data.inputFiles();
        Arrays.sort(files);
        return new Source(
                files.length == 0
                        ? "a Spark dataset"
                        : files[0] + (files.length == 1 ? "" : " and " + Words.count(files.length - 1, "more file")),
                "");
    }

    <T> JavaRDD<T> keep(JavaRDD<T> values) {
        kept.add(values);
        return values.persist(StorageLevel.MEMORY_ONLY());
    }

    Ratesmith ratesmith() {
        return ratesmith;
    }

    @Override
    public void close() {
        kept.forEach(values -> values.unpersist(false));
    }
}
