package io.ratesmith.distributional.internal;

import io.ratesmith.Parts;
import io.ratesmith.fitting.spi.JointFamily;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.RowFamily;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import org.jspecify.annotations.Nullable;

/** The predictors are the link of the mean, ζ = log φ, and then any parameter of the family. */
final class DispersionFamily implements JointFamily {
    static final int PARAMETER = 2;

    private static final long serialVersionUID = 1L;
    // What is left to differences in ζ is nearly a straight line, so a long step loses little and rounds less.
    private static final double STEP = 1e-3;
    // The floor of the log link.
    private static final double LEAST_DISPERSION = 1e-100;
    // Where the mean fits its rows exactly, the likelihood rises without end as φ falls, until rounding fakes an
    // optimum.
    // So a variance must stay above this share of the squared mean: the first for amounts, the second for any number.
    private static final double LEAST_SPREAD_OF_AMOUNT = 1e-8;
    private static final double LEAST_SPREAD = 1e-20;

    private final OpenFamily family;
    private final boolean isAverage;
    private final String linkName;

    // It travels by its stand-in.
    @SuppressWarnings("serial")
    private final Parts parts;

    private transient volatile @Nullable Link knownLink;

    DispersionFamily(ModelSpec spec, Parts parts) {
        this.family = new OpenFamily(spec, parts);
        this.isAverage = spec.option("weights").isPresent();
        this.linkName = spec.option("link").orElse(family.given().defaultLink());
        this.parts = parts;
    }

    OpenFamily family() {
        return family;
    }

    private Link link() {
        Link link = knownLink;
        if (link == null) {
            link = parts.get(Link.class, linkName);
            knownLink = link;
        }
        return link;
    }

    // It starts where the standard deviation is the mean.
    @Override
    public double[] start(double mean) {
        return family.start(
                link().predictor(mean),
                mean == 0 ? 0 : Math.log(mean * mean / family.given().variance(mean)));
    }

    @Override
    public RowFamily at(double[] predictors) {
        return new RowFamily(family.at(predictors, PARAMETER), Math.max(Math.exp(predictors[1]), LEAST_DISPERSION));
    }

    @Override
    public double logLikelihood(double response, double volume, double[] predictors) {
        Distribution distribution = family.at(predictors, PARAMETER);
        double mean = link().mean(predictors[0]);
        return isInRange(distribution, mean, predictors[1])
                ? distribution.logLikelihood(
                        isAverage ? response : response / volume, mean, volume, Math.exp(predictors[1]))
                : Double.NaN;
    }

    @Override
    public double differentiate(
            double response, double volume, double[] predictors, double[] slopes, double[][] curvatures) {
        Distribution distribution = family.at(predictors, PARAMETER);
        Link link = link();
        double mean = link.mean(predictors[0]);
        if (!isInRange(distribution, mean, predictors[1])) {
            return Double.NaN;
        }
        Row row = new Row(isAverage ? response : response / volume, mean, volume, Math.exp(predictors[1]));
        double meanSlope = link.slope(predictors[0]);
        double variance = distribution.variance(mean);
        double inMean = row.slopeInMean(distribution);
        slopes[0] = inMean * meanSlope;
        curvatures[0][0] = inMean * link.curvature(predictors[0])
                - meanSlope
                        * meanSlope
                        * (volume / row.dispersion + inMean * distribution.varianceSlope(mean))
                        / variance;
        curvatures[1][0] = -slopes[0];
        InDispersion here = row.inDispersion(distribution);
        slopes[1] = here.slope;
        curvatures[1][1] = here.curvature;
        if (predictors.length > PARAMETER) {
            OpenFamily.Around around = family.around(predictors[PARAMETER]);
            InDispersion below = row.inDispersion(around.below());
            InDispersion above = row.inDispersion(around.above());
            double step = OpenFamily.STEP;
            slopes[PARAMETER] = (above.value - below.value) / (2 * step);
            curvatures[PARAMETER][0] =
                    meanSlope * (row.slopeInMean(around.above()) - row.slopeInMean(around.below())) / (2 * step);
            curvatures[PARAMETER][1] = (above.slope - below.slope) / (2 * step);
            curvatures[PARAMETER][PARAMETER] = (above.value - 2 * here.value + below.value) / (step * step);
        }
        return here.value;
    }

    private static boolean isInRange(Distribution family, double mean, double logDispersion) {
        double least = family.support().lower() == 0 ? LEAST_SPREAD_OF_AMOUNT : LEAST_SPREAD;
        return family.means().isInside(mean) && Math.exp(logDispersion) * family.variance(mean) > least * mean * mean;
    }

    /** A log-likelihood, with its first two derivatives in ζ. */
    private record InDispersion(double value, double slope, double curvature) {}

    private record Row(double y, double mean, double weight, double dispersion) {
        private static final double STEP_FACTOR = Math.exp(STEP);

        double slopeInMean(Distribution family) {
            return weight * (y - mean) / (dispersion * family.variance(mean));
        }

        // The log-likelihood is a(ζ) - wd/2φ, and only a needs differences. It is 0 for a mass at the edge of the
        // range.
        InDispersion inDispersion(Distribution family) {
            double misfit = weight * family.unitDeviance(y, mean) / (2 * dispersion);
            if (y == family.support().lower()) {
                return new InDispersion(-misfit, misfit, -misfit);
            }
            double here = family.logLikelihood(y, y, weight, dispersion);
            double below = family.logLikelihood(y, y, weight, dispersion / STEP_FACTOR);
            double above = family.logLikelihood(y, y, weight, dispersion * STEP_FACTOR);
            return new InDispersion(
                    here - misfit,
                    (above - below) / (2 * STEP) + misfit,
                    (above - 2 * here + below) / (STEP * STEP) - misfit);
        }
    }
}
