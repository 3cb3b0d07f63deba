package io.ratesmith.internal.matrices;

import java.util.BitSet;

/** The rules by which one factorisation keeps or drops its columns, and what it has seen of their curvature. */
final class Pivots {
    private static final double CLEARLY_NEGATIVE = -1e-7;

    private final BitSet held;
    private final double tolerance;
    private final boolean raise;
    private boolean indefinite;

    /** @param raise whether a pivot below the tolerance is raised to it, and not dropped */
    Pivots(BitSet held, double tolerance, boolean raise) {
        this.held = held;
        this.tolerance = tolerance;
        this.raise = raise;
    }

    /**
     * The diagonal element of L, or 0 for a dropped column.
     *
     * @param pivot what the earlier columns leave of the diagonal element of A
     */
    double root(int column, double pivot, double diagonal) {
        double least = Math.max(tolerance * Math.abs(diagonal), Double.MIN_NORMAL);
        indefinite |= !held.get(column) && !(pivot >= CLEARLY_NEGATIVE * Math.abs(diagonal));
        return held.get(column) || !(raise || pivot > least) ? 0 : Math.sqrt(Math.max(pivot, least));
    }

    void markIndefinite() {
        indefinite = true;
    }

    boolean isIndefinite() {
        return indefinite;
    }
}
