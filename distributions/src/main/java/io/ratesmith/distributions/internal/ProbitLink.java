package io.ratesmith.distributions.internal;

import io.ratesmith.spi.Link;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.InverseErfc;

/** η = Φ⁻¹(μ), with Φ the normal distribution function. */
public final class ProbitLink implements Link {
    private static final double ROOT_TWO = Math.sqrt(2);

    @Override
    public String name() {
        return "probit";
    }

    @Override
    public String description() {
        return "normal quantile of a probability";
    }

    @Override
    public double predictor(double mean) {
        return -ROOT_TWO * InverseErfc.value(2 * mean);
    }

    @Override
    public double mean(double predictor) {
        return Probabilities.inside(Erfc.value(-predictor / ROOT_TWO) / 2);
    }

    @Override
    public double slope(double predictor) {
        return Probabilities.positive(Math.exp(-predictor * predictor / 2) / Math.sqrt(2 * Math.PI));
    }

    @Override
    public double curvature(double predictor) {
        return -predictor * slope(predictor);
    }
}
