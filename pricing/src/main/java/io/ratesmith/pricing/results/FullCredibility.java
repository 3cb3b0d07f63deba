package io.ratesmith.pricing.results;

/**
 * How much of a portfolio lies in fully credible risk classes: those whose rate is within a tolerance of the truth with
 * some probability.
 *
 * @param tolerance a share, such as 0.05
 * @param probability such as 0.9
 * @param varianceThreshold the largest variance s² of a fully credible class; NaN under a link at which it depends on the rate
 */
public record FullCredibility(
        double tolerance, double probability, long fullClasses, double fullExposureShare, double varianceThreshold) {}
