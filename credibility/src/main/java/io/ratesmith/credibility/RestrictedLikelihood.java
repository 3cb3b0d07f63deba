package io.ratesmith.credibility;

import org.apache.commons.numbers.rootfinder.BrentSolver;

/**
 * The restricted likelihood of τ² in Bühlmann-Straub's linear model, around a fit of everything else. With p a group's
 * weight over σ², r its residual and s the share of its weight that the rest of the model leaves free, twice the gain
 * in log-likelihood from 0 to τ² is Σ r²p²τ²/(1 + pτ²) - log(1 + spτ²).
 *
 * <p>The residuals and shares belong to the τ² of the fit. The slope is exact there, and elsewhere the gain from there
 * is never overstated (by Hadamard's inequality). So fitting and maximising in turns climbs to the REML estimate.
 *
 * @param precisions p for each group
 * @param residuals r
 * @param freeShares s
 */
record RestrictedLikelihood(double[] precisions, double[] residuals, double[] freeShares) {
    private static final BrentSolver SOLVER = new BrentSolver(1e-13, 0, 0);

    // The search comes down in steps of this ratio, until the largest group would have this credibility.
    private static final double STEP = 4;
    private static final double LEAST_CREDIBILITY = 1e-6;

    // It starts at this multiple of the largest squared residual, which no maximum comes near.
    private static final double HEADROOM = 1e4;

    // A smaller gain is rounding error, as where another term already has a coefficient for every group.
    private static final double NO_GAIN = 1e-9;

    // A likelihood ratio statistic of 1 is a one-sided p-value of 0.16. Beyond it, chance is no safe verdict.
    private static final double DOUBTFUL_GAIN = 1;

    // An estimate above 0 is questioned only at a p-value of 0.001.
    private static final double DECISIVE_GAIN = 10.83;

    /** The τ² with the largest gain; 0 if none gains. Groups of very unequal size can give several maxima. */
    double best() {
        double largestSquare = 0;
        double largestPrecision = 0;
        for (int group = 0; group < precisions.length; group++) {
            largestSquare = Math.max(largestSquare, precisions[group] > 0 ? residuals[group] * residuals[group] : 0);
            largestPrecision = Math.max(largestPrecision, precisions[group]);
        }
        double best = 0;
        double bestGain = NO_GAIN;
        boolean fallsAbove = false;
        for (double at = HEADROOM * largestSquare; at * largestPrecision > LEAST_CREDIBILITY; at /= STEP) {
            double slope = slope(at);
            if (slope > 0 && fallsAbove) {
                double peak = SOLVER.findRoot(this::slope, at, at * STEP);
                double gain = gain(peak);
                best = gain > bestGain ? peak : best;
                bestGain = Math.max(gain, bestGain);
            }
            fallsAbove = slope <= 0;
        }
        return best;
    }

    /** The best τ² if the likelihood clearly prefers it to a lower estimate, and otherwise 0. */
    double bestIfClearlyAbove(double estimate) {
        double best = best();
        boolean clear = estimate > 0 ? gain(best) - gain(estimate) > DECISIVE_GAIN : gain(best) > DOUBTFUL_GAIN;
        return clear && best > estimate ? best : 0;
    }

    /** The degrees of freedom that the groups' effects take at a τ², beyond those of the rest of the model. */
    double degreesOfFreedom(double between) {
        double sum = 0;
        for (int group = 0; group < precisions.length; group++) {
            double odds = freeShares[group] * precisions[group] * between;
            sum += odds / (1 + odds);
        }
        return sum;
    }

    private double gain(double between) {
        double gain = 0;
        for (int group = 0; group < precisions.length; group++) {
            double odds = precisions[group] * between;
            gain += residuals[group] * residuals[group] * precisions[group] * odds / (1 + odds)
                    - Math.log1p(freeShares[group] * odds);
        }
        return gain;
    }

    private double slope(double between) {
        double slope = 0;
        for (int group = 0; group < precisions.length; group++) {
            double score = residuals[group] * precisions[group] / (1 + precisions[group] * between);
            double free = freeShares[group] * precisions[group];
            slope += score * score - free / (1 + free * between);
        }
        return slope;
    }
}
