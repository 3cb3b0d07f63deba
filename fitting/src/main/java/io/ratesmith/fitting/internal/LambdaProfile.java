package io.ratesmith.fitting.internal;

/**
 * A criterion along one λ, with the others held. REML can be followed on the curve's own few coefficients, so that a
 * point costs no factor of the whole model.
 */
final class LambdaProfile {
    private final Criterion criterion;
    private final LocalFit fit;
    private final int cost;
    private final double constant;

    /** The fit's own λ should not be huge, since its penalty is taken off again, with as many digits as it outweighs. */
    LambdaProfile(Criterion criterion, LocalFit whole, int cost) {
        Curve curve = Roughness.of(whole.costs().get(cost)).curve();
        boolean reducible = criterion instanceof Reml
                && whole.hasMarginal(curve)
                && Roughness.placed(whole.costs(), curve, 0).size() == 1;
        this.criterion = criterion;
        this.fit = reducible ? whole.marginal(curve) : whole;
        this.cost = reducible ? 0 : cost;
        this.constant = reducible ? criterion.value(whole) - criterion.value(fit) : 0;
    }

    /** As {@link Criterion#value}. */
    double value(double logLambda) {
        return constant + criterion.value(at(logLambda));
    }

    /** As {@link Criterion#shown}. */
    double shown(double logLambda) {
        return constant + criterion.shown(at(logLambda));
    }

    private LocalFit at(double logLambda) {
        return logLambda == fit.logLambda(cost) ? fit : fit.with(cost, logLambda);
    }
}
