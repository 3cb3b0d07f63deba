package io.ratesmith.io.internal.export;

import io.ratesmith.formula.ExportForm;
import io.ratesmith.formula.ExportForm.Database;
import io.ratesmith.formula.ExportForm.Spelled;
import io.ratesmith.formula.Functions;
import io.ratesmith.io.internal.export.Test.Relation;
import io.ratesmith.io.internal.export.Value.Constant;
import io.ratesmith.io.internal.export.Value.Operation;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/**
 * One step of arithmetic in a {@link Value}: one of the {@link Functions} that SQL and PMML have too, or a bound or a
 * guard. In a form of SQL, {0} stands for the first operand.
 *
 * <p>The guards turn what would stop a query into a missing number. Their SQL names each operand once, as an operand
 * may be a whole model, and holds whether or not the database's LEAST and GREATEST skip NULL.
 */
final class Operator {
    private static final Map<Functions, Operator> SPELLED = spelledFunctions();
    /** Spark plans the operand of a NULLIF twice. Its NaN is above every number, and so can carry a missing one. */
    private static final String RAISED_IN_SPARK = "GREATEST(COALESCE({0}, DOUBLE('NaN')), {1})";

    /** Of any number of operands. */
    static final Operator ADD = of(Functions.ADD);
    /** Of any number of operands. */
    static final Operator MULTIPLY = of(Functions.MULTIPLY);

    static final Operator SUBTRACT = of(Functions.SUBTRACT);
    static final Operator DIVIDE = of(Functions.DIVIDE);
    static final Operator POWER = of(Functions.POWER);
    static final Operator ABS = of(Functions.ABS);
    static final Operator FLOOR = of(Functions.FLOOR);
    static final Operator LN = of(Functions.LOG);

    static final Operator LEAST = new Operator(
            sqlOnly("NULLIF(LEAST(COALESCE({0}, -1E308), COALESCE({1}, -1E308)), -1E308)")
                    .in(Database.MYSQL, "LEAST({0}, {1})")
                    .in(Database.SQLITE, "MIN({0}, {1})")
                    .in(Database.STANDARD, "CASE WHEN {0} <= {1} THEN {0} WHEN {0} > {1} THEN {1} END"),
            Functions.PMIN::at,
            x -> Value.either(Relation.AT_MOST.of(x.get(0), x.get(1)), x.get(0), x.get(1)));

    static final Operator GREATEST = new Operator(
            sqlOnly("NULLIF(GREATEST(COALESCE({0}, 1E308), COALESCE({1}, 1E308)), 1E308)")
                    .in(Database.MYSQL, "GREATEST({0}, {1})")
                    .in(Database.SQLITE, "MAX({0}, {1})")
                    .in(Database.STANDARD, "CASE WHEN {0} >= {1} THEN {0} WHEN {0} < {1} THEN {1} END"),
            Functions.PMAX::at,
            x -> Value.either(Relation.AT_LEAST.of(x.get(0), x.get(1)), x.get(0), x.get(1)));

    /** Raised to a bound that is never missing. Its standard SQL repeats the first operand less than GREATEST's. */
    static final Operator RAISED = new Operator(
            sqlOnly("NULLIF(GREATEST(COALESCE({0}, 1E308), {1}), 1E308)")
                    .in(Database.SPARK, "NANVL(" + RAISED_IN_SPARK + ", NULL)")
                    .in(Database.MYSQL, "GREATEST({0}, {1})")
                    .in(Database.SQLITE, "MAX({0}, {1})")
                    .in(Database.STANDARD, "CASE WHEN {0} < {1} THEN {1} ELSE {0} END"),
            Functions.PMAX::at,
            x -> Value.either(Relation.LESS.of(x.get(0), x.get(1)), x.get(1), x.get(0)));

    /** Held between a lower and an upper bound, which are never missing. */
    static final Operator HELD = new Operator(
            sqlOnly("NULLIF(LEAST(COALESCE(NULLIF(GREATEST(COALESCE({0}, 1E308), {1}), 1E308), -1E308), {2}), -1E308)")
                    .in(Database.SPARK, "NANVL(-GREATEST(-" + RAISED_IN_SPARK + ", -({2})), NULL)")
                    .in(Database.MYSQL, "LEAST(GREATEST({0}, {1}), {2})")
                    .in(Database.SQLITE, "MIN(MAX({0}, {1}), {2})")
                    .in(Database.STANDARD, "CASE WHEN {0} < {1} THEN {1} WHEN {0} > {2} THEN {2} ELSE {0} END"),
            x -> Math.min(Math.max(x[0], x[1]), x[2]),
            x -> Value.either(
                    Relation.LESS.of(x.get(0), x.get(1)),
                    x.get(1),
                    Value.either(Relation.GREATER.of(x.get(0), x.get(2)), x.get(2), x.get(0))));

    /** A guard: missing in place of 0. */
    static final Operator NONZERO = new Operator(
            sqlOnly("NULLIF({0}, 0)"),
            x -> x[0] != 0 ? x[0] : Double.NaN,
            x -> Value.onlyIf(Relation.UNEQUAL.of(x.get(0), Constant.ZERO), x.get(0)));

    /** A guard: missing unless above a constant. */
    static final Operator ABOVE = new Operator(
            sqlOnly("NULLIF(GREATEST({0}, {1}), {1})")
                    .in(Database.SQLITE, "NULLIF(MAX({0}, {1}), {1})")
                    .in(Database.STANDARD, "CASE WHEN {0} > {1} THEN {0} END"),
            x -> x[0] > x[1] ? x[0] : Double.NaN,
            x -> Value.onlyIf(Relation.GREATER.of(x.get(0), x.get(1)), x.get(0)));

    /** A guard: raised to a first constant, and missing unless below a second. */
    static final Operator CLAMP = new Operator(
            sqlOnly("NULLIF(LEAST(GREATEST(COALESCE({0}, {2}), {1}), {2}), {2})")
                    .in(Database.MYSQL, "NULLIF(LEAST(GREATEST({0}, {1}), {2}), {2})")
                    .in(Database.SQLITE, "NULLIF(MIN(MAX({0}, {1}), {2}), {2})")
                    .in(
                            Database.STANDARD,
                            "CASE WHEN {0} BETWEEN {1} AND {2} THEN NULLIF({0}, {2}) WHEN {0} < {1} THEN {1} END"),
            x -> x[0] < x[2] ? Math.max(x[0], x[1]) : Double.NaN,
            x -> Value.either(
                    Relation.LESS.of(x.get(0), x.get(1)),
                    x.get(1),
                    Value.onlyIf(Relation.LESS.of(x.get(0), x.get(2)), x.get(0))));

    /** The log link's floor is 1e-100, and a product of three numbers below 1e100 cannot overflow. */
    static final double LARGEST_EXPONENT = Math.log(1e100);

    private final Spelled form;
    private final ToDoubleFunction<double[]> function;
    private final @Nullable Function<List<Value>, Value> comparisons;

    private Operator(
            Spelled form, ToDoubleFunction<double[]> function, @Nullable Function<List<Value>, Value> comparisons) {
        this.form = form;
        this.function = function;
        this.comparisons = comparisons;
    }

    private static Map<Functions, Operator> spelledFunctions() {
        Map<Functions, Operator> operators = new EnumMap<>(Functions.class);
        for (Functions function : Functions.values()) {
            if (function.form() instanceof Spelled form) {
                operators.put(function, new Operator(form, function::at, null));
            }
        }
        return operators;
    }

    private static Spelled sqlOnly(String sql) {
        return ExportForm.spelled(sql, "");
    }

    Spelled form() {
        return form;
    }

    double apply(double[] operands) {
        return function.applyAsDouble(operands);
    }

    boolean isChain() {
        return this == ADD || this == MULTIPLY;
    }

    /** The step of a function that SQL and PMML have too, without any guard. */
    static Operator of(Functions function) {
        return Objects.requireNonNull(SPELLED.get(function));
    }

    Value of(Value... operands) {
        return of(List.of(operands));
    }

    Value of(List<Value> operands) {
        return isChain() && operands.size() == 1 ? operands.get(0) : new Operation(this, List.copyOf(operands));
    }

    /** The same by comparisons alone, if PMML has no function for it that passes a missing number on. */
    Optional<Value> byComparisons(List<Value> operands) {
        if (comparisons == null) {
            return Optional.empty();
        }
        return Optional.of(
                comparisons.apply(operands.stream().map(Value::shared).toList()));
    }

    /** Missing where the divisor is 0. */
    static Value quotient(Value dividend, Value divisor) {
        return DIVIDE.of(dividend, nonzero(divisor));
    }

    /** Missing in place of 0. */
    static Value nonzero(Value value) {
        return value instanceof Constant constant && constant.number() != 0 ? value : NONZERO.of(value);
    }

    /** At least 1e-100, and missing from 1e100. */
    static Value exponential(Value exponent) {
        return of(Functions.EXP).of(moderate(exponent));
    }

    /** An exponent that is raised to log(1e-100), and missing from log(1e100). */
    static Value moderate(Value exponent) {
        return CLAMP.of(exponent, Value.of(-LARGEST_EXPONENT), Value.of(LARGEST_EXPONENT));
    }

    /** Missing unless above 0. */
    static Value positive(Value value) {
        return ABOVE.of(value, Constant.ZERO);
    }
}
