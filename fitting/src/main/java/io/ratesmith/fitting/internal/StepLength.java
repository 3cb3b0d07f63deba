package io.ratesmith.fitting.internal;

import java.util.function.DoubleUnaryOperator;

/**
 * How much of an early Newton step to take. Under the log link a class at ten times the mean rate is sent to e⁹ times
 * it, and each later step brings it back by only a factor of e. A deviance costs far less than an expansion, so a few
 * more of those are well spent.
 */
final class StepLength {
    // An expansion that misses the fall by less than this share of the curvature's part is followed as it is.
    private static final double CLOSE = 0.05;
    private static final double LONGEST = 2;
    private static final double SHORTEST = 0.25;

    private StepLength() {}

    /**
     * The expansion promises a fall of 2gt - ht² at t times the step. What it misses at t = 1 is put down to a term in t³.
     *
     * @param fall the true fall in the objective, as a function of t
     */
    static double along(DoubleUnaryOperator fall, double g, double h) {
        double whole = fall.applyAsDouble(1);
        double cubic = 2 * g - h - whole;
        if (!(g > 0) || Math.abs(cubic) < CLOSE * h) {
            return 1;
        }
        // The first root of 2g - 2ht - 3ct², if there is one.
        double discriminant = h * h + 6 * g * cubic;
        double peak = discriminant > 0 ? 2 * g / (h + Math.sqrt(discriminant)) : LONGEST;
        double length = Math.max(SHORTEST, Math.min(LONGEST, peak));
        return fall.applyAsDouble(length) > whole ? length : 1;
    }
}
