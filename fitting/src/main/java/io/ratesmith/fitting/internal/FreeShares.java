package io.ratesmith.fitting.internal;

import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.internal.matrices.Cholesky;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The share of each level's information that the rest of the model leaves to it. A postcode that a surface can follow
 * on its own says little about how postcodes vary around that surface, and the restricted likelihood allows for that.
 */
final class FreeShares {
    // A credibility of 0 or 1 would make a prior precision infinite or 0. The shares have limits there.
    private static final double LEAST_CREDIBILITY = 1e-7;

    private FreeShares() {}

    /** With d a level's information, λ its prior precision and v its joint variance, the share is (1/v - λ)/d. */
    static Map<Integer, double[]> byTerm(JointLayout layout, LevelInformation information, Cholesky factor) {
        List<LevelInformation.Rows> terms =
                information.blocks().stream().flatMap(List::stream).toList();
        Map<Integer, double[]> priors = new HashMap<>();
        for (LevelInformation.Rows rows : terms) {
            priors.put(rows.term(), priors(layout.rated(rows.term()), rows.diagonal()));
        }
        LevelCovariance covariance = new LevelCovariance(layout, information, factor, priors::get);
        Map<Integer, double[]> byTerm = new HashMap<>();
        for (LevelInformation.Rows rows : terms) {
            double[] prior = priors(layout.rated(rows.term()), rows.diagonal());
            double[] shares = new double[prior.length];
            for (int level = 0; level < shares.length; level++) {
                double own = rows.diagonal()[level];
                double variance = covariance.added(SparseVector.unit(layout.position(rows.term(), level)));
                shares[level] = own > 0 ? Math.max(0, Math.min(1, (1 / variance - prior[level]) / own)) : 0;
            }
            byTerm.put(rows.term(), shares);
        }
        return byTerm;
    }

    // From z = d/(d + λ). A level without data touches nothing else, so any precision serves for it.
    private static double[] priors(RatedTerm term, double[] information) {
        double[] priors = new double[information.length];
        for (int level = 0; level < priors.length; level++) {
            double z = Math.max(LEAST_CREDIBILITY, Math.min(1 - LEAST_CREDIBILITY, term.credibility(level)));
            priors[level] = information[level] > 0 ? information[level] * (1 - z) / z : 1;
        }
        return priors;
    }
}
