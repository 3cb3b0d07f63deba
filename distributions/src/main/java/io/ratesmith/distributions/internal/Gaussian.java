package io.ratesmith.distributions.internal;

import io.ratesmith.Range;
import io.ratesmith.spi.Distribution;
import java.util.Optional;

/** The normal family: V(μ) = 1. */
public final class Gaussian implements Distribution {
    @Override
    public String name() {
        return "gaussian";
    }

    @Override
    public String description() {
        return "constant variance";
    }

    @Override
    public String defaultLink() {
        return "identity";
    }

    @Override
    public Range support() {
        return Range.ALL;
    }

    @Override
    public double variance(double mean) {
        return 1;
    }

    @Override
    public double varianceSlope(double mean) {
        return 0;
    }

    @Override
    public double unitDeviance(double y, double mean) {
        return (y - mean) * (y - mean);
    }

    @Override
    public double logLikelihood(double y, double mean, double weight, double dispersion) {
        return -0.5 * (Math.log(2 * Math.PI * dispersion / weight) + weight * unitDeviance(y, mean) / dispersion);
    }

    @Override
    public double anscombeDistance(double y, double mean) {
        return y - mean;
    }

    @Override
    public Optional<Cumulants> cumulants(double mean, double dispersion) {
        return Optional.of(new CumulantFunctions(t -> (mean + dispersion * t / 2) * t, t -> mean + dispersion * t));
    }
}
