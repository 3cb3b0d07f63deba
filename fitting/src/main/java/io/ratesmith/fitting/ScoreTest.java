package io.ratesmith.fitting;

/**
 * Rao's test of a candidate term, which needs no refit. It ranks candidates nearly as the fall in deviance would.
 *
 * @param statistic chi-squared if the candidate has no effect; about the fall in the scaled deviance that it would bring
 * @param df the degrees of freedom that it would add; for a penalised term, at the smoothness where a fit starts
 * @param pValue NaN if it adds none
 */
public record ScoreTest(double statistic, double df, double pValue) {}
