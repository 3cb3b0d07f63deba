package io.ratesmith.pricing.results;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import java.util.List;

/**
 * Every model that can be made of a formula's terms, fitted on the same rows.
 *
 * @param formula the best of them
 * @param criterion what ranks them, such as {@code aic}
 * @param subsets the best first, and last those that could not be fitted
 * @param diagnostics the warnings about the rows, and those of the best model
 */
public record SubsetsResult(
        String formula, String criterion, long rows, List<Subset> subsets, List<Diagnostic> diagnostics) {
    /** The results, as {@code select --subsets --json} prints them. */
    public Node summary() {
        return Results.save(this);
    }

    /**
     * One model.
     *
     * @param terms the right side of its formula
     * @param residualDf the rows less the edf
     * @param aboveBest how far its criterion lies above the best model's
     * @param weight exp(-aboveBest/2), as a share of the sum over all the models: Akaike's weight, under the AIC
     * @param notFitted why it could not be fitted; all figures are then NaN
     */
    public record Subset(
            String terms,
            double edf,
            double residualDf,
            double deviance,
            double aic,
            double aicc,
            double bic,
            double caic,
            double hqic,
            double aboveBest,
            double weight,
            @OmittedIfEmpty String notFitted) {}
}
