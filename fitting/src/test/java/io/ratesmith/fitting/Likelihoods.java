package io.ratesmith.fitting;

import io.ratesmith.fitting.spi.JointLikelihood;
import org.apache.commons.numbers.gamma.LogGamma;

/** Likelihoods with two linear predictors. */
final class Likelihoods {
    private Likelihoods() {}

    /** The log of a Poisson rate, and the logit of an excess zero. */
    record ZeroInflated() implements JointLikelihood {
        @Override
        public double[] start(double mean) {
            return new double[] {Math.log(mean), -1};
        }

        @Override
        public double logLikelihood(double count, double years, double[] predictors) {
            double mean = years * Math.exp(predictors[0]);
            double share = 1 / (1 + Math.exp(-predictors[1]));
            double poisson = Math.exp(count * Math.log(mean) - mean - LogGamma.value(count + 1));
            return Math.log((count == 0 ? share : 0) + (1 - share) * poisson);
        }
    }

    /** A normal mean, and the log of its standard deviation. */
    record Spread() implements JointLikelihood {
        @Override
        public double[] start(double mean) {
            return new double[] {mean, 0};
        }

        @Override
        public double logLikelihood(double y, double volume, double[] predictors) {
            double standardised = (y - predictors[0]) / Math.exp(predictors[1]);
            return -predictors[1] - standardised * standardised / 2 - Math.log(2 * Math.PI) / 2;
        }
    }
}
