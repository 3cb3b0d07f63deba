package io.ratesmith.spark;

import java.util.List;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Scored rows on Spark. Immutable. */
public final class SparkPredictions {
    private final Dataset<Row> rows;
    private final List<String> warnings;

    SparkPredictions(Dataset<Row> rows, List<String> warnings) {
        this.rows = rows;
        this.warnings = warnings;
    }

    /** The input's columns, and then the results, which are null where a row lacks a number. It is lazy. */
    public Dataset<Row> rows() {
        return rows;
    }

    /** What the user should know about these predictions. */
    public List<String> warnings() {
        return warnings;
    }
}
