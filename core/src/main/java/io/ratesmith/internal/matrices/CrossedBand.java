package io.ratesmith.internal.matrices;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.numbers.CrossTable;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import java.util.List;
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

    private CrossedBand(double[] diagonal, CrossTable table, CavityPrecisions cavities) {
        this.diagonal = diagonal;
        this.table = table;
        this.cavities = cavities;
    }

    /** Turns the band's columns of A into those of the factor, and leaves T in the border. Empty if K is not positive. */
    static Optional<CrossedBand> eliminate(SymmetricMatrix matrix, CrossTable table, Workers workers) {
        double[] diagonal = Arrays.copyOf(matrix.diagonal(), table.levels());
        return CavityPrecisions.of(diagonal, table)
                .map(cavities -> new CrossedBand(diagonal, table, cavities))
                .filter(band -> band.eliminate(matrix.rows(), workers));
    }

    private boolean eliminate(double[][] rows, Workers workers) {
        int banded = diagonal.length;
        double[][] border = Arrays.copyOfRange(rows, banded, rows.length);
        double[][] solutions = new double[border.length][];
        List<Boolean> positive = workers.map(
                (border.length + CrossedSolve.TOGETHER - 1) / CrossedSolve.TOGETHER,
                group -> solve(border, group * CrossedSolve.TOGETHER, solutions));
        workers.each(border.length, row -> {
            for (int column = 0; column <= row; column++) {
                border[row][banded + column] -= Vectors.dot(solutions[column], border[row]);
            }
            for (int level = 0; level < banded; level++) {
                border[row][level] = Math.sqrt(cavities.precisions()[level]) * solutions[row][level];
            }
        });
        for (int level = 0; level < banded; level++) {
            rows[level][0] = Math.sqrt(cavities.precisions()[level]);
        }
        return !positive.contains(false);
    }

    // B gains the residual R. Then BG has only the square of G's error, so that an aliased column is still found.
    private boolean solve(double[][] border, int first, double[][] solutions) {
        double[][] sides = Arrays.copyOfRange(border, first, Math.min(border.length, first + CrossedSolve.TOGETHER));
        CrossedSolve solve = new CrossedSolve(diagonal, cavities.precisions(), table, sides);
        for (int side = 0; side < sides.length; side++) {
            solutions[first + side] = solve.solution(side);
            Vectors.addTimes(sides[side], 0, solve.residual(side), 0, diagonal.length, 1);
        }
        return solve.isPositive();
    }

    /** Adds (K⁻¹ - P⁻¹)b to what the bordered factor made of Ax = b. */
    void correct(double[] x, double[] b) {
        double[] solution = new CrossedSolve(diagonal, cavities.precisions(), table, b).solution(0);
        for (int level = 0; level < diagonal.length; level++) {
            x[level] += solution[level] - b[level] / cavities.precisions()[level];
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
        // Precisions are nearly linear in S. A difference of variances would err by more than a flat criterion curves.
        double[] now = cavities.precisions();
        Arrays.setAll(raised, level -> (raised[level] - now[level]) / DIFFERENCE / (now[level] * now[level]));
        return raised;
    }

    static ConvergenceException unsettled() {
        return new ConvergenceException(
                "the effects of the two long factors could not be told apart",
                "Give them a larger lambda=, or drop one of them");
    }
}
