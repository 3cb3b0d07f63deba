package io.ratesmith.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.io.internal.SimulatedPortfolio;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Examples;
import io.ratesmith.testsupport.Fixtures;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Spark in local mode, and one portfolio both there and in a table. */
final class Cluster {
    /** Plugins that reach the executors as those of {@code --jars} do. */
    static final List<Path> EXAMPLES = Stream.of("model", "penalised-term")
            .map(example -> Examples.jar(example, Fixtures.ROOT.resolve("spark/target/examples")))
            .toList();

    static final SparkSession SPARK = SparkSession.builder()
            .master("local[2]")
            .config("spark.sql.shuffle.partitions", 3)
            .config(
                    "spark.jars",
                    EXAMPLES.stream().map(jar -> jar.toUri().toString()).collect(Collectors.joining(",")))
            .getOrCreate();
    static final SparkRatesmith ON_SPARK = SparkRatesmith.create();
    static final Ratesmith ALONE = Ratesmith.create();
    static final SimulatedPortfolio PORTFOLIO = SimulatedPortfolio.of(5, 3000);
    static final Table POLICIES = PORTFOLIO.policies();
    static final Table CLAIMS = PORTFOLIO.claims();

    // Spark lists no risk classes, and does not account for single rows.
    private static final Set<String> OF_ONE_MACHINE =
            Set.of("/classes", "/class_count", "/credibility", "/reconciliation", "/bridge", "/trends", "/overrides");

    private Cluster() {}

    /** The cells as text. Each row goes to the partition that a function of its number names. */
    static Dataset<Row> dataset(Table table, int partitions, IntUnaryOperator partitionOfRow) {
        List<List<Row>> parts =
                Stream.<List<Row>>generate(ArrayList::new).limit(partitions).toList();
        List<Column> columns = table.columns();
        IntStream.range(0, table.rowCount())
                .forEach(row -> parts.get(partitionOfRow.applyAsInt(row))
                        .add(RowFactory.create(columns.stream()
                                .map(column -> column.text(row).isEmpty() ? null : column.text(row))
                                .toArray())));
        StructType schema = new StructType();
        for (String name : table.columnNames()) {
            schema = schema.add(name, DataTypes.StringType);
        }
        return SPARK.createDataFrame(
                new org.apache.spark.api.java.JavaSparkContext(SPARK.sparkContext())
                        .parallelize(parts, partitions)
                        .flatMap(List::iterator),
                schema);
    }

    static Dataset<Row> dataset(Table table, int partitions) {
        return dataset(table, partitions, row -> (int) ((long) row * partitions / table.rowCount()));
    }

    static Table table(String... lines) {
        List<String[]> cells = Stream.of(lines).map(line -> line.split(",", -1)).toList();
        return Table.of(IntStream.range(0, cells.get(0).length)
                .mapToObj(at -> Column.ofTexts(
                        cells.get(0)[at],
                        cells.stream().skip(1).map(row -> row[at]).toList()))
                .toList());
    }

    static Node column(Dataset<Row> rows, String name) {
        return Node.list(rows.select(name).collectAsList().stream()
                .map(row -> row.isNullAt(0) ? Node.nothing() : Node.of(row.getDouble(0)))
                .toList());
    }

    /** Every number agrees to 1e-8, and all else exactly. Warnings name other places, so only their codes are compared. */
    static void assertAgree(Node actual, Node expected, String path) {
        assertThat(actual.shape()).as(path).isEqualTo(expected.shape());
        switch (expected.shape()) {
            case NUMBER ->
                assertThat(actual.asNumber())
                        .as(path)
                        .isCloseTo(expected.asNumber(), within(1e-8 * Math.max(1, Math.abs(expected.asNumber()))));
            case LIST -> {
                assertThat(actual.asList()).as(path).hasSameSizeAs(expected.asList());
                IntStream.range(0, expected.asList().size())
                        .forEach(i -> assertAgree(
                                actual.asList().get(i), expected.asList().get(i), path + "/" + i));
            }
            case FIELDS ->
                expected.asFields().forEach((key, field) -> {
                    if (key.equals("diagnostics")) {
                        assertThat(codes(actual.get(key))).as(path + "/" + key).isEqualTo(codes(field));
                    } else if (!key.equals("warnings") && !OF_ONE_MACHINE.contains(path + "/" + key)) {
                        assertAgree(actual.get(key), field, path + "/" + key);
                    }
                });
            default -> assertThat(actual).as(path).isEqualTo(expected);
        }
    }

    private static Set<String> codes(Node diagnostics) {
        return diagnostics.asList().stream()
                .map(one -> one.get("code").asText())
                .collect(Collectors.toSet());
    }
}
