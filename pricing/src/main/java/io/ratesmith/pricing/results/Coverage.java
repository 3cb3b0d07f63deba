package io.ratesmith.pricing.results;

/**
 * How often the results lay at or below their quantiles, against how often they should have.
 *
 * @param peril whose losses these are; empty unless the tariff names perils
 * @param by the variable that makes the segment; empty for all rows
 * @param level the segment; empty for all rows
 * @param tau the level of the quantile
 * @param promised tau, but more where a policy's chance of no loss is more than tau
 * @param share the share that was at or below, by a quantile model's weights if it has any
 * @param lower with {@code upper}, Wilson's 95% interval of that share
 * @param holds whether the promise lies in that interval
 */
public record Coverage(
        @OmittedIfEmpty String peril,
        @OmittedIfEmpty String by,
        @OmittedIfEmpty String level,
        double tau,
        long rows,
        double promised,
        double share,
        double lower,
        double upper,
        boolean holds) {}
