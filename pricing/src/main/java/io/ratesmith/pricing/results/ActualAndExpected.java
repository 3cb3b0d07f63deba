package io.ratesmith.pricing.results;

/**
 * What happened in some rows, against what a model or tariff expected of them.
 *
 * @param level the level or band that the rows share
 * @param exposure their exposure, else weights, trials or number
 * @param actualRate the actual total per unit of that
 * @param z how many standard deviations the actual total lies above the expected one; NaN for a tariff
 */
public record ActualAndExpected(
        String level,
        double exposure,
        double actual,
        double expected,
        double actualRate,
        double expectedRate,
        double actualOverExpected,
        double z) {}
