package io.ratesmith.fitting.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * X'WX of some cells. That of their prior weights is kept, since a fit asks for a multiple of it more than once: for the
 * aliased columns, at its flat start, and under the gamma and normal families at every step. So is the
 * last, for a step that starts where another ended.
 */
final class CellInformation {
    // The observed and the expected weights under a canonical link differ by no more.
    private static final double ROUNDING = 1e-12;

    private final Cells cells;
    private @Nullable SymmetricMatrix ofPrior;
    private @Nullable SymmetricMatrix ofLast;
    private double[] last = new double[0];

    CellInformation(Cells cells) {
        this.cells = cells;
    }

    /** With a weight for each cell. */
    synchronized SymmetricMatrix of(double[] weights) {
        double multiple = weights.length == 0 ? Double.NaN : weights[0] / cells.weights()[0];
        if (isMultiple(weights, multiple, cells.weights())) {
            return ofMultiple(multiple);
        }
        if (ofLast == null || !isMultiple(weights, 1, last)) {
            ofLast = cells.design().gram(weights);
            last = last.length == weights.length ? last : new double[weights.length];
            System.arraycopy(weights, 0, last, 0, weights.length);
        }
        return ofLast.copy();
    }

    private static boolean isMultiple(double[] weights, double multiple, double[] others) {
        boolean agree = Double.isFinite(multiple);
        for (int cell = 0; agree && cell < weights.length; cell++) {
            agree = Math.abs(weights[cell] - multiple * others[cell]) <= ROUNDING * Math.abs(weights[cell]);
        }
        return agree;
    }

    /** With a multiple of the prior weights. */
    synchronized SymmetricMatrix ofMultiple(double multiple) {
        if (ofPrior == null) {
            ofPrior = cells.design().gram(cells.weights());
        }
        if (ofPrior.crossing().isPresent()) {
            // Its rows lack the table of its two long factors.
            return multiple == 1 ? ofPrior.copy() : cells.design().gram(Vectors.times(cells.weights(), multiple));
        }
        SymmetricMatrix scaled = ofPrior.copy();
        for (double[] row : scaled.rows()) {
            Arrays.setAll(row, column -> multiple * row[column]);
        }
        return scaled;
    }
}
