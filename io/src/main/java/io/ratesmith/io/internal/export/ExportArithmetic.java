package io.ratesmith.io.internal.export;

import io.ratesmith.pricing.RatingPlan;
import java.util.List;

/** A plan's arithmetic in the terms of a format, with the further operations that a {@link RiskLoad} needs. */
interface ExportArithmetic<A> extends RatingPlan.Arithmetic<A> {
    /** A power. Its exponent is whole unless the amount is positive. */
    A power(A amount, double exponent);

    /** The square root of an amount that is not negative. */
    A squareRoot(A amount);

    /** An amount that is made of powers of some means. A format in which those can overflow leaves it missing there. */
    default A unlessOverflowing(List<A> means, A amount) {
        return amount;
    }
}
