package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.internal.Numerals;
import io.ratesmith.internal.Words;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Lays any result out as aligned text: plain fields as labelled lines, and lists of records as tables. */
final class TextLayout {
    private static final int FIELD_DIGITS = 7;
    private static final int TABLE_DIGITS = 5;
    private static final int MOST_ROWS = 300;
    private static final int MOST_DECIMALS = 6;
    // Warnings go to standard error, and traces are for drawing.
    private static final Set<String> NOT_SHOWN = Set.of("warnings", "traces");

    private TextLayout() {}

    static String of(Node result) {
        List<List<String>> fields = new ArrayList<>();
        List<String> sections = new ArrayList<>();
        collect("", result, fields, sections);
        if (!fields.isEmpty()) {
            sections.add(0, align(fields, new boolean[2]));
        }
        return String.join("\n", sections);
    }

    private static void collect(String prefix, Node node, List<List<String>> fields, List<String> sections) {
        node.asFields().forEach((key, value) -> {
            String label = prefix + key.replace('_', ' ');
            if (NOT_SHOWN.contains(key)) {
                return;
            }
            if (value.shape() == Node.Shape.FIELDS) {
                collect(label + ": ", value, fields, sections);
            } else if (isRecords(value)) {
                sections.add(label + "\n" + records(value.asList()));
            } else if (!cell(value).isEmpty()) {
                fields.add(List.of(label, cell(value)));
            }
        });
    }

    private static boolean isRecords(Node value) {
        return value.shape() == Node.Shape.LIST
                && !value.asList().isEmpty()
                && value.asList().get(0).shape() == Node.Shape.FIELDS;
    }

    // Records that hold tables of their own are laid out one after the other.
    private static String records(List<Node> records) {
        if (records.get(0).asFields().values().stream().anyMatch(TextLayout::isRecords)) {
            return records.stream().map(TextLayout::of).collect(Collectors.joining("\n"));
        }
        if (records.size() > MOST_ROWS) {
            return table(records.subList(0, MOST_ROWS)) + "  (" + Numerals.amount(records.size() - MOST_ROWS)
                    + " more; --json has them all)\n";
        }
        return table(records);
    }

    /** Records with the same keys, under a header. A column without values is left out. */
    static String table(List<Node> records) {
        List<Node> flat = records.stream().map(TextLayout::flatten).toList();
        List<String> order = flat.stream()
                .flatMap(record -> record.asFields().keySet().stream())
                .distinct()
                .toList();
        List<String> keys = flat.stream()
                .flatMap(record -> record.asFields().keySet().stream()
                        .filter(key -> record.find(key).isPresent()))
                .distinct()
                .sorted(Comparator.comparingInt(order::indexOf))
                .toList();
        List<List<String>> lines = new ArrayList<>();
        IntStream.rangeClosed(0, flat.size()).forEach(line -> lines.add(new ArrayList<>()));
        boolean[] numeric = new boolean[keys.size()];
        for (int column = 0; column < keys.size(); column++) {
            String key = keys.get(column);
            List<Node> values = flat.stream()
                    .map(record -> record.find(key).orElse(Node.nothing()))
                    .toList();
            numeric[column] = values.stream().anyMatch(value -> value.shape() == Node.Shape.NUMBER);
            DoubleFunction<String> format = formatFor(key, values);
            lines.get(0).add(Words.printable(key.replace('_', ' ')));
            for (int row = 0; row < values.size(); row++) {
                Node value = values.get(row);
                lines.get(row + 1)
                        .add(value.shape() == Node.Shape.NUMBER ? format.apply(value.asNumber()) : cell(value));
            }
        }
        return align(lines, numeric);
    }

    private static Node flatten(Node record) {
        Node.Builder flat = Node.builder();
        record.asFields().forEach((key, value) -> {
            if (value.shape() == Node.Shape.FIELDS) {
                flat.putAll(value);
            } else {
                flat.put(key, value);
            }
        });
        return flat.build();
    }

    // One number of decimals for the column, set by its typical size, so that the points line up.
    private static DoubleFunction<String> formatFor(String key, List<Node> values) {
        if (key.endsWith("p_value")) {
            return p -> p < 1e-4 ? "<0.0001" : fixed(p, 4);
        }
        double[] sizes = values.stream()
                .filter(value -> value.shape() == Node.Shape.NUMBER && value.asNumber() != 0)
                .mapToDouble(value -> Math.abs(value.asNumber()))
                .sorted()
                .toArray();
        boolean whole = Arrays.stream(sizes).allMatch(size -> size == Math.rint(size));
        int decimals = whole
                ? 0
                : (int) Math.max(
                        0,
                        Math.min(
                                MOST_DECIMALS,
                                TABLE_DIGITS - 1 - Math.max(-1, Math.floor(Math.log10(sizes[sizes.length / 2])))));
        Range legible = Range.closed(whole ? 0 : Math.pow(10, 1 - decimals), 1e13);
        return number -> number != 0 && !legible.contains(Math.abs(number))
                ? Numerals.rounded(number, 3)
                : fixed(number, decimals);
    }

    private static String fixed(double number, int decimals) {
        return Numerals.grouped(BigDecimal.valueOf(number)
                .setScale(decimals, RoundingMode.HALF_UP)
                .toPlainString());
    }

    private static String cell(Node value) {
        return switch (value.shape()) {
            case NOTHING -> "";
            case NUMBER -> Numerals.grouped(Numerals.rounded(value.asNumber(), FIELD_DIGITS));
            case FLAG -> value.asFlag() ? "yes" : "no";
            case LIST -> value.asList().stream().map(TextLayout::cell).collect(Collectors.joining(", "));
            case TEXT, FIELDS -> Words.printable(value.toString());
        };
    }

    private static String align(List<List<String>> lines, boolean[] toRight) {
        int[] widths = new int[toRight.length];
        lines.forEach(line -> Arrays.setAll(
                widths, column -> Math.max(widths[column], line.get(column).length())));
        StringBuilder text = new StringBuilder();
        for (List<String> line : lines) {
            StringBuilder row = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - line.get(column).length());
                row.append("  ").append(toRight[column] ? padding + line.get(column) : line.get(column) + padding);
            }
            text.append(row.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
