package io.ratesmith.distributions.internal;

import io.ratesmith.spi.Link;

/** η = log(μ / (1 - μ)). */
public final class LogitLink implements Link {
    @Override
    public String name() {
        return "logit";
    }

    @Override
    public String description() {
        return "effects multiply the odds";
    }

    @Override
    public double predictor(double mean) {
        return Math.log(mean / (1 - mean));
    }

    @Override
    public double mean(double predictor) {
        return Probabilities.inside(1 / (1 + Math.exp(-predictor)));
    }

    @Override
    public double slope(double predictor) {
        double mean = mean(predictor);
        return mean * (1 - mean);
    }

    @Override
    public double curvature(double predictor) {
        return slope(predictor) * (1 - 2 * mean(predictor));
    }

    @Override
    public void means(double[] predictors, int count, double[] means, double[] slopes, double[] curvatures) {
        for (int i = 0; i < count; i++) {
            means[i] = mean(predictors[i]);
            slopes[i] = means[i] * (1 - means[i]);
            curvatures[i] = slopes[i] * (1 - 2 * means[i]);
        }
    }
}
