package io.ratesmith.model;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Named columns of results, with a value for each scored row, and the warnings that scoring raised. */
public final class Predictions {
    /** The column of a model's predictions. */
    public static final String PREDICTION = "prediction";

    /** The column of their standard errors. */
    public static final String STD_ERROR = "std_error";

    private final Map<String, double[]> columns;
    private final List<Diagnostic> warnings;

    private Predictions(Map<String, double[]> columns, List<Diagnostic> warnings) {
        this.columns = columns;
        this.warnings = List.copyOf(warnings);
    }

    /** Predictions with one column. The array is handed over, not copied. */
    public static Predictions of(String name, double[] values, List<String> warnings) {
        return new Predictions(
                Map.of(name, values), warnings.stream().map(Diagnostic::ofText).toList());
    }

    /** Predictions with one column, and the warnings that scoring has collected. */
    public static Predictions of(String name, double[] values, Notices notices) {
        return new Predictions(Map.of(name, values), notices.diagnostics());
    }

    /** These predictions with one more column. The array is handed over, not copied. */
    public Predictions with(String name, double[] values) {
        Map<String, double[]> more = new LinkedHashMap<>(columns);
        more.put(name, values);
        return new Predictions(more, warnings);
    }

    /** The results of some rows, in the given order. */
    @Internal
    public Predictions select(int... rows) {
        Map<String, double[]> selected = new LinkedHashMap<>();
        columns.forEach((name, values) -> selected.put(name, Vectors.select(values, rows)));
        return new Predictions(selected, warnings);
    }

    /** Each row as a record. */
    @Internal
    public List<Node> records() {
        return IntStream.range(0, values().length)
                .mapToObj(row -> {
                    Node.Builder record = Node.builder();
                    columns.forEach((name, values) -> record.put(name, values[row]));
                    return record.build();
                })
                .toList();
    }

    /** The names of the columns, in order. */
    public List<String> names() {
        return List.copyOf(columns.keySet());
    }

    /** A copy of one column. */
    public double[] column(String name) {
        double[] values = columns.get(name);
        if (values == null) {
            throw new InputException(
                    Reason.UNKNOWN_NAME, "there is no result " + Words.quoted(name), Words.choices(name, names()));
        }
        return values.clone();
    }

    /** A copy of the first column: a model's {@code prediction}, or a tariff's {@code pure_premium}. */
    public double[] values() {
        return column(names().get(0));
    }

    /** What the user should know about these predictions. */
    public List<String> warnings() {
        return Diagnostic.messages(warnings);
    }

    /** The same with their reasons and places. */
    public List<Diagnostic> diagnostics() {
        return warnings;
    }
}
