package io.ratesmith.io.internal.export;

import io.ratesmith.Range;
import io.ratesmith.design.ColumnKinds;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.MeanModel;
import io.ratesmith.table.Column;
import io.ratesmith.table.Comparing;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The columns that a tariff's models read, by their names in the fitted data. */
final class RatedColumns {
    private final Map<String, String> headers = new HashMap<>();
    private final Map<String, Column.Kind> kinds = new HashMap<>();
    private final Map<String, ColumnKinds.Seen> seen = new HashMap<>();
    private final Map<String, Comparing> compared = new HashMap<>();

    RatedColumns(Collection<MeanModel> models) {
        for (MeanModel model : models) {
            model.columnKinds().seen().forEach((name, column) -> {
                headers.put(name, column.header());
                seen.merge(column.header(), column, ColumnKinds.Seen::and);
            });
        }
        for (MeanModel model : models) {
            model.columnKinds().byName().forEach((name, kind) -> kinds.put(headers.getOrDefault(name, name), kind));
            model.columnKinds()
                    .compared()
                    .forEach((name, comparing) ->
                            compared.merge(headers.getOrDefault(name, name), comparing, Comparing::and));
        }
    }

    /** A table on which the models' expressions mean what they meant in the fit. */
    Table asFitted(Table table) {
        return table.comparedAs(compared);
    }

    /** Whether a text that a column is compared with matches only its own spelling, though it has a number. */
    boolean isCode(String column, String text) {
        Comparing comparing = compared.get(column);
        return comparing != null && comparing.codes().contains(text);
    }

    /** Whether no cell equals a text that a column is compared with, as in some models of format 1. */
    boolean isUnmatched(String column, String text) {
        Comparing comparing = compared.get(column);
        return comparing != null && comparing.unmatched().contains(text);
    }

    /** The level of each cell that the reader of the fitted data respelled, such as 0.5 for 50%. */
    Map<String, String> spellings(String column) {
        ColumnKinds.Seen known = seen.get(column);
        return known == null ? Map.of() : known.spellings();
    }

    /** An expression with each column spelled as in the data. A file of format 1 knows only the formula's spelling. */
    Expression respelled(Expression expression) {
        if (expression instanceof Expression.Name name) {
            return new Expression.Name(headers.getOrDefault(name.name(), name.name()));
        } else if (expression instanceof Expression.Call call) {
            List<Expression.Argument> arguments = new ArrayList<>();
            for (Expression.Argument argument : call.arguments()) {
                arguments.add(new Expression.Argument(argument.name(), respelled(argument.value())));
            }
            return new Expression.Call(call.function(), arguments);
        }
        return expression;
    }

    /** Whether a name is a column, and not the word TRUE or FALSE. */
    boolean isColumn(String name) {
        return !(name.equals("TRUE") || name.equals("FALSE")) || seen.containsKey(name) || kinds.containsKey(name);
    }

    /** What a column held, if a term computes with it; text otherwise. */
    Column.Kind kind(String column) {
        return kinds.getOrDefault(column, Column.Kind.TEXT);
    }

    /** Whether a column that is compared with another held codes, so that 1.10 is not "1.1". */
    boolean keepsSpelling(String column) {
        ColumnKinds.Seen known = seen.get(column);
        return known != null && known.keepsSpelling();
    }

    /** From the least to the greatest number of a column in the fit, if that is known. */
    Optional<Range> range(String column) {
        return Optional.ofNullable(seen.get(column))
                .filter(ColumnKinds.Seen::hasRange)
                .map(known -> Range.closed(known.lowest(), known.highest()));
    }
}
