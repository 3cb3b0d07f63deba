package io.ratesmith.distributions.internal;

import java.util.Optional;
import org.apache.commons.numbers.gamma.LogGamma;

/** Claim sizes: V(μ) = μ². An average over a volume w has the shape w/φ. */
public final class Gamma extends PowerVariance {
    public Gamma() {
        super(2);
    }

    @Override
    public String name() {
        return "gamma";
    }

    @Override
    public String description() {
        return "claim sizes";
    }

    @Override
    public double variance(double mean) {
        return mean * mean;
    }

    @Override
    public double unitDeviance(double y, double mean) {
        return 2 * ((y - mean) / mean - Math.log(y / mean));
    }

    @Override
    public double logLikelihood(double y, double mean, double weight, double dispersion) {
        double shape = weight / dispersion;
        return shape * (Math.log(shape * y / mean) - y / mean) - Math.log(y) - LogGamma.value(shape);
    }

    @Override
    public Optional<Tail> tail(double mean, double dispersion) {
        return Optional.of(new GammaTail(1 / dispersion, mean * dispersion));
    }
}
