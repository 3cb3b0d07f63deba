package io.ratesmith.distributions.internal;

import org.apache.commons.numbers.gamma.LogGamma;

/** Claim counts: V(μ) = μ. The likelihood is that of the count wy. */
public sealed class Poisson extends PowerVariance permits QuasiPoisson {
    public Poisson() {
        super(1);
    }

    /** y·log(y/μ), which is 0 at y = 0. */
    static double relativeEntropy(double y, double mean) {
        return y == 0 ? 0 : y * Math.log(y / mean);
    }

    @Override
    public String name() {
        return "poisson";
    }

    @Override
    public String description() {
        return "claim counts";
    }

    @Override
    public boolean hasDispersion() {
        return false;
    }

    @Override
    public boolean isCount() {
        return true;
    }

    @Override
    public double variance(double mean) {
        return mean;
    }

    @Override
    public double unitDeviance(double y, double mean) {
        return 2 * (relativeEntropy(y, mean) - (y - mean));
    }

    @Override
    public double logLikelihood(double y, double mean, double weight, double dispersion) {
        double count = weight * y;
        return count * Math.log(weight * mean) - weight * mean - LogGamma.value(count + 1);
    }
}
