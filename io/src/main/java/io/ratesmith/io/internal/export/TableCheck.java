package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.Term;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.internal.export.RatingAxis.Slot;
import io.ratesmith.io.internal.export.RatingTable.Entry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;

/** Holds a table to its term, whose {@link Term#pieces} may be untrue: in every entry, at every break, and beyond. */
final class TableCheck {
    /** Of an effect. Ten such errors still leave the premium within {@link PremiumCheck#TOLERANCE}. */
    private static final double TOLERANCE = 1e-10;
    /** How often each number is tried, beside other values of a term's other inputs. */
    private static final int REPEATS = 3;

    private final RatingTable table;
    private final ToDoubleFunction<double[]> effect;
    private final double unit;
    private final double rounding;

    private TableCheck(RatingTable table, ToDoubleFunction<double[]> effect, InverseLink link, double base) {
        this.table = table;
        this.effect = effect;
        this.unit = link.isPower() && base != 0 ? Math.abs(base) : 1;
        this.rounding = PremiumCheck.ROUNDING * Math.abs(base);
    }

    /** Refuses a table that differs from the effect of its term. {@code base} is the model's, and sets the scale. */
    static void require(
            RatingTable table, Term term, ToDoubleFunction<double[]> effect, InverseLink link, double base) {
        TableCheck check = new TableCheck(table, effect, link, base);
        List<List<Double>> trials = new ArrayList<>();
        for (RatingAxis axis : table.axes()) {
            trials.add(
                    axis.isNumeric()
                            ? TrialNumbers.of(axis, RatingTable.listed(term, trials.size()))
                            : axis.slots().stream().map(Slot::origin).toList());
        }
        // A fixed seed, so that a tariff is always exported or always refused.
        Random random = new Random(0);
        for (int a = 0; a < trials.size(); a++) {
            for (double value : trials.get(a)) {
                for (int repeat = 0; repeat < (trials.size() == 1 ? 1 : REPEATS); repeat++) {
                    double[] inputs = new double[trials.size()];
                    Arrays.setAll(
                            inputs,
                            other -> trials.get(other)
                                    .get(random.nextInt(trials.get(other).size())));
                    inputs[a] = value;
                    check.at(inputs);
                }
            }
        }
        for (Entry entry : table.entries()) {
            check.at(entry.slots().stream()
                    .mapToDouble(slot -> inside(slot, random))
                    .toArray());
        }
    }

    private static double inside(Slot slot, Random random) {
        double width = slot.to() - slot.from();
        return slot.origin()
                + random.nextDouble()
                        * (Double.isFinite(width) ? width : slot.samples().get(0));
    }

    private void at(double[] inputs) {
        double tolerance = TOLERANCE;
        for (int a = 0; a < inputs.length; a++) {
            if (table.axes().get(a).extrapolates(inputs[a])) {
                tolerance = PremiumCheck.TOLERANCE_BEYOND;
            }
        }
        double expected = effect.applyAsDouble(inputs);
        double actual = table.effectAt(inputs);
        if (!(Math.abs(actual - expected) <= tolerance * (unit + Math.abs(expected)) + rounding)) {
            if (table.term().endsWith(" (override)")) {
                throw new InputException(
                        Reason.INEXACT_EXPORT,
                        Place.of(table.term()),
                        "it replaces a curve that joins the variable with a function of it, such as its logarithm,"
                                + " and no table holds that exactly",
                        "Give the variable one form in the peril's models, as in s(age) and age, or use bands");
            }
            throw new InputException(
                    Reason.PLUGIN,
                    Place.of(table.term() + " at " + describe(inputs)),
                    "the export would have " + effect(actual) + " where the model has " + effect(expected)
                            + ", so the term is not the piecewise polynomial that its pieces() state",
                    "Have the term's author correct them, or use bands or a spline");
        }
    }

    private static String effect(double effect) {
        return Double.isFinite(effect)
                ? "the effect " + Numerals.rounded(effect, PremiumCheck.DIGITS_SHOWN)
                : "no effect";
    }

    private String describe(double[] inputs) {
        List<String> parts = new ArrayList<>();
        for (int a = 0; a < inputs.length; a++) {
            RatingAxis axis = table.axes().get(a);
            String value = axis.isNumeric()
                    ? Numerals.exact(inputs[a])
                    : Words.quoted(axis.slots().get(axis.slotOf(inputs[a])).level());
            parts.add(axis.variable().label() + " = " + value);
        }
        return Words.list(parts);
    }
}
