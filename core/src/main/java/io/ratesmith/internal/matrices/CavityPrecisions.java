package io.ratesmith.internal.matrices;

import io.ratesmith.internal.numbers.CrossTable;
import java.util.Optional;

/**
 * The diagonal of K⁻¹ and log|K|, for a diagonal plus a cross table, by Gaussian belief propagation. Across its cell c,
 * level j takes c²/a off the precision of level i, where a is the precision that j would have without i.
 *
 * <p>That is exact where the occupied cells form no loop, as when one factor is nested in the other. It misses what
 * runs round loops, which is little where a level meets many others and each of them lightly. The determinant is
 * Bethe's, whose slope in a diagonal element is exactly that level's variance here, so REML has a consistent gradient.
 *
 * @param precisions for each level, 1 over its element of K⁻¹
 */
record CavityPrecisions(double[] precisions, double logDeterminant) {
    // A change below this share of the diagonal is the rounding of the sum that is taken off it.
    private static final double SETTLED = 1e-13;

    /** Empty if a precision is not positive. */
    static Optional<CavityPrecisions> of(double[] diagonal, CrossTable table) {
        int cells = table.starts()[table.firstLevels()];
        double[] offFirst = new double[cells];
        double[] offSecond = new double[cells];
        double[] precisions = diagonal;
        for (int sweep = 0; sweep < CrossedBand.MOST_SWEEPS; sweep++) {
            double[] next = sweep(diagonal, table, precisions, offFirst, offSecond);
            boolean settled = true;
            for (int level = 0; level < next.length; level++) {
                if (!(next[level] > 0)) {
                    return Optional.empty();
                }
                settled &= Math.abs(next[level] - precisions[level]) <= SETTLED * diagonal[level];
            }
            precisions = next;
            if (settled) {
                return Optional.of(new CavityPrecisions(next, logDeterminant(table, next, offSecond)));
            }
        }
        throw CrossedBand.unsettled();
    }

    private static double[] sweep(
            double[] diagonal, CrossTable table, double[] precisions, double[] offFirst, double[] offSecond) {
        int[] starts = table.starts();
        int[] partners = table.partners();
        double[] values = table.values();
        double[] next = diagonal.clone();
        for (int level = 0; level < table.firstLevels(); level++) {
            double own = diagonal[level];
            for (int cell = starts[level]; cell < starts[level + 1]; cell++) {
                offFirst[cell] = values[cell] * values[cell] / (precisions[partners[cell]] + offSecond[cell]);
                own -= offFirst[cell];
            }
            for (int cell = starts[level]; cell < starts[level + 1]; cell++) {
                offSecond[cell] = values[cell] * values[cell] / (own + offFirst[cell]);
                next[partners[cell]] -= offSecond[cell];
            }
            next[level] = own;
        }
        return next;
    }

    // Σ log P over the levels, and for each cell the log of its pair's determinant over the product of their P.
    private static double logDeterminant(CrossTable table, double[] precisions, double[] offSecond) {
        double sum = 0;
        for (int level = 0; level < precisions.length; level++) {
            double ofLevel = Math.log(precisions[level]);
            for (int cell = table.starts()[level];
                    cell < Math.min(offSecond.length, table.starts()[level + 1]);
                    cell++) {
                ofLevel += Math.log(1 + offSecond[cell] / precisions[table.partners()[cell]]);
            }
            sum += ofLevel;
        }
        return sum;
    }
}
