package io.ratesmith.testkit;

import io.ratesmith.Range;
import io.ratesmith.spi.Link;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

/** The laws of a link. */
public interface LinkContract {
    /** The link. */
    Link link();

    /** The means on which to try it. */
    default Range means() {
        return Range.open(0, 1);
    }

    /** The mean undoes the predictor, and has the stated derivatives. */
    @Property(tries = 100, seed = "1")
    default void meanHasItsInverseAndDerivatives(@ForAll long seed) {
        Link link = link();
        double mean = Law.inside(means(), new Random(seed));
        double predictor = link.predictor(mean);
        String where = "the mean " + mean;
        new Law("mean is the inverse of predictor").requireClose(link.mean(predictor), mean, where);
        new Law("slope is the derivative of mean")
                .requireClose(link.slope(predictor), Law.slope(link::mean, predictor), where);
        new Law("curvature is the derivative of slope")
                .requireClose(link.curvature(predictor), Law.slope(link::slope, predictor), where);
        double[][] found = new double[3][1];
        link.means(new double[] {predictor}, 1, found[0], found[1], found[2]);
        Law batch = new Law("means agrees with mean, slope and curvature");
        batch.requireClose(found[0][0], mean, where);
        batch.requireClose(found[1][0], link.slope(predictor), where);
        batch.requireClose(found[2][0], link.curvature(predictor), where);
    }
}
