package io.ratesmith.distributional.internal;

import io.ratesmith.fitting.spi.JointLikelihood;
import io.ratesmith.spi.Distribution;

/** The predictors are the log rate of a count, and then any parameter of its family. Exposure is a log offset. */
record CountLikelihood(OpenFamily family) implements JointLikelihood {
    @Override
    public double[] start(double meanResponse) {
        return family.start(Math.log(meanResponse));
    }

    @Override
    public double logLikelihood(double count, double exposure, double[] predictors) {
        return logLikelihood(count, exposure, predictors, 1);
    }

    /** The same where the parameter has another position. */
    double logLikelihood(double count, double exposure, double[] predictors, int parameter) {
        return family.at(predictors, parameter).logLikelihood(count, exposure * Math.exp(predictors[0]), 1, 1);
    }

    @Override
    public double differentiate(
            double count, double exposure, double[] predictors, double[] slopes, double[][] curvatures) {
        return differentiate(count, exposure, predictors, 1, slopes, curvatures);
    }

    /** The same where the parameter has another position. Its derivatives are taken by differences. */
    double differentiate(
            double count, double exposure, double[] predictors, int parameter, double[] slopes, double[][] curvatures) {
        double mean = exposure * Math.exp(predictors[0]);
        Distribution distribution = family.at(predictors, parameter);
        double logLikelihood = distribution.logLikelihood(count, mean, 1, 1);
        double share = mean / distribution.variance(mean);
        slopes[0] = share * (count - mean);
        curvatures[0][0] = slopes[0] * (1 - share * distribution.varianceSlope(mean)) - share * mean;
        if (parameter < predictors.length) {
            OpenFamily.Around around = family.around(predictors[parameter]);
            double below = around.below().logLikelihood(count, mean, 1, 1);
            double above = around.above().logLikelihood(count, mean, 1, 1);
            double step = OpenFamily.STEP;
            slopes[parameter] = (above - below) / (2 * step);
            curvatures[parameter][parameter] = (above - 2 * logLikelihood + below) / (step * step);
            curvatures[parameter][0] = mean
                    * (count - mean)
                    * (1 / around.above().variance(mean) - 1 / around.below().variance(mean))
                    / (2 * step);
        }
        return logLikelihood;
    }
}
