package io.ratesmith.pricing.internal.distribution;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.rootfinder.BrentSolver;

/** Solves an equation in a logarithm, whose root has no known bracket. */
final class Roots {
    private static final double TOLERANCE = 1e-12;
    private static final double FIRST_STEP = 0.25;
    // The exponential of a logarithm beyond this overflows.
    private static final double LARGEST_LOGARITHM = 700;

    private Roots() {}

    /** Where a function falls through 0. If it never does, the end of the range. */
    static double ofFalling(DoubleUnaryOperator function, double start) {
        return ofFalling(function, start, LARGEST_LOGARITHM);
    }

    /** The same up to a limit, above which the function does not exist. */
    static double ofFalling(DoubleUnaryOperator function, double start, double limit) {
        double highest = Math.min(limit, LARGEST_LOGARITHM);
        double near = Math.min(start, highest);
        boolean rootIsAbove = function.applyAsDouble(near) > 0;
        for (double step = rootIsAbove ? FIRST_STEP : -FIRST_STEP; ; step *= 2) {
            double far = Math.max(-LARGEST_LOGARITHM, Math.min(highest, near + step));
            if (far == near) {
                return near;
            }
            if ((function.applyAsDouble(far) > 0) != rootIsAbove) {
                return new BrentSolver(TOLERANCE, TOLERANCE, 0)
                        .findRoot(function, Math.min(near, far), Math.max(near, far));
            }
            near = far;
        }
    }
}
