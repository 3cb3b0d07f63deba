package io.ratesmith.pricing.internal.price;

import io.ratesmith.pricing.RatingPlan;

/** The plan's arithmetic on the numbers of one policy. */
abstract class PolicyArithmetic implements RatingPlan.Arithmetic<Double> {
    /** The policy's number in a column; NaN if it has none. */
    abstract double number(String column);

    static double ifCovered(double flag, double amount) {
        if (flag == 1) {
            return amount;
        }
        return flag == 0 ? 0 : Double.NaN;
    }

    static double heldNear(double amount, double current, double lowest, double highest) {
        return current > 0 ? Math.min(Math.max(amount, current * lowest), current * highest) : amount;
    }

    @Override
    public final Double constant(double number) {
        return number;
    }

    @Override
    public final Double times(Double amount, Double factor) {
        return amount * factor;
    }

    @Override
    public final Double plus(Double amount, Double more) {
        return amount + more;
    }

    @Override
    public final Double dividedBy(Double amount, double divisor) {
        return amount / divisor;
    }

    @Override
    public final Double atLeast(Double amount, double least) {
        return Math.max(amount, least);
    }

    @Override
    public final Double floor(Double amount) {
        return Math.floor(amount);
    }

    @Override
    public final Double ifCovered(String column, Double amount) {
        return ifCovered(number(column), amount);
    }

    @Override
    public final Double heldNear(Double amount, String column, double lowest, double highest) {
        return heldNear(amount, number(column), lowest, highest);
    }
}
