package io.ratesmith.formula;

import io.ratesmith.formula.Expression.Call;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.table.Column;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Computes an expression for one policy, without building a table. It answers only for plain numbers, dates and flags.
 * For anything else, such as text or a missing value, it gives NaN, and a table of one row must decide.
 */
@Internal
public final class PolicyEvaluator {
    static final PolicyNumber NEEDS_TABLE = policy -> Double.NaN;

    private final Map<String, Column.Kind> kinds;

    /** An evaluator for columns that held these kinds in the fit. Any other column holds numbers. */
    public PolicyEvaluator(Map<String, Column.Kind> kinds) {
        this.kinds = kinds;
    }

    /** A number that is computed from a policy's values by column name. */
    public interface PolicyNumber {
        /** The number; NaN if only a table can tell. */
        double of(Map<String, ?> policy);
    }

    /** A policy's value as the cell of a table. */
    public static String cell(@Nullable Object value) {
        if (value instanceof Boolean flag) {
            return flag ? "TRUE" : "FALSE";
        }
        return value instanceof Double number ? Numerals.exact(number) : Objects.toString(value, "");
    }

    /** An expression, made ready for many policies. */
    public PolicyNumber compile(Expression expression) {
        if (expression instanceof Expression.Name name) {
            return column(name.name());
        } else if (expression instanceof Expression.Constant constant) {
            return policy -> constant.value();
        } else if (expression instanceof Call call) {
            return Functions.find(call)
                    .map(function -> function.evaluation().forPolicy(this, call))
                    .orElse(NEEDS_TABLE);
        }
        return NEEDS_TABLE;
    }

    private PolicyNumber column(String name) {
        return switch (kinds.getOrDefault(name, Column.Kind.NUMBER)) {
            case DATE -> policy -> dayOf(policy.get(name));
            case FLAG -> policy -> policy.get(name) instanceof Boolean flag ? (flag ? 1 : 0) : Double.NaN;
            case NUMBER, CODE, TEXT -> policy -> numberOf(policy.get(name));
        };
    }

    private static double dayOf(@Nullable Object value) {
        return value instanceof LocalDate date ? (double) date.toEpochDay() : Column.dayOf(cell(value));
    }

    // Here and below, adding 0.0 turns -0.0 into 0.0, as a column does.
    private static double numberOf(@Nullable Object value) {
        if (value instanceof Double number) {
            return Double.isFinite(number) ? number + 0.0 : Double.NaN;
        }
        return value instanceof Integer number ? number : Numerals.parse(cell(value));
    }

    PolicyNumber date(Call call) {
        double day = call.argument(0) instanceof Expression.Text text ? Column.dayOf(text.text()) : Double.NaN;
        return policy -> day;
    }

    /** Whether all the arguments of a call are dates. */
    boolean areDates(Call call) {
        return call.arguments().stream().allMatch(argument -> isDate(argument.value()));
    }

    private boolean isDate(Expression expression) {
        if (!(expression instanceof Call call)) {
            return expression instanceof Expression.Name name && kinds.get(name.name()) == Column.Kind.DATE;
        }
        return switch (call.function()) {
            case "date" -> true;
            case "I", "pmin", "pmax", "coalesce" -> areDates(call);
            case "ifelse" -> TextArguments.alternatives(call).stream().allMatch(this::isDate);
            default -> false;
        };
    }

    PolicyNumber asIs(Call call) {
        return compile(call.argument(0));
    }

    PolicyNumber map(Call call, DoubleUnaryOperator rule) {
        PolicyNumber operand = compile(call.argument(0));
        return policy -> {
            double number = operand.of(policy);
            return Double.isNaN(number) ? number : rule.applyAsDouble(number) + 0.0;
        };
    }

    PolicyNumber fold(Call call, DoubleBinaryOperator rule) {
        PolicyNumber result = compile(call.argument(0));
        for (int i = 1; i < call.arguments().size(); i++) {
            result = combine(result, compile(call.argument(i)), rule);
        }
        return result;
    }

    // Two columns can be equal as numbers and differ as levels, so equality is plain only beside a constant.
    PolicyNumber compare(Call call, DoubleBinaryOperator rule) {
        return Evaluator.isEquality(call) && !Evaluator.hasConstant(call) ? NEEDS_TABLE : fold(call, rule);
    }

    PolicyNumber logic(Call call, DoubleBinaryOperator rule) {
        return combine(flag(call.argument(0)), flag(call.argument(1)), rule);
    }

    PolicyNumber not(Call call) {
        PolicyNumber flag = flag(call.argument(0));
        return policy -> 1 - flag.of(policy);
    }

    PolicyNumber isMissing(Call call) {
        PolicyNumber operand = compile(call.argument(0));
        return policy -> Double.isFinite(operand.of(policy)) ? 0 : Double.NaN;
    }

    // A table refuses text in the branch that is not taken too, so both are computed.
    PolicyNumber choose(Call call) {
        PolicyNumber test = flag(call.argument(0));
        PolicyNumber yes = alternative(call.argument(1));
        PolicyNumber no = alternative(call.argument(2));
        return policy -> {
            double holds = test.of(policy);
            double ifYes = yes.of(policy);
            double ifNo = no.of(policy);
            if (Double.isNaN(holds) || Double.isNaN(ifYes) || Double.isNaN(ifNo)) {
                return Double.NaN;
            }
            return holds == 1 ? ifYes : ifNo;
        };
    }

    PolicyNumber firstPresent(Call call) {
        List<Expression> alternatives = TextArguments.alternatives(call);
        List<PolicyNumber> numbers =
                alternatives.stream().map(this::alternative).toList();
        return policy -> {
            double first = Double.NaN;
            for (int i = numbers.size() - 1; i >= 0; i--) {
                double number = numbers.get(i).of(policy);
                if (!Double.isNaN(number)) {
                    first = number;
                } else if (!isEmptyCell(alternatives.get(i), policy)) {
                    return Double.NaN;
                }
            }
            return first;
        };
    }

    /** Whether an expression is a column that a policy has, and leaves empty. */
    public static boolean isEmptyCell(Expression expression, Map<String, ?> policy) {
        return expression instanceof Expression.Name name
                && policy.containsKey(name.name())
                && cell(policy.get(name.name())).isEmpty();
    }

    // A choice may hand a cell on as it is spelled, and the number of 07 or 1.10 would lose that.
    private PolicyNumber alternative(Expression expression) {
        PolicyNumber number = compile(expression);
        if (!(expression instanceof Expression.Name name) || isDate(name)) {
            return number;
        }
        return policy -> {
            double value = number.of(policy);
            return policy.get(name.name()) instanceof String text && !text.equals(Numerals.exact(value))
                    ? Double.NaN
                    : value;
        };
    }

    private PolicyNumber flag(Expression expression) {
        PolicyNumber number = compile(expression);
        return policy -> {
            double value = number.of(policy);
            return value == 0 || value == 1 ? value : Double.NaN;
        };
    }

    // NaN^0 is 1 and NaN & 0 is 0, which would hide a value that is no number.
    private static PolicyNumber combine(PolicyNumber left, PolicyNumber right, DoubleBinaryOperator rule) {
        return policy -> {
            double first = left.of(policy);
            double second = right.of(policy);
            return Double.isNaN(first) || Double.isNaN(second) ? Double.NaN : rule.applyAsDouble(first, second) + 0.0;
        };
    }
}
