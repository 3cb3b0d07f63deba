package io.ratesmith.report;

import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.results.Reconciliation;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Records as the cells of a table for people to read. A column without values is left out.
 *
 * @param numeric for each column, whether it holds numbers
 */
@Internal
public record RecordCells(List<String> header, List<Boolean> numeric, List<List<String>> rows) {
    private static final int FIELD_DIGITS = 7;
    private static final int TABLE_DIGITS = 5;
    private static final int MOST_DECIMALS = 6;

    /** Lays records out. The fields of a nested record become columns too. */
    public static RecordCells of(List<Node> records) {
        List<Map<List<String>, Node>> flat =
                records.stream().map(RecordCells::flatten).toList();
        List<List<String>> keys = flat.stream()
                .flatMap(record -> record.keySet().stream())
                .distinct()
                .filter(key -> flat.stream()
                        .anyMatch(record ->
                                record.getOrDefault(key, Node.nothing()).shape() != Node.Shape.NOTHING))
                .toList();
        List<List<Node>> columns = keys.stream()
                .map(key -> flat.stream()
                        .map(record -> record.getOrDefault(key, Node.nothing()))
                        .toList())
                .toList();
        List<Function<Node, String>> formats = IntStream.range(0, keys.size())
                .mapToObj(column -> format(keys.get(column).get(0), columns.get(column)))
                .toList();
        return new RecordCells(
                keys.stream()
                        .map(key -> Words.printable(
                                key.size() > 1 ? key.get(1) : key.get(0).replace('_', ' ')))
                        .toList(),
                columns.stream()
                        .map(values -> values.stream().anyMatch(value -> value.shape() == Node.Shape.NUMBER))
                        .toList(),
                IntStream.range(0, flat.size())
                        .mapToObj(row -> IntStream.range(0, keys.size())
                                .mapToObj(column -> formats.get(column)
                                        .apply(columns.get(column).get(row)))
                                .toList())
                        .toList());
    }

    /** A reconciliation with all its digits, so that the lines add up as they are printed. */
    public static RecordCells of(Reconciliation reconciliation) {
        List<Function<Reconciliation.Line, BigDecimal>> figures = List.of(
                line -> BigDecimal.valueOf(line.policies()),
                Reconciliation.Line::exposure,
                Reconciliation.Line::claims,
                Reconciliation.Line::cost);
        List<List<String>> rows = new ArrayList<>();
        reconciliation.lines().forEach(line -> rows.add(new ArrayList<>(List.of(Words.printable(line.reason())))));
        for (Function<Reconciliation.Line, BigDecimal> figure : figures) {
            List<BigDecimal> column =
                    reconciliation.lines().stream().map(figure).toList();
            int decimals = column.stream()
                    .mapToInt(value -> Math.max(0, value.stripTrailingZeros().scale()))
                    .max()
                    .orElse(0);
            for (int row = 0; row < column.size(); row++) {
                BigDecimal value = column.get(row);
                rows.get(row)
                        .add(
                                value.signum() == 0
                                        ? ""
                                        : Numerals.grouped(
                                                value.setScale(decimals == 1 ? 2 : decimals, RoundingMode.UNNECESSARY)
                                                        .toPlainString()));
            }
        }
        return new RecordCells(
                List.of("", "policies", "exposure", "claims", "cost"), List.of(false, true, true, true, true), rows);
    }

    private static Map<List<String>, Node> flatten(Node record) {
        Map<List<String>, Node> flat = new LinkedHashMap<>();
        record.asFields().forEach((key, value) -> {
            if (value.shape() == Node.Shape.FIELDS) {
                value.asFields().forEach((inner, field) -> flat.put(List.of(key, inner), field));
            } else {
                flat.put(List.of(key), value);
            }
        });
        return flat;
    }

    private static Function<Node, String> format(String key, List<Node> values) {
        DoubleFunction<String> ofNumber = key.endsWith("p_value")
                ? p -> p < 1e-4 ? "<0.0001" : fixed(p, 4)
                : aligned(values.stream()
                        .filter(value -> value.shape() == Node.Shape.NUMBER)
                        .mapToDouble(Node::asNumber)
                        .toArray());
        return value -> value.shape() == Node.Shape.NUMBER ? ofNumber.apply(value.asNumber()) : text(value);
    }

    // One number of decimals for the column, set by its typical size, so that the points line up.
    static DoubleFunction<String> aligned(double[] values) {
        double[] sizes = Arrays.stream(values)
                .filter(value -> Double.isFinite(value) && value != 0)
                .map(Math::abs)
                .sorted()
                .toArray();
        boolean whole = Arrays.stream(sizes).allMatch(size -> size == Math.rint(size));
        double magnitude = whole ? TABLE_DIGITS : Math.floor(Math.log10(sizes[sizes.length / 2]));
        int decimals = magnitude < -2 ? MOST_DECIMALS : (int) Math.max(0, TABLE_DIGITS - 1 - Math.max(0, magnitude));
        Range legible = Range.closed(whole ? 0 : Math.pow(10, 1 - decimals), 1e13);
        return number -> number != 0 && !legible.contains(Math.abs(number))
                ? Numerals.rounded(number, 2)
                : fixed(number, decimals);
    }

    private static String fixed(double number, int decimals) {
        return Numerals.grouped(BigDecimal.valueOf(number)
                .setScale(decimals, RoundingMode.HALF_UP)
                .toPlainString());
    }

    /** One value on its own. */
    public static String text(Node value) {
        return switch (value.shape()) {
            case NOTHING -> "";
            case NUMBER -> Numerals.grouped(Numerals.rounded(value.asNumber(), FIELD_DIGITS));
            case FLAG -> value.asFlag() ? "yes" : "no";
            case LIST -> value.asList().stream().map(RecordCells::text).collect(Collectors.joining("; "));
            case TEXT, FIELDS -> Words.printable(value.toString());
        };
    }
}
