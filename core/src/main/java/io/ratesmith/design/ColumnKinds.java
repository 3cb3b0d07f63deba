package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * What a fit saw of the columns that its terms read. Both maps go by the formula's spelling of a name.
 *
 * @param byName which columns held numbers, dates or flags, of those that terms compute with. All three count as
 *     numbers, so without this a date would be taken for an age, or 20210101 for a day. A plain factor matches its
 *     levels by their spelling instead
 * @param seen every column that the terms read; empty for a model from a file of format 1
 */
@Internal
public record ColumnKinds(Map<String, Column.Kind> byName, Map<String, Seen> seen) {
    public static final ColumnKinds NONE = new ColumnKinds(Map.of(), Map.of());

    /**
     * A column of the fitted data.
     *
     * @param header its name there, which a formula may write in another case, and a database may not
     * @param lowest its least number; NaN if it has none, or if no term computes with it
     * @param highest likewise its greatest
     * @param keepsSpelling whether a term computes with it, and its cells were codes, so that 1.10 was not "1.1"
     */
    public record Seen(String header, double lowest, double highest, boolean keepsSpelling) {
        private static Seen of(Column column, boolean computed) {
            Seen seen = new Seen(column.name(), Double.NaN, Double.NaN, computed && column.keepsSpelling());
            if (!computed || column.kind() == Column.Kind.TEXT) {
                return seen;
            }
            double lowest = Double.POSITIVE_INFINITY;
            double highest = Double.NEGATIVE_INFINITY;
            for (int entry = 0; entry < column.entryCount(); entry++) {
                double number = column.entryNumber(entry);
                if (Double.isFinite(number)) {
                    lowest = Math.min(lowest, number);
                    highest = Math.max(highest, number);
                }
            }
            return lowest <= highest ? new Seen(column.name(), lowest, highest, seen.keepsSpelling) : seen;
        }

        /** Whether the least and the greatest number are known. */
        public boolean hasRange() {
            return !Double.isNaN(lowest);
        }

        /** This and what was seen of the same column in other rows. */
        public Seen and(Seen other) {
            Seen first = hasRange() ? this : other;
            Seen second = other.hasRange() ? other : this;
            return new Seen(
                    header,
                    Math.min(first.lowest, second.lowest),
                    Math.max(first.highest, second.highest),
                    keepsSpelling || other.keepsSpelling);
        }
    }

    /** Of the columns that these terms read. */
    public static ColumnKinds of(List<Term> terms, PartitionedTable rows) {
        Map<String, Boolean> computed = new LinkedHashMap<>();
        for (Term term : terms) {
            for (Input input : term.inputs()) {
                boolean computes = input instanceof Input.Numeric || !(input.expression() instanceof Expression.Name);
                for (String name : input.expression().columns()) {
                    computed.merge(name, computes, Boolean::logicalOr);
                }
            }
        }
        return computed.isEmpty() ? NONE : rows.parts().reduce(table -> of(computed, table), ColumnKinds::and);
    }

    private static ColumnKinds of(Map<String, Boolean> computed, Table table) {
        Map<String, Column.Kind> kinds = new LinkedHashMap<>();
        Map<String, Seen> seen = new LinkedHashMap<>();
        computed.forEach((name, computes) -> {
            if (table.has(name)) {
                Column column = table.column(name);
                if (computes && column.kind() != Column.Kind.TEXT) {
                    kinds.put(name, plain(column.kind()));
                }
                seen.put(name, Seen.of(column, computes));
            }
        });
        return new ColumnKinds(kinds, seen);
    }

    // The parts of a table agree on the kinds, and differ in their ranges.
    private ColumnKinds and(ColumnKinds other) {
        Map<String, Seen> both = new LinkedHashMap<>(seen);
        other.seen.forEach((name, column) -> both.merge(name, column, Seen::and));
        return new ColumnKinds(byName, both);
    }

    private static Column.Kind plain(Column.Kind kind) {
        return kind == Column.Kind.CODE ? Column.Kind.NUMBER : kind;
    }

    /** Refuses a column that now holds another kind. */
    public void check(Table table) {
        byName.forEach((name, fitted) -> {
            Column column = table.column(name);
            int[] rows = plain(column.kind()) == fitted
                    ? new int[0]
                    : column.rowsWhere(entry -> !column.isEntryMissing(entry)
                            && plain(Column.ofTexts(name, List.of(column.entryText(entry)))
                                            .kind())
                                    != fitted);
            if (rows.length > 0) {
                throw new InputException(
                        Reason.BAD_CELL,
                        table.at(rows, column.name()),
                        Words.quoted(column.text(rows[0])) + " is not a " + word(fitted)
                                + ", as this column was in the fit",
                        "Write it like "
                                + Map.of("date", "2017-02-01", "flag", "TRUE").getOrDefault(word(fitted), "1234.5")
                                + ", or leave the cell empty if the value is unknown");
            }
        });
    }

    private static String word(Column.Kind kind) {
        return kind.name().toLowerCase(Locale.ROOT);
    }

    /** A record for each column; or the bare word of its kind, as in format 1, where no more is known. */
    public Node save() {
        Node.Builder saved = Node.builder();
        if (seen.isEmpty()) {
            byName.forEach((name, kind) -> saved.put(name, word(kind)));
        }
        seen.forEach((name, column) -> {
            Node.Builder record = Node.builder().put("header", column.header());
            Column.Kind kind = byName.get(name);
            if (kind != null) {
                record.put("kind", word(kind));
            }
            if (column.hasRange()) {
                record.put("range", new double[] {column.lowest(), column.highest()});
            }
            if (column.keepsSpelling()) {
                record.put("keeps_spelling", true);
            }
            saved.put(name, record.build());
        });
        return saved.build();
    }

    /** Reads what {@link #save} wrote. */
    public static ColumnKinds load(Node saved) {
        Map<String, Column.Kind> kinds = new LinkedHashMap<>();
        Map<String, Seen> seen = new LinkedHashMap<>();
        saved.asFields().forEach((name, column) -> {
            if (column.shape() != Node.Shape.FIELDS) {
                kinds.put(name, kindOf(column));
                return;
            }
            column.find("kind").ifPresent(kind -> kinds.put(name, kindOf(kind)));
            double[] range =
                    column.find("range").map(ends -> ends.asNumbers(2)).orElse(new double[] {Double.NaN, Double.NaN});
            boolean keepsSpelling =
                    column.find("keeps_spelling").map(Node::asFlag).orElse(false);
            seen.put(name, new Seen(column.get("header").asText(), range[0], range[1], keepsSpelling));
        });
        return new ColumnKinds(kinds, seen);
    }

    private static Column.Kind kindOf(Node word) {
        return Column.Kind.valueOf(word.asText().toUpperCase(Locale.ROOT));
    }
}
