package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.Input;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.PolicyEvaluator;
import io.ratesmith.formula.PolicyEvaluator.PolicyNumber;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.LevelMatch;
import io.ratesmith.table.Table;
import java.util.HashMap;
import java.util.Map;

/** Reads one input of a term from a single policy. Plain values need no table; a table decides all others. */
final class InputReader {
    private final Input input;
    private final PolicyNumber number;
    private final Map<String, Integer> positions = new HashMap<>();

    /** A reader of this input, given what the columns held in the fit. */
    InputReader(Input input, Map<String, Column.Kind> kinds) {
        this.input = input;
        this.number = new PolicyEvaluator(kinds).compile(input.expression());
        if (input instanceof Input.Levels levels) {
            levels.labels().forEach(label -> positions.put(label, positions.size()));
        }
    }

    /** The input, or NaN where it is missing, unseen, beyond the fitted range, or needs a table. */
    double plain(Map<String, ?> policy) {
        if (input instanceof Input.Numeric numeric) {
            double value = number.of(policy);
            return numeric.fitted().contains(value) ? value : Double.NaN;
        }
        Integer position = positions.get(
                input.expression() instanceof Expression.Name name
                        ? PolicyEvaluator.cell(policy.get(name.name()))
                        : computedLevel(policy));
        return position == null ? Double.NaN : position;
    }

    // I() hands a column on as it is spelled, so only a table can tell its level.
    private String computedLevel(Map<String, ?> policy) {
        double value = number.of(policy);
        boolean spelled = input.expression() instanceof Expression.Call call
                && call.function().equals("I");
        return spelled || !Double.isFinite(value) ? "" : Numerals.exact(value);
    }

    /** The input in a table's first row. An unseen level counts as the base level. */
    double read(Table policy) {
        if (input instanceof Input.Levels levels) {
            Column column = input.expression().evaluate(policy);
            int position = new LevelMatch(levels.labels()).find(column, column.entry(0));
            return position == LevelMatch.UNSEEN ? levels.base() : position;
        }
        double value = input.expression().numbers(policy).number(0);
        if (Double.isNaN(value)
                && input instanceof Input.Numeric numeric
                && numeric.missing().isPresent()) {
            return numeric.ratesMissing() ? value : numeric.missing().get().base();
        } else if (Double.isNaN(value)) {
            throw new InputException(
                    Reason.MISSING_VALUE,
                    Place.of("", "", String.join(", ", input.expression().columns())),
                    "the policy has no number for "
                            + Words.quoted(input.expression().label()),
                    "Give it one");
        }
        return value;
    }
}
