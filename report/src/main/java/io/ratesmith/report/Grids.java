package io.ratesmith.report;

import io.ratesmith.Node;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.report.internal.Page;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** Turns results into the report's tables. */
final class Grids {
    static final int MOST_ROWS = 120;

    private Grids() {}

    /** Records under a header; with keys, just those columns. */
    static Page.Grid of(String caption, List<Node> records, String... keys) {
        List<Node> shown = records.stream()
                .limit(MOST_ROWS)
                .map(record -> keys.length == 0 ? record : record.pick(keys))
                .toList();
        RecordCells cells = RecordCells.of(shown);
        return new Page.Grid(caption(caption, records.size()), cells.header(), cells.numeric(), cells.rows());
    }

    /** A caption that says so if its table is cut short. */
    static String caption(String caption, int rows) {
        return rows > MOST_ROWS ? caption + " (the first " + MOST_ROWS + " of " + Numerals.amount(rows) + ")" : caption;
    }

    /** Typed results under a header. */
    static Page.Grid ofResults(String caption, List<? extends Record> results) {
        return of(caption, Results.saveAll(results));
    }

    /** A node's plain fields, a line for each. */
    static Page.Grid fields(String caption, Node node) {
        List<List<String>> rows = new ArrayList<>();
        collect("", node, rows);
        return new Page.Grid(caption, List.of(), List.of(false, false), rows);
    }

    private static void collect(String prefix, Node node, List<List<String>> rows) {
        node.asFields().forEach((key, value) -> {
            if (value.shape() == Node.Shape.FIELDS) {
                collect(prefix + key.replace('_', ' ') + ": ", value, rows);
            } else if (isRecords(value)) {
                for (int i = 0; i < value.asList().size(); i++) {
                    collect(
                            prefix + key.replace('_', ' ') + " " + (i + 1) + ": ",
                            value.asList().get(i),
                            rows);
                }
            } else if (!RecordCells.text(value).isEmpty()) {
                rows.add(List.of(prefix + key.replace('_', ' '), RecordCells.text(value)));
            }
        });
    }

    private static boolean isRecords(Node value) {
        return value.shape() == Node.Shape.LIST
                && value.asList().stream().allMatch(item -> item.shape() == Node.Shape.FIELDS);
    }

    /** A percentage with its sign. */
    static String change(double share) {
        return (share > 0 && Double.isFinite(share) ? "+" : "") + percent(share);
    }

    static String percent(double share) {
        return !Double.isFinite(share) ? "" : BigDecimal.valueOf(100 * share).setScale(1, RoundingMode.HALF_UP) + "%";
    }

    static String number(double value) {
        if (Math.abs(value) >= 0.01 && Math.abs(value) < 1) {
            return BigDecimal.valueOf(value).setScale(3, RoundingMode.HALF_UP).toString();
        }
        return Double.isFinite(value) ? Numerals.grouped(Numerals.rounded(value, 4)) : "";
    }
}
