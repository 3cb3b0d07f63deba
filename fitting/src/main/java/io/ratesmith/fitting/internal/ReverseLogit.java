package io.ratesmith.fitting.internal;

import io.ratesmith.spi.Link;

/** η = log((1 - μ)/μ). With η the logit of an excess zero, μ is the share of the policies that are at risk. */
record ReverseLogit() implements Link {
    @Override
    public String name() {
        return "reverse-logit";
    }

    @Override
    public double predictor(double mean) {
        return Math.log((1 - mean) / mean);
    }

    // A mean lies strictly between 0 and 1, and has the floor of the log link.
    @Override
    public double mean(double predictor) {
        return Math.min(Math.nextDown(1.0), Math.max(1e-100, 1 / (1 + Math.exp(predictor))));
    }

    @Override
    public double slope(double predictor) {
        return -mean(predictor) * mean(-predictor);
    }

    @Override
    public double curvature(double predictor) {
        return slope(predictor) * (2 * mean(predictor) - 1);
    }
}
