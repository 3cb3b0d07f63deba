package io.ratesmith.io.internal.export;

import io.ratesmith.pricing.RatingPlan;

/** A plan's arithmetic in the terms of a format. No format holds a risk load, so an export stops at the pure premium. */
interface ExportArithmetic<A> extends RatingPlan.Arithmetic<A> {
    @Override
    default A withRiskLoad(A purePremium) {
        return purePremium;
    }
}
