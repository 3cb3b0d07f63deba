package io.ratesmith.model;

/**
 * The outcome of a test that something has no effect.
 *
 * @param statistic large where it has one
 * @param df the degrees of freedom of the test
 * @param pValue NaN where there is nothing to test
 */
public record Significance(double statistic, double df, double pValue) {}
