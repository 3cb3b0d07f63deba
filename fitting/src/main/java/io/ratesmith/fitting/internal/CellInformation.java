package io.ratesmith.fitting.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * X'WX of some cells. That of their prior weights is kept, since a fit asks for a multiple of it more than once: for the
 * aliased columns, at its flat start, and under the gamma and normal families at every step. So is the
 * last, for a step that starts where another ended. Neither is kept where a long factor beside many other columns makes
 * it the largest thing in memory.
 */
final class CellInformation {
    // The observed and the expected weights under a canonical link differ by no more.
    private static final double ROUNDING = 1e-12;
    // A matrix is kept if it has at most this many elements, or this many for each cell.
    private static final long FEW_ELEMENTS = 1 << 20;
    private static final long ELEMENTS_PER_CELL = 2;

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
            SymmetricMatrix gram = cells.design().gram(weights);
            if (!isWorthKeeping(gram)) {
                return gram;
            }
            ofLast = gram;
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
        SymmetricMatrix scaled = ofPrior();
        if (scaled.crossing().isPresent()) {
            // Its rows lack the table of its two long factors.
            return multiple == 1 ? scaled : cells.design().gram(Vectors.times(cells.weights(), multiple));
        }
        for (double[] row : scaled.rows()) {
            Arrays.setAll(row, column -> multiple * row[column]);
        }
        return scaled;
    }

    // The caller may change the result.
    private SymmetricMatrix ofPrior() {
        if (ofPrior == null) {
            SymmetricMatrix gram = cells.design().gram(cells.weights());
            if (!isWorthKeeping(gram)) {
                return gram;
            }
            ofPrior = gram;
        }
        return ofPrior.copy();
    }

    private boolean isWorthKeeping(SymmetricMatrix gram) {
        long elements = Arrays.stream(gram.rows()).mapToLong(row -> row.length).sum();
        return elements <= Math.max(FEW_ELEMENTS, ELEMENTS_PER_CELL * cells.count());
    }
}
