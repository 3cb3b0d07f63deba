package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.design.Input;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Functions;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.LevelMatch;
import io.ratesmith.table.Table;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** Reads one input of a term from a single policy. Plain values need no table; a table decides all others. */
final class InputReader {
    private static final Set<String> ARITHMETIC = Set.of("+", "-", "*", "/", "^", "%%", "pmin", "pmax");

    private final Input input;
    private final ToDoubleFunction<Map<String, ?>> number;
    private final Map<String, Integer> positions = new HashMap<>();

    /** A reader of this input, given what the columns held in the fit. */
    InputReader(Input input, Map<String, Column.Kind> kinds) {
        this.input = input;
        this.number = compile(input.expression(), kinds);
        if (input instanceof Input.Levels levels) {
            levels.labels().forEach(label -> positions.put(label, positions.size()));
        }
    }

    /** A value as the cell of a table. */
    static String cell(@Nullable Object value) {
        if (value instanceof Boolean flag) {
            return flag ? "TRUE" : "FALSE";
        }
        return value instanceof Double number ? Numerals.exact(number) : Objects.toString(value, "");
    }

    /** The input, or NaN where it is missing, unseen, beyond the fitted range, or needs more than arithmetic. */
    double plain(Map<String, ?> policy) {
        if (input instanceof Input.Numeric numeric) {
            double value = number.applyAsDouble(policy);
            return numeric.fitted().contains(value) ? value : Double.NaN;
        }
        Integer position = positions.get(
                input.expression() instanceof Expression.Name name
                        ? cell(policy.get(name.name()))
                        : computedLevel(policy));
        return position == null ? Double.NaN : position;
    }

    // I() hands a column on as it is spelled, so only a table can tell its level.
    private String computedLevel(Map<String, ?> policy) {
        double value = number.applyAsDouble(policy);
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
        if (Double.isNaN(value)) {
            throw new InputException(
                    "the policy has no number for "
                            + Words.quoted(input.expression().label()),
                    "Give it one");
        }
        return value;
    }

    private static ToDoubleFunction<Map<String, ?>> compile(Expression expression, Map<String, Column.Kind> kinds) {
        if (expression instanceof Expression.Name name) {
            return switch (kinds.getOrDefault(name.name(), Column.Kind.NUMBER)) {
                case DATE ->
                    policy ->
                            policy.get(name.name()) instanceof LocalDate date ? (double) date.toEpochDay() : Double.NaN;
                case FLAG -> policy -> policy.get(name.name()) instanceof Boolean flag ? (flag ? 1 : 0) : Double.NaN;
                case NUMBER, CODE, TEXT -> policy -> numberOf(policy.get(name.name()));
            };
        } else if (expression instanceof Expression.Constant constant) {
            return policy -> constant.value();
        } else if (expression instanceof Expression.Call call
                && !call.arguments().isEmpty()) {
            ToDoubleFunction<Map<String, ?>> first = compile(call.argument(0), kinds);
            DoubleUnaryOperator unary = call.function().equals("I") ? x -> x : Functions.unary(call.function());
            if (unary != null && call.arguments().size() == 1) {
                return policy -> unary.applyAsDouble(first.applyAsDouble(policy)) + 0.0;
            } else if (ARITHMETIC.contains(call.function()) && call.arguments().size() == 2) {
                ToDoubleFunction<Map<String, ?>> second = compile(call.argument(1), kinds);
                DoubleBinaryOperator operator = Functions.of(call);
                return policy -> {
                    double a = first.applyAsDouble(policy);
                    double b = second.applyAsDouble(policy);
                    // NaN^0 is 1, which would hide a value that is no number.
                    return Double.isNaN(a) ? a : operator.applyAsDouble(a, b) + 0.0;
                };
            }
        }
        return policy -> Double.NaN;
    }

    private static double numberOf(@Nullable Object value) {
        if (value instanceof Double number) {
            return Double.isFinite(number) ? number + 0.0 : Double.NaN;
        }
        return value instanceof Integer number ? number : Numerals.parse(cell(value));
    }
}
