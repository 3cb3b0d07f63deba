package io.ratesmith.pricing.internal.distribution;

import java.util.Map;
import java.util.function.DoubleSupplier;
import org.apache.commons.rng.UniformRandomProvider;

/** A distribution of positive amounts, with its parameters set. */
interface AmountLaw {
    /** By their names, in the order in which they are shown. */
    Map<String, Double> parameters();

    double mean();

    double logDensity(double amount);

    double cumulativeProbability(double amount);

    double quantile(double level);

    DoubleSupplier sampler(UniformRandomProvider random);
}
