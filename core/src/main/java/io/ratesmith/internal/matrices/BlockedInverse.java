package io.ratesmith.internal.matrices;

import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import java.util.Arrays;

/** The inverse of LL' as W'W with W = L⁻¹, a panel of rows at a time. A dropped column has 0 in its row and column. */
final class BlockedInverse {
    private final SymmetricMatrix factor;
    private final int first;
    private final Workers workers;
    private final SymmetricMatrix result;

    // Rows of W, with zeros beyond the diagonal so that all have one length.
    private final double[][] panel;

    private BlockedInverse(SymmetricMatrix factor, int first, Workers workers) {
        this.factor = factor;
        this.first = first;
        this.workers = workers;
        this.result = SymmetricMatrix.dense(factor.size() - first);
        this.panel = new double[Panels.WIDTH][result.size()];
    }

    /** The rows and columns of the inverse from {@code first} on, which need only that part of L. */
    static SymmetricMatrix of(SymmetricMatrix factor, int first, Workers workers) {
        BlockedInverse work = new BlockedInverse(factor, first, workers);
        int size = work.result.size();
        for (int start = 0; start < size; start += Panels.WIDTH) {
            int end = Math.min(size, start + Panels.WIDTH);
            work.finishPanel(start, end);
            work.spreadPanel(start, end);
        }
        return work.result;
    }

    // Row i of W is (eᵢ - Σ L[i, k]·W[k]) / L[i, i]. The result's row holds that sum over all earlier panels.
    private void finishPanel(int start, int end) {
        RowSum sum = new RowSum();
        for (int row = start; row < end; row++) {
            double[] own = panel[row - start];
            double[] stored = result.rows()[row];
            System.arraycopy(stored, 0, own, 0, row);
            Arrays.fill(stored, 0);
            own[row] = 1;
            sum.begin(own, 0, row);
            for (int earlier = start; earlier < row; earlier++) {
                sum.add(panel[earlier - start], -element(row, earlier));
            }
            sum.finish();
            double scale = element(row, row) == 0 ? 0 : 1 / element(row, row);
            for (int column = 0; column <= row; column++) {
                own[column] *= scale;
            }
        }
    }

    // Later rows gather their sums for W. The others have handed theirs over, and gather Z[i] = Σ W[k, i]·W[k].
    private void spreadPanel(int start, int end) {
        Panels.eachRow(0, result.size(), workers, (sum, row) -> {
            sum.begin(result.rows()[row], 0, Math.min(end, row + 1));
            for (int k = start; k < end; k++) {
                double[] source = panel[k - start];
                sum.add(source, row < end ? source[row] : -element(row, k));
            }
            sum.finish();
        });
    }

    private double element(int row, int column) {
        return factor.get(first + row, first + column);
    }
}
