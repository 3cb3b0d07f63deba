package io.ratesmith.pricing.internal.price;

import io.ratesmith.pricing.RatingPlan;

/** A plan's arithmetic on the numbers of one policy. Each user says where the means and the risk load come from. */
public abstract class PolicyArithmetic implements RatingPlan.Arithmetic<Double> {
    @Override
    public final Double constant(double number) {
        return number;
    }

    @Override
    public final Double times(Double amount, Double factor) {
        return amount * factor;
    }
}
