package io.ratesmith.distributions.internal;

import java.util.Optional;

/** Poisson's estimates with an estimated dispersion. It has no likelihood. */
public final class QuasiPoisson extends Poisson {
    @Override
    public String name() {
        return "quasi-poisson";
    }

    @Override
    public String description() {
        return "overdispersed counts, without a likelihood";
    }

    @Override
    public boolean hasDispersion() {
        return true;
    }

    @Override
    public boolean isCount() {
        return false;
    }

    @Override
    public double logLikelihood(double y, double mean, double weight, double dispersion) {
        return Double.NaN;
    }

    @Override
    public Optional<Cumulants> cumulants(double mean, double dispersion) {
        return Optional.empty();
    }
}
