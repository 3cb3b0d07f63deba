package io.ratesmith.model;

import io.ratesmith.Node;

/**
 * How well a model fits its rows. A figure that does not exist, such as the likelihood of a quasi family, is NaN.
 *
 * @param rows the rows that entered the fit
 * @param iterations the solver's steps
 * @param deviance over the rows
 * @param nullDeviance of the model with just the intercept and the offset
 * @param edf the effective degrees of freedom of the predictor; without a penalty, its rank
 * @param dispersion what scales the standard errors: Pearson's estimate, or 1 where the family fixes it
 * @param pearsonDispersion Pearson's estimate, for every family
 * @param logLikelihood at the maximum-likelihood dispersion
 * @param parameterCount the edf, plus the dispersion and the family's parameter where those were estimated
 */
public record FitStatistics(
        long rows,
        int iterations,
        double deviance,
        double nullDeviance,
        double edf,
        double dispersion,
        double pearsonDispersion,
        double logLikelihood,
        double parameterCount) {
    /** Akaike's information criterion. It compares only models of the same rows. */
    public double aic() {
        return 2 * parameterCount - 2 * logLikelihood;
    }

    /** The Bayesian information criterion. It compares only models of the same rows. */
    public double bic() {
        return Math.log((double) rows) * parameterCount - 2 * logLikelihood;
    }

    /** The figures under their JSON keys. */
    public Node save() {
        return Node.builder()
                .put("rows_used", (double) rows)
                .put("iterations", iterations)
                .put("deviance", deviance)
                .put("null_deviance", nullDeviance)
                .put("edf", edf)
                .put("dispersion", dispersion)
                .put("pearson_dispersion", pearsonDispersion)
                .put("log_likelihood", logLikelihood)
                .put("parameter_count", parameterCount)
                .put("aic", aic())
                .put("bic", bic())
                .build();
    }

    /** Reads what {@link #save} wrote. */
    public static FitStatistics load(Node saved) {
        return new FitStatistics(
                (long) saved.get("rows_used").asNumber(),
                saved.get("iterations").asInt(),
                saved.get("deviance").asNumber(),
                saved.get("null_deviance").asNumberOrNaN(),
                saved.get("edf").asNumber(),
                saved.get("dispersion").asNumberOrNaN(),
                saved.get("pearson_dispersion").asNumberOrNaN(),
                saved.get("log_likelihood").asNumberOrNaN(),
                saved.get("parameter_count").asNumber());
    }
}
