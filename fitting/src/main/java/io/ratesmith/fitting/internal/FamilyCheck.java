package io.ratesmith.fitting.internal;

import io.ratesmith.InputException;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.spi.Distribution;

/**
 * Makes sure that a family and its link give numbers for the data at hand. A NaN from either would otherwise surface
 * much later, as aliased columns or as a fit that does not converge.
 */
final class FamilyCheck {
    // A cell mean can lie at the edge of the range, where the functions need not exist.
    private static final double TOWARDS_MEAN = 0.01;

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
