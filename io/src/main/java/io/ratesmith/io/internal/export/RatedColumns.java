package io.ratesmith.io.internal.export;

import io.ratesmith.Notices;
import io.ratesmith.Range;
import io.ratesmith.design.ColumnKinds;
import io.ratesmith.design.Input;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.Commercial;
import io.ratesmith.pricing.Derivation;
import io.ratesmith.pricing.LookupTable;
import io.ratesmith.pricing.RatingPlan;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Comparing;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The columns that a tariff reads, and those that they are made from, by their names in the fitted data. */
final class RatedColumns {
    private final Map<String, String> headers = new HashMap<>();
    private final Map<String, Column.Kind> kinds = new HashMap<>();
    private final Map<String, ColumnKinds.Seen> seen = new HashMap<>();
    private final Map<String, Comparing> compared = new HashMap<>();

    private final Set<String> rated = new LinkedHashSet<>();
    private final List<Input> inputs;
    private final List<String> covers;
    private final Optional<String> current;
    private final Derivation derivation;

    RatedColumns(Tariff tariff) {
        List<ColumnKinds> readers = new ArrayList<>();
        for (RatingPlan.Part part : tariff.plan().parts()) {
            MeanModel model = part.model();
            readers.add(model.columnKinds());
            model.terms()
                    .forEach(term -> term.inputs()
                            .forEach(input -> rated.addAll(input.expression().columns())));
        }
        inputs = tariff.terms().stream().flatMap(term -> term.inputs().stream()).toList();
        covers = tariff.ratedPerils().stream()
                .flatMap(peril -> peril.cover().stream())
                .toList();
        rated.addAll(covers);
        Optional<String> inForce = tariff.commercial().flatMap(Commercial::current);
        inForce.ifPresent(rated::add);
        derivation = tariff.derivation().leadingTo(rated);
        derivation.derived().forEach(column -> readers.add(column.kinds()));
        for (ColumnKinds reader : readers) {
            reader.seen().forEach((name, column) -> {
                headers.put(name, column.header());
                seen.merge(column.header(), column, ColumnKinds.Seen::and);
            });
        }
        for (ColumnKinds reader : readers) {
            reader.byName().forEach((name, kind) -> kinds.put(headers.getOrDefault(name, name), kind));
            reader.compared()
                    .forEach((name, comparing) ->
                            compared.merge(headers.getOrDefault(name, name), comparing, Comparing::and));
        }
        current = inForce.map(name -> headers.getOrDefault(name, name));
        current.ifPresent(name -> kinds.putIfAbsent(name, Column.Kind.NUMBER));
    }

    /** The derived columns that say which policies have a peril. */
    List<String> covers() {
        return covers;
    }

    /** The column of the premium in force, if renewals are limited. */
    Optional<String> current() {
        return current;
    }

    /** The look-ups and definitions that the models need. */
    Derivation derivation() {
        return derivation;
    }

    /** Raw policies with the columns that the tariff makes of them. */
    Table completed(Table raw) {
        return derivation.isEmpty() ? raw : asFitted(derivation.complete(raw, rated, Notices.of(false)));
    }

    /** An expression, spelled as in the data, with each derived column replaced by its definition. */
    Expression unfolded(Expression expression) {
        if (expression instanceof Expression.Name name) {
            return derivation
                    .derivedColumn(name.name())
                    .map(column -> unfolded(respelled(column.definition())))
                    .orElse(name);
        }
        return withArguments(expression, this::unfolded);
    }

    /** The policies' columns that make the key of a look-up. */
    List<String> keyOf(LookupTable lookup) {
        return lookup.key().ours().stream()
                .map(name -> seen.keySet().stream()
                        .filter(name::equalsIgnoreCase)
                        .sorted()
                        .findFirst()
                        .orElse(name))
                .toList();
    }

    /** Whether the fit has recorded what a column held, as format 1 did not. */
    boolean isRecorded(String column) {
        return seen.containsKey(column);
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

    /** The levels that the factors of a column have. */
    List<String> levels(String column) {
        return inputs.stream()
                .filter(input -> respelled(input.expression()).equals(new Expression.Name(column)))
                .flatMap(input -> input instanceof Input.Levels factor ? factor.labels().stream() : Stream.empty())
                .distinct()
                .toList();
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
        }
        return withArguments(expression, this::respelled);
    }

    private static Expression withArguments(Expression expression, UnaryOperator<Expression> change) {
        if (expression instanceof Expression.Call call) {
            List<Expression.Argument> arguments = new ArrayList<>();
            for (Expression.Argument argument : call.arguments()) {
                arguments.add(new Expression.Argument(argument.name(), change.apply(argument.value())));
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
