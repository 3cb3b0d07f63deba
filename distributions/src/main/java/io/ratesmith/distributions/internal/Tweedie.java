package io.ratesmith.distributions.internal;

import io.ratesmith.Range;
import io.ratesmith.formula.Arguments;
import io.ratesmith.internal.tails.CompoundTail;
import io.ratesmith.internal.tails.CountTable;
import io.ratesmith.spi.Distribution;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.numbers.gamma.LogGamma;

/** A Poisson number of gamma claims: V(μ) = μ^p with 1 &lt; p &lt; 2. */
public final class Tweedie extends PowerVariance {
    private static final Unknown POWER = new Unknown("power", 1.5, Range.closed(1.01, 1.99));

    private final boolean given;
    private final TweedieSeries series;

    public Tweedie() {
        this(OptionalDouble.empty());
    }

    private Tweedie(OptionalDouble power) {
        super(power.orElse(POWER.start()));
        this.given = power.isPresent();
        this.series = new TweedieSeries(this.power);
    }

    @Override
    public String name() {
        return "tweedie";
    }

    @Override
    public String description() {
        return "pure premium; power= or estimated";
    }

    @Override
    public Distribution configure(Arguments arguments) {
        return new Tweedie(arguments.number(POWER.name(), Range.open(1, 2)));
    }

    @Override
    public Map<String, Double> parameters() {
        return given ? Map.of(POWER.name(), power) : Map.of();
    }

    @Override
    public Optional<Unknown> unknown() {
        return given ? Optional.empty() : Optional.of(POWER);
    }

    @Override
    public double variance(double mean) {
        return Math.pow(mean, power);
    }

    @Override
    public double unitDeviance(double y, double mean) {
        return 2 * ((y == 0 ? 0 : kernel(y, y)) - kernel(y, mean));
    }

    @Override
    public double logLikelihood(double y, double mean, double weight, double dispersion) {
        double scale = dispersion / weight;
        return kernel(y, mean) / scale + (y == 0 ? 0 : series.logSum(y, scale) - Math.log(y));
    }

    @Override
    public Optional<Tail> tail(double mean, double dispersion) {
        double claims = Math.pow(mean, 2 - power) / (dispersion * (2 - power));
        double shape = (2 - power) / (power - 1);
        return Optional.of(new CompoundTail(
                CountTable.of(claims, claims, count -> count * Math.log(claims) - claims - LogGamma.value(count + 1.0)),
                mean / claims,
                count -> new GammaTail(count * shape, mean / (claims * shape))));
    }

    // yθ - κ(θ), with θ = μ^(1-p)/(1-p) and κ = μ^(2-p)/(2-p).
    private double kernel(double y, double mean) {
        return Math.pow(mean, 1 - power) * (y / (1 - power) - mean / (2 - power));
    }
}
