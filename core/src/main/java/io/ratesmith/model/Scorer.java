package io.ratesmith.model;

import io.ratesmith.Node;
import io.ratesmith.table.Table;

/** Something that scores policies: a fitted model, or a tariff. Immutable, and safe to share between threads. */
public interface Scorer {
    /** Scores every row, in order. A row that lacks a number gets NaN, with a warning. */
    Predictions predict(Table table, Scoring scoring);

    /** Scores every row with the default settings. */
    default Predictions predict(Table table) {
        return predict(table, Scoring.DEFAULT);
    }

    /** The whole content of its file. */
    Node save();
}
