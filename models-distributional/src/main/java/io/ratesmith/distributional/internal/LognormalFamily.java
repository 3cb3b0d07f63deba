package io.ratesmith.distributional.internal;

import io.ratesmith.fitting.spi.JointFamily;
import io.ratesmith.model.RowFamily;
import io.ratesmith.spi.Distribution;
import java.util.Map;

/** The predictors are η, the mean of the logarithm of one claim, and the constant log σ². */
record LognormalFamily(boolean isAverage) implements JointFamily {
    private static final Distribution LOGNORMAL = new Lognormal();
    // Below this σ², the residuals are rounding.
    private static final double LEAST_VARIANCE = 1e-20;
    private static final double LOG_TWO_PI = Math.log(2 * Math.PI);

    @Override
    public double[] start(double meanResponse) {
        return new double[] {Math.log(meanResponse) - 0.5, 0};
    }

    @Override
    public RowFamily at(double[] predictors) {
        return new RowFamily(LOGNORMAL, Math.expm1(Math.exp(predictors[1])));
    }

    @Override
    public double shift(double[] predictors) {
        return Math.exp(predictors[1]) / 2;
    }

    @Override
    public Map<String, Double> parameters(double[] predictors) {
        return Map.of("sigma", Math.exp(predictors[1] / 2));
    }

    @Override
    public double logLikelihood(double response, double volume, double[] predictors) {
        return differentiate(response, volume, predictors, new double[2], new double[2][2]);
    }

    // With s = σ², the logarithm of an average has the variance v(s) and the mean η + (s - v)/2, from which it lies r.
    @Override
    public double differentiate(
            double response, double volume, double[] predictors, double[] slopes, double[][] curvatures) {
        double logY = Math.log(isAverage ? response : response / volume);
        double s = Math.exp(predictors[1]);
        if (s < LEAST_VARIANCE) {
            return Double.NaN;
        }
        double v = volume == 1 ? s : Math.log1p(Math.expm1(s) / volume);
        double r = logY - predictors[0] - (s - v) / 2;

        // The first two derivatives of v and of r in log s.
        double share = 1 / (1 + (volume - 1) * Math.exp(-s));
        double vSlope = s * share;
        double vBend = vSlope + s * s * share * (1 - share);
        double rSlope = (vSlope - s) / 2;
        double rBend = (vBend - s) / 2;

        double alongV = (r * r / v - 1) / (2 * v);
        slopes[0] = r / v;
        slopes[1] = alongV * vSlope - r / v * rSlope;
        curvatures[0][0] = -1 / v;
        curvatures[1][0] = (rSlope - r / v * vSlope) / v;
        curvatures[1][1] = (0.5 - r * r / v) * vSlope * vSlope / (v * v)
                + 2 * r * rSlope * vSlope / (v * v)
                - rSlope * rSlope / v
                + alongV * vBend
                - r / v * rBend;
        return -logY - (LOG_TWO_PI + Math.log(v) + r * r / v) / 2;
    }
}
