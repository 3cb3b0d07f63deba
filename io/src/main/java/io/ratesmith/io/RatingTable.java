package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.design.Input;
import io.ratesmith.design.Term;
import io.ratesmith.internal.Numerals;
import io.ratesmith.model.MeanModel;
import io.ratesmith.table.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One term as a table that a rating engine can hold exactly. Each input falls into one slot: a level, or an interval.
 * A combination of slots has a polynomial in the numbers' distances from their intervals' origins.
 */
record RatingTable(String term, List<Axis> axes, List<Cell> cells) {
    private static final int MOST_CELLS = 200_000;
    private static final int MOST_PIECES = 5000;

    /** The table of the term at this position in a model. */
    static RatingTable of(MeanModel model, int position) {
        Term term = model.terms().get(position);
        Iterator<Term.Pieces> pieces = term.pieces().iterator();
        List<Axis> axes = new ArrayList<>();
        for (Input input : term.inputs()) {
            if (input instanceof Input.Numeric && !pieces.hasNext()) {
                throw new InputException(
                        term.name() + " is not a piecewise polynomial, so no table holds it exactly",
                        "Use bands or a spline");
            }
            axes.add(new Axis(input, input instanceof Input.Levels levels ? slots(levels) : slots(pieces.next())));
        }
        double count = axes.stream().mapToDouble(axis -> axis.slots.size()).reduce(1, (a, b) -> a * b);
        if (count > MOST_CELLS || term.pieces().stream().anyMatch(some -> some.breaks().length > MOST_PIECES)) {
            throw new InputException(term.name() + " has too many pieces to export", "Use a spline with fewer knots");
        }
        List<Cell> cells = new ArrayList<>();
        for (int[] slots :
                combinations(axes.stream().mapToInt(axis -> axis.slots.size()).toArray())) {
            List<Slot> own = IntStream.range(0, slots.length)
                    .mapToObj(a -> axes.get(a).slots.get(slots[a]))
                    .toList();
            cells.add(new Cell(slots, own, polynomial(own, inputs -> model.effectAt(position, inputs))));
        }
        return new RatingTable(term.name(), axes, cells);
    }

    private static List<Slot> slots(Input.Levels input) {
        List<Slot> slots = new ArrayList<>();
        input.labels()
                .forEach(label -> slots.add(new Slot(Match.LEVEL, label, Double.NaN, Double.NaN, slots.size(), 0, 0)));
        if (input.base() == Input.Levels.OPEN) {
            slots.add(new Slot(Match.OTHER, "", Double.NaN, Double.NaN, -1, 0, 0));
        }
        return slots;
    }

    private static List<Slot> slots(Term.Pieces pieces) {
        double[] breaks = pieces.breaks();
        int last = breaks.length;
        if (last == 0) {
            return List.of(new Slot(
                    Match.RANGE, "", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, 0, 1, pieces.outerDegree()));
        }
        double reach = Math.max(breaks[last - 1] - breaks[0], last == 1 ? Math.abs(breaks[0]) + 1 : 0);
        List<Slot> slots = new ArrayList<>(List.of(new Slot(
                Match.RANGE, "", Double.NEGATIVE_INFINITY, breaks[0], breaks[0], -reach, pieces.outerDegree())));
        for (int i = 1; i < last; i++) {
            slots.add(new Slot(
                    Match.RANGE,
                    "",
                    breaks[i - 1],
                    breaks[i],
                    breaks[i - 1],
                    breaks[i] - breaks[i - 1],
                    pieces.degree()));
        }
        slots.add(new Slot(
                Match.RANGE,
                "",
                breaks[last - 1],
                Double.POSITIVE_INFINITY,
                breaks[last - 1],
                reach,
                pieces.outerDegree()));
        return slots;
    }

    /** Every tuple of numbers below the given sizes; the last varies fastest. */
    static List<int[]> combinations(int[] sizes) {
        return IntStream.range(0, Arrays.stream(sizes).reduce(1, Math::multiplyExact))
                .mapToObj(index -> {
                    int[] tuple = new int[sizes.length];
                    for (int a = sizes.length - 1, rest = index; a >= 0; rest /= sizes[a--]) {
                        tuple[a] = rest % sizes[a];
                    }
                    return tuple;
                })
                .toList();
    }

    // A polynomial is determined by degree + 1 values along each axis, so interpolation recovers it up to rounding.
    private static List<Monomial> polynomial(List<Slot> slots, ToDoubleFunction<double[]> effect) {
        List<int[]> powers =
                combinations(slots.stream().mapToInt(slot -> slot.degree + 1).toArray());
        double[] values = powers.stream()
                .mapToDouble(point -> effect.applyAsDouble(IntStream.range(0, point.length)
                        .mapToDouble(a -> slots.get(a).origin + slots.get(a).distance(point[a]))
                        .toArray()))
                .toArray();
        int stride = 1;
        for (int a = slots.size() - 1; a >= 0; stride *= slots.get(a--).degree + 1) {
            for (int first = 0; first < values.length; first++) {
                if (powers.get(first)[a] == 0) {
                    interpolate(values, first, stride, slots.get(a));
                }
            }
        }
        return IntStream.range(0, values.length)
                .mapToObj(i -> new Monomial(powers.get(i), values[i]))
                .toList();
    }

    // Newton's divided differences, multiplied out in place (Björck and Pereyra 1970).
    private static void interpolate(double[] values, int first, int stride, Slot slot) {
        for (int k = 1; k <= slot.degree; k++) {
            for (int i = slot.degree; i >= k; i--) {
                values[first + i * stride] = (values[first + i * stride] - values[first + (i - 1) * stride])
                        / (slot.distance(i) - slot.distance(i - k));
            }
        }
        for (int k = slot.degree - 1; k >= 0; k--) {
            for (int i = k; i < slot.degree; i++) {
                values[first + i * stride] -= slot.distance(k) * values[first + (i + 1) * stride];
            }
        }
    }

    /** How a slot takes its rows: by one level, as any level not listed, or by an interval that includes its lower end. */
    enum Match {
        LEVEL,
        OTHER,
        RANGE
    }

    record Axis(Input input, List<Slot> slots) {
        /** Whether the levels are numbers, apart from any missing one. */
        boolean hasNumberLevels() {
            return input instanceof Input.Levels levels
                    && levels.labels().stream()
                            .allMatch(label -> label.equals(Column.MISSING_LEVEL)
                                    || label.equals(Numerals.exact(Numerals.parse(label))));
        }
    }

    /** {@code span} leads from the origin to the other end of the stretch on which the polynomial is sampled. */
    record Slot(Match match, String level, double from, double to, double origin, double span, int degree) {
        double distance(int sample) {
            return span * (sample + 0.5) / (degree + 1);
        }
    }

    record Cell(int[] positions, List<Slot> slots, List<Monomial> polynomial) {}

    record Monomial(int[] powers, double coefficient) {}
}
