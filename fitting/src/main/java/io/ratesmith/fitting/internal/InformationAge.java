package io.ratesmith.fitting.internal;

/**
 * Says when a search may keep its X'WX for another step. In a wide model that sum costs ten times a score, and late steps
 * hardly move the weights. Sizes of steps are gains, as in {@link JointSelection}, whose roots add up like distances.
 */
final class InformationAge {
    // At one claim in twenty rows, a step of this gain moves a typical weight by about a seventh.
    private static final double LARGEST_GAIN_PER_ROW = 1e-3;
    // Within a third of a standard error of where it was summed, X'WX gives the λ that a new one would.
    private static final double CURRENT_GAIN = 0.1;
    // An old X'WX that has not led to the optimum in this many steps is a poor guide.
    private static final int MOST_STEPS = 6;

    private final double largestGain;
    private double distance;
    private int steps;

    InformationAge(PenalisedProblem problem) {
        largestGain = problem.hasCostlyInformation() ? LARGEST_GAIN_PER_ROW * (double) problem.rows() : -1;
    }

    /**
     * Records a step, after which X'WX is old or is to be summed anew.
     *
     * @param closing whether the search would soon end, for which it needs a current one
     */
    void step(double gain, boolean closing) {
        distance += Math.sqrt(gain);
        steps++;
        if (!(gain <= largestGain) || steps > MOST_STEPS || (closing && !isCurrent())) {
            renew();
        }
    }

    void renew() {
        distance = 0;
        steps = 0;
    }

    boolean isOld() {
        return steps > 0;
    }

    boolean isCurrent() {
        return distance * distance <= CURRENT_GAIN;
    }
}
