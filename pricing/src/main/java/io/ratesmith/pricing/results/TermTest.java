package io.ratesmith.pricing.results;

import io.ratesmith.Node;
import java.util.OptionalDouble;

/**
 * The test of one whole term, between a smaller model that lacks it and a larger one that has it.
 *
 * @param df of the test
 * @param deviance what the term takes off the deviance
 * @param test {@code chi-squared} or {@code F}
 * @param edfChange what it adds to the edf, with any curves' smoothness chosen afresh; only where the model has a penalty
 * @param method there too, the source of the test: {@code Wald}, {@code as under smooths} or {@code refit, approximate}
 * @param notFitted why one of the two models could not be fitted; all figures are then NaN
 */
public record TermTest(
        String name,
        double df,
        double deviance,
        String test,
        double statistic,
        double pValue,
        double aicChange,
        double bicChange,
        OptionalDouble edfChange,
        @OmittedIfEmpty String method,
        @OmittedIfEmpty String notFitted) {
    /** The record that {@code fit --json} prints. */
    public Node summary() {
        Node all = Results.save(this);
        return notFitted.isEmpty() ? all : all.pick("name", "not_fitted");
    }
}
