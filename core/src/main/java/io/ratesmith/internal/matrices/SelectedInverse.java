package io.ratesmith.internal.matrices;

import io.ratesmith.Workers;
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

    static SymmetricMatrix of(SymmetricMatrix factor, Workers workers) {
        SelectedInverse work = new SelectedInverse(factor);
        if (work.border >= Cholesky.WIDE_BORDER) {
            work.takeBorder(BlockedInverse.of(factor, work.banded, workers));
        } else {
            for (int j = factor.size() - 1; j >= work.banded; j--) {
                work.addBorder(j, j + 1 - work.banded, work.border, new RowSum());
                work.column(j);
            }
        }
        for (int start = 0; start < work.border; start += Panels.WIDTH) {
            int from = start;
            int to = Math.min(work.border, start + Panels.WIDTH);
            Panels.eachRow(0, work.banded, workers, (sum, j) -> work.addBorder(j, from, to, sum));
        }
        for (int j = work.banded - 1; j >= 0; j--) {
            work.column(j);
        }
        return work.inverse;
    }

    private void takeBorder(SymmetricMatrix ofBorder) {
        for (int i = 0; i < border; i++) {
            double[] row = ofBorder.rows()[i];
            System.arraycopy(row, 0, inverse.rows()[banded + i], banded, i + 1);
            for (int j = 0; j <= i; j++) {
                columns[banded + i][j] = row[j];
                columns[banded + j][i] = row[j];
            }
        }
    }

    // What some of the border's rows give to column j of the recurrence below. It waits for no column of the band.
    private void addBorder(int j, int from, int to, RowSum sum) {
        double pivot = factor.get(j, j);
        sum.begin(columns[j], Math.max(0, j + 1 - banded), border);
        for (int k = from; k < to && pivot != 0; k++) {
            sum.add(columns[banded + k], -factor.rows()[banded + k][j] / pivot);
        }
        sum.finish();
    }

    // With m = -L[below, j]/L[j, j]: Z[below, j] = Z[below, below]·m, and Z[j, j] = 1/L[j, j]² + m'Z[below, j].
    private void column(int j) {
        double pivot = factor.get(j, j);
        if (pivot == 0) {
            return;
        }
        int from = Math.max(0, j + 1 - banded);
        int bandEnd = Math.min(banded, j + 1 + factor.reach());
        double[] column = columns[j];
        double[] multipliers = new double[border];
        for (int k = from; k < border; k++) {
            multipliers[k] = -factor.rows()[banded + k][j] / pivot;
        }
        double diagonal = 1 / (pivot * pivot);
        for (int i = j + 1; i < bandEnd; i++) {
            double element = Vectors.dot(columns[i], multipliers);
            for (int k = j + 1; k < bandEnd; k++) {
                element -= inverse.get(i, k) * factor.get(k, j) / pivot;
            }
            inverse.add(i, j, element);
            diagonal -= element * factor.get(i, j) / pivot;
            Vectors.addTimes(column, 0, columns[i], 0, border, -factor.get(i, j) / pivot);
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
}
