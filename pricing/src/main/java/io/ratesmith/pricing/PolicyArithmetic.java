package io.ratesmith.pricing;

/** A plan's arithmetic on the numbers of one policy. Each user says where the means and the risk load come from. */
abstract class PolicyArithmetic implements RatingPlan.Arithmetic<Double> {
    @Override
    public final Double constant(double number) {
        return number;
    }

    @Override
    public final Double times(Double amount, Double factor) {
        return amount * factor;
    }
}
