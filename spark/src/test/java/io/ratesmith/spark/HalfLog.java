package io.ratesmith.spark;

import io.ratesmith.spi.Link;

/** A plugin that is found through its service file, and is not serializable. */
public final class HalfLog implements Link {
    @Override
    public String name() {
        return "half-log";
    }

    @Override
    public double predictor(double mean) {
        return Math.log(mean) / 2;
    }

    @Override
    public double mean(double predictor) {
        return Math.exp(2 * predictor);
    }

    @Override
    public double slope(double predictor) {
        return 2 * mean(predictor);
    }

    @Override
    public double curvature(double predictor) {
        return 4 * mean(predictor);
    }
}
