package io.ratesmith.pricing.internal.distribution;

import io.ratesmith.internal.numbers.Minimum;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The distribution with P(Y > y) = (1 + shape · y / scale)^(−1 / shape). At the shape 0 it is the exponential, above 0 a
 * Pareto distribution of the second kind, and below 0 it ends at −scale / shape.
 */
record GeneralisedPareto(double shape, double scale) implements AmountLaw {
    /** Below this shape the likelihood has no maximum. At it, the distribution is uniform. */
    static final double LOWEST_SHAPE = -1;

    // The range of the search variable log(1 + largest · shape / scale). At the lower end the distribution stops within
    // rounding of the largest value.
    private static final double LOWEST_STRETCH = -30;
    private static final double HIGHEST_STRETCH = 200;
    private static final double FIRST_STEP = 0.25;
    private static final double TOLERANCE = 1e-6;
    // A gain in the mean log-likelihood that is only rounding.
    private static final double NO_GAIN = 1e-12;

    /** By maximum likelihood, over all shapes from −1 up. */
    static GeneralisedPareto fit(Sample excesses) {
        GeneralisedPareto best = search(excesses, LOWEST_STRETCH);
        return best.shape > LOWEST_SHAPE ? best : new GeneralisedPareto(LOWEST_SHAPE, excesses.largest());
    }

    /** The same over the shapes from 0 up. */
    static GeneralisedPareto fitUnbounded(Sample amounts) {
        return search(amounts, 0);
    }

    // Grimshaw (1993): given shape / scale the best shape has a closed form, which leaves a search in one variable.
    // That
    // may have two optima, so it starts from a light tail and from a heavy one.
    private static GeneralisedPareto search(Sample sample, double lowest) {
        DoubleUnaryOperator loss = stretch -> atStretch(sample, stretch).profileLoss();
        double heavy = Math.log1p(sample.largest() / sample.quantile(0.5));
        Minimum fromLight = Minimum.near(loss, 0, FIRST_STEP, lowest, HIGHEST_STRETCH, TOLERANCE);
        Minimum fromHeavy = Minimum.near(loss, heavy, FIRST_STEP, lowest, HIGHEST_STRETCH, TOLERANCE);
        Minimum best = fromLight.value() <= fromHeavy.value() ? fromLight : fromHeavy;
        boolean isExponential = loss.applyAsDouble(0) - best.value() < NO_GAIN;
        return atStretch(
                sample,
                isExponential ? 0 : best.polished(loss, lowest, HIGHEST_STRETCH).at());
    }

    private static GeneralisedPareto atStretch(Sample sample, double stretch) {
        if (stretch == 0) {
            return new GeneralisedPareto(0, sample.mean());
        }
        double ratio = Math.expm1(stretch) / sample.largest();
        double shape = Math.max(LOWEST_SHAPE, sample.mean(value -> Math.log1p(ratio * value)));
        return new GeneralisedPareto(shape, shape / ratio);
    }

    // Minus the mean log-likelihood, where the shape is the best one for shape / scale.
    private double profileLoss() {
        return Math.log(scale) + shape + 1;
    }

    /** As a Pareto distribution, P(Y > y) = (1 + y / scale)^(−shape). Both are infinite for the exponential. */
    @Override
    public Map<String, Double> parameters() {
        return Named.pair("shape", 1 / shape, "scale", scale / shape);
    }

    @Override
    public double mean() {
        return meanExcess(0);
    }

    /** The mean of Y − y, given Y > y. */
    double meanExcess(double value) {
        return shape >= 1 ? Double.POSITIVE_INFINITY : Math.max(0, scale + shape * value) / (1 - shape);
    }

    /** The mean of max(Y − y, 0). */
    double costAbove(double value) {
        return Math.exp(logSurvival(value)) * meanExcess(value);
    }

    private double logSurvival(double value) {
        return shape == 0 ? -value / scale : -Math.log1p(Math.max(-1, shape * value / scale)) / shape;
    }

    @Override
    public double logDensity(double value) {
        return -Math.log(scale) + (shape == LOWEST_SHAPE && value <= scale ? 0 : (1 + shape) * logSurvival(value));
    }

    @Override
    public double cumulativeProbability(double value) {
        return -Math.expm1(logSurvival(value));
    }

    @Override
    public double quantile(double level) {
        double exponential = -Math.log1p(-level);
        return scale * (shape == 0 ? exponential : Math.expm1(shape * exponential) / shape);
    }

    @Override
    public DoubleSupplier sampler(UniformRandomProvider random) {
        return () -> quantile(random.nextDouble());
    }
}
