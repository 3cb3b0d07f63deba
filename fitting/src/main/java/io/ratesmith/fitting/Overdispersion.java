package io.ratesmith.fitting;

import io.ratesmith.internal.Internal;
import io.ratesmith.model.MeanModel;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** Tells when data varies so much more than a dispersion of 1 allows that its credibility is overstated. */
@Internal
public final class Overdispersion {
    // From here on, standard errors at a dispersion of 1 are more than a fifth too small.
    private static final double OVERDISPERSED = 1.5;

    // On a few rows, Pearson's estimate gets that high by chance.
    private static final double BY_CHANCE = 0.05;

    private Overdispersion() {}

    /** Whether Pearson's estimate is high enough to matter, and beyond chance. */
    public static boolean isLarge(double pearson, double freedom) {
        return pearson > OVERDISPERSED
                && freedom > 0
                && ChiSquaredDistribution.of(freedom).survivalProbability(pearson * freedom) <= BY_CHANCE;
    }

    /** Whether a model's response is a number of claims, which {@link #looksPoisson} can judge. */
    public static boolean isOfCounts(MeanModel model) {
        return model.distribution().isCount()
                && model.distribution().support().upper() != 1
                && model.provenance().spec().column("weights").isEmpty();
    }

    /**
     * Whether Dean and Lawless's score finds nothing amiss. One claim on a tiny exposure can make Pearson's estimate, and
     * hardly moves this. Policies that have had no claims yet cannot speak for a fit.
     */
    public static boolean looksPoisson(double[] counts, double[] means) {
        double excess = 0;
        double squaredMeans = 0;
        double claims = 0;
        for (int row = 0; row < counts.length; row++) {
            double residual = counts[row] - means[row];
            if (Double.isFinite(residual)) {
                excess += residual * residual - counts[row];
                squaredMeans += means[row] * means[row];
                claims += counts[row];
            }
        }
        return claims > 0
                && NormalDistribution.of(0, 1).survivalProbability(excess / Math.sqrt(2 * squaredMeans)) > BY_CHANCE;
    }
}
