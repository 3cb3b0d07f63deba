package io.ratesmith.distributional.internal;

import io.ratesmith.Range;
import io.ratesmith.spi.Distribution;
import java.util.Map;
import java.util.Optional;

/**
 * A count that is 0 for certain with the probability π, and else follows a family. Its mean m is the whole one, so the
 * family has μ = m/(1 - π). It keeps the family's name and deviance, by which its means are judged.
 *
 * @param logit of π
 */
record ZeroInflated(Distribution count, double logit) implements Distribution {
    private double atRisk() {
        return Logistic.of(-logit);
    }

    @Override
    public String name() {
        return count.name();
    }

    @Override
    public Map<String, Double> parameters() {
        return count.parameters();
    }

    @Override
    public Distribution withoutExcessZeros() {
        return count;
    }

    @Override
    public Range support() {
        return count.support();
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
        return ExposureRule.LOG_OFFSET;
    }

    // (1 - π)V(μ) + π(1 - π)μ².
    @Override
    public double variance(double mean) {
        return atRisk() * count.variance(mean / atRisk()) + Math.exp(logit) * mean * mean;
    }

    @Override
    public double varianceSlope(double mean) {
        return count.varianceSlope(mean / atRisk()) + 2 * Math.exp(logit) * mean;
    }

    @Override
    public double unitDeviance(double y, double mean) {
        return count.unitDeviance(y, mean);
    }

    @Override
    public double anscombeDistance(double y, double mean) {
        return count.anscombeDistance(y, mean);
    }

    @Override
    public double logLikelihood(double y, double mean, double weight, double dispersion) {
        return mixed(y, count.logLikelihood(y, mean / atRisk(), weight, 1), logit);
    }

    /** The log probability of a count, from the one that it has in the family. */
    static double mixed(double y, double inFamily, double logit) {
        double atRisk = Logistic.log(-logit) + inFamily;
        return y > 0 ? atRisk : atRisk - Logistic.log(inFamily - logit);
    }

    // E[exp(tN)] = π + (1 - π)exp(K(t)).
    @Override
    public Optional<Cumulants> cumulants(double mean, double dispersion) {
        return count.cumulants(mean / atRisk(), 1).map(inner -> new Cumulants() {
            @Override
            public double value(double t) {
                double own = inner.value(t);
                return own < 1 ? Math.log1p(atRisk() * Math.expm1(own)) : mixed(0, own, logit);
            }

            @Override
            public double slope(double t) {
                return inner.slope(t) * Logistic.of(inner.value(t) - logit);
            }
        });
    }
}
