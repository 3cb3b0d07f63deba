package io.ratesmith.spark;

import io.ratesmith.Diagnostic;
import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Scored rows on Spark. Immutable. */
public final class SparkPredictions {
    private final Dataset<Row> rows;
    private final List<Diagnostic> diagnostics;

    SparkPredictions(Dataset<Row> rows, List<Diagnostic> diagnostics) {
        this.rows = rows;
        this.diagnostics = diagnostics;
    }

    /** The input's columns, and then the results, which are null where a row lacks a number. It is lazy. */
    public Dataset<Row> rows() {
        return rows;
    }

    /** What the user should know about these predictions. */
    public List<String> warnings() {
        return Diagnostic.messages(diagnostics);
    }

    /** The same with their reasons and places. */
    public List<Diagnostic> diagnostics() {
        return diagnostics;
    }
}
