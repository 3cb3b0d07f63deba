package io.ratesmith.distributions.internal;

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
}
