package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.TextArguments;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.table.Column;
import io.ratesmith.table.Comparing;
import io.ratesmith.table.Table;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * What a fit saw of the columns that its terms read. The maps go by the formula's spelling of a name.
 *
 * @param byName which columns held numbers, dates or flags, of those that terms compute with. All three count as
 *     numbers, so without this a date would be taken for an age, or 20210101 for a day. A plain factor matches its
 *     levels by their spelling instead
 * @param seen every column that the terms read; empty for a model from a file of format 1
 * @param compared the columns that terms compare with text or with each other
 */
@Internal
public record ColumnKinds(Map<String, Column.Kind> byName, Map<String, Seen> seen, Map<String, Comparing> compared) {
    public static final ColumnKinds NONE = new ColumnKinds(Map.of(), Map.of(), Map.of());

    /** A column with more spellings than this is a measure, and a list of them would only swell the model's file. */
    private static final int MOST_SPELLINGS = 1000;

    /**
     * A column of the fitted data.
     *
     * @param header its name there, which a formula may write in another case, and a database may not
     * @param lowest its least number; NaN if it has none, or if no term computes with it
     * @param highest likewise its greatest
     * @param keepsSpelling whether a term computes with it, and its cells were codes, so that 1.10 was not "1.1"
     * @param codes the texts that terms compare it with, and that only their own spelling matches
     * @param spellings the level of each cell that a reader respelled, such as 0.5 for 50%, if terms need its levels
     */
    public record Seen(
            String header,
            double lowest,
            double highest,
            boolean keepsSpelling,
            Set<String> codes,
            Map<String, String> spellings) {
        private static Seen of(Column column, boolean computed, Set<String> codes, Map<String, String> spellings) {
            Seen seen = new Seen(
                    column.name(), Double.NaN, Double.NaN, computed && column.keepsSpelling(), codes, spellings);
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
            return lowest <= highest
                    ? new Seen(column.name(), lowest, highest, seen.keepsSpelling, codes, spellings)
                    : seen;
        }

        /** Whether the least and the greatest number are known. */
        public boolean hasRange() {
            return !Double.isNaN(lowest);
        }

        /** This and what was seen of the same column in other rows. */
        public Seen and(Seen other) {
            Seen first = hasRange() ? this : other;
            Seen second = other.hasRange() ? other : this;
            Set<String> allCodes = new TreeSet<>(codes);
            allCodes.addAll(other.codes);
            Map<String, String> allSpellings = new TreeMap<>(spellings);
            allSpellings.putAll(other.spellings);
            return new Seen(
                    header,
                    Math.min(first.lowest, second.lowest),
                    Math.max(first.highest, second.highest),
                    keepsSpelling || other.keepsSpelling,
                    allCodes,
                    allSpellings);
        }
    }

    /** Of the columns that these terms read. */
    public static ColumnKinds of(List<Term> terms, PartitionedTable rows) {
        return ofInputs(inputsOf(terms), rows);
    }

    /** Of the columns that a derived column is computed from. */
    public static ColumnKinds of(Expression definition, Table rows) {
        return ofInputs(inputsOf(definition), PartitionedTable.of(rows));
    }

    private static List<Input> inputsOf(List<Term> terms) {
        return terms.stream().flatMap(term -> term.inputs().stream()).toList();
    }

    private static List<Input> inputsOf(Expression definition) {
        return List.of(new Input.Numeric(definition, Range.ALL));
    }

    private static ColumnKinds ofInputs(List<Input> inputs, PartitionedTable rows) {
        Map<String, Boolean> computed = new LinkedHashMap<>();
        Comparisons comparisons = new Comparisons(inputs);
        Map<String, Set<String>> texts = comparisons.texts();
        Set<String> readAsLevels = new HashSet<>(texts.keySet());
        for (Input input : inputs) {
            boolean computes = input instanceof Input.Numeric || !(input.expression() instanceof Expression.Name);
            Set<String> notOnlyText = TextArguments.otherColumns(input.expression());
            for (String name : input.expression().columns()) {
                computed.merge(name, computes && notOnlyText.contains(name), Boolean::logicalOr);
                if (!computes) {
                    readAsLevels.add(name);
                }
            }
        }
        if (computed.isEmpty()) {
            return NONE;
        }
        return rows.parts()
                .reduce(table -> of(computed, readAsLevels, texts, table), ColumnKinds::and)
                .with(comparisons);
    }

    private static ColumnKinds of(
            Map<String, Boolean> computed, Set<String> readAsLevels, Map<String, Set<String>> texts, Table table) {
        Map<String, Column.Kind> kinds = new LinkedHashMap<>();
        Map<String, Seen> seen = new LinkedHashMap<>();
        computed.forEach((name, computes) -> {
            if (table.has(name)) {
                Column column = table.column(name);
                if (computes && column.kind() != Column.Kind.TEXT) {
                    kinds.put(name, plain(column.kind()));
                }
                Set<String> comparedWith = texts.getOrDefault(name, Set.of());
                Comparisons.requireClear(table, column, comparedWith);
                Map<String, String> spellings = readAsLevels.contains(name) ? spellings(column) : Map.of();
                seen.put(name, Seen.of(column, computes, Comparisons.codes(column, comparedWith), spellings));
            }
        });
        return new ColumnKinds(kinds, seen, Map.of());
    }

    private static Map<String, String> spellings(Column column) {
        Map<String, String> levels = new TreeMap<>();
        for (int entry = 0; entry < column.entryCount() && levels.size() <= MOST_SPELLINGS; entry++) {
            if (column.isEntryRespelled(entry)) {
                levels.put(column.entryOriginal(entry), column.entryLevel(entry));
            }
        }
        return levels.size() > MOST_SPELLINGS ? Map.of() : levels;
    }

    private ColumnKinds with(Comparisons comparisons) {
        Map<String, Comparing> settled = new LinkedHashMap<>();
        comparisons.texts().forEach((name, texts) -> {
            Seen column = seen.get(name);
            Column.Kind kind = byName.getOrDefault(name, Column.Kind.TEXT);
            settled.put(
                    name,
                    column == null
                            ? comparisons.ofFormat1(name, kind)
                            : new Comparing(texts, column.codes(), Set.of(), kind, column.keepsSpelling()));
        });
        for (String name : comparisons.chosen()) {
            Seen column = seen.get(name);
            if (column != null) {
                Column.Kind kind = byName.getOrDefault(name, Column.Kind.TEXT);
                settled.putIfAbsent(name, new Comparing(Set.of(), Set.of(), Set.of(), kind, column.keepsSpelling()));
            }
        }
        return new ColumnKinds(byName, seen, settled);
    }

    // The parts of a table agree on the kinds, and differ in their ranges.
    private ColumnKinds and(ColumnKinds other) {
        Map<String, Seen> both = new LinkedHashMap<>(seen);
        other.seen.forEach((name, column) -> both.merge(name, column, Seen::and));
        return new ColumnKinds(byName, both, compared);
    }

    private static Column.Kind plain(Column.Kind kind) {
        return kind == Column.Kind.CODE ? Column.Kind.NUMBER : kind;
    }

    /** The same without some columns. */
    public ColumnKinds without(Predicate<String> isLeftOut) {
        ColumnKinds rest =
                new ColumnKinds(new LinkedHashMap<>(byName), new LinkedHashMap<>(seen), new LinkedHashMap<>(compared));
        List.of(rest.byName, rest.seen, rest.compared)
                .forEach(byColumn -> byColumn.keySet().removeIf(isLeftOut));
        return rest;
    }

    /** A table on which the terms' expressions mean what they meant in the fit. */
    public Table asFitted(Table table) {
        return compared.isEmpty() ? table : table.comparedAs(compared);
    }

    /** The same, after the refusals of {@link #check} and the warnings about cells that are compared with text. */
    public Table checked(Table table, Notices notices) {
        check(table);
        Table fitted = asFitted(table);
        compared.forEach((name, comparing) -> {
            if (fitted.has(name)) {
                Comparisons.requireSpellings(fitted, fitted.column(name), comparing.texts());
                Comparisons.reportGuesses(fitted, fitted.column(name), comparing.texts(), seen.isEmpty(), notices);
                Comparisons.reportLeadingZeros(fitted, fitted.column(name), comparing.texts(), notices);
            }
        });
        return fitted;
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
            if (!column.codes().isEmpty()) {
                record.put("codes", Node.texts(List.copyOf(column.codes())));
            }
            if (!column.spellings().isEmpty()) {
                Node.Builder spellings = Node.builder();
                column.spellings().forEach(spellings::put);
                record.put("spellings", spellings.build());
            }
            saved.put(name, record.build());
        });
        return saved.build();
    }

    /** Reads what {@link #save} wrote for these terms. */
    public static ColumnKinds load(Node saved, List<Term> terms) {
        return read(saved, inputsOf(terms));
    }

    /** The same for a derived column. */
    public static ColumnKinds load(Node saved, Expression definition) {
        return read(saved, inputsOf(definition));
    }

    private static ColumnKinds read(Node saved, List<Input> inputs) {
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
            Set<String> codes =
                    new TreeSet<>(column.find("codes").map(Node::asTexts).orElse(List.of()));
            Map<String, String> spellings = new TreeMap<>();
            column.find("spellings")
                    .map(Node::asFields)
                    .orElse(Map.of())
                    .forEach((original, level) -> spellings.put(original, level.asText()));
            seen.put(
                    name, new Seen(column.get("header").asText(), range[0], range[1], keepsSpelling, codes, spellings));
        });
        return new ColumnKinds(kinds, seen, Map.of()).with(new Comparisons(inputs));
    }

    private static Column.Kind kindOf(Node word) {
        return Column.Kind.valueOf(word.asText().toUpperCase(Locale.ROOT));
    }
}
