package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.report.RecordCells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Lays any result out as aligned text: plain fields as labelled lines, and lists of records as tables. */
final class TextLayout {
    private static final int MOST_ROWS = 300;
    private static final int LINE_WIDTH = 110;
    // Warnings go to standard error, and traces and curves are for drawing.
    private static final Set<String> NOT_SHOWN = Set.of("warnings", "diagnostics", "traces", "curves", "path");

    private TextLayout() {}

    static String of(Node result) {
        List<List<String>> fields = new ArrayList<>();
        List<String> sections = new ArrayList<>();
        collect("", result, fields, sections);
        if (!fields.isEmpty()) {
            sections.add(0, align(fields, List.of(false, false)));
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
            } else if (isRecords(value) && value.asList().stream().allMatch(TextLayout::isNamedTable)) {
                value.asList()
                        .forEach(one -> sections.add("by " + RecordCells.text(one.get("name")) + "\n"
                                + records(one.get("levels").asList())));
            } else if (isRecords(value)) {
                sections.add(label + "\n" + records(value.asList()));
            } else if (!RecordCells.text(value).isEmpty()) {
                fields.add(List.of(label, RecordCells.text(value)));
            }
        });
    }

    private static boolean isRecords(Node value) {
        return value.shape() == Node.Shape.LIST
                && !value.asList().isEmpty()
                && value.asList().get(0).shape() == Node.Shape.FIELDS;
    }

    private static boolean isNamedTable(Node record) {
        return record.asFields().keySet().equals(Set.of("name", "levels")) && isRecords(record.get("levels"));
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

    /** Records under a header. */
    static String table(List<Node> records) {
        return table(RecordCells.of(records));
    }

    static String table(RecordCells cells) {
        return align(
                Stream.concat(Stream.of(cells.header()), cells.rows().stream()).toList(), cells.numeric());
    }

    /** Sentences under a heading, each wrapped to the screen. Without any, there is no heading. */
    static String bullets(String heading, List<String> items) {
        StringBuilder text = new StringBuilder(items.isEmpty() ? "" : "\n" + heading + "\n");
        for (String item : items) {
            text.append("  - ")
                    .append(String.join("\n    ", Words.wrapped(item, LINE_WIDTH)))
                    .append('\n');
        }
        return text.toString();
    }

    static String align(List<List<String>> lines, List<Boolean> toRight) {
        int[] widths = new int[toRight.size()];
        lines.forEach(line -> Arrays.setAll(
                widths, column -> Math.max(widths[column], line.get(column).length())));
        StringBuilder text = new StringBuilder();
        for (List<String> line : lines) {
            StringBuilder row = new StringBuilder();
            for (int column = 0; column < widths.length; column++) {
                String padding = " ".repeat(widths[column] - line.get(column).length());
                row.append("  ").append(toRight.get(column) ? padding + line.get(column) : line.get(column) + padding);
            }
            text.append(row.toString().stripTrailing()).append('\n');
        }
        return text.toString();
    }
}
