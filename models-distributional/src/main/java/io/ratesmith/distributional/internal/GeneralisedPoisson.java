package io.ratesmith.distributional.internal;

import io.ratesmith.Range;
import io.ratesmith.formula.Arguments;
import io.ratesmith.spi.Distribution;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apache.commons.numbers.rootfinder.BrentSolver;

/**
 * Famoye's (1993) restricted generalised Poisson: V(μ) = μ(1 + αμ)². With θ = μ/(1 + αμ), the count y has the
 * probability θ^y (1 + αy)^(y - 1) exp(-θ(1 + αy)) / y!. A negative α gives less spread than the Poisson's, and ends the
 * counts below -1/α.
 */
public final class GeneralisedPoisson implements Distribution {
    // Below -1/4 fewer than four counts remain, and their probabilities no longer add up to about 1 (Consul 1989).
    private static final Unknown ALPHA = new Unknown("alpha", 0.01, Range.closed(-0.25, 1e3));

    private final double alpha;
    private final boolean given;

    public GeneralisedPoisson() {
        this(OptionalDouble.empty());
    }

    private GeneralisedPoisson(OptionalDouble alpha) {
        this.alpha = alpha.orElse(ALPHA.start());
        this.given = alpha.isPresent();
    }

    @Override
    public String name() {
        return "generalised-poisson";
    }

    @Override
    public String description() {
        return "counts with more or less spread than the Poisson's; alpha= or estimated";
    }

    @Override
    public Distribution configure(Arguments arguments) {
        // The search may step past the end of its range by rounding.
        double least = ALPHA.search().lower() * (1 + 1e-9);
        return new GeneralisedPoisson(arguments.number(ALPHA.name(), Range.open(least, Double.POSITIVE_INFINITY)));
    }

    @Override
    public Map<String, Double> parameters() {
        return given ? Map.of(ALPHA.name(), alpha) : Map.of();
    }

    @Override
    public Optional<Unknown> unknown() {
        return given ? Optional.empty() : Optional.of(ALPHA);
    }

    @Override
    public Range support() {
        return alpha < 0 ? new Range(0, true, -1 / alpha, false) : Range.NON_NEGATIVE;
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
        return mean * (1 + alpha * mean) * (1 + alpha * mean);
    }

    @Override
    public double varianceSlope(double mean) {
        return (1 + alpha * mean) * (1 + 3 * alpha * mean);
    }

    @Override
    public double unitDeviance(double y, double mean) {
        if (!(1 + alpha * y > 0 && 1 + alpha * mean > 0)) {
            return Double.POSITIVE_INFINITY;
        }
        double entropy = y == 0 ? 0 : y * Math.log(y * (1 + alpha * mean) / (mean * (1 + alpha * y)));
        return 2 * (entropy - (y - mean) / (1 + alpha * mean));
    }

    // The sum of w independent counts has the parameter α/w.
    @Override
    public double logLikelihood(double y, double mean, double weight, double dispersion) {
        if (!(1 + alpha * y > 0 && 1 + alpha * mean > 0)) {
            return Double.NEGATIVE_INFINITY;
        }
        double count = weight * y;
        double theta = weight * mean / (1 + alpha * mean);
        return count == 0
                ? -theta
                : count * Math.log(theta)
                        + (count - 1) * Math.log1p(alpha * y)
                        - theta * (1 + alpha * y)
                        - LogGamma.value(count + 1);
    }

    // Tilting by t multiplies θ by u, where log u - λ(u - 1) = t with λ = αθ. Then K(t) = θ(u - 1).
    @Override
    public Optional<Cumulants> cumulants(double mean, double dispersion) {
        double theta = mean / (1 + alpha * mean);
        double lambda = alpha * theta;
        return Optional.of(new Cumulants() {
            @Override
            public double value(double t) {
                return theta * Math.expm1(logGrowth(lambda, t));
            }

            @Override
            public double slope(double t) {
                double growth = Math.exp(logGrowth(lambda, t));
                return Double.isInfinite(growth) ? growth : theta * growth / (1 - lambda * growth);
            }
        });
    }

    // The left side rises until u = 1/λ, beyond which the cumulants do not exist.
    private static double logGrowth(double lambda, double t) {
        double highest = lambda > 0 ? -Math.log(lambda) : Math.max(0, t);
        DoubleUnaryOperator excess = log -> log - lambda * Math.expm1(log) - t;
        if (t == 0 || Double.isInfinite(t) || Double.isNaN(t)) {
            return t;
        } else if (lambda > 0 && excess.applyAsDouble(highest) <= 0) {
            return Double.POSITIVE_INFINITY;
        }
        highest = lambda < 0 && t > 0 ? Math.min(highest, Math.log1p(-t / lambda)) : highest;
        return new BrentSolver(1e-15, 0, 0).findRoot(excess, Math.min(0, t) - 1, highest);
    }
}
