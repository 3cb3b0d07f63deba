package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.design.Input;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.pricing.RatingPlan.TermTable;
import io.ratesmith.table.Column;
import java.util.BitSet;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;

/** One table of a rating plan, with its effects as the rate table shows them. Its methods take all the plan's inputs. */
final class QuotedTerm {
    /** The effects of a number are kept for the whole numbers below this, which cover the usual ages. */
    private static final int WHOLE_NUMBERS = 256;

    private static final int LABEL_DIGITS = 7;
    private static final String UNSEEN = "(unseen)";

    private final Term term;
    private final int[] slots;
    private final ToDoubleFunction<double[]> shown;
    /** The effects at 0, 1, 2 and so on, of a term with one input. */
    private final double[] kept;

    private final BitSet thinLines;

    QuotedTerm(TermTable table, List<Input> inputs, Rebasing rebasing) {
        this.term = table.term();
        this.slots = term.inputs().stream().mapToInt(inputs::indexOf).toArray();
        this.shown = shownEffect(table, rebasing);
        this.thinLines = table.model().thinLevels().linesOf(table.position());
        int values = term.inputs().get(0) instanceof Input.Levels levels
                ? levels.labels().size()
                : WHOLE_NUMBERS;
        this.kept = new double[slots.length > 1 ? 0 : values];
        for (int value = 0; value < kept.length; value++) {
            kept[value] = effectIfAny(value);
        }
    }

    // A plugin's term may know only the months 1 to 12. Its refusal of month 0 must wait for a policy that has it.
    private double effectIfAny(int value) {
        try {
            return shown.applyAsDouble(new double[] {value});
        } catch (InputException | IndexOutOfBoundsException | IllegalArgumentException outsideItsDomain) {
            return Double.NaN;
        }
    }

    private static ToDoubleFunction<double[]> shownEffect(TermTable table, Rebasing rebasing) {
        if (table.term() instanceof OverrideTerm) {
            return table::effectAt;
        } else if (!rebasing.isShifted(table.position())) {
            return values -> sumOfShares(table, rebasing, values);
        }
        Term term = table.term();
        double[] anywhere = term.levels().isEmpty()
                ? new double[term.inputs().size()]
                : term.levels().get(0).inputs();
        double origin = table.effectAt(anywhere) - sumOfShares(table, rebasing, anywhere);
        return values -> table.effectAt(values) - origin;
    }

    private static double sumOfShares(TermTable table, Rebasing rebasing, double[] values) {
        return rebasing.at(table.position(), values).stream()
                .mapToDouble(share -> share.sign() * table.model().effectAt(share.term(), share.inputs()))
                .sum();
    }

    boolean isOverride() {
        return term instanceof OverrideTerm;
    }

    String name() {
        return term.name();
    }

    double effect(double[] inputs) {
        double first = inputs[slots[0]];
        if (first >= 0 && first < kept.length && first == (int) first) {
            return kept[(int) first];
        }
        return shown.applyAsDouble(Vectors.select(inputs, slots));
    }

    /** Whether the policy falls on a level that had no claims. */
    boolean isOnThinLevel(double[] inputs) {
        if (thinLines.isEmpty()) {
            return false;
        }
        int line = term.levelOf(Vectors.select(inputs, slots));
        return line >= 0 && thinLines.get(line);
    }

    /** The policy's level, or for a curve or a slope its values. */
    String label(double[] inputs) {
        double[] own = Vectors.select(inputs, slots);
        if (term.isCategorical()) {
            int level = term.levelOf(own);
            return level < 0 ? UNSEEN : term.levels().get(level).label();
        }
        StringJoiner label = new StringJoiner(" : ");
        for (int i = 0; i < own.length; i++) {
            if (term.inputs().get(i) instanceof Input.Levels levels) {
                label.add(own[i] < 0 ? UNSEEN : levels.labels().get((int) own[i]));
            } else {
                label.add(Double.isNaN(own[i]) ? Column.MISSING_LEVEL : Numerals.rounded(own[i], LABEL_DIGITS));
            }
        }
        return label.toString();
    }
}
