package io.ratesmith.distributions.internal;

import io.ratesmith.spi.Link;

/** η = log(-log(1 - μ)): effects multiply the hazard. */
public final class CloglogLink implements Link {
    @Override
    public String name() {
        return "cloglog";
    }

    @Override
    public String description() {
        return "effects multiply the hazard";
    }

    @Override
    public double predictor(double mean) {
        return Math.log(-Math.log1p(-mean));
    }

    @Override
    public double mean(double predictor) {
        return Probabilities.inside(-Math.expm1(-Math.exp(predictor)));
    }

    @Override
    public double slope(double predictor) {
        return Probabilities.positive(Math.exp(predictor - Math.exp(predictor)));
    }

    // Beyond η = 4 the mean is 1 to rounding, and the slope is at its floor.
    @Override
    public double curvature(double predictor) {
        return -Math.expm1(Math.min(predictor, 4)) * slope(predictor);
    }
}
