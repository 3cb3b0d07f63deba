package io.ratesmith.io.internal.export;

import io.ratesmith.io.internal.export.Test.Relation;
import io.ratesmith.io.internal.export.Value.Constant;
import io.ratesmith.io.internal.export.Value.Operation;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;

/**
 * The arithmetic of a {@link Value}: what each step calculates, and its forms in SQL and PMML. In a form of SQL, {0}
 * stands for the first operand. A {@link SqlSyntax} replaces the forms that its database lacks.
 *
 * <p>The guards turn what would stop a query into a missing number. Their SQL names each operand once, as an operand
 * may be a whole model, and holds whether or not the database's LEAST and GREATEST skip NULL.
 */
enum Operator {
    /** Of any number of operands. */
    ADD("+", "+", x -> fold(x, Double::sum)),
    /** Of any number of operands. */
    MULTIPLY("*", "*", x -> fold(x, (a, b) -> a * b)),
    SUBTRACT("({0} - {1})", "-", x -> x[0] - x[1]),
    DIVIDE("({0} / {1})", "/", x -> x[0] / x[1]),
    POWER("POWER({0}, {1})", "pow", x -> Math.pow(x[0], x[1])),
    ABS("ABS({0})", "abs", x -> Math.abs(x[0])),
    FLOOR("FLOOR({0})", "floor", x -> Math.floor(x[0])),
    CEILING("CEILING({0})", "ceil", x -> Math.ceil(x[0])),
    SQRT("SQRT({0})", "sqrt", x -> Math.sqrt(x[0])),
    EXP("EXP({0})", "exp", x -> Math.exp(x[0])),
    LN("LN({0})", "ln", x -> Math.log(x[0])),
    LOG10("LOG10({0})", "log10", x -> Math.log10(x[0])),
    LEAST("NULLIF(LEAST(COALESCE({0}, -1E308), COALESCE({1}, -1E308)), -1E308)", "", x -> Math.min(x[0], x[1])),
    GREATEST("NULLIF(GREATEST(COALESCE({0}, 1E308), COALESCE({1}, 1E308)), 1E308)", "", x -> Math.max(x[0], x[1])),
    /** A guard: missing in place of 0. */
    NONZERO("NULLIF({0}, 0)", "", x -> x[0] != 0 ? x[0] : Double.NaN),
    /** A guard: missing unless above a constant. */
    ABOVE("NULLIF(GREATEST({0}, {1}), {1})", "", x -> x[0] > x[1] ? x[0] : Double.NaN),
    /** A guard: raised to a first constant, and missing unless below a second. */
    CLAMP(
            "NULLIF(LEAST(GREATEST(COALESCE({0}, {2}), {1}), {2}), {2})",
            "", x -> x[0] < x[2] ? Math.max(x[0], x[1]) : Double.NaN);

    /** The log link's floor is 1e-100, and a product of three numbers below 1e100 cannot overflow. */
    static final double LARGEST_EXPONENT = Math.log(1e100);

    final String sql;
    /** The name of PMML's function; empty where it has none that passes a missing number on. */
    final String pmml;

    @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
    private final ToDoubleFunction<double[]> function;

    Operator(String sql, String pmml, ToDoubleFunction<double[]> function) {
        this.sql = sql;
        this.pmml = pmml;
        this.function = function;
    }

    private static double fold(double[] numbers, DoubleBinaryOperator step) {
        double result = numbers[0];
        for (int i = 1; i < numbers.length; i++) {
            result = step.applyAsDouble(result, numbers[i]);
        }
        return result;
    }

    double apply(double[] operands) {
        return function.applyAsDouble(operands);
    }

    boolean isChain() {
        return this == ADD || this == MULTIPLY;
    }

    Value of(Value... operands) {
        return of(List.of(operands));
    }

    Value of(List<Value> operands) {
        return isChain() && operands.size() == 1 ? operands.get(0) : new Operation(this, List.copyOf(operands));
    }

    /** The same by comparisons alone, of an operator that has no function in PMML. */
    Value byComparisons(List<Value> operands) {
        List<Value> x = operands.stream().map(Value::shared).toList();
        Value first = x.get(0);
        return switch (this) {
            case LEAST -> Value.either(Relation.AT_MOST.of(first, x.get(1)), first, x.get(1));
            case GREATEST -> Value.either(Relation.AT_LEAST.of(first, x.get(1)), first, x.get(1));
            case NONZERO -> Value.onlyIf(Relation.UNEQUAL.of(first, Constant.ZERO), first);
            case ABOVE -> Value.onlyIf(Relation.GREATER.of(first, x.get(1)), first);
            case CLAMP ->
                Value.either(
                        Relation.LESS.of(first, x.get(1)),
                        x.get(1),
                        Value.onlyIf(Relation.LESS.of(first, x.get(2)), first));
            default -> throw new IllegalStateException(this + " is no comparison");
        };
    }

    /** Missing where the divisor is 0. */
    static Value quotient(Value dividend, Value divisor) {
        boolean isSafe = divisor instanceof Constant constant && constant.number() != 0;
        return DIVIDE.of(dividend, isSafe ? divisor : NONZERO.of(divisor));
    }

    /** At least 1e-100, and missing from 1e100. */
    static Value exponential(Value exponent) {
        return EXP.of(CLAMP.of(exponent, Value.of(-LARGEST_EXPONENT), Value.of(LARGEST_EXPONENT)));
    }

    /** Missing unless above 0. */
    static Value positive(Value value) {
        return ABOVE.of(value, Constant.ZERO);
    }
}
