package io.ratesmith.internal.matrices;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.numbers.Vectors;

/** The elements of (LL')⁻¹ for which L has room, by Takahashi's recurrence from the last column to the first. */
final class SelectedInverse {
    private final SymmetricMatrix factor;
    private final SymmetricMatrix inverse;
    private final int banded;
    private final int border;

    // For each column, its elements in all the border's rows. Whole columns make every inner loop a vectorised sum.
    private final double[][] columns;

    private SelectedInverse(SymmetricMatrix factor) {
        this.factor = factor;
        this.inverse = factor.zeros();
        this.banded = factor.bandedRows();
        this.border = factor.size() - banded;
        this.columns = new double[factor.size()][border];
    }

    static SymmetricMatrix of(SymmetricMatrix factor) {
        SelectedInverse work = new SelectedInverse(factor);
        for (int j = factor.size() - 1; j >= 0; j--) {
            if (factor.get(j, j) != 0) {
                work.column(j, factor.get(j, j));
            }
        }
        return work.inverse;
    }

    // With m = -L[below, j]/L[j, j]: Z[below, j] = Z[below, below]·m, and Z[j, j] = 1/L[j, j]² + m'Z[below, j].
    private void column(int j, double pivot) {
        int from = Math.max(0, j + 1 - banded);
        int bandEnd = Math.min(banded, j + 1 + factor.reach());
        double[] column = columns[j];
        double[] multipliers = new double[border];
        for (int k = from; k < border; k++) {
            multipliers[k] = -factor.rows()[banded + k][j] / pivot;
            addTimes(column, columns[banded + k], from, multipliers[k]);
        }
        double diagonal = 1 / (pivot * pivot);
        for (int i = j + 1; i < bandEnd; i++) {
            double element = Vectors.dot(columns[i], multipliers);
            for (int k = j + 1; k < bandEnd; k++) {
                element -= inverse.get(i, k) * factor.get(k, j) / pivot;
            }
            inverse.add(i, j, element);
            diagonal -= element * factor.get(i, j) / pivot;
            addTimes(column, columns[i], 0, -factor.get(i, j) / pivot);
        }
        diagonal += Vectors.dot(column, multipliers);
        inverse.add(j, j, diagonal);
        for (int k = from; k < border; k++) {
            inverse.rows()[banded + k][j] = column[k];
        }
        for (int k = from; j >= banded && k <= border; k++) {
            columns[banded + k - 1][j - banded] = k == from ? diagonal : column[k - 1];
        }
    }

    private static void addTimes(double[] target, double[] source, int from, double factor) {
        for (int k = from; k < target.length; k++) {
            target[k] += factor * source[k];
        }
    }
}
