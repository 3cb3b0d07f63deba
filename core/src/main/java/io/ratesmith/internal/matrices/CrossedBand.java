package io.ratesmith.internal.matrices;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.numbers.CrossTable;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import java.util.Optional;

/**
 * The band K of two crossed factors in A = [K B'; B H], whose true factor would fill in.
 *
 * <p>With G = K⁻¹B' and T = H - BG, the inverse of A is [K⁻¹ + GT⁻¹G', -GT⁻¹; -T⁻¹G', T⁻¹]. G and T are found to full
 * precision. If only that one K⁻¹ gives way to its diagonal P⁻¹, what results has the ordinary bordered factor
 * [√P, 0; G'√P, √T]. So all that reads a factor, a model file included, gets the exact covariance of the border, with
 * itself and with the band. A solution is put right by adding (K⁻¹ - P⁻¹)b.
 */
public final class CrossedBand {
    static final int MOST_SWEEPS = 20_000;
    // The share by which a penalty is raised to find a slope.
    private static final double DIFFERENCE = 1e-4;

    private final double[] diagonal;
    private final CrossTable table;
    private final CavityPrecisions cavities;
    private final Workers workers;

    private CrossedBand(double[] diagonal, CrossTable table, CavityPrecisions cavities, Workers workers) {
        this.diagonal = diagonal;
        this.table = table;
        this.cavities = cavities;
        this.workers = workers;
    }

    /** Turns the band's columns of A into those of the factor, and leaves T in the border. Empty if K is not positive. */
    static Optional<CrossedBand> eliminate(SymmetricMatrix matrix, CrossTable table, Workers workers) {
        double[] diagonal = Arrays.copyOf(matrix.diagonal(), table.levels());
        return CavityPrecisions.of(diagonal, table)
                .map(cavities -> new CrossedBand(diagonal, table, cavities, workers))
                .filter(band -> band.eliminate(matrix.rows()));
    }

    private boolean eliminate(double[][] rows) {
        int banded = diagonal.length;
        double[][] crossed = new double[banded][rows.length - banded];
        for (int level = 0; level < banded; level++) {
            for (int row = banded; row < rows.length; row++) {
                crossed[level][row - banded] = rows[row][level];
            }
        }
        CrossedSolve solve = new CrossedSolve(diagonal, cavities.precisions(), table, crossed, workers);
        double[][] solution = solve.solution();
        // With the residual R, G'(B' + R) has only the square of G's error, so that an aliased column is still found.
        for (int level = table.firstLevels(); level < banded; level++) {
            crossed[level] = Vectors.plus(crossed[level], 1, solve.residual(level));
        }
        takeOff(solution, crossed, rows);
        for (int level = 0; level < banded; level++) {
            double root = Math.sqrt(cavities.precisions()[level]);
            rows[level][0] = root;
            for (int row = banded; row < rows.length; row++) {
                rows[row][level] = root * solution[level][row - banded];
            }
        }
        return solve.isPositive();
    }

    private void takeOff(double[][] solution, double[][] crossed, double[][] rows) {
        int banded = diagonal.length;
        double[][] product = SymmetricMatrix.dense(rows.length - banded).rows();
        for (int start = 0; start < banded; start += Panels.WIDTH) {
            int from = start;
            Panels.eachRow(0, product.length, workers, (sum, row) -> {
                sum.begin(product[row], 0, row + 1);
                for (int level = from; level < Math.min(banded, from + Panels.WIDTH); level++) {
                    sum.add(crossed[level], solution[level][row]);
                }
                sum.finish();
            });
        }
        for (int row = 0; row < product.length; row++) {
            Vectors.addTimes(rows[banded + row], banded, product[row], 0, row + 1, -1);
        }
    }

    /** Adds (K⁻¹ - P⁻¹)b to what the bordered factor made of Ax = b. */
    void correct(double[] x, double[] b) {
        double[][] right = new double[diagonal.length][];
        Arrays.setAll(right, level -> new double[] {b[level]});
        double[][] solution = new CrossedSolve(diagonal, cavities.precisions(), table, right, workers).solution();
        for (int level = 0; level < diagonal.length; level++) {
            x[level] += solution[level][0] - b[level] / cavities.precisions()[level];
        }
    }

    /** log|K| - log|P|. */
    double excessLogDeterminant() {
        double excess = cavities.logDeterminant();
        for (double precision : cavities.precisions()) {
            excess -= Math.log(precision);
        }
        return excess;
    }

    /** A level's diagonal element of A. */
    double diagonal(int level) {
        return diagonal[level];
    }

    /** The diagonal of K⁻¹SK⁻¹ for a diagonal S, as the rate at which the diagonal of K⁻¹ falls when S is added. */
    public double[] sandwich(double[] penalty) {
        double[] raised = CavityPrecisions.of(Vectors.plus(diagonal, DIFFERENCE, penalty), table)
                .orElseThrow(CrossedBand::unsettled)
                .precisions();
        Arrays.setAll(raised, level -> (1 / cavities.precisions()[level] - 1 / raised[level]) / DIFFERENCE);
        return raised;
    }

    static ConvergenceException unsettled() {
        return new ConvergenceException(
                "the effects of the two long factors could not be told apart",
                "Give them a larger lambda=, or drop one of them");
    }
}
