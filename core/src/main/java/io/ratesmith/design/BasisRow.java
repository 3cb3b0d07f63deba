package io.ratesmith.design;

/** Receives the non-zeros of one row of a term's basis. */
public final class BasisRow {
    final int[] columns;
    final double[] values;
    int count;
    double offset;

    BasisRow(int nonZeros) {
        columns = new int[nonZeros];
        values = new double[nonZeros];
    }

    /** Sets one basis function. Each may be set once. */
    public void set(int column, double value) {
        columns[count] = column;
        values[count++] = value;
    }

    /** Adds a known amount to the linear predictor. */
    public void addOffset(double amount) {
        offset += amount;
    }

    void clear() {
        for (; count > 0; count--) {
            columns[count - 1] = 0;
            values[count - 1] = 0;
        }
        offset = 0;
    }
}
