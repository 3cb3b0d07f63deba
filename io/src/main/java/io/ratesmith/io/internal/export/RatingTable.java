package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Term;
import io.ratesmith.io.internal.export.RatingAxis.Slot;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;

/**
 * One term as a table that a rating engine can hold exactly. Each input falls into one slot of its axis. A combination
 * of slots has a polynomial in the numbers' distances from their intervals' origins.
 *
 * @param entries one for each combination; the last axis varies fastest
 */
record RatingTable(String term, List<RatingAxis> axes, List<Entry> entries) {
    private static final int MOST_ENTRIES = 200_000;
    private static final int MOST_PIECES = 5000;

    record Entry(List<Slot> slots, List<Monomial> polynomial) {}

    /** A coefficient, and the power of each axis's distance that it multiplies. */
    record Monomial(List<Integer> powers, double coefficient) {}

    /** The table of a term that has the given effect, on the word of its {@link Term#pieces}. */
    static RatingTable of(Term term, ToDoubleFunction<double[]> effect, RatedColumns columns) {
        List<RatingAxis> axes = axes(term, columns);
        double count = 1;
        for (RatingAxis axis : axes) {
            count *= axis.slots().size();
            if (count > MOST_ENTRIES || axis.breaks().size() > MOST_PIECES) {
                throw new InputException(
                        Reason.LIMIT, term.name() + " has too many pieces to export", "Use a spline with fewer knots");
            }
        }
        List<Entry> entries = new ArrayList<>();
        for (List<Integer> positions :
                combinations(axes.stream().map(axis -> axis.slots().size()).toList())) {
            List<Slot> slots = new ArrayList<>();
            for (int a = 0; a < axes.size(); a++) {
                slots.add(axes.get(a).slots().get(positions.get(a)));
            }
            entries.add(new Entry(slots, polynomial(slots, effect)));
        }
        return new RatingTable(term.name(), axes, entries);
    }

    private static List<RatingAxis> axes(Term term, RatedColumns columns) {
        Iterator<Term.Pieces> pieces = term.pieces().iterator();
        List<RatingAxis> axes = new ArrayList<>();
        for (Input input : term.inputs()) {
            if (input instanceof Input.Levels levels) {
                axes.add(RatingAxis.of(levels, columns));
            } else if (pieces.hasNext()) {
                Term.Pieces own = requireSound(term, pieces.next());
                axes.add(RatingAxis.of((Input.Numeric) input, own, columns, listed(term, axes.size())));
            } else {
                throw new InputException(
                        Reason.INEXACT_EXPORT,
                        term.name() + " is not a piecewise polynomial, so no table holds it exactly",
                        "Use bands or a spline");
            }
        }
        return axes;
    }

    private static Term.Pieces requireSound(Term term, Term.Pieces pieces) {
        double[] breaks = pieces.breaks();
        boolean isSound = pieces.degree() >= 0 && pieces.outerDegree() >= 0;
        for (int i = 0; i < breaks.length; i++) {
            isSound &= Double.isFinite(breaks[i]) && (i == 0 || breaks[i] > breaks[i - 1]);
        }
        if (!isSound) {
            throw new InputException(
                    Reason.PLUGIN,
                    term.name()
                            + " cannot be exported, as its pieces() have a negative degree or breaks that do not rise",
                    "Have the term's author correct them, or use bands or a spline");
        }
        return pieces;
    }

    /** The numbers at which a term's rate table shows one of its inputs. */
    static NavigableSet<Double> listed(Term term, int input) {
        NavigableSet<Double> numbers = new TreeSet<>();
        for (Level level : term.levels()) {
            if (input < level.inputs().length && Double.isFinite(level.inputs()[input])) {
                numbers.add(level.inputs()[input]);
            }
        }
        return numbers;
    }

    /** The effect that this table gives. A level is given by its position, as to a term. */
    double effectAt(double[] inputs) {
        int index = 0;
        for (int a = 0; a < inputs.length; a++) {
            index = index * axes.get(a).slots().size() + axes.get(a).slotOf(inputs[a]);
        }
        Entry entry = entries.get(index);
        double sum = 0;
        for (Monomial monomial : entry.polynomial()) {
            double product = monomial.coefficient();
            for (int a = 0; a < inputs.length; a++) {
                for (int power = monomial.powers().get(a); power > 0; power--) {
                    product *= inputs[a] - entry.slots().get(a).origin();
                }
            }
            sum += product;
        }
        return sum;
    }

    /** Every tuple of numbers below the given sizes; the last varies fastest. */
    private static List<List<Integer>> combinations(List<Integer> sizes) {
        List<List<Integer>> tuples = List.of(List.of());
        for (int size : sizes) {
            List<List<Integer>> longer = new ArrayList<>();
            for (List<Integer> tuple : tuples) {
                for (int last = 0; last < size; last++) {
                    List<Integer> extended = new ArrayList<>(tuple);
                    extended.add(last);
                    longer.add(List.copyOf(extended));
                }
            }
            tuples = longer;
        }
        return tuples;
    }

    // A polynomial is determined by degree + 1 values along each axis, so interpolation recovers it up to rounding.
    private static List<Monomial> polynomial(List<Slot> slots, ToDoubleFunction<double[]> effect) {
        List<List<Integer>> powers =
                combinations(slots.stream().map(slot -> slot.degree() + 1).toList());
        double[] values = new double[powers.size()];
        for (int point = 0; point < values.length; point++) {
            double[] inputs = new double[slots.size()];
            for (int a = 0; a < inputs.length; a++) {
                inputs[a] = slots.get(a).origin()
                        + slots.get(a).samples().get(powers.get(point).get(a));
            }
            values[point] = effect.applyAsDouble(inputs);
        }
        int stride = 1;
        for (int a = slots.size() - 1; a >= 0; a--) {
            for (int first = 0; first < values.length; first++) {
                if (powers.get(first).get(a) == 0) {
                    interpolate(values, first, stride, slots.get(a).samples());
                }
            }
            stride *= slots.get(a).degree() + 1;
        }
        List<Monomial> monomials = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {
            monomials.add(new Monomial(powers.get(i), values[i]));
        }
        return monomials;
    }

    // Newton's divided differences, multiplied out in place (Björck and Pereyra 1970).
    private static void interpolate(double[] values, int first, int stride, List<Double> samples) {
        int degree = samples.size() - 1;
        for (int k = 1; k <= degree; k++) {
            for (int i = degree; i >= k; i--) {
                values[first + i * stride] = (values[first + i * stride] - values[first + (i - 1) * stride])
                        / (samples.get(i) - samples.get(i - k));
            }
        }
        for (int k = degree - 1; k >= 0; k--) {
            for (int i = k; i < degree; i++) {
                values[first + i * stride] -= samples.get(k) * values[first + (i + 1) * stride];
            }
        }
    }
}
