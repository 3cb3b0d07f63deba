package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.ColumnKinds;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Locale;

/**
 * A column that is computed from others.
 *
 * @param kind what it held in the study
 * @param kinds what its sources held in the study, so that a date is never taken for a number when a policy is priced
 * @param place where the study defines it, for messages
 */
@Internal
public record DerivedColumn(String name, Expression definition, Column.Kind kind, ColumnKinds kinds, String place) {
    static DerivedColumn parse(String name, String definition, String place) {
        return new DerivedColumn(
                name,
                Faults.within(place, () -> Expression.parse(definition)),
                Column.Kind.TEXT,
                ColumnKinds.NONE,
                place);
    }

    /** A column that has one cell in every row. */
    static DerivedColumn constant(String name, String cell) {
        Column.Kind kind = Column.ofTexts(name, List.of(cell)).kind();
        Expression text = new Expression.Text(cell);
        Expression definition = kind == Column.Kind.DATE ? Expression.Call.of("date", text) : text;
        if (kind == Column.Kind.NUMBER && Numerals.exact(Numerals.parse(cell)).equals(cell)) {
            definition = new Expression.Constant(Numerals.parse(cell));
        }
        return new DerivedColumn(name, definition, kind, ColumnKinds.NONE, "");
    }

    /** A table with some derived columns added, in their order. */
    public static Table addAll(List<DerivedColumn> columns, Table given, Notices notices) {
        Table table = given;
        for (int i = 0; i < columns.size(); i++) {
            DerivedColumn column = columns.get(i);
            column.requireEarlier(table, columns.subList(i, columns.size()));
            Column values = column.of(table, notices);
            table = table.replacing(column.name, () -> values);
        }
        return table;
    }

    // A column that replaced its own source would be computed twice over when premiums.csv is scored.
    private void requireEarlier(Table table, List<DerivedColumn> fromHere) {
        if (table.has(name)) {
            throw new InputException(
                    Reason.MISSING_COLUMN,
                    Place.of(place, table.source().name(), name),
                    "there is a column " + Words.quoted(table.column(name).name()) + " already",
                    "Give the derived one another name");
        }
        for (DerivedColumn later : fromHere) {
            if (definition.columns().stream().anyMatch(later.name::equalsIgnoreCase) && !table.has(later.name)) {
                boolean itself = later.name.equals(name);
                throw new InputException(
                        Reason.MISSING_COLUMN,
                        Place.of(place, "", name),
                        name + " uses " + (itself ? "itself" : later.name + ", which is derived after it"),
                        itself ? "Name the columns that it is computed from" : "Put " + later.name + " first");
            }
        }
    }

    /** Its value in each row of a table. */
    Column of(Table table, Notices notices) {
        return Faults.within(
                (place.isEmpty() ? "" : place + ": ") + name + " = " + definition,
                () -> definition.evaluate(kinds.checked(table, notices)).named(name));
    }

    /** The same column, which remembers what its sources hold in this table. */
    DerivedColumn settledOn(Table table) {
        return new DerivedColumn(name, definition, table.column(name).kind(), ColumnKinds.of(definition, table), "");
    }

    Node save() {
        return Node.builder()
                .put("name", name)
                .put("definition", definition.toString())
                .put("kind", kind.name().toLowerCase(Locale.ROOT))
                .put("column_kinds", kinds.save())
                .build();
    }

    static DerivedColumn load(Node saved) {
        Expression definition = Expression.parse(saved.get("definition").asText());
        return new DerivedColumn(
                saved.get("name").asText(),
                definition,
                Column.Kind.valueOf(StudyKeys.word(saved, "kind", "text", "number", "code", "date", "flag")
                        .toUpperCase(Locale.ROOT)),
                ColumnKinds.load(saved.get("column_kinds"), definition),
                "");
    }
}
