package io.ratesmith.distributions.internal;

/** Keeps probabilities and their slopes a rounding error away from 0 and 1, so that weights stay finite. */
final class Probabilities {
    private static final double EDGE = Math.ulp(1.0);

    private Probabilities() {}

    static double inside(double probability) {
        return Math.min(Math.max(probability, EDGE), 1 - EDGE);
    }

    static double positive(double slope) {
        return Math.max(slope, EDGE);
    }
}
