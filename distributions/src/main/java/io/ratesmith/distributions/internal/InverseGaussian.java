package io.ratesmith.distributions.internal;

import java.util.Optional;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;

/** Claim sizes with a heavier tail than the gamma's: V(μ) = μ³. */
public final class InverseGaussian extends PowerVariance {
    public InverseGaussian() {
        super(3);
    }

    @Override
    public String name() {
        return "inverse-gaussian";
    }

    @Override
    public String description() {
        return "claim sizes with a heavy tail";
    }

    @Override
    public double variance(double mean) {
        return mean * mean * mean;
    }

    @Override
    public double unitDeviance(double y, double mean) {
        double relative = (y - mean) / mean;
        return relative * relative / y;
    }

    @Override
    public double logLikelihood(double y, double mean, double weight, double dispersion) {
        double scale = dispersion / weight;
        return -0.5 * (Math.log(2 * Math.PI * scale * y * y * y) + unitDeviance(y, mean) / scale);
    }

    // With a = (y/μ - 1)/√(φy) and b = (y/μ + 1)/√(φy), the tail is Φ(-a) ∓ exp(2/(φμ))·Φ(-b).
    @Override
    public Optional<Tail> tail(double mean, double dispersion) {
        return Optional.of(new Tail() {
            @Override
            public double probability(double y) {
                return mix(y, -1);
            }

            @Override
            public double partialMean(double y) {
                return mean * mix(y, 1);
            }

            private double mix(double y, double sign) {
                if (y <= 0) {
                    return 1;
                }
                double a = (y / mean - 1) / Math.sqrt(2 * dispersion * y);
                double b = (y / mean + 1) / Math.sqrt(2 * dispersion * y);
                return (Erfc.value(a) + sign * Math.exp(-a * a) * Erfcx.value(b)) / 2;
            }
        });
    }
}
