package io.ratesmith.solvers.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import java.util.BitSet;

/** Moves from the end of an interior path to an exact vertex, where the fit passes through as many rows as its rank. */
final class Vertex {
    private static final double ON_THE_FIT = 1e-7;

    private Vertex() {}

    /** The vertex, or the point itself if rounding leads to a worse one. */
    static double[] from(QuantileRows rows, double level, double[] nearlyOptimal) {
        double[] coefficients = nearlyOptimal;
        double[] residuals = rows.residuals(coefficients);
        double loss = rows.loss(residuals, level);
        double near = ON_THE_FIT * loss / Vectors.sum(rows.weights()) / Math.min(level, 1 - level);
        double[] active = new double[residuals.length];
        for (int row = 0; row < active.length; row++) {
            active[row] = Math.abs(residuals[row]) <= near ? 1 : 0;
        }
        SymmetricMatrix gram = rows.gram(active);
        Cholesky factor = Cholesky.dropping(gram, rows.aliased(), Cholesky.ALIASED);
        // Where the optimum is not unique, the loss is flat in a direction that keeps the active rows on the fit.
        for (int moves = 0; moves < coefficients.length && !factor.dropped().equals(rows.aliased()); moves++) {
            BitSet free = factor.dropped();
            free.andNot(rows.aliased());
            double[] direction = factor.nullDirection(free.nextSetBit(0));
            double[] slopes = rows.times(direction);
            int next = firstReached(residuals, slopes, active);
            if (next < 0) {
                return nearlyOptimal;
            }
            double length = residuals[next] / slopes[next];
            coefficients = Vectors.plus(coefficients, length, direction);
            residuals = Vectors.plus(residuals, -length, slopes);
            active[next] = 1;
            gram.addSquare(rows.row(next), 1);
            factor = Cholesky.dropping(gram, rows.aliased(), Cholesky.ALIASED);
        }
        for (int row = 0; row < active.length; row++) {
            active[row] *= residuals[row];
        }
        double[] vertex = Vectors.plus(coefficients, 1, factor.solve(rows.transposeTimes(active)));
        return rows.loss(rows.residuals(vertex), level) <= loss * (1 + 1e-13) ? vertex : nearlyOptimal;
    }

    // The row whose residual reaches 0 after the shortest move, forwards or backwards.
    private static int firstReached(double[] residuals, double[] slopes, double[] active) {
        double least = 1e-9 * Math.sqrt(Vectors.dot(slopes, slopes));
        int first = -1;
        double shortest = Double.MAX_VALUE;
        for (int row = 0; row < residuals.length; row++) {
            if (active[row] == 0
                    && Math.abs(slopes[row]) > least
                    && Math.abs(residuals[row] / slopes[row]) < shortest) {
                shortest = Math.abs(residuals[row] / slopes[row]);
                first = row;
            }
        }
        return first;
    }
}
