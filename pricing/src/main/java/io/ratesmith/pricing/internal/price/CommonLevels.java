package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.design.ColumnKinds;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.BandLabels;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The lines on which several terms of one variable can be multiplied into one table: every level of a factor, else the
 * points of a curve, else the bands between all the terms' cuts.
 *
 * @param name of the table
 * @param values the value of {@code source} on each line
 * @param intervals whether a line stands for a range of values, on which only a band is constant
 */
record CommonLevels(String name, Expression source, List<String> labels, Column values, boolean intervals) {
    private static final int MOST_VALUES = 100;

    /** Empty if the terms are all slopes. */
    static Optional<CommonLevels> of(List<Term> terms) {
        Optional<Term> factor = terms.stream()
                .filter(term ->
                        input(term) instanceof Input.Levels levels && levels.expression() instanceof Expression.Name)
                .findFirst();
        if (factor.isPresent()) {
            List<String> labels = ((Input.Levels) input(factor.get())).labels();
            List<String> cells = labels.stream()
                    .map(label -> label.equals(Column.MISSING_LEVEL) ? "" : label)
                    .toList();
            return Optional.of(new CommonLevels(
                    factor.get().name(), expression(factor.get()), labels, Column.ofTexts("", cells), false));
        }
        Optional<Term> curve = terms.stream()
                .filter(term -> !term.isCategorical() && term.levels().size() > 1)
                .findFirst();
        if (curve.isPresent()) {
            List<Level> points = curve.get().levels();
            double[] values =
                    points.stream().mapToDouble(point -> point.inputs()[0]).toArray();
            return Optional.of(new CommonLevels(
                    curve.get().name(),
                    expression(curve.get()),
                    points.stream().map(Level::label).toList(),
                    Column.ofNumbers("", values),
                    false));
        }
        return terms.stream().filter(CommonLevels::isBand).findFirst().map(band -> betweenCuts(band, terms));
    }

    /** Values across the fitted range of a column: every whole number of a short one, and else even steps. */
    static CommonLevels across(String column, ColumnKinds.Seen range, boolean dates) {
        double width = range.highest() - range.lowest();
        boolean whole = range.lowest() == Math.rint(range.lowest()) && width == Math.rint(width) && width > 1;
        double step = whole ? Math.ceil(width / MOST_VALUES) : width / MOST_VALUES;
        double[] values = IntStream.rangeClosed(0, MOST_VALUES)
                .mapToDouble(steps -> Math.min(range.highest(), range.lowest() + steps * step))
                .distinct()
                .toArray();
        List<String> labels = Arrays.stream(values)
                .mapToObj(value -> dates ? LocalDate.ofEpochDay((long) value).toString() : Numerals.exact(value))
                .toList();
        return new CommonLevels(column, new Expression.Name(column), labels, Column.ofNumbers("", values), false);
    }

    private static CommonLevels betweenCuts(Term band, List<Term> terms) {
        double[] cuts = terms.stream()
                .filter(term -> isBand(term) && expression(term).equals(expression(band)))
                .flatMapToDouble(term -> Arrays.stream(term.pieces().get(0).breaks()))
                .sorted()
                .distinct()
                .toArray();
        double[] members = DoubleStream.concat(DoubleStream.of(Math.nextDown(cuts[0])), Arrays.stream(cuts))
                .toArray();
        List<String> labels = new ArrayList<>(BandLabels.of(cuts));
        if (ratesMissing(band)) {
            labels.add(Column.MISSING_LEVEL);
            members = DoubleStream.concat(Arrays.stream(members), DoubleStream.of(Double.NaN))
                    .toArray();
        }
        return new CommonLevels(band.name(), expression(band), labels, Column.ofNumbers("", members), true);
    }

    private static boolean ratesMissing(Term term) {
        return input(term) instanceof Input.Numeric number && number.ratesMissing();
    }

    private static boolean isBand(Term term) {
        return term.isCategorical()
                && input(term) instanceof Input.Numeric
                && !term.pieces().isEmpty();
    }

    private static Input input(Term term) {
        return term.inputs().get(0);
    }

    private static Expression expression(Term term) {
        return input(term).expression();
    }

    /** A term's input on each line; empty if it has no single value on some line. */
    Optional<double[]> inputsOf(Term term) {
        boolean sameInput = expression(term).equals(source);
        if (intervals && !(sameInput && isBand(term))) {
            return Optional.empty();
        }
        Optional<Column> read = sameInput ? Optional.of(values) : computed(expression(term));
        return read.map(column ->
                        input(term) instanceof Input.Levels levels ? positions(column, levels) : column.numbers())
                .filter(inputs -> Arrays.stream(inputs)
                        .allMatch(value -> Double.isFinite(value) || (Double.isNaN(value) && ratesMissing(term))));
    }

    /** The one line of any value of the variable. */
    CommonLevels at(double value) {
        return new CommonLevels(name, source, List.of(""), Column.ofNumbers("", value), intervals);
    }

    private Optional<Column> computed(Expression expression) {
        if (!(source instanceof Expression.Name column)) {
            return Optional.empty();
        }
        try {
            return Optional.of(expression.evaluate(Table.of(values.named(column.name()))));
        } catch (InputException needsTheRealColumn) {
            return Optional.empty();
        }
    }

    private static double[] positions(Column column, Input.Levels levels) {
        Map<String, Integer> known = new HashMap<>();
        levels.labels().forEach(label -> known.put(label, known.size()));
        double[] positions = Vectors.filled(column.size(), levels.base() == Input.Levels.OPEN ? -1 : Double.NaN);
        for (int line = 0; line < positions.length; line++) {
            Optional<String> label = column.entrySpellings(column.entry(line)).stream()
                    .filter(known::containsKey)
                    .findFirst();
            if (label.isPresent()) {
                positions[line] = known.getOrDefault(label.get(), -1);
            }
        }
        return positions;
    }
}
