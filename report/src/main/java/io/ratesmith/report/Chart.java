package io.ratesmith.report;

import io.ratesmith.Node;
import io.ratesmith.internal.text.Words;
import io.ratesmith.report.internal.Page;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One chart: series over levels or over numbers, with optional exposure bars behind them. */
final class Chart {
    private static final int MANY_LEVELS = 14;
    private static final int DIGITS = 6;

    private final String caption;
    private final Node.Builder fields = Node.builder();
    private final List<Node> series = new ArrayList<>();
    private boolean wide;

    Chart(String caption, String xTitle, String yTitle) {
        this.caption = caption;
        fields.put("xTitle", xTitle).put("yTitle", yTitle);
    }

    /** One figure of each line. */
    static <T> double[] column(List<T> lines, ToDoubleFunction<T> figure) {
        return lines.stream().mapToDouble(figure).toArray();
    }

    static double[] numbers(List<Double> values) {
        return column(values, Double::doubleValue);
    }

    /** With the levels of a one-way table along it, and their exposure as bars. */
    <T> Chart over(List<T> lines, Function<T, String> level, ToDoubleFunction<T> exposure, String volumeName) {
        return levels(lines.stream().map(level).toList()).bars(volumeName, new double[0], column(lines, exposure));
    }

    /** The same for lines of a rate table, which may have no volume. */
    <T> Chart overAnyVolume(List<T> lines, Function<T, String> level, ToDoubleFunction<T> volume) {
        return lines.stream().mapToDouble(volume).allMatch(Double::isFinite)
                ? over(lines, level, volume, "volume")
                : levels(lines.stream().map(level).toList());
    }

    /** In place of series: a bar for each step, which starts where the last one ended, or for a total at 0. */
    Chart waterfall(List<String> steps, double[] amounts, List<Boolean> isTotal) {
        wide = true;
        return set(
                "waterfall",
                Node.builder()
                        .put("steps", Node.texts(steps))
                        .put("amounts", amounts)
                        .put("isTotal", Node.list(isTotal.stream().map(Node::of).toList()))
                        .build());
    }

    Chart levels(List<String> labels) {
        wide = labels.size() > 2 * MANY_LEVELS;
        return set("levels", Node.texts(labels));
    }

    Chart bars(String name, double[] x, double[] heights) {
        return set(
                "bars",
                Node.builder().put("name", name).put("x", x).put("y", heights).build());
    }

    /** Bars from one number to another, on the scale of the series. */
    Chart histogram(double[] from, double[] to, double[] heights) {
        return set(
                "histogram",
                Node.builder().put("from", from).put("to", to).put("y", heights).build());
    }

    /** A box plot at each level: its lower whisker, three quartiles and upper whisker. */
    Chart boxes(List<double[]> boxes) {
        return set("boxes", Node.list(boxes.stream().map(Node::of).toList()));
    }

    /** Across the whole page. */
    Chart wide() {
        wide = true;
        return this;
    }

    /** {@code style} is line, points, both or dashes. Over levels, x is empty. */
    Chart add(String name, String style, double[] x, double[] y) {
        return add(name, style, x, y, new double[0], new double[0]);
    }

    /** A series with intervals: a band around a line, or whiskers on points. */
    Chart add(String name, String style, double[] x, double[] y, double[] lower, double[] upper) {
        series.add(Node.builder()
                .put("name", name)
                .put("style", style)
                .put("x", x)
                .put("y", y)
                .put("lower", lower)
                .put("upper", upper)
                .build());
        return this;
    }

    Chart add(String name, String style, double[] y) {
        return add(name, style, new double[0], y);
    }

    /** Turns on logX, logY, diagonal, percentX or percentY. */
    Chart with(String... switches) {
        Stream.of(switches).forEach(name -> fields.put(name, true));
        return this;
    }

    Chart set(String key, Node value) {
        fields.put(key, value);
        return this;
    }

    Page.Figure figure() {
        return new Page.Figure(
                caption, json(fields.put("series", Node.list(series)).build()), wide);
    }

    private static String json(Node node) {
        return switch (node.shape()) {
            case NOTHING, FLAG -> node.toString();
            case NUMBER ->
                BigDecimal.valueOf(node.asNumber())
                        .round(new MathContext(DIGITS))
                        .stripTrailingZeros()
                        .toString();
            case TEXT -> quoted(node.asText());
            case LIST -> node.asList().stream().map(Chart::json).collect(Collectors.joining(",", "[", "]"));
            case FIELDS ->
                node.asFields().entrySet().stream()
                        .map(field -> quoted(field.getKey()) + ":" + json(field.getValue()))
                        .collect(Collectors.joining(",", "{", "}"));
        };
    }

    private static String quoted(String text) {
        return '"' + Words.printable(text).replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }
}
