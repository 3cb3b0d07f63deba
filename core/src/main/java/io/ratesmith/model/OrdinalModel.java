package io.ratesmith.model;

import io.ratesmith.table.Table;
import java.util.List;

/**
 * A fitted model of a response with a few ordered grades, such as a class of damage. Its {@code prediction} is the
 * expected grade, and {@code probability_G} is the probability of the grade G.
 */
public interface OrdinalModel extends FittedModel {
    /** The grades that the fit saw, rising. */
    List<Double> grades();

    /** For each grade, its probability on each row; NaN for a row that cannot be scored. */
    double[][] probabilities(Table table, Scoring scoring);

    /** How well the model fits. */
    FitStatistics statistics();

    /** The smoothness that the fit chose. */
    Tuning tuning();

    /** What each term adds to the log odds of a higher grade, at each of its levels. */
    List<Effect> effects();

    /** The coefficients of the terms, and then the thresholds between the grades. */
    List<Coefficient> coefficients();
}
