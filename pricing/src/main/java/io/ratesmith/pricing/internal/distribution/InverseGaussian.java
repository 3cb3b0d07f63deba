package io.ratesmith.pricing.internal.distribution;

import java.util.Map;
import java.util.function.DoubleSupplier;
import org.apache.commons.numbers.gamma.Erfc;
import org.apache.commons.numbers.gamma.Erfcx;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** The inverse Gaussian distribution, whose variance is mean³ / shape. */
record InverseGaussian(double mean, double shape) implements AmountLaw {
    /** 1 / shape is the mean of 1/x − 1/mean, written here as a sum of squares, which does not cancel. */
    static InverseGaussian fit(Sample amounts) {
        double mean = amounts.mean();
        return new InverseGaussian(mean, 1 / amounts.mean(amount -> square(amount / mean - 1) / amount));
    }

    private static double square(double value) {
        return value * value;
    }

    @Override
    public Map<String, Double> parameters() {
        return Named.pair("mean", mean, "shape", shape);
    }

    @Override
    public double logDensity(double amount) {
        return 0.5
                * (Math.log(shape / (2 * Math.PI)) - 3 * Math.log(amount) - shape * square(amount / mean - 1) / amount);
    }

    // Φ(a) + exp(2·shape/mean)·Φ(−b), with the exponential moved inside the error function, lest it overflow.
    @Override
    public double cumulativeProbability(double amount) {
        double root = Math.sqrt(shape / (2 * amount));
        double below = root * (amount / mean - 1);
        double above = root * (amount / mean + 1);
        return 0.5 * (Erfc.value(-below) + Erfcx.value(above) * Math.exp(-below * below));
    }

    @Override
    public double quantile(double level) {
        return Math.exp(Roots.ofFalling(log -> level - cumulativeProbability(Math.exp(log)), Math.log(mean)));
    }

    // Michael, Schucany and Haas (1976): one of the two roots of a chi-squared variable, mean / ratio or mean · ratio.
    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
        ZigguratSampler.NormalizedGaussian normal = ZigguratSampler.NormalizedGaussian.of(random);
        return () -> {
            double half = mean * square(normal.sample()) / (2 * shape);
            double ratio = 1 + half + Math.sqrt(half * (half + 2));
            return random.nextDouble() <= ratio / (1 + ratio) ? mean / ratio : mean * ratio;
        };
    }
}
