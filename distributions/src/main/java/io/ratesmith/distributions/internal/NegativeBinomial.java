package io.ratesmith.distributions.internal;

import io.ratesmith.Range;
import io.ratesmith.formula.Arguments;
import io.ratesmith.spi.Distribution;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.LogBeta;

/** Poisson counts with a gamma-distributed risk level: V(μ) = μ + μ²/θ. */
public final class NegativeBinomial implements Distribution {
    private static final Unknown THETA = new Unknown("theta", 1, Range.closed(1e-4, 1e6));

    private final double theta;
    private final boolean given;

    public NegativeBinomial() {
        this(OptionalDouble.empty());
    }

    private NegativeBinomial(OptionalDouble theta) {
        this.theta = theta.orElse(THETA.start());
        this.given = theta.isPresent();
    }

    @Override
    public String name() {
        return "negative-binomial";
    }

    @Override
    public String description() {
        return "overdispersed counts; theta= or estimated";
    }

    @Override
    public Distribution configure(Arguments arguments) {
        return new NegativeBinomial(arguments.number(THETA.name(), Range.POSITIVE));
    }

    @Override
    public Map<String, Double> parameters() {
        return given ? Map.of(THETA.name(), theta) : Map.of();
    }

    @Override
    public Optional<Unknown> unknown() {
        return given ? Optional.empty() : Optional.of(THETA);
    }

    @Override
    public Range support() {
        return Range.NON_NEGATIVE;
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

    @Override
    public double variance(double mean) {
        return mean + mean * mean / theta;
    }

    @Override
    public double varianceSlope(double mean) {
        return 1 + 2 * mean / theta;
    }

    @Override
    public double unitDeviance(double y, double mean) {
        return 2 * (Poisson.relativeEntropy(y, mean) - (y + theta) * Math.log1p((y - mean) / (mean + theta)));
    }

    // The sum of w independent counts has the size wθ.
    @Override
    public double logLikelihood(double y, double mean, double weight, double dispersion) {
        double count = weight * y;
        double size = weight * theta;
        double logWays = count == 0 ? 0 : -Math.log(count) - LogBeta.value(count, size);
        return logWays - size * Math.log1p(mean / theta) - count * Math.log1p(theta / mean);
    }

    @Override
    public Optional<Cumulants> cumulants(double mean, double dispersion) {
        DoubleUnaryOperator used = t -> Math.min(1, mean * Math.expm1(t) / theta);
        return Optional.of(new CumulantFunctions(
                t -> -theta * Math.log1p(-used.applyAsDouble(t)),
                t -> mean * Math.exp(t) / (1 - used.applyAsDouble(t))));
    }
}
