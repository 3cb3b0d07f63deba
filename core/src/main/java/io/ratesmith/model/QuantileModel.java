package io.ratesmith.model;

import io.ratesmith.table.Table;
import java.util.List;

/** A fitted quantile regression, at one level or many. */
public interface QuantileModel extends FittedModel {
    /** The levels, rising. */
    double[] levels();

    /**
     * The quantile of the response in each row, at that row's own level. Between fitted levels it is interpolated
     * linearly, and beyond them it is that of the nearest. A level that is NaN gives NaN.
     */
    Predictions predictAt(Table table, double[] levelOfRow, Scoring scoring);

    /** The fit at each level, in the order of {@link #levels}; none if the model has no coefficients. */
    default List<Fit> fits() {
        return List.of();
    }

    /** The same terms fitted to the mean by least squares, to compare with; none if the model did not work that out. */
    default List<Coefficient> leastSquares() {
        return List.of();
    }

    /**
     * The fit at one level.
     *
     * @param objective the weighted sum of the pinball losses
     * @param pseudoR2 the share of that which the terms remove
     */
    record Fit(double tau, double objective, double pseudoR2, List<Coefficient> coefficients) {}
}
