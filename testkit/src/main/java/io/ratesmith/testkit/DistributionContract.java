package io.ratesmith.testkit;

import io.ratesmith.Range;
import io.ratesmith.spi.Distribution;
import java.util.Random;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The laws of a family. */
public interface DistributionContract {
    /** The family, with all its parameters set. */
    Distribution distribution();

    /** V is positive, and V′ is its derivative. */
    @Property(tries = 100, seed = "1")
    default void varianceHasItsSlope(@ForAll long seed) {
        Distribution family = distribution();
        double mean = Law.inside(family.means(), new Random(seed));
        new Law("the variance is positive").require(family.variance(mean) > 0, "It is not at the mean " + mean);
        new Law("varianceSlope is the derivative of variance")
                .requireClose(family.varianceSlope(mean), Law.slope(family::variance, mean), "the mean " + mean);
        double[] variances = new double[1];
        double[] slopes = new double[1];
        family.variances(new double[] {mean}, 1, variances, slopes);
        Law batch = new Law("variances agrees with variance and varianceSlope");
        batch.requireClose(variances[0], family.variance(mean), "the mean " + mean);
        batch.requireClose(slopes[0], family.varianceSlope(mean), "the mean " + mean);
    }

    /** The deviance is 0 at μ = y, and has the slope -2(y - μ)/V(μ), also where y is at an end of the support. */
    @Property(tries = 100, seed = "1")
    default void devianceFollowsFromVariance(@ForAll long seed) {
        Distribution family = distribution();
        Random random = new Random(seed);
        double mean = Law.inside(family.means(), random);
        new Law("unitDeviance is 0 where the mean is y")
                .requireClose(family.unitDeviance(mean, mean), 0, "y = " + mean);
        Range support = family.support();
        DoubleStream.of(Law.inside(support, random), support.lower(), support.upper())
                .filter(y -> Double.isFinite(y) && support.contains(y))
                .forEach(y -> {
                    String where = "y = " + y + " and the mean " + mean;
                    new Law("unitDeviance has the slope -2(y - mean)/variance")
                            .requireClose(
                                    Law.slope(other -> family.unitDeviance(y, other), mean),
                                    -2 * (y - mean) / family.variance(mean),
                                    where);
                    new Law("deviance is the weighted sum of unitDeviance")
                            .requireClose(
                                    family.deviance(
                                            new double[] {mean, y}, new double[] {1, 3}, 1, new double[] {mean}, 1),
                                    3 * family.unitDeviance(y, mean),
                                    where);
                });
    }

    /** Where an exponential family has a likelihood, it falls by w·d(y, μ)/2φ as the mean leaves y. */
    @Property(tries = 100, seed = "1")
    default void devianceMatchesLikelihood(@ForAll long seed) {
        Distribution family = distribution();
        Random random = new Random(seed);
        double weight = 10;
        double y = Math.rint(weight * Law.inside(family.means(), random)) / weight;
        double mean = Law.inside(family.means(), random);
        double dispersion = family.hasDispersion() ? random.nextDouble(0.3, 2) : 1;
        double highest = family.logLikelihood(y, y, weight, dispersion);
        if (!Double.isNaN(highest) && family.model().isEmpty()) {
            new Law("logLikelihood falls by weight * unitDeviance / (2 * dispersion)")
                    .requireClose(
                            highest - family.logLikelihood(y, mean, weight, dispersion),
                            weight * family.unitDeviance(y, mean) / (2 * dispersion),
                            "y = " + y + " and the mean " + mean);
        }
    }
}
