package io.ratesmith.pricing.internal.distribution;

import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.numbers.gamma.Digamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.statistics.distribution.ContinuousDistribution;
import org.apache.commons.statistics.distribution.GammaDistribution;
import org.apache.commons.statistics.distribution.LogNormalDistribution;
import org.apache.commons.statistics.distribution.WeibullDistribution;

/** The distributions that are tried on amounts. Each has two parameters, which are fitted by maximum likelihood. */
enum AmountFamily {
    GAMMA,
    LOGNORMAL,
    INVERSE_GAUSSIAN,
    WEIBULL,
    PARETO;

    static final int PARAMETERS = 2;

    // Below this gap, log k − ψ(k) is lost in rounding, and its series 1/(2k) + 1/(12k²) is exact to twelve digits.
    private static final double SMALL_GAP = 1e-4;

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }

    /** The amounts are positive, and not all equal. */
    AmountLaw fit(Sample amounts) {
        return switch (this) {
            case GAMMA -> gamma(amounts);
            case LOGNORMAL -> lognormal(amounts);
            case INVERSE_GAUSSIAN -> InverseGaussian.fit(amounts);
            case WEIBULL -> weibull(amounts);
            case PARETO -> GeneralisedPareto.fitUnbounded(amounts);
        };
    }

    // The shape k solves log k − ψ(k) = log(mean) − mean(log x). That gap is summed from terms that are never negative.
    private static AmountLaw gamma(Sample amounts) {
        double mean = amounts.mean();
        double gap = amounts.mean(amount -> amount / mean - 1 - Math.log(amount / mean));
        double bySeries = (3 + Math.sqrt(9 + 12 * gap)) / (12 * gap);
        double shape = gap < SMALL_GAP
                ? bySeries
                : Math.exp(Roots.ofFalling(log -> log - Digamma.value(Math.exp(log)) - gap, Math.log(bySeries)));
        return new LibraryLaw(
                GammaDistribution.of(shape, mean / shape), Named.pair("shape", shape, "scale", mean / shape));
    }

    private static AmountLaw lognormal(Sample amounts) {
        Sample logs = amounts.mapped(Math::log);
        double mu = logs.mean();
        double sigma = Math.sqrt(logs.mean(log -> (log - mu) * (log - mu)));
        return new LibraryLaw(LogNormalDistribution.of(mu, sigma), Named.pair("mu", mu, "sigma", sigma));
    }

    // The shape k solves 1/k + mean(log x) = Σ xᵏ log x / Σ xᵏ. Amounts are over the largest, so no power overflows.
    private static AmountLaw weibull(Sample amounts) {
        double largest = amounts.largest();
        Sample logs = amounts.mapped(amount -> Math.log(amount / largest));
        double meanLog = logs.mean();
        DoubleUnaryOperator score = logShape -> {
            double shape = Math.exp(logShape);
            double powers = 0;
            double powersTimesLogs = 0;
            for (int i = 0; i < logs.distinct(); i++) {
                double power = logs.weight(i) * Math.exp(shape * logs.value(i));
                powers += power;
                powersTimesLogs += power * logs.value(i);
            }
            return 1 / shape + meanLog - powersTimesLogs / powers;
        };
        // The logarithm of a Weibull amount has the variance π² / (6k²).
        double byMoments = Math.PI / Math.sqrt(6 * logs.mean(log -> (log - meanLog) * (log - meanLog)));
        double shape = Math.exp(Roots.ofFalling(score, Math.log(byMoments)));
        double scale = largest * Math.pow(logs.mean(log -> Math.exp(shape * log)), 1 / shape);
        return new LibraryLaw(WeibullDistribution.of(shape, scale), Named.pair("shape", shape, "scale", scale));
    }

    private record LibraryLaw(ContinuousDistribution law, Map<String, Double> parameters) implements AmountLaw {
        @Override
        public double mean() {
            return law.getMean();
        }

        @Override
        public double logDensity(double amount) {
            return law.logDensity(amount);
        }

        @Override
        public double cumulativeProbability(double amount) {
            return law.cumulativeProbability(amount);
        }

        // The library's own search stops at an absolute error, which is coarse for the low quantiles of a skewed gamma.
        @Override
        public double quantile(double level) {
            return law instanceof GammaDistribution
                    ? Math.exp(Roots.ofFalling(log -> level - cumulativeProbability(Math.exp(log)), Math.log(mean())))
                    : law.inverseCumulativeProbability(level);
        }

        @Override
        public DoubleSupplier sampler(UniformRandomProvider random) {
            return law.createSampler(random)::sample;
        }
    }
}
