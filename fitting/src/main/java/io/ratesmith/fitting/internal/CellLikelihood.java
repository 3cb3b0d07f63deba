package io.ratesmith.fitting.internal;

import io.ratesmith.Range;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Design;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.Link;
import java.util.Arrays;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The pass over cells: their deviance, score and information. */
public final class CellLikelihood implements Likelihood {
    // Short enough for a stretch's arrays to stay in the first-level cache.
    private static final int STRETCH = 512;

    private final Cells cells;
    private final CellInformation information;
    private final Distribution distribution;
    private final Link link;
    private final double withinCells;
    private final double[] scores;
    private final double[] curvatures;
    // Where those two arrays hold the expected curvature, if they do.
    private double @Nullable [] expectedAt;

    /** {@code withinCells} is the constant that makes the deviance that of the rows. */
    public CellLikelihood(Cells cells, Family family, double withinCells) {
        this(cells, family, withinCells, new CellInformation(cells));
    }

    CellLikelihood(Cells cells, Family family, double withinCells, CellInformation information) {
        this.information = information;
        this.cells = cells;
        this.distribution = family.distribution();
        this.link = family.link();
        this.withinCells = withinCells;
        this.scores = new double[cells.count()];
        this.curvatures = new double[cells.count()];
    }

    @Override
    public double deviance(double[] coefficients) {
        return pass(coefficients, null);
    }

    @Override
    public synchronized Expansion expand(double[] coefficients, Curvature curvature) {
        double deviance = pass(coefficients, curvature);
        if (!Double.isFinite(deviance)) {
            return new Expansion(deviance, new double[0], SymmetricMatrix.dense(0));
        }
        return new Expansion(deviance, cells.design().transposeTimes(scores), information.of(curvatures));
    }

    /** A new deviance and score beside an earlier information matrix, at about half the cost of a whole expansion. */
    Expansion expandWith(double[] coefficients, SymmetricMatrix earlier) {
        double deviance = pass(coefficients, Curvature.EXPECTED);
        return new Expansion(
                deviance, Double.isFinite(deviance) ? cells.design().transposeTimes(scores) : new double[0], earlier);
    }

    /** Reads each cell's score w(y - μ)μ′/V and its expected weight in X'WX. The arrays are only lent. */
    public synchronized <R> R differentiated(double[] coefficients, BiFunction<double[], double[], R> reader) {
        if (!Arrays.equals(expectedAt, coefficients)) {
            pass(coefficients, Curvature.EXPECTED);
        }
        return reader.apply(scores, curvatures);
    }

    private double pass(double[] coefficients, @Nullable Curvature curvature) {
        if (curvature != null) {
            expectedAt = curvature == Curvature.EXPECTED ? coefficients.clone() : null;
        }
        Design.Product product = cells.design().product(coefficients);
        double deviance = cells.design().workers().sum(cells.count(), (from, to) -> {
            Stretch stretch = new Stretch();
            double sum = 0;
            for (int start = from; start < to; start += STRETCH) {
                sum += stretch.visit(product, start, Math.min(STRETCH, to - start), curvature);
            }
            return sum;
        });
        return Double.isNaN(deviance) ? Double.POSITIVE_INFINITY : deviance + withinCells;
    }

    private final class Stretch {
        private final double[] predictors = new double[STRETCH];
        private final double[] means = new double[STRETCH];
        private final double[] slopes = new double[STRETCH];
        private final double[] bends = new double[STRETCH];
        private final double[] variances = new double[STRETCH];
        private final double[] varianceSlopes = new double[STRETCH];
        private final double[] precisions = new double[STRETCH];
        private final double[] residuals = new double[STRETCH];
        private final double[] results = new double[STRETCH];

        double visit(Design.Product product, int start, int count, @Nullable Curvature curvature) {
            System.arraycopy(cells.offsets(), start, predictors, 0, count);
            product.addTo(start, start + count, predictors, 0);
            link.means(predictors, count, means, slopes, bends);
            if (!allValid(count)) {
                return Double.POSITIVE_INFINITY;
            }
            if (curvature != null) {
                distribution.variances(means, count, variances, varianceSlopes);
                differentiate(start, count, curvature == Curvature.OBSERVED);
            }
            return distribution.deviance(cells.y(), cells.weights(), start, means, count);
        }

        private boolean allValid(int count) {
            Range valid = distribution.means();
            for (int i = 0; i < count; i++) {
                if (!valid.isInside(means[i])) {
                    return false;
                }
            }
            return true;
        }

        // With r = μ′/V: score w(y - μ)r; expected curvature wμ′r; observed, less w(y - μ)(μ″/V - r²V′).
        // Java uses vector instructions only in a short loop whose arrays all have the same index, hence the copies.
        private void differentiate(int start, int count, boolean observed) {
            System.arraycopy(cells.y(), start, residuals, 0, count);
            System.arraycopy(cells.weights(), start, precisions, 0, count);
            for (int i = 0; i < count; i++) {
                precisions[i] /= variances[i];
            }
            for (int i = 0; i < count; i++) {
                residuals[i] = (residuals[i] - means[i]) * precisions[i];
            }
            for (int i = 0; i < count; i++) {
                results[i] = residuals[i] * slopes[i];
            }
            System.arraycopy(results, 0, scores, start, count);
            for (int i = 0; i < count; i++) {
                results[i] = precisions[i] * slopes[i] * slopes[i];
            }
            if (observed) {
                for (int i = 0; i < count; i++) {
                    bends[i] -= slopes[i] / variances[i] * slopes[i] * varianceSlopes[i];
                }
                for (int i = 0; i < count; i++) {
                    results[i] -= residuals[i] * bends[i];
                }
            }
            System.arraycopy(results, 0, curvatures, start, count);
        }
    }
}
