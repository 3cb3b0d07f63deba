package io.ratesmith.distributional.internal;

import io.ratesmith.Range;
import io.ratesmith.spi.Distribution;
import java.util.Optional;
import org.apache.commons.numbers.gamma.Erfc;

/**
 * Claim sizes whose logarithm is normal with the variance σ²: V(μ) = μ² and φ = exp(σ²) - 1. An average of w claims is
 * taken as the lognormal with its mean and its variance φμ²/w (Fenton 1960).
 */
public final class Lognormal implements Distribution {
    static final String NAME = "lognormal";

    @Override
    public String name() {
        return NAME;
    }

    @Override
    public String description() {
        return "claim sizes with a normal logarithm";
    }

    @Override
    public Optional<String> model() {
        return Optional.of(NAME);
    }

    @Override
    public Range support() {
        return Range.POSITIVE;
    }

    @Override
    public double variance(double mean) {
        return mean * mean;
    }

    @Override
    public double varianceSlope(double mean) {
        return 2 * mean;
    }

    @Override
    public double unitDeviance(double y, double mean) {
        return 2 * ((y - mean) / mean - Math.log(y / mean));
    }

    @Override
    public double anscombeDistance(double y, double mean) {
        return 3 * (Math.cbrt(y) - Math.cbrt(mean));
    }

    @Override
    public double logLikelihood(double y, double mean, double weight, double dispersion) {
        double variance = Math.log1p(dispersion / weight);
        double distance = Math.log(y / mean) + variance / 2;
        return -Math.log(y) - (Math.log(2 * Math.PI * variance) + distance * distance / variance) / 2;
    }

    @Override
    public Optional<Tail> tail(double mean, double dispersion) {
        double variance = Math.log1p(dispersion);
        return Optional.of(new Tail() {
            @Override
            public double probability(double y) {
                return above(y, 1);
            }

            @Override
            public double partialMean(double y) {
                return mean * above(y, -1);
            }

            private double above(double y, double sign) {
                return y <= 0
                        ? 1
                        : Erfc.value((Math.log(y / mean) + sign * variance / 2) / Math.sqrt(2 * variance)) / 2;
            }
        });
    }
}
