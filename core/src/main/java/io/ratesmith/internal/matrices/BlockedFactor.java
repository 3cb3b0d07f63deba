package io.ratesmith.internal.matrices;

import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import java.util.Arrays;

/** Factorises a wide border in place, a panel of columns at a time. Each panel is taken off all later columns at once. */
final class BlockedFactor {
    private final double[][] rows;
    private final int banded;
    private final Workers workers;

    // The panel's columns, each as an array over all rows, so that it shares its index with a row of the border.
    private final double[][] panel;

    BlockedFactor(SymmetricMatrix factor, Workers workers) {
        this.rows = factor.rows();
        this.banded = factor.bandedRows();
        this.workers = workers;
        this.panel = new double[Panels.WIDTH][factor.size()];
    }

    /** Leaves the Schur complement in the border, given L in the band's columns. */
    void takeOffBand() {
        for (int start = 0; start < banded; start += Panels.WIDTH) {
            int end = Math.min(banded, start + Panels.WIDTH);
            load(start, end, banded);
            takeOff(start, end, banded);
        }
    }

    /** @param diagonal that of A, against which the pivots are judged */
    void factoriseBorder(Pivots pivots, double[] diagonal) {
        RowSum sum = new RowSum();
        for (int start = banded; start < rows.length; start += Panels.WIDTH) {
            int end = Math.min(rows.length, start + Panels.WIDTH);
            load(start, end, start);
            for (int column = start; column < end; column++) {
                double[] own = panel[column - start];
                sum.begin(own, column, rows.length);
                for (int earlier = 0; earlier < column - start; earlier++) {
                    sum.add(panel[earlier], -panel[earlier][column]);
                }
                sum.finish();
                divide(own, column, pivots.root(column, own[column], diagonal[column]));
            }
            store(start, end);
            takeOff(start, end, end);
        }
    }

    private static void divide(double[] values, int column, double root) {
        values[column] = root;
        if (root == 0) {
            Arrays.fill(values, column, values.length, 0);
            return;
        }
        double scale = 1 / root;
        for (int row = column + 1; row < values.length; row++) {
            values[row] *= scale;
        }
    }

    private void load(int start, int end, int firstRow) {
        for (int row = firstRow; row < rows.length; row++) {
            double[] values = rows[row];
            for (int column = start; column < Math.min(end, row + 1); column++) {
                panel[column - start][row] = values[column];
            }
        }
    }

    private void store(int start, int end) {
        for (int row = start; row < rows.length; row++) {
            double[] values = rows[row];
            for (int column = start; column < Math.min(end, row + 1); column++) {
                values[column] = panel[column - start][row];
            }
        }
    }

    // A[i, j] -= Σ L[i, k]·L[j, k] over the panel's columns k, for all i ≥ j ≥ first.
    private void takeOff(int start, int end, int first) {
        Panels.eachRow(first, rows.length, workers, (sum, row) -> {
            double[] values = rows[row];
            sum.begin(values, first, row + 1);
            for (int column = start; column < end; column++) {
                sum.add(panel[column - start], -values[column]);
            }
            sum.finish();
        });
    }
}
