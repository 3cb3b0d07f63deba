package io.ratesmith.pricing.results;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import java.util.List;
import java.util.OptionalDouble;

/**
 * Models or tariffs side by side on the same rows.
 *
 * @param rows the rows that all of them predict
 * @param actual the total of those rows
 * @param doubleLift for each but the first, under its name: tenths of the exposure by its rate over the first's
 * @param along their rates along each variable that was asked for
 * @param blocks the errors of each in each of the blocks that were asked for
 * @param folds the errors of each in each fold of a cross-validation
 * @param spread how the errors vary over those blocks and folds. The flat rate is the first model's
 * @param likelihoods of the rows under each model, where all the models have one that compares
 */
public record ComparisonResult(
        long rows,
        double actual,
        List<Contender> models,
        List<OneWay<DoubleLift>> doubleLift,
        List<OneWay<Rates>> along,
        @OmittedIfEmpty List<ModelErrors> blocks,
        @OmittedIfEmpty List<ModelErrors> folds,
        @OmittedIfEmpty List<ErrorSpread> spread,
        @OmittedIfEmpty List<Evidence> likelihoods,
        List<Diagnostic> diagnostics) {
    /** The results, as {@code compare --json} prints them. */
    public Node summary() {
        return Results.save(this);
    }

    /**
     * One model or tariff. Only a model has an edf and information criteria, and those are NaN unless all the models
     * were fitted on the same rows. Only a tariff has a premium.
     *
     * @param countError the expected total over the actual one, less 1
     * @param valueError the same with each row weighted by its value, if a column of values was named
     * @param auc the area under the ROC curve of a binomial model
     */
    public record Contender(
            String name,
            double expected,
            double countError,
            OptionalDouble valueError,
            double deviance,
            double gini,
            OptionalDouble auc,
            OptionalDouble edf,
            OptionalDouble aic,
            OptionalDouble aicc,
            OptionalDouble bic,
            OptionalDouble caic,
            OptionalDouble hqic,
            OptionalDouble premium) {}

    /**
     * How likely the results are under one model, with each row under its own distribution.
     *
     * @param gain over the first model's log-likelihood
     * @param stdError of that gain, from the scatter of the rows' own gains
     * @param rankedProbabilityScore of an ordinal model
     */
    public record Evidence(
            String name, double logLikelihood, double gain, double stdError, OptionalDouble rankedProbabilityScore) {}

    /** The errors of one model in one block or fold. */
    public record ModelErrors(String name, @Inline ValidationResult.Errors errors) {}

    /** Rows on which two models disagree alike. The one whose rate follows the actual rate is right. */
    public record DoubleLift(String level, double exposure, double actualRate, double firstRate, double otherRate) {}

    /**
     * The rates at one level.
     *
     * @param rates one for each model, with a tariff's loadings
     * @param differences for each but the first, its rate over the first's, less 1
     */
    public record Rates(
            String level, double exposure, double actualRate, List<Double> rates, List<Double> differences) {}
}
