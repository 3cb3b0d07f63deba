package io.ratesmith.fitting.spi;

import java.io.Serializable;

/**
 * The likelihood of one row as a function of several linear predictors, such as a count's mean and its probability of an
 * excess zero. It may be sent to another machine, so it should hold only numbers, texts and the request's
 * {@link io.ratesmith.Parts}.
 */
public interface JointLikelihood extends Serializable {
    /**
     * Where each predictor starts, given the response per unit of volume over all rows. There is one for each formula, and
     * any more are constants, such as a family's parameter.
     */
    double[] start(double meanResponse);

    /**
     * The log density or probability of a row; NaN or -∞ where the predictors are out of range.
     *
     * @param response as it stands in the data
     * @param volume its exposure, else weight or trials, else 1
     */
    double logLikelihood(double response, double volume, double[] predictors);

    /**
     * Writes the first and second derivatives of that in the predictors, and returns the log-likelihood. The arrays come
     * filled with 0, and {@code curvatures[k][j]} is read for j ≤ k. The default takes central differences, which keep
     * about seven digits. Override it for speed and for the last digits.
     */
    default double differentiate(
            double response, double volume, double[] predictors, double[] slopes, double[][] curvatures) {
        // The fourth root of double precision's resolution balances rounding against truncation.
        double step = 1e-4;
        double[] at = predictors.clone();
        double middle = logLikelihood(response, volume, at);
        double[] bends = new double[at.length];
        for (int k = 0; k < at.length; k++) {
            at[k] = predictors[k] + step;
            double above = logLikelihood(response, volume, at);
            at[k] = predictors[k] - step;
            double below = logLikelihood(response, volume, at);
            slopes[k] = (above - below) / (2 * step);
            bends[k] = above - 2 * middle + below;
            curvatures[k][k] = bends[k] / (step * step);
            // Along the diagonal of two predictors, the second difference holds both bends and twice the mixed one.
            for (int other = 0; other < k; other++) {
                double diagonal = -2 * middle;
                for (int sign = -1; sign <= 1; sign += 2) {
                    at[k] = predictors[k] + sign * step;
                    at[other] = predictors[other] + sign * step;
                    diagonal += logLikelihood(response, volume, at);
                }
                at[other] = predictors[other];
                curvatures[k][other] = (diagonal - bends[k] - bends[other]) / (2 * step * step);
            }
            at[k] = predictors[k];
        }
        return middle;
    }
}
