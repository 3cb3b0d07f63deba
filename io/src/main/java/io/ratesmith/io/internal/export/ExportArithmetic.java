package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.pricing.RatingPlan;

/** A plan's arithmetic in the terms of a format. No format holds a risk load, so an export stops at the pure premium. */
interface ExportArithmetic<A> extends RatingPlan.Arithmetic<A> {
    @Override
    default A withRiskLoad(A purePremium) {
        return purePremium;
    }

    @Override
    default A plus(A amount, A more) {
        throw unsupported();
    }

    @Override
    default A dividedBy(A amount, double divisor) {
        throw unsupported();
    }

    @Override
    default A atLeast(A amount, double least) {
        throw unsupported();
    }

    @Override
    default A floor(A amount) {
        throw unsupported();
    }

    @Override
    default A ifCovered(String column, A amount) {
        throw unsupported();
    }

    @Override
    default A heldNear(A amount, String column, double lowest, double highest) {
        throw unsupported();
    }

    private static InputException unsupported() {
        return new InputException(
                Reason.INEXACT_EXPORT,
                "this format holds neither perils nor commercial terms",
                "Score with the tariff itself");
    }
}
