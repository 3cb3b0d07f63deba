package io.ratesmith.testkit;

import io.ratesmith.Range;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;

/** A statement that a part must meet, which names itself when it is broken. */
record Law(String statement) {
    /** A value well inside a range. */
    static double inside(Range range, Random random) {
        if (Double.isFinite(range.lower()) && Double.isFinite(range.upper())) {
            return range.lower() + (range.upper() - range.lower()) * random.nextDouble(0.1, 0.9);
        }
        double distance = Math.exp(random.nextDouble(-1.5, 1.5));
        if (Double.isFinite(range.lower())) {
            return range.lower() + distance;
        }
        return Double.isFinite(range.upper()) ? range.upper() - distance : random.nextDouble(-3, 3);
    }

    /** The central difference, which is good to about eight digits. */
    static double slope(DoubleUnaryOperator function, double at) {
        double step = 1e-5 * Math.max(Math.abs(at), 0.1);
        return (function.applyAsDouble(at + step) - function.applyAsDouble(at - step)) / (2 * step);
    }

    void require(boolean holds, String evidence) {
        if (!holds) {
            throw new AssertionError("Broken law: " + statement + ". " + evidence + ".");
        }
    }

    void requireClose(double actual, double expected, String where) {
        require(
                Math.abs(actual - expected) <= 1e-6 * (1 + Math.abs(expected)),
                "Found " + actual + " in place of " + expected + " at " + where);
    }
}
