package io.ratesmith.spark.internal;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.count_if;
import static org.apache.spark.sql.functions.date_format;
import static org.apache.spark.sql.functions.is_valid_utf8;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.try_to_timestamp;
import static org.apache.spark.sql.functions.when;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.CodePages;
import io.ratesmith.internal.text.Words;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;

/**
 * Reads CSV with Spark's own reader, which detects nothing. One pass over the lines first finds the encoding, and
 * whether a cell holds a line break: only then is each file read by one task.
 */
final class CsvInput {
    private static final String MOMENT = "^\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d[\\d:.]*(Z|[-+]\\d\\d(:?\\d\\d)?)$";

    private CsvInput() {}

    /** Cells stay text, so that a code keeps its spelling. A line with other fields than the header is an error. */
    static Dataset<Row> read(SparkSession spark, String path, Optional<String> encoding, Consumer<String> detected) {
        Lines lines = Lines.of(spark.read().text(path));
        String charset = encoding.orElseGet(() -> lines.encoding(path));
        if (encoding.isEmpty() && lines.notUtf8()) {
            detected.accept("read " + Words.printable(path) + ": " + charset);
        } else if (lines.notUtf8() && charset.matches("(?i)utf-?8")) {
            throw new InputException(
                    Reason.AMBIGUOUS_DATA,
                    Place.ofFile(path),
                    "the file is not text in UTF-8",
                    "Leave out `encoding`, or give another");
        }
        spark.conf().set("spark.sql.csv.parser.columnPruning.enabled", false);
        // Without this, Spark knows no Windows code page.
        spark.conf().set("spark.sql.legacy.javaCharsets", true);
        Dataset<Row> cells = spark.read()
                .options(Map.of("header", "true", "escape", "\"", "mode", "FAILFAST", "enforceSchema", "false"))
                .option("encoding", charset)
                .option("multiLine", lines.openQuotes() || lines.wide())
                .csv(path);
        return TableShape.hasChosenZone() ? inSessionZone(cells) : cells;
    }

    private static Dataset<Row> inSessionZone(Dataset<Row> cells) {
        Column[] columns = new Column[cells.columns().length];
        for (int position = 0; position < columns.length; position++) {
            Column cell = col(TableShape.nameAt(position));
            Column local = date_format(try_to_timestamp(cell), "yyyy-MM-dd HH:mm:ss");
            columns[position] = functions.coalesce(when(cell.rlike(MOMENT), local), cell);
        }
        return TableShape.byPosition(cells).select(columns).toDF(cells.columns());
    }

    /**
     * What any line of the files shows.
     *
     * @param accentedUtf8 a line that is UTF-8, and not just ASCII
     * @param wide a zero byte, as UTF-16 has
     * @param openQuotes an odd number of quotes
     */
    private record Lines(boolean notUtf8, boolean accentedUtf8, boolean turkish, boolean wide, boolean openQuotes) {
        static Lines of(Dataset<Row> text) {
            Column line = col("value");
            Column bytes = line.cast(DataTypes.BinaryType);
            Column valid = is_valid_utf8(line);
            Column turkish = lit(false);
            for (byte letter : CodePages.TURKISH.getBytes(StandardCharsets.ISO_8859_1)) {
                turkish = turkish.or(functions.contains(bytes, lit(new byte[] {letter})));
            }
            Column quotes =
                    functions.octet_length(line).minus(functions.octet_length(functions.replace(line, lit("\""))));
            Row counts = text.agg(
                            count_if(functions.not(valid)),
                            count_if(valid.and(functions.octet_length(line).gt(functions.length(line)))),
                            count_if(functions.not(valid).and(turkish)),
                            count_if(functions.contains(bytes, lit(new byte[] {0}))),
                            count_if(quotes.mod(2).equalTo(1)))
                    .first();
            return new Lines(
                    counts.getLong(0) > 0,
                    counts.getLong(1) > 0,
                    counts.getLong(2) > 0,
                    counts.getLong(3) > 0,
                    counts.getLong(4) > 0);
        }

        String encoding(String path) {
            if (wide || (notUtf8 && accentedUtf8)) {
                throw new InputException(
                        Reason.AMBIGUOUS_DATA,
                        Place.ofFile(path),
                        wide ? "the file is UTF-16, or is no text" : "the text mixes UTF-8 with another encoding",
                        "Save it again as CSV UTF-8, or give `encoding`");
            }
            return notUtf8 ? CodePages.of(turkish).name() : StandardCharsets.UTF_8.name();
        }
    }
}
