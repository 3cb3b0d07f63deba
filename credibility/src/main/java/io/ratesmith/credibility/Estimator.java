package io.ratesmith.credibility;

/** How the variance between groups is estimated. */
public enum Estimator {
    /** The moment estimator, pooled over the parents. In a hierarchy it is Ohlsson's. */
    UNBIASED,
    /** The mean over the parents of their own moment estimators, each cut off at 0. */
    BUHLMANN_GISLER,
    /** The a that equals Σ z(mean - parent's mean)² over its degrees of freedom. */
    ITERATIVE
}
