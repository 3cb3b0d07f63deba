package io.ratesmith.distributional.internal;

/** The logistic distribution function, without overflow in either tail. */
final class Logistic {
    private Logistic() {}

    static double of(double x) {
        return 1 / (1 + Math.exp(-x));
    }

    /** Its logarithm. */
    static double log(double x) {
        return Math.min(x, 0) - Math.log1p(Math.exp(-Math.abs(x)));
    }
}
