package io.ratesmith.internal.tails;

import java.util.function.IntToDoubleFunction;

/** The generating function of a number of claims N. */
@FunctionalInterface
interface CountTransform {
    /** Two logarithms of a probability that differ by less than this share differ by rounding. */
    double AGREEMENT = 1e-10;

    /** log E[exp(Nx)], where x has no positive real part. */
    Complex cumulant(Complex x);

    /** A closed form for the Poisson and negative binomial laws, and a sum over its table for any other. */
    static CountTransform of(double mean, double variance, IntToDoubleFunction logProbability) {
        double excess = variance / mean - 1;
        double logOfNone = excess == 0 ? -mean : -mean / excess * Math.log1p(excess);
        if (excess >= 0
                && agree(logOfNone, logProbability.applyAsDouble(0))
                && agree(logOfNone + Math.log(mean / (1 + excess)), logProbability.applyAsDouble(1))) {
            return excess == 0
                    ? x -> x.expm1().times(mean)
                    : x -> x.expm1().times(-excess).log1p().times(-mean / excess);
        }
        return CountTable.of(mean, variance, logProbability)::cumulant;
    }

    private static boolean agree(double closed, double own) {
        return Math.abs(closed - own) <= AGREEMENT * Math.abs(closed);
    }
}
