package io.ratesmith.pricing.results;

/**
 * One peril of a tariff against its experience, over the policies that have a premium.
 *
 * @param peril empty in a tariff that names no perils
 * @param exposure of the policies with this cover
 * @param actual their loss, after any development, trend and cap
 * @param modelled what the fitted models expect of that loss
 * @param spreadFactor what gives back the cost above the cap, and the recoveries
 * @param purePremium the pure premium times the exposure
 */
public record PerilTotals(
        String peril,
        double baseRate,
        double exposure,
        double actual,
        double modelled,
        double spreadFactor,
        double purePremium) {}
