package io.ratesmith.model;

import io.ratesmith.table.Table;

/** A fitted quantile regression, at one level or many. */
public interface QuantileModel extends FittedModel {
    /** The levels, rising. */
    double[] levels();

    /**
     * The quantile of the response in each row, at that row's own level. Between fitted levels it is interpolated
     * linearly, and beyond them it is that of the nearest. A level that is NaN gives NaN.
     */
    Predictions predictAt(Table table, double[] levelOfRow, Scoring scoring);
}
