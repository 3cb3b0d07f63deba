package io.ratesmith.fitting.internal;

import io.ratesmith.InputException;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import java.util.function.DoubleUnaryOperator;

/**
 * Makes sure that a family and its link keep their laws on the data at hand. A NaN from either would otherwise surface
 * much later, as aliased columns, and a deviance that does not belong to the variance as a wrong fit.
 */
final class FamilyCheck {
    // A cell mean can lie at the edge of the range, where the functions need not exist.
    private static final double TOWARDS_MEAN = 0.01;

    // The laws are tried this share of the way to the nearer edge of the range, by differences of a share of that.
    private static final double REACH = 0.25;
    private static final double STEP = 1e-3;
    // Such differences are good to six digits, and a wrong formula is out in its first or second.
    private static final double LAW_TOLERANCE = 1e-3;

    private FamilyCheck() {}

    /** Checks the functions at the overall mean, where every fit starts. */
    static void require(Family family, double mean) {
        Distribution distribution = family.distribution();
        String ofFamily = "the " + family.distributionName() + " family";
        String ofLink = "the " + family.linkName() + " link";
        String atMean = "at the mean " + Numerals.rounded(mean, 7);
        double predictor = family.link().predictor(mean);
        double variance = distribution.variance(mean);
        double slope = family.link().slope(predictor);
        require(Range.POSITIVE.contains(variance), ofFamily, "variance", variance, atMean);
        requireFinite(distribution.varianceSlope(mean), ofFamily, "varianceSlope", atMean);
        requireFinite(distribution.unitDeviance(mean, mean), ofFamily, "unitDeviance", atMean);
        require(Double.isFinite(slope) && slope != 0, ofLink, "slope", slope, atMean);
        requireFinite(family.link().curvature(predictor), ofLink, "curvature", atMean);
    }

    /**
     * Checks that the deviance, the variance and the link agree with their own derivatives, at the overall mean and to
     * both sides of it.
     */
    static void requireLaws(Family family, double mean) {
        Distribution distribution = family.distribution();
        Link link = family.link();
        String ofFamily = "the " + family.distributionName() + " family";
        String ofLink = "the " + family.linkName() + " link";
        double room = Math.min(
                mean - distribution.means().lower(), distribution.means().upper() - mean);
        double reach = REACH * Math.min(room, mean == 0 ? 1 : Math.abs(mean));
        double step = STEP * reach;
        double y = mean + reach;
        double lower = mean - reach;
        for (double at : new double[] {lower, mean}) {
            double variance = distribution.variance(at);
            double slope = -2 * (y - at) / variance;
            requireLaw(
                    slope(other -> distribution.unitDeviance(y, other), at, step),
                    slope,
                    0,
                    ofFamily,
                    "unitDeviance has the slope -2(y - mean)/variance",
                    at);
            requireLaw(
                    distribution.unitDeviance(at, at),
                    0,
                    Math.abs(slope * reach),
                    ofFamily,
                    "unitDeviance is 0 where the mean is y",
                    at);
            requireLaw(
                    distribution.varianceSlope(at),
                    slope(distribution::variance, at, step),
                    variance / reach,
                    ofFamily,
                    "varianceSlope is the derivative of variance",
                    at);
            double predictor = link.predictor(at);
            requireLaw(link.mean(predictor), at, reach, ofLink, "mean is the inverse of predictor", at);
            requireLaw(
                    1 / link.slope(predictor),
                    slope(link::predictor, at, step),
                    0,
                    ofLink,
                    "slope is the derivative of mean",
                    at);
        }
    }

    private static double slope(DoubleUnaryOperator function, double at, double step) {
        return (function.applyAsDouble(at + step) - function.applyAsDouble(at - step)) / (2 * step);
    }

    // A NaN is no breach of a law. It is named as what it is, if a fit ever meets it.
    private static void requireLaw(double found, double expected, double scale, String part, String law, double mean) {
        if (Math.abs(found - expected) > LAW_TOLERANCE * (Math.abs(expected) + scale)) {
            throw new InputException(
                    Reason.PLUGIN,
                    part + " breaks the law that " + law + ": at the mean " + Numerals.rounded(mean, 7) + " it gives "
                            + Numerals.rounded(found, 7) + " for " + Numerals.rounded(expected, 7),
                    "Correct the plugin, and test it with the test kit's contracts. A distribution outside the exponential families is a model of its own");
        }
    }

    /** After a fit has failed: checks the functions at every response and cell mean, which takes a pass over the rows. */
    static void requireNumbers(Family family, double mean, Partitioned<Shard> shards) {
        double deviance = shards.sum(shard -> shard.flatDeviance(family, mean));
        require(
                !Double.isNaN(deviance),
                "the " + family.distributionName() + " family",
                "unitDeviance",
                deviance,
                "for some row");
        shards.sum(shard -> requireAtCellMeans(family, mean, shard.cells()));
    }

    // The fitted means lie between the overall mean and those of the cells.
    private static double requireAtCellMeans(Family family, double mean, Cells cells) {
        for (double ofCell : cells.y()) {
            double between = ofCell + TOWARDS_MEAN * (mean - ofCell);
            if (family.distribution().means().isInside(between)
                    && Double.isFinite(family.link().predictor(between))) {
                require(family, between);
            }
        }
        return cells.count();
    }

    private static void requireFinite(double value, String part, String method, String where) {
        require(Double.isFinite(value), part, method, value, where);
    }

    private static void require(boolean holds, String part, String method, double value, String where) {
        if (!holds) {
            throw new InputException(
                    Reason.PLUGIN,
                    part + " gives " + value + " as its " + method + " " + where,
                    "Choose another, or if it is a plugin's, correct that method; the test kit's contracts find such faults");
        }
    }
}
