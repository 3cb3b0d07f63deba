package io.ratesmith.distributional.internal;

import io.ratesmith.fitting.spi.JointFamily;
import io.ratesmith.model.RowFamily;

/** The predictors are the log rate of the count, the logit ζ of an excess zero, and then any parameter of the family. */
record ZeroInflatedFamily(CountLikelihood counts) implements JointFamily {
    static final int PARAMETER = 2;
    private static final int ZERO = 1;
    // A quarter of the policies, or so. At no excess zeros the likelihood is flat in ζ, which makes a poor start.
    private static final double FIRST_LOGIT = -1;
    // Where the share at risk meets its floor of 1e-100.
    private static final double HIGHEST_LOGIT = Math.log(1e100);

    @Override
    public double[] start(double meanResponse) {
        return counts.family().start(Math.log(meanResponse) - Logistic.log(-FIRST_LOGIT), FIRST_LOGIT);
    }

    @Override
    public RowFamily at(double[] predictors) {
        return new RowFamily(
                new ZeroInflated(counts.family().at(predictors, PARAMETER), Math.min(predictors[ZERO], HIGHEST_LOGIT)),
                1);
    }

    @Override
    public double logLikelihood(double count, double exposure, double[] predictors) {
        return ZeroInflated.mixed(
                count, counts.logLikelihood(count, exposure, predictors, PARAMETER), predictors[ZERO]);
    }

    // With r the probability that the row was at risk, given its count, a slope s of the family's log probability
    // becomes
    // rs, and a curvature h becomes rh + r(1 - r)ss′. The slope in ζ is (1 - r) - π.
    @Override
    public double differentiate(
            double count, double exposure, double[] predictors, double[] slopes, double[][] curvatures) {
        double logit = predictors[ZERO];
        double inFamily = counts.differentiate(count, exposure, predictors, PARAMETER, slopes, curvatures);
        double excess = Logistic.of(logit);
        double wasExcess = count > 0 ? 0 : Logistic.of(logit - inFamily);
        double wasAtRisk = 1 - wasExcess;
        double doubt = wasExcess * wasAtRisk;
        slopes[ZERO] = -1;
        for (int k = 0; k < predictors.length; k++) {
            for (int other = 0; other <= k; other++) {
                curvatures[k][other] = wasAtRisk * curvatures[k][other] + doubt * slopes[k] * slopes[other];
            }
        }
        curvatures[ZERO][ZERO] -= excess * (1 - excess);
        for (int k = 0; k < predictors.length; k++) {
            slopes[k] *= wasAtRisk;
        }
        slopes[ZERO] = wasExcess - excess;
        return ZeroInflated.mixed(count, inFamily, logit);
    }
}
