package io.ratesmith.pricing.results;

/**
 * How often the fitted policies' losses lay above their own quantiles, each over its own exposure.
 *
 * @param peril empty in a tariff that names no perils
 * @param level that of the quantiles
 * @param expected 1 - level for each policy, or its chance of any loss where that is less, added up
 * @param pValue two-sided, from the binomial distribution
 * @param contradicted whether the difference is both beyond chance and large enough to matter
 */
public record Exceedance(
        @OmittedIfEmpty String peril,
        double level,
        long policies,
        long observed,
        double expected,
        double pValue,
        boolean contradicted) {}
