package io.ratesmith.fitting.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Estimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.jspecify.annotations.Nullable;

/** Standard errors, intervals and tests from the joint covariance of several linear predictors. */
public final class StackedWald {
    private static final NormalDistribution NORMAL = NormalDistribution.of(0, 1);
    private static final double TWO_SIDED_95 = NORMAL.inverseSurvivalProbability(0.025);

    private final StackedState state;
    private final BitSet aliased;
    private volatile @Nullable SymmetricMatrix covariance;

    public StackedWald(StackedState state) {
        this.state = state;
        this.aliased = state.factor().dropped();
    }

    /** The coefficients of one predictor's unpenalised terms. */
    public List<Coefficient> coefficients(int predictor) {
        Predictor own = state.predictor(predictor);
        List<Coefficient> coefficients = new ArrayList<>();
        for (int position = 0; position < own.terms().size(); position++) {
            Term term = own.terms().get(position);
            List<String> names = TermEffects.listsCoefficients(term) ? term.coefficientNames() : List.of();
            for (int column = 0; column < names.size(); column++) {
                Estimate estimate = estimate(predictor, own.coefficient(position, column), List.of());
                double size = Math.abs(estimate.value() / estimate.stdError());
                coefficients.add(
                        Double.isNaN(estimate.stdError())
                                ? new Coefficient(names.get(column), Double.NaN, Double.NaN, Double.NaN)
                                : new Coefficient(
                                        names.get(column),
                                        estimate.value(),
                                        estimate.stdError(),
                                        2 * NORMAL.survivalProbability(size)));
            }
        }
        return coefficients;
    }

    /** One predictor as a base and the effects of its terms. */
    public TermEffects effects(int predictor, Map<String, String> baseLevels) {
        return new TermEffects(
                state.predictor(predictor),
                state.volumes(predictor),
                (start, shares) -> estimate(predictor, start, shares),
                baseLevels);
    }

    /** Σ weight × base over the first predictors. */
    public Estimate sumOfBases(double[] weights) {
        return estimate(weightsOfBases(weights), 0);
    }

    double[] weightsOfBases(double[] weights) {
        double[] sum = new double[state.coefficients().length];
        for (int k = 0; k < weights.length; k++) {
            sum = Vectors.plus(
                    sum,
                    weights[k],
                    state.stacked().placed(k, state.predictor(k).base().weights()));
        }
        return sum;
    }

    /** A contrast of one predictor plus a sum of its effects. */
    Estimate estimate(int predictor, Predictor.Contrast start, List<Rebasing.Share> shares) {
        Predictor.Contrast sum = ofWhole(predictor, start, shares);
        return estimate(sum.weights(), sum.constant());
    }

    /** The same quantity over the coefficients of all predictors. */
    Predictor.Contrast ofWhole(int predictor, Predictor.Contrast start, List<Rebasing.Share> shares) {
        Predictor.Contrast contrast = start;
        for (Rebasing.Share share : shares) {
            contrast = contrast.plus(share.sign(), state.predictor(predictor).effect(share.term(), share.inputs()));
        }
        return new Predictor.Contrast(state.stacked().placed(predictor, contrast.weights()), contrast.constant());
    }

    /** The error is NaN for a quantity of aliased coefficients alone. */
    Estimate estimate(double[] weights, double constant) {
        int[] used = used(weights);
        double value = Vectors.dot(weights, state.coefficients()) + constant;
        double error = used.length > 0 && Arrays.stream(used).allMatch(aliased::get)
                ? Double.NaN
                : Math.sqrt(variance(weights));
        return new Estimate(value, error, value - TWO_SIDED_95 * error, value + TWO_SIDED_95 * error);
    }

    /** The variance of a weighted sum of all coefficients. */
    public double variance(double[] weights) {
        SymmetricMatrix known = covariance;
        if (known == null) {
            known = state.factor().inverse();
            covariance = known;
        }
        int[] used = used(weights);
        double sum = 0;
        for (int row : used) {
            // The inverse of a banded factor is kept only within the band.
            if (known.first(row) > used[0]) {
                double[] whitened = state.factor().whiten(weights);
                return Vectors.dot(whitened, whitened);
            }
            for (int column : used) {
                sum += weights[row] * weights[column] * known.get(row, column);
            }
        }
        return Math.max(0, sum);
    }

    private static int[] used(double[] weights) {
        return SparseVector.of(weights, 0, weights.length).positions();
    }
}
