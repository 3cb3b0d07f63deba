package io.ratesmith.internal.matrices;

import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The Cholesky factor of a band H + R'R, by Givens rotations of the rows of R into the factor of H. With a knot at each
 * of thousands of values, R'R exceeds H by more than the precision of a double, so their sum cannot be formed.
 */
final class BandRotations {
    // H is singular where knots outnumber the data. This lifts it clear of rounding.
    private static final double LIFT = 1e-12;

    private BandRotations() {}

    /** Writes the banded rows of the factor, and says whether the band of H was free of negative curvature. */
    static boolean factorise(SymmetricMatrix information, SumOfSquares penalty, SymmetricMatrix factor) {
        int size = information.bandedRows();
        int width = information.reach() + 1;
        SymmetricMatrix band = information.select(IntStream.range(0, size).toArray());
        for (int j = 0; j < size; j++) {
            band.add(j, j, LIFT * band.get(j, j));
        }
        Cholesky data = Cholesky.dropping(band, new BitSet(), 0);
        List<SumOfSquares.Row> rows = penalty.rowsBefore(size);
        rows.sort(Comparator.comparingInt(SumOfSquares.Row::first));

        // upper[j] is row j of L', from its diagonal on. Rows enter in order, so none spreads beyond the band.
        double[][] upper = new double[size][width];
        int next = 0;
        for (int j = 0; j < size; j++) {
            double[] row = new double[width];
            for (int k = 0; k < width && j + k < size; k++) {
                row[k] = data.get(j + k, j);
            }
            rotate(upper, j, row);
            for (; next < rows.size() && rows.get(next).first() == j; next++) {
                rotate(upper, j, Arrays.copyOf(rows.get(next).weights(), width));
            }
        }
        for (int i = 0; i < size; i++) {
            for (int j = factor.first(i); j <= i; j++) {
                factor.rows()[i][j - factor.first(i)] = upper[j][i - j];
            }
        }
        return !data.isIndefinite();
    }

    private static void rotate(double[][] upper, int first, double[] row) {
        for (int lead = 0; lead < row.length && first + lead < upper.length; lead++) {
            double[] target = upper[first + lead];
            if (row[lead] != 0) {
                double length = Math.sqrt(target[0] * target[0] + row[lead] * row[lead]);
                double cosine = target[0] / length;
                double sine = row[lead] / length;
                for (int k = 0; lead + k < row.length; k++) {
                    double old = target[k];
                    target[k] = cosine * old + sine * row[lead + k];
                    row[lead + k] = cosine * row[lead + k] - sine * old;
                }
            }
        }
    }
}
