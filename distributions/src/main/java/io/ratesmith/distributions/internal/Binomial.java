package io.ratesmith.distributions.internal;

import io.ratesmith.Range;
import io.ratesmith.spi.Distribution;
import java.util.Optional;
import org.apache.commons.numbers.gamma.LogBeta;

/** The share of successes among w trials: V(μ) = μ(1 - μ). */
public final class Binomial implements Distribution {
    private static final Range SHARES = Range.closed(0, 1);

    @Override
    public String name() {
        return "binomial";
    }

    @Override
    public String description() {
        return "claim incidence and lapses";
    }

    @Override
    public String defaultLink() {
        return "logit";
    }

    @Override
    public Range support() {
        return SHARES;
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
    public ExposureRule exposureRule() {
        return ExposureRule.TIME_AT_RISK;
    }

    @Override
    public double variance(double mean) {
        return mean * (1 - mean);
    }

    @Override
    public double varianceSlope(double mean) {
        return 1 - 2 * mean;
    }

    @Override
    public double unitDeviance(double y, double mean) {
        return 2 * (Poisson.relativeEntropy(y, mean) + Poisson.relativeEntropy(1 - y, 1 - mean));
    }

    @Override
    public double logLikelihood(double y, double mean, double weight, double dispersion) {
        double successes = weight * y;
        double failures = weight - successes;
        double logWays = -Math.log(weight + 1) - LogBeta.value(successes + 1, failures + 1);
        return logWays + successes * Math.log(mean) + failures * Math.log1p(-mean);
    }

    @Override
    public Optional<Cumulants> cumulants(double mean, double dispersion) {
        return Optional.of(new CumulantFunctions(
                t -> Math.log1p(mean * Math.expm1(t)), t -> mean / (mean + (1 - mean) * Math.exp(-t))));
    }
}
