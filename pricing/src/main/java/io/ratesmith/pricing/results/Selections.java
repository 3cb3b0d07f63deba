package io.ratesmith.pricing.results;

import java.util.List;

/**
 * The overrides of one peril, and what they cost. The figures are of the pure premium against the loss of the fitted rows,
 * at the same total. The deviance is Tweedie's, with the power 1.5.
 *
 * @param peril empty in a tariff that names no perils
 * @param baseFactor the move of the base rate that keeps the total
 */
public record Selections(
        @OmittedIfEmpty String peril,
        double baseFactor,
        double fittedDeviance,
        double selectedDeviance,
        double fittedGini,
        double selectedGini,
        List<Line> lines) {
    /** One line of the rate table, as it was fitted and as it was selected. */
    public record Line(String term, String level, double volume, double fitted, double selected, String why) {}
}
