package io.ratesmith.distributions.internal;

import io.ratesmith.spi.Link;

/** η = log μ: effects multiply. */
public final class LogLink implements Link {
    @Override
    public String name() {
        return "log";
    }

    @Override
    public String description() {
        return "effects multiply";
    }

    @Override
    public boolean isMultiplicative() {
        return true;
    }

    @Override
    public double predictor(double mean) {
        return Math.log(mean);
    }

    // The floor keeps a rate that runs off to zero inside its family's range.
    @Override
    public double mean(double predictor) {
        return Math.max(Math.exp(predictor), 1e-100);
    }

    @Override
    public double slope(double predictor) {
        return mean(predictor);
    }

    @Override
    public double curvature(double predictor) {
        return mean(predictor);
    }

    @Override
    public void means(double[] predictors, int count, double[] means, double[] slopes, double[] curvatures) {
        for (int i = 0; i < count; i++) {
            means[i] = mean(predictors[i]);
        }
        System.arraycopy(means, 0, slopes, 0, count);
        System.arraycopy(means, 0, curvatures, 0, count);
    }
}
