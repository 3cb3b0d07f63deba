package io.ratesmith.io.internal.export;

import io.ratesmith.Range;
import io.ratesmith.design.Input;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import io.ratesmith.table.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;

/**
 * One input of a term, divided into slots: its levels, or intervals of its number.
 *
 * @param variable the input's expression, with the columns spelled as in the data
 * @param breaks where each interval but the first begins
 * @param data where the fitted numbers lay, as far as that is known
 * @param isCurve whether the term is known only from near {@code data}. Far from there, the rounding of the model
 *     itself grows without bound
 */
record RatingAxis(
        Input input,
        Expression variable,
        List<Slot> slots,
        List<Double> breaks,
        Optional<Range> data,
        boolean isCurve) {
    /** So far beyond any data that a constant is lost beside slope × this, which leaves the slope with all its digits. */
    private static final double FAR = 0x1p160;
    /** How far beyond its data a curve is checked, in widths of that data. */
    private static final double CHECKED_WIDTHS = 10;

    /** How a slot takes its rows: by one level, as any level not listed, or by an interval that includes its lower end. */
    enum Match {
        LEVEL,
        OTHER,
        RANGE
    }

    /**
     * A level or an interval.
     *
     * @param origin the input from which distances count; of a level, its position
     * @param samples the distances at which the term is read: one more than the degree of its polynomial
     */
    record Slot(Match match, String level, double from, double to, double origin, List<Double> samples) {
        int degree() {
            return samples.size() - 1;
        }
    }

    static RatingAxis of(Input.Levels input, RatedColumns columns) {
        List<Slot> slots = new ArrayList<>();
        for (String label : input.labels()) {
            slots.add(new Slot(Match.LEVEL, label, Double.NaN, Double.NaN, slots.size(), List.of(0.0)));
        }
        if (input.base() == Input.Levels.OPEN) {
            slots.add(new Slot(Match.OTHER, "", Double.NaN, Double.NaN, Input.Levels.OPEN, List.of(0.0)));
        }
        return new RatingAxis(input, columns.respelled(input.expression()), slots, List.of(), Optional.empty(), false);
    }

    /** {@code listed} has the numbers at which the term's rate table shows this input. */
    static RatingAxis of(Input.Numeric input, Term.Pieces pieces, RatedColumns columns, NavigableSet<Double> listed) {
        Expression variable = columns.respelled(input.expression());
        List<Double> breaks =
                Arrays.stream(pieces.breaks()).mapToObj(at -> at + 0.0).toList();
        boolean isDeclared =
                Double.isFinite(input.fitted().upper() - input.fitted().lower());
        Optional<Range> data = Optional.empty();
        if (isDeclared) {
            data = Optional.of(input.fitted());
        } else if (variable instanceof Expression.Name name) {
            data = columns.range(name.name());
        }
        if (data.isEmpty() && listed.size() > 1) {
            data = Optional.of(Range.closed(listed.first(), listed.last()));
        }
        data = data.filter(range -> range.upper() > range.lower());
        boolean isCurve = data.isPresent() && (isDeclared || Math.max(pieces.degree(), pieces.outerDegree()) > 1);
        List<Slot> slots = new ArrayList<>(intervals(breaks, pieces, data, isCurve));
        if (input.ratesMissing()) {
            slots.add(new Slot(Match.LEVEL, Column.MISSING_LEVEL, Double.NaN, Double.NaN, Double.NaN, List.of(0.0)));
        }
        return new RatingAxis(input, variable, slots, breaks, data, isCurve);
    }

    private static List<Slot> intervals(
            List<Double> breaks, Term.Pieces pieces, Optional<Range> data, boolean isCurve) {
        boolean isLine = pieces.outerDegree() == 1 && !isCurve;
        double width = data.map(range -> range.upper() - range.lower()).orElse(1.0);
        if (breaks.isEmpty()) {
            double origin = isLine ? 0 : data.map(Range::lower).orElse(0.0);
            List<Double> samples = isLine ? List.of(0.0, FAR) : spread(width, pieces.outerDegree());
            return List.of(interval(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, origin, samples));
        }
        double first = breaks.get(0);
        double last = breaks.get(breaks.size() - 1);
        double reach = Math.max(width, first == last ? Math.abs(first) : last - first);
        if (isCurve) {
            reach = Math.max(width, last - first);
        }
        List<Slot> slots = new ArrayList<>();
        List<Double> below = isLine ? List.of(-reach, -FAR) : spread(-reach, pieces.outerDegree());
        slots.add(interval(Double.NEGATIVE_INFINITY, first, first, below));
        for (int i = 1; i < breaks.size(); i++) {
            double from = breaks.get(i - 1);
            slots.add(interval(from, breaks.get(i), from, spread(breaks.get(i) - from, pieces.degree())));
        }
        List<Double> above = isLine ? List.of(0.0, FAR) : spread(reach, pieces.outerDegree());
        slots.add(interval(last, Double.POSITIVE_INFINITY, last, above));
        return slots;
    }

    // Each distance is taken again from the number that the term will be given, which is rounded beside a large origin.
    private static Slot interval(double from, double to, double origin, List<Double> samples) {
        return new Slot(
                Match.RANGE,
                "",
                from,
                to,
                origin,
                samples.stream().map(at -> (origin + at) - origin).toList());
    }

    private static List<Double> spread(double span, int degree) {
        List<Double> samples = new ArrayList<>();
        for (int i = 0; i <= degree; i++) {
            samples.add(span * (i + 0.5) / (degree + 1));
        }
        return samples;
    }

    boolean isNumeric() {
        return input instanceof Input.Numeric;
    }

    /** Whether it is a number whose last slot is the level of a missing one. */
    boolean ratesMissing() {
        return input instanceof Input.Numeric number && number.ratesMissing();
    }

    /** The position of the slot that an input falls into. */
    int slotOf(double value) {
        if (!isNumeric()) {
            return value < 0 ? slots.size() - 1 : (int) value;
        } else if (Double.isNaN(value) && ratesMissing()) {
            return slots.size() - 1;
        }
        int found = Collections.binarySearch(breaks, value + 0.0);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** Whether a number is beyond the data of a curve. */
    boolean extrapolates(double value) {
        return isCurve && !Double.isNaN(value) && !data.orElseThrow().contains(value);
    }

    /** Whether the model is precise enough at a number for an export to be held to it. */
    boolean isCheckedAt(double value) {
        if (!isCurve) {
            return true;
        }
        Range range = data.orElseThrow();
        double margin = CHECKED_WIDTHS * (range.upper() - range.lower());
        return !(value < range.lower() - margin || value > range.upper() + margin);
    }
}
