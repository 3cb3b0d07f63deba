package io.ratesmith.pricing.internal.distribution;

import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.results.DistributionResult.Tail;
import java.util.Map;

/** A generalised Pareto distribution of what some amounts exceed a threshold by, with its uncertainty. */
public final class FittedTail {
    /** With fewer amounts the shape's standard error exceeds a quarter for an ordinary tail, of shape 0.4. */
    public static final int ENOUGH_AMOUNTS = 30;

    /** The 97.5% point of the normal distribution. */
    static final double NORMAL_POINT = 1.959963984540054;

    // Smith (1985): at and below this shape the estimates are not asymptotically normal.
    private static final double LOWEST_REGULAR_SHAPE = -0.5;
    // Nearer to 0 than this, a series replaces terms that cancel.
    private static final double SERIES_RANGE = 1e-3;
    private static final double DIFFERENCE_STEP = 1e-6;

    private final double threshold;
    private final Sample excesses;
    private final GeneralisedPareto law;
    // Of the shape and the log of the scale; NaN where they do not exist.
    private final double shapeVariance;
    private final double logScaleVariance;
    private final double covariance;

    /** At least one amount lies above the threshold. */
    public FittedTail(Sample amounts, double threshold) {
        this.threshold = threshold;
        this.excesses = amounts.excessOver(threshold);
        this.law = GeneralisedPareto.fit(excesses);

        // The observed information, with z = y / scale.
        double shape = law.shape();
        Sample scaled = excesses.mapped(excess -> excess / law.scale());
        double ofShape = -scaled.sum(z -> z * z * (inverseSquare(1 + shape * z) + z * cubicTerm(shape * z)));
        double ofScale = scaled.sum(z -> (1 + shape) * z * (2 + shape * z) * inverseSquare(1 + shape * z) - 1);
        double ofBoth = scaled.sum(z -> z * (z - 1) * inverseSquare(1 + shape * z));
        double determinant = ofShape * ofScale - ofBoth * ofBoth;
        double inverse = shape > LOWEST_REGULAR_SHAPE && determinant > 0 ? 1 / determinant : Double.NaN;
        this.shapeVariance = ofScale * inverse;
        this.logScaleVariance = ofShape * inverse;
        this.covariance = -ofBoth * inverse;
    }

    private static double inverseSquare(double value) {
        return 1 / (value * value);
    }

    // What multiplies z³ in the second derivative of the log density in the shape, at u = shape · z.
    private static double cubicTerm(double u) {
        if (Math.abs(u) < SERIES_RANGE) {
            return -2.0 / 3 + u * (1.5 - 2.4 * u);
        }
        return (-2 * Math.log1p(u) / u + 2 / (1 + u) + u * inverseSquare(1 + u)) / (u * u);
    }

    double threshold() {
        return threshold;
    }

    /** From 1 up, the mean is infinite. */
    public double shape() {
        return law.shape();
    }

    double shapeStdError() {
        return Math.sqrt(shapeVariance);
    }

    /** By how much the amounts above a higher threshold exceed it, on average. */
    double meanExcess(double higher) {
        return law.meanExcess(higher - threshold);
    }

    /** The expected cost above a cap at or over the threshold, for each amount above the threshold. */
    public double costAbove(double cap) {
        return law.costAbove(cap - threshold);
    }

    /** Its standard error by the delta method, with the number of those amounts taken as Poisson. */
    public double costStdError(double cap) {
        double cost = costAbove(cap);
        double byShape = (costAt(DIFFERENCE_STEP, 0, cap) - costAt(-DIFFERENCE_STEP, 0, cap)) / (2 * DIFFERENCE_STEP);
        double byScale = (costAt(0, DIFFERENCE_STEP, cap) - costAt(0, -DIFFERENCE_STEP, cap)) / (2 * DIFFERENCE_STEP);
        return Math.sqrt(byShape * byShape * shapeVariance
                + 2 * byShape * byScale * covariance
                + byScale * byScale * logScaleVariance
                + cost * cost / (double) excesses.size());
    }

    private double costAt(double shapeStep, double logScaleStep, double cap) {
        return new GeneralisedPareto(law.shape() + shapeStep, law.scale() * Math.exp(logScaleStep))
                .costAbove(cap - threshold);
    }

    /** Tests the fit, and warns of all that speaks against relying on it. */
    public Tail result(Place place, Notices notices) {
        double ks = excesses.kolmogorovSmirnov(law::cumulativeProbability);
        Tail tail = new Tail(
                threshold,
                excesses.size(),
                law.shape(),
                law.scale(),
                shapeStdError(),
                law.scale() * Math.sqrt(logScaleVariance),
                excesses.sum(law::logDensity),
                ks,
                GoodnessOfFit.pValue(ks, excesses.size(), law, GeneralisedPareto::fit),
                GoodnessOfFit.quantiles(excesses, threshold, level -> Map.of("tail", threshold + law.quantile(level))));
        if (tail.count() < ENOUGH_AMOUNTS) {
            notices.warn(
                    Reason.TOO_LITTLE_DATA,
                    place,
                    "the tail rests on only " + Words.count(tail.count(), "amount"),
                    "Choose a lower threshold, with at least " + ENOUGH_AMOUNTS + " above it");
        }
        if (tail.pValue() < GoodnessOfFit.REJECTED) {
            notices.warn(
                    Reason.DOUBTFUL_FAMILY,
                    place,
                    "the amounts above " + Numerals.amount(threshold) + " do not follow the fitted tail (p = "
                            + Numerals.rounded(tail.pValue(), 2) + ")",
                    "Look at its QQ plot in the report, and try a higher threshold");
        }
        reportShape(place, notices);
        return tail;
    }

    private void reportShape(Place place, Notices notices) {
        double shape = law.shape();
        double reach = NORMAL_POINT * shapeStdError();
        String stated = "the tail's shape is " + Numerals.rounded(shape, 3);
        if (shape >= 1) {
            notices.warn(
                    Reason.DOUBTFUL_FAMILY,
                    place,
                    stated + ". From 1 up the mean is infinite, so the tail gives no cost above a cap",
                    "Try another threshold, and check the largest amounts");
        } else if (shape + reach >= 1) {
            notices.warn(
                    Reason.DOUBTFUL_FAMILY,
                    place,
                    stated + ", and its 95% interval reaches 1, where the mean is infinite. The cost above a cap may be"
                            + " far higher than its standard error suggests",
                    "Compare other thresholds");
        } else if (Double.isNaN(reach) || shape + reach < 0) {
            String end = shape < 0
                    ? ", so it allows no amount above " + Numerals.amount(threshold - law.scale() / shape)
                    : "";
            notices.warn(
                    Reason.DOUBTFUL_FAMILY,
                    place,
                    stated + end + (Double.isNaN(reach) ? ". It has no standard errors" : ""),
                    "Check whether a limit of cover has cut the amounts");
        }
    }
}
