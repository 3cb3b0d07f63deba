package io.ratesmith.model;

import io.ratesmith.Node;
import io.ratesmith.internal.Internal;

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
 * @param volume the exposure, else weights, trials or rows
 * @param flatRate the response per unit of that volume: the rate of a model without terms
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
        double parameterCount,
        double volume,
        double flatRate) {
    /** The statistics of a fit that has no likelihood, deviance or dispersion to report. */
    public static FitStatistics withoutInference(
            long rows, int iterations, double edf, double volume, double flatRate) {
        return new FitStatistics(
                rows,
                iterations,
                Double.NaN,
                Double.NaN,
                edf,
                Double.NaN,
                Double.NaN,
                Double.NaN,
                edf,
                volume,
                flatRate);
    }

    /** An information criterion; the lower the better. It compares only models of the same rows. */
    public double information(Criterion criterion) {
        double k = parameterCount;
        double n = (double) rows;
        double perParameter = switch (criterion) {
            case AIC -> 2;
            case AICC -> n > k + 1 ? 2 * n / (n - k - 1) : Double.NaN;
            case BIC -> Math.log(n);
            case CAIC -> Math.log(n) + 1;
            case HQIC -> 2 * Math.log(Math.log(n));
        };
        return perParameter * k - 2 * logLikelihood;
    }

    /** Akaike's information criterion. */
    public double aic() {
        return information(Criterion.AIC);
    }

    /** The Bayesian information criterion. */
    public double bic() {
        return information(Criterion.BIC);
    }

    /** The figures under their JSON keys. */
    @Internal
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
                .put("aicc", information(Criterion.AICC))
                .put("bic", bic())
                .put("caic", information(Criterion.CAIC))
                .put("hqic", information(Criterion.HQIC))
                .put("volume", volume)
                .put("flat_rate", flatRate)
                .build();
    }

    /** Reads what {@link #save} wrote. */
    @Internal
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
                saved.get("parameter_count").asNumber(),
                saved.get("volume").asNumber(),
                saved.get("flat_rate").asNumber());
    }

    /** The information criteria: Akaike's, corrected for small samples, Bayesian, consistent, and Hannan and Quinn's. */
    public enum Criterion {
        AIC,
        AICC,
        BIC,
        CAIC,
        HQIC
    }
}
