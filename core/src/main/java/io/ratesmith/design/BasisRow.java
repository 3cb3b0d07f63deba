package io.ratesmith.design;

import io.ratesmith.internal.Internal;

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

    /** A term's row at some inputs. */
    @Internal
    public static BasisRow of(Term term, double... inputs) {
        BasisRow row = new BasisRow(term.nonZeros());
        term.basis(inputs, row);
        return row;
    }

    /** The one basis function that is set, if it is 1 and there is no offset; otherwise -1. */
    @Internal
    public int indicator() {
        return count == 1 && values[0] == 1 && offset == 0 ? columns[0] : -1;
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
