package io.ratesmith.fitting.internal;

import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Design;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.Significance;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.FDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.apache.commons.statistics.distribution.TDistribution;

/** Standard errors, intervals and tests from the joint covariance of the coefficients and the levels of rated terms. */
public final class Wald {

    private final FitState state;
    private final SymmetricMatrix unscaled;
    private final LevelCovariance levels;
    private final BitSet aliased;
    private final List<Boolean> plainTerms;
    private final ContinuousDistribution reference;
    private final double quantile;

    Wald(FitState state) {
        this.state = state;
        this.unscaled = state.factor().inverse();
        this.levels = LevelCovariance.of(state);

        this.aliased = state.factor().dropped();
        this.plainTerms = state.predictor().terms().stream().map(Wald::isPlain).toList();
        FitStatistics statistics = state.statistics();
        boolean estimated = state.family().distribution().hasDispersion() && !Double.isNaN(statistics.dispersion());
        if (estimated) {
            this.reference = TDistribution.of((double) statistics.rows() - statistics.edf());
        } else {
            this.reference = NormalDistribution.of(0, 1);
        }
        this.quantile = reference.inverseSurvivalProbability(0.025);
    }

    JointLayout layout() {
        return levels.layout();
    }

    /** A sum of effects. */
    Estimate estimate(List<Rebasing.Share> shares) {
        int column = shares.size() == 1 ? soleColumn(shares.get(0)) : -1;
        if (column >= 0) {
            return estimate(state.coefficients()[column], SparseVector.unit(column));
        }
        return estimate(new Predictor.Contrast(new double[unscaled.size()], 0), shares);
    }

    /** A contrast plus a sum of effects. */
    Estimate estimate(Predictor.Contrast start, List<Rebasing.Share> shares) {
        Predictor.Contrast contrast = start;
        Map<Integer, Integer> ofLevels = new TreeMap<>();
        for (Rebasing.Share share : shares) {
            contrast = contrast.plus(share.sign(), state.predictor().effect(share.term(), share.inputs()));
            int level = layout().levels(share.term()) > 0
                    ? layout().rated(share.term()).levelOf(share.inputs())
                    : -1;
            if (level >= 0) {
                ofLevels.merge(layout().position(share.term(), level), share.sign(), Integer::sum);
            }
        }
        SparseVector joint = sparse(contrast.weights());
        for (Map.Entry<Integer, Integer> level : ofLevels.entrySet()) {
            joint = level.getValue() == 0 ? joint : joint.with(level.getKey(), level.getValue());
        }
        return estimate(contrast, joint);
    }

    // A contrast has a weight for every coefficient, so the table of a long random effect would take quadratic time.
    private int soleColumn(Rebasing.Share share) {
        if (share.sign() != 1 || !plainTerms.get(share.term())) {
            return -1;
        }
        int own = BasisRow.of(state.predictor().terms().get(share.term()), share.inputs())
                .indicator();
        return own < 0 ? -1 : state.predictor().start(share.term()) + own;
    }

    // Its effects are its coefficients themselves. No remainder involves a penalised column.
    private static boolean isPlain(Term term) {
        return !term.penalties().isEmpty() && term.projection().isEmpty() && Vectors.isZero(term.reportedCentre());
    }

    private Estimate estimate(Predictor.Contrast contrast, SparseVector joint) {
        return estimate(Vectors.dot(contrast.weights(), state.coefficients()) + contrast.constant(), joint);
    }

    private Estimate estimate(double value, SparseVector joint) {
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

    /** β′V⁻¹β over the coefficients of one term that are not aliased, in a model without rated levels. */
    Significance termTest(int term) {
        int start = state.predictor().start(term);
        int[] columns = IntStream.range(start, start + state.predictor().width(term))
                .filter(column -> !aliased.get(column))
                .toArray();
        if (columns.length == 0) {
            return new Significance(Double.NaN, 0, Double.NaN);
        }
        double[][] whitened = new double[columns.length][];
        SymmetricMatrix covariance = SymmetricMatrix.dense(columns.length);
        for (int i = 0; i < columns.length; i++) {
            double[] unit = new double[unscaled.size()];
            unit[columns[i]] = 1;
            whitened[i] = state.factor().whiten(unit);
            for (int j = 0; j <= i; j++) {
                covariance.add(i, j, Vectors.dot(whitened[i], whitened[j]));
            }
        }
        double[] scores = Cholesky.keeping(covariance, SumOfSquares.NONE, new BitSet())
                .whiten(Vectors.select(state.coefficients(), columns));
        double statistic = Vectors.dot(scores, scores) / dispersion();
        if (Double.isNaN(statistic)) {
            return new Significance(statistic, columns.length, Double.NaN);
        }
        double tail = state.family().distribution().hasDispersion()
                ? FDistribution.of(
                                columns.length,
                                (double) state.statistics().rows()
                                        - state.statistics().edf())
                        .survivalProbability(statistic / columns.length)
                : ChiSquaredDistribution.of(columns.length).survivalProbability(statistic);
        return new Significance(statistic, columns.length, tail);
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

    private double dispersion() {
        return state.errors() == FitState.Errors.KNOWN ? state.statistics().dispersion() : Double.NaN;
    }

    private boolean isAliased(SparseVector contrast) {
        return contrast.count() > 0 && Arrays.stream(contrast.positions()).allMatch(aliased::get);
    }

    private static SparseVector sparse(double[] weights) {
        return SparseVector.of(weights, 0, weights.length);
    }
}
