package io.ratesmith.pricing.internal.price;

import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.pricing.RatingPlan;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/** The plan's arithmetic on a number for each policy of a table. */
abstract class ColumnArithmetic implements RatingPlan.Arithmetic<double[]> {
    private final Table policies;

    ColumnArithmetic(Table policies) {
        this.policies = policies;
    }

    private double[] each(IntToDoubleFunction ofRow) {
        double[] values = new double[policies.rowCount()];
        Arrays.setAll(values, ofRow);
        return values;
    }

    @Override
    public final double[] constant(double number) {
        return Vectors.filled(policies.rowCount(), number);
    }

    @Override
    public final double[] times(double[] amounts, double[] factors) {
        return each(row -> amounts[row] * factors[row]);
    }

    @Override
    public final double[] plus(double[] amounts, double[] more) {
        return Vectors.plus(amounts, 1, more);
    }

    @Override
    public final double[] dividedBy(double[] amounts, double divisor) {
        return each(row -> amounts[row] / divisor);
    }

    @Override
    public final double[] atLeast(double[] amounts, double least) {
        return each(row -> Math.max(amounts[row], least));
    }

    @Override
    public final double[] floor(double[] amounts) {
        return each(row -> Math.floor(amounts[row]));
    }

    @Override
    public final double[] ifCovered(String column, double[] amounts) {
        Column flags = policies.column(column);
        return each(row -> PolicyArithmetic.ifCovered(flags.number(row), amounts[row]));
    }

    @Override
    public final double[] heldNear(double[] amounts, String column, double lowest, double highest) {
        if (!policies.has(column)) {
            return amounts;
        }
        Column current = new Expression.Name(column).numbers(policies);
        return each(row -> PolicyArithmetic.heldNear(amounts[row], current.number(row), lowest, highest));
    }
}
