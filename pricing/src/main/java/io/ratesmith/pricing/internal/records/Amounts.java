package io.ratesmith.pricing.internal.records;

import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;

/** What each row of a table holds of the four things that a reconciliation follows. A missing number counts as 0. */
record Amounts(
        IntToDoubleFunction policies,
        IntToDoubleFunction exposure,
        IntToDoubleFunction claims,
        IntToDoubleFunction cost) {
    static final IntToDoubleFunction NONE = row -> 0;
    static final IntToDoubleFunction ONE = row -> 1;
    static final int FIGURES = 4;
    static final int COST = 3;

    static Amounts ofClaims(IntToDoubleFunction claims, IntToDoubleFunction cost) {
        return new Amounts(NONE, NONE, claims, cost);
    }

    /** One figure of one row, by its position among the four. */
    double at(int figure, int row) {
        return known(figure(figure).applyAsDouble(row));
    }

    private IntToDoubleFunction figure(int position) {
        return switch (position) {
            case 0 -> policies;
            case 1 -> exposure;
            case 2 -> claims;
            default -> cost;
        };
    }

    private static double known(double value) {
        return Double.isFinite(value) ? value : 0;
    }

    /** The first three figures of some rows alone, and the cost of others alone. */
    Amounts where(IntPredicate counted, IntPredicate costed) {
        return of(figure -> row -> (figure == COST ? costed : counted).test(row) ? at(figure, row) : 0);
    }

    Amounts less(Amounts others) {
        return of(figure -> row -> at(figure, row) - others.at(figure, row));
    }

    private static Amounts of(IntFunction<IntToDoubleFunction> byFigure) {
        return new Amounts(byFigure.apply(0), byFigure.apply(1), byFigure.apply(2), byFigure.apply(COST));
    }

    boolean isAny(int row) {
        return at(0, row) != 0 || at(1, row) != 0 || at(2, row) != 0 || at(COST, row) != 0;
    }

    /** The four totals of some rows. */
    double[] totals(int[] rows) {
        return totals(rows.length, position -> rows[position]);
    }

    private double[] totals(int count, IntUnaryOperator rowAt) {
        double[] totals = new double[FIGURES];
        for (int i = 0; i < FIGURES; i++) {
            IntToDoubleFunction ofRow = figure(i);
            // Kahan's compensation keeps the digits of a sum over millions of rows.
            double lost = 0;
            double sum = 0;
            for (int position = ofRow.equals(NONE) ? count : 0; position < count; position++) {
                double next = known(ofRow.applyAsDouble(rowAt.applyAsInt(position))) - lost;
                double larger = sum + next;
                lost = (larger - sum) - next;
                sum = larger;
            }
            totals[i] = sum;
        }
        return totals;
    }

    double[] totals(int rowCount) {
        return totals(rowCount, row -> row);
    }
}
