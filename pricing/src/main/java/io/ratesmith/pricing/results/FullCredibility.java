package io.ratesmith.pricing.results;

/**
 * How much of a portfolio lies in fully credible risk classes: those whose rate is within a tolerance of the truth with
 * some probability.
 *
 * @param tolerance a share, such as 0.05
 * @param probability such as 0.9
 */
public record FullCredibility(double tolerance, double probability, long fullClasses, double fullExposureShare) {}
