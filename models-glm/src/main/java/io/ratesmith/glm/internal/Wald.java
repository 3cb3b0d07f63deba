package io.ratesmith.glm.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Predictor;
import io.ratesmith.internal.RatedTerm;
import io.ratesmith.internal.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.FitStatistics;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** Standard errors, intervals and tests from the covariance of the coefficients. */
public final class Wald {

    private final GlmState state;
    private final SymmetricMatrix unscaled;
    private final BitSet aliased;
    private final ContinuousDistribution reference;
    private final double quantile;

    Wald(GlmState state) {
        this.state = state;
        this.unscaled = state.factor().inverse();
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

    /** (X'WX + S)⁻¹, where the design has room for it. */
    public SymmetricMatrix unscaledCovariance() {
        return unscaled;
    }

    Estimate estimate(Predictor.Contrast contrast) {
        return estimate(contrast, 0);
    }

    /** The effect of one line of a term's table, whose part in the coefficients is the contrast. */
    Estimate ofLevel(int term, int level, Predictor.Contrast contrast) {
        boolean rated = state.predictor().terms().get(term) instanceof RatedTerm;
        return estimate(contrast, rated ? ((RatedTerm) state.predictor().terms().get(term)).variance(level) : 0);
    }

    /** {@code ownVariance} is that of the contrast's constant. */
    private Estimate estimate(Predictor.Contrast contrast, double ownVariance) {
        double value = Vectors.dot(contrast.weights(), state.coefficients()) + contrast.constant();
        double error = Math.sqrt(variance(contrast.weights()) + ownVariance);
        return new Estimate(value, error, value - quantile * error, value + quantile * error);
    }

    Coefficient coefficient(String name, double[] weights) {
        Estimate estimate = estimate(new Predictor.Contrast(weights, 0));
        if (isAliased(nonZeros(weights))) {
            return new Coefficient(name, Double.NaN, Double.NaN, Double.NaN);
        }
        double size = Math.abs(estimate.value() / estimate.stdError());
        double tail = Double.isNaN(size) ? Double.NaN : reference.survivalProbability(size);
        return new Coefficient(name, estimate.value(), estimate.stdError(), 2 * tail);
    }

    private double variance(double[] weights) {
        int[] used = nonZeros(weights);
        if (used.length == 0 || isAliased(used)) {
            return used.length == 0 ? 0 : Double.NaN;
        }
        if (state.selected()) {
            return Double.NaN;
        }
        double sum = 0;
        if (Arrays.stream(used).allMatch(j -> unscaled.first(j) <= used[0])) {
            for (int i : used) {
                for (int j : used) {
                    sum += weights[i] * weights[j] * unscaled.get(i, j);
                }
            }
        } else {
            double[] whitened = state.factor().whiten(weights);
            sum = Vectors.dot(whitened, whitened);
        }
        return Math.max(0, sum) * state.statistics().dispersion();
    }

    private boolean isAliased(int[] used) {
        return Arrays.stream(used).allMatch(aliased::get);
    }

    private static int[] nonZeros(double[] weights) {
        return IntStream.range(0, weights.length).filter(j -> weights[j] != 0).toArray();
    }
}
