package io.ratesmith.spi;

/** A link function g, which ties a mean μ to the linear predictor η = g(μ). */
public interface Link extends Part {
    /** η = g(μ). */
    double predictor(double mean);

    /** μ = g⁻¹(η); NaN where η stands for no mean. */
    double mean(double predictor);

    /** dμ/dη. */
    double slope(double predictor);

    /** d²μ/dη². */
    double curvature(double predictor);

    /** Whether effects multiply the mean, so that their exponentials are relativities. True of the log link alone. */
    default boolean isMultiplicative() {
        return false;
    }

    /** The mean, slope and curvature of the first {@code count} predictors. Override it for speed alone. */
    default void means(double[] predictors, int count, double[] means, double[] slopes, double[] curvatures) {
        for (int i = 0; i < count; i++) {
            means[i] = mean(predictors[i]);
            slopes[i] = slope(predictors[i]);
            curvatures[i] = curvature(predictors[i]);
        }
    }
}
