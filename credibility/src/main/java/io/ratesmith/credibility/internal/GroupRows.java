package io.ratesmith.credibility.internal;

import io.ratesmith.design.Design;
import io.ratesmith.fitting.ObservedRows;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.MeanModel;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ojalgo.matrix.store.MatrixStore;

/** The rows of one group under a GLM, at coefficients that are counted from the model's own. Immutable. */
final class GroupRows {
    // A step is halved until no row's variance or weight changes by more than this factor, since the likelihood's
    // quadratic form is no guide further out.
    private static final double TRUSTED_FACTOR = 4;
    private static final int MOST_HALVINGS = 40;

    private final MeanModel model;
    private final Design design;
    private final ObservedRows rows;
    private final MatrixStore<Double> basis;
    private final MatrixStore<Double> at;
    private final double[] means;
    private final double[] slopes;
    private final double[] variances;

    /**
     * @param basis a column of the design's coefficients for each coordinate of the search
     * @param at the coordinates
     */
    GroupRows(MeanModel model, Design design, ObservedRows rows, MatrixStore<Double> basis, MatrixStore<Double> at) {
        this.model = model;
        this.design = design;
        this.rows = rows;
        this.basis = basis;
        this.at = at;
        double[] predictors = Vectors.plus(
                rows.predictors(), 1, design.times(basis.multiply(at).toRawCopy1D()));
        Link link = model.link();
        Distribution family = model.distribution();
        means = new double[predictors.length];
        slopes = new double[predictors.length];
        variances = new double[predictors.length];
        for (int row = 0; row < predictors.length; row++) {
            means[row] = link.mean(predictors[row]);
            slopes[row] = link.slope(predictors[row]);
            variances[row] = family.means().isInside(means[row]) ? family.variance(means[row]) : Double.NaN;
        }
    }

    MatrixStore<Double> at() {
        return at;
    }

    /** The same rows in other coordinates, at the model's own coefficients. */
    GroupRows in(MatrixStore<Double> otherBasis) {
        return new GroupRows(model, design, rows, otherBasis, Matrices.zeros(otherBasis.getColDim(), 1));
    }

    /** The rows after a step, or after as much of it as can be trusted. */
    GroupRows movedBy(MatrixStore<Double> wanted) {
        MatrixStore<Double> step = wanted;
        for (int halving = 0; halving < MOST_HALVINGS; halving++) {
            GroupRows moved = new GroupRows(model, design, rows, basis, at.add(step));
            if (IntStream.range(0, means.length)
                    .allMatch(row -> isNear(moved.variances[row], variances[row])
                            && isNear(moved.information(row), information(row)))) {
                return moved;
            }
            step = step.divide(2.0);
        }
        return this;
    }

    private static boolean isNear(double value, double other) {
        return value <= TRUSTED_FACTOR * other && other <= TRUSTED_FACTOR * value;
    }

    private double information(int row) {
        return rows.weights()[row] * slopes[row] * slopes[row] / variances[row];
    }

    private double residual(int row) {
        return rows.averages()[row] - means[row];
    }

    private double[] perRow(IntToDoubleFunction value) {
        return IntStream.range(0, means.length).mapToDouble(value).toArray();
    }

    /** The weighted least squares of the working response: Σ⁻¹ = X′WX/φ, and β̂ one scoring step from here. */
    Evidence evidence(double dispersion) {
        MatrixStore<Double> gram = Matrices.of(design.gram(perRow(row -> information(row) / dispersion)));
        double[] score = design.transposeTimes(
                perRow(row -> rows.weights()[row] * slopes[row] * residual(row) / (variances[row] * dispersion)));
        MatrixStore<Double> information = Matrices.transformed(gram, basis.transpose());
        return new Evidence(
                information, information.multiply(at).add(basis.transpose().multiply(Matrices.column(score))));
    }

    double pearsonStatistic() {
        return Vectors.sum(perRow(row -> rows.weights()[row] * residual(row) * residual(row) / variances[row]));
    }

    /** The exposure, weights or trials. */
    double volume() {
        return Vectors.dot(rows.weights(), rows.exposures());
    }

    double[] observedTotals() {
        return perRow(row -> rows.weights()[row] * rows.averages()[row]);
    }

    double[] expectedTotals() {
        return perRow(row -> rows.weights()[row] * means[row]);
    }
}
