package io.ratesmith.pricing.internal.checks;

import org.apache.commons.statistics.distribution.NormalDistribution;

/**
 * Where an observation y stands in its distribution. Both tails are kept, since one of them may be too small to be told
 * from the other.
 *
 * @param below P(Y &lt; y)
 * @param at P(Y = y)
 * @param above P(Y &gt; y)
 */
record Standing(double below, double at, double above) {
    static final Standing UNKNOWN = new Standing(Double.NaN, Double.NaN, Double.NaN);
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);

    /** Dunn and Smyth (1996): Φ⁻¹(P(Y &lt; y) + u·P(Y = y)), for a uniform u. It stops at ±37.5, where doubles do. */
    double residual(double uniform) {
        double lower = below + uniform * at;
        double upper = above + (1 - uniform) * at;
        if (Double.isNaN(lower + upper)) {
            return Double.NaN;
        }
        double size = NORMAL.inverseSurvivalProbability(Math.max(Double.MIN_NORMAL, Math.min(lower, upper)));
        return lower < upper ? -size : size;
    }
}
