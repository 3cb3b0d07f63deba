package io.ratesmith.pricing.internal.distribution;

import java.util.Map;
import org.apache.commons.numbers.gamma.LogBeta;
import org.apache.commons.numbers.gamma.LogGamma;

/**
 * A distribution of counts, with all but its μ set. That is a rate times the row's exposure. The log-probability comes
 * in two parts, since the dearer one does not depend on μ.
 */
sealed interface CountLaw {
    /** The part of the log-probability that depends on the count alone. */
    default double ofCount(double count) {
        return -logFactorial(count);
    }

    /** The rest of it. */
    double kernel(double count, double mu);

    /** The derivative of the log-probability in log μ. */
    double score(double count, double mu);

    /** The distribution exists for μ below this. */
    default double highestMu() {
        return Double.POSITIVE_INFINITY;
    }

    /** The mean count at a μ. */
    default double mean(double mu) {
        return mu;
    }

    Map<String, Double> parameters(double rate);

    private static double logFactorial(double count) {
        return LogGamma.value(count + 1);
    }

    private static double poissonKernel(double count, double mu) {
        return timesLog(count, mu) - mu;
    }

    private static double timesLog(double count, double value) {
        return count == 0 ? 0 : count * Math.log(value);
    }

    /** The variance is μ. */
    record Poisson() implements CountLaw {
        @Override
        public double kernel(double count, double mu) {
            return poissonKernel(count, mu);
        }

        @Override
        public double score(double count, double mu) {
            return count - mu;
        }

        @Override
        public Map<String, Double> parameters(double rate) {
            return Map.of("rate", rate);
        }
    }

    /** The variance is μ + μ² / θ. An infinite θ gives the Poisson. */
    record NegativeBinomial(double theta) implements CountLaw {
        // Γ(y + θ) / (Γ(θ) y!) = 1 / (y B(y, θ)), which keeps its digits for a large θ.
        @Override
        public double ofCount(double count) {
            if (count == 0 || Double.isInfinite(theta)) {
                return -logFactorial(count);
            }
            return -Math.log(count) - LogBeta.value(count, theta) - count * Math.log(theta);
        }

        @Override
        public double kernel(double count, double mu) {
            return Double.isInfinite(theta)
                    ? poissonKernel(count, mu)
                    : timesLog(count, mu) - (count + theta) * Math.log1p(mu / theta);
        }

        @Override
        public double score(double count, double mu) {
            return (count - mu) / (1 + mu / theta);
        }

        @Override
        public Map<String, Double> parameters(double rate) {
            return Named.pair("rate", rate, "theta", theta);
        }
    }

    /** Famoye's (1993) restricted form, with the variance μ(1 + αμ)². A negative α allows only counts below −1 / α. */
    record GeneralisedPoisson(double alpha) implements CountLaw {
        @Override
        public double ofCount(double count) {
            return alpha * count <= -1
                    ? Double.NEGATIVE_INFINITY
                    : (count - 1) * Math.log1p(alpha * count) - logFactorial(count);
        }

        @Override
        public double kernel(double count, double mu) {
            double damped = mu / (1 + alpha * mu);
            return timesLog(count, damped) - damped * (1 + alpha * count);
        }

        @Override
        public double score(double count, double mu) {
            double spread = 1 + alpha * mu;
            return (count - mu) / (spread * spread);
        }

        @Override
        public double highestMu() {
            return alpha < 0 ? -1 / alpha : Double.POSITIVE_INFINITY;
        }

        @Override
        public Map<String, Double> parameters(double rate) {
            return Named.pair("rate", rate, "alpha", alpha);
        }
    }

    /** A share of the rows never claim, and the others are Poisson with the mean μ. */
    record ZeroInflatedPoisson(double share) implements CountLaw {
        @Override
        public double ofCount(double count) {
            return count == 0 ? 0 : Math.log1p(-share) - logFactorial(count);
        }

        @Override
        public double kernel(double count, double mu) {
            return count > 0 || share == 0 ? poissonKernel(count, mu) : Math.log(share + (1 - share) * Math.exp(-mu));
        }

        @Override
        public double score(double count, double mu) {
            return count > 0 || share == 0 ? count - mu : -mu * (1 - share) / (share * Math.exp(mu) + 1 - share);
        }

        @Override
        public double mean(double mu) {
            return (1 - share) * mu;
        }

        @Override
        public Map<String, Double> parameters(double rate) {
            return Named.pair("rate", rate, "zero_share", share);
        }
    }
}
