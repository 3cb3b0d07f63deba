package io.ratesmith.pricing.internal.records;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;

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
        IntToDoubleFunction ofRow = switch (figure) {
            case 0 -> policies;
            case 1 -> exposure;
            case 2 -> claims;
            default -> cost;
        };
        double value = ofRow.applyAsDouble(row);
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

    /** The four totals of some rows. Streams add with compensation, so the sums keep their digits. */
    double[] totals(Supplier<IntStream> rows) {
        double[] totals = new double[FIGURES];
        Arrays.setAll(
                totals, figure -> rows.get().mapToDouble(row -> at(figure, row)).sum());
        return totals;
    }

    double[] totals(int rowCount) {
        return totals(() -> IntStream.range(0, rowCount));
    }
}
