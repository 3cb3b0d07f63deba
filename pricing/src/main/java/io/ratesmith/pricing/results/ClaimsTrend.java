package io.ratesmith.pricing.results;

import java.util.List;

/**
 * The claims of one peril year by year, to choose a trend by. Each trend is the yearly change along a straight line
 * through the logarithms, with each year weighted by its claims.
 *
 * @param peril empty in a study that names none
 */
public record ClaimsTrend(
        @OmittedIfEmpty String peril,
        double frequencyTrend,
        double severityTrend,
        double purePremiumTrend,
        List<Year> years) {
    /**
     * The claims whose date lies in one year.
     *
     * @param exposure NaN if the policies do not tell their year
     * @param cost developed and capped, but not trended
     */
    public record Year(
            long year,
            double exposure,
            double claims,
            double cost,
            double frequency,
            double severity,
            double fittedFrequency,
            double fittedSeverity) {}
}
