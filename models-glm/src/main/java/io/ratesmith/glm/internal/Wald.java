package io.ratesmith.glm.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Design;
import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.internal.RatedTerm;
import io.ratesmith.internal.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.FitStatistics;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.TreeMap;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** Standard errors, intervals and tests from the joint covariance of the coefficients and the levels of rated terms. */
public final class Wald {

    private final GlmState state;
    private final SymmetricMatrix unscaled;
    private final LevelCovariance levels;
    private final BitSet aliased;
    private final ContinuousDistribution reference;
    private final double quantile;

    // For the rated terms that were given another base level, the joint position of that level.
    private final Map<Integer, Integer> origins;

    Wald(GlmState state) {
        this.state = state;
        this.unscaled = state.factor().inverse();
        this.levels = LevelCovariance.of(state);
        this.origins = Map.of();
        this.aliased = state.factor().dropped();
        FitStatistics statistics = state.statistics();
        boolean estimated = state.family().distribution().hasDispersion() && !Double.isNaN(statistics.dispersion());
        if (estimated) {
            this.reference = TDistribution.of((double) statistics.rows() - statistics.edf());
        } else {
            this.reference = NormalDistribution.of(0, 1);
        }
        this.quantile = reference.inverseSurvivalProbability(0.025);
    }

    private Wald(Wald other, Map<Integer, Integer> origins) {
        this.state = other.state;
        this.unscaled = other.unscaled;
        this.levels = other.levels;
        this.aliased = other.aliased;
        this.reference = other.reference;
        this.quantile = other.quantile;
        this.origins = origins;
    }

    /** The same where each named term has its effect 0 at the given level. That level's error then moves into the base. */
    Wald rebased(Map<String, String> baseLevels) {
        Map<Integer, Integer> positions = new TreeMap<>();
        for (int term : layout().ratedTerms()) {
            RatedTerm rated = layout().rated(term);
            int level = rated.levels().stream().map(Level::label).toList().indexOf(baseLevels.get(rated.name()));
            if (level >= 0 && layout().levels(term) > 1) {
                positions.put(term, layout().position(term, level));
            }
        }
        return new Wald(this, positions);
    }

    JointLayout layout() {
        return levels.layout();
    }

    /** The base, whose part in the coefficients is the contrast. */
    Estimate estimate(Predictor.Contrast contrast) {
        SparseVector joint = sparse(contrast.weights());
        for (int origin : origins.values()) {
            joint = joint.with(origin, 1);
        }
        return estimate(contrast, joint);
    }

    /** The effect of one line of a term's table, whose part in the coefficients is the contrast. */
    Estimate ofLevel(int term, int level, Predictor.Contrast contrast) {
        SparseVector joint = sparse(contrast.weights());
        if (layout().levels(term) > 0) {
            int position = layout().position(term, level);
            Integer origin = origins.get(term);
            if (origin == null) {
                joint = joint.with(position, 1);
            } else if (origin != position) {
                joint = joint.with(position, 1).with(origin, -1);
            }
        }
        return estimate(contrast, joint);
    }

    private Estimate estimate(Predictor.Contrast contrast, SparseVector joint) {
        double value = Vectors.dot(contrast.weights(), state.coefficients()) + contrast.constant();
        double error = isAliased(joint) ? Double.NaN : Math.sqrt(variance(joint));
        return new Estimate(value, error, value - quantile * error, value + quantile * error);
    }

    Coefficient coefficient(String name, double[] weights) {
        SparseVector joint = sparse(weights);
        Estimate estimate = estimate(new Predictor.Contrast(weights, 0), joint);
        if (isAliased(joint)) {
            return new Coefficient(name, Double.NaN, Double.NaN, Double.NaN);
        }
        double size = Math.abs(estimate.value() / estimate.stdError());
        double tail = Double.isNaN(size) ? Double.NaN : reference.survivalProbability(size);
        return new Coefficient(name, estimate.value(), estimate.stdError(), 2 * tail);
    }

    /** The variance of a contrast over the coefficients and the rated levels. */
    double variance(SparseVector contrast) {
        if (contrast.count() == 0) {
            return 0;
        }
        double ofCoefficients = withLevelsKnown(contrast.where(position -> position < unscaled.size()));
        return Math.max(0, ofCoefficients + levels.added(contrast)) * dispersion();
    }

    private double withLevelsKnown(SparseVector contrast) {
        int[] used = contrast.positions();
        double[] weights = contrast.values();
        int first = Arrays.stream(used).min().orElse(0);
        if (Arrays.stream(used).allMatch(j -> unscaled.first(j) <= first)) {
            double sum = 0;
            for (int i = 0; i < used.length; i++) {
                for (int j = 0; j < used.length; j++) {
                    sum += weights[i] * weights[j] * unscaled.get(used[i], used[j]);
                }
            }
            return sum;
        }
        double[] dense = new double[unscaled.size()];
        for (int i = 0; i < used.length; i++) {
            dense[used[i]] = weights[i];
        }
        double[] whitened = state.factor().whiten(dense);
        return Vectors.dot(whitened, whitened);
    }

    /** The variance of each row's linear predictor, but for the effects of unseen levels. */
    double[] variances(Design design) {
        return Vectors.times(unscaledVariances(design), dispersion());
    }

    /** The same at a dispersion of 1. */
    double[] unscaledVariances(Design design) {
        double[] variances = design.quadraticForms(levels.ofCoefficients(unscaled));
        levels.addToRows(design, variances);
        return variances;
    }

    // A lasso's choice makes standard errors false.
    private double dispersion() {
        return state.selected() ? Double.NaN : state.statistics().dispersion();
    }

    private boolean isAliased(SparseVector contrast) {
        return contrast.count() > 0 && Arrays.stream(contrast.positions()).allMatch(aliased::get);
    }

    private static SparseVector sparse(double[] weights) {
        return SparseVector.of(weights, 0, weights.length);
    }
}
