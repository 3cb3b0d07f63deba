package io.ratesmith.internal;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.design.Input;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Which columns held numbers, dates or flags in a fit. All three count as numbers, so without this a date would be
 * taken for an age, or 20210101 for a day.
 */
public record ColumnKinds(Map<String, Column.Kind> byName) {
    public static final ColumnKinds NONE = new ColumnKinds(Map.of());

    /** Of the columns that terms compute with. A plain factor matches its levels by their spelling instead. */
    public static ColumnKinds of(List<Term> terms, SplitTable rows) {
        List<String> names = terms.stream()
                .flatMap(term -> term.inputs().stream())
                .filter(input -> input instanceof Input.Numeric || !(input.expression() instanceof Expression.Name))
                .flatMap(input -> input.expression().columns().stream())
                .distinct()
                .toList();
        return names.isEmpty() ? NONE : rows.parts().reduce(table -> of(names, table), (first, second) -> first);
    }

    private static ColumnKinds of(List<String> names, Table table) {
        Map<String, Column.Kind> kinds = new LinkedHashMap<>();
        names.stream()
                .filter(table::has)
                .forEach(name -> kinds.put(name, plain(table.column(name).kind())));
        kinds.values().removeIf(kind -> kind == Column.Kind.TEXT);
        return new ColumnKinds(kinds);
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
                        table.place(rows, column.name()),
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

    public Node save() {
        Node.Builder saved = Node.builder();
        byName.forEach((name, kind) -> saved.put(name, word(kind)));
        return saved.build();
    }

    public static ColumnKinds load(Node saved) {
        Map<String, Column.Kind> kinds = new LinkedHashMap<>();
        saved.asFields()
                .forEach((name, kind) ->
                        kinds.put(name, Column.Kind.valueOf(kind.asText().toUpperCase(Locale.ROOT))));
        return new ColumnKinds(kinds);
    }
}
