package io.ratesmith.fitting.internal;

import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;

/** A function of the smoothing parameters to minimise, on the scale of -2 log-likelihood. Its slopes are in log λ. */
interface Criterion {
    double value(LocalFit fit);

    /** The slopes in the costs at these positions. */
    double[] gradient(LocalFit fit, int[] free);

    /** The value as it is usually quoted. */
    default double shown(LocalFit fit) {
        return value(fit);
    }

    /** The second derivatives; by default from differences of the gradient. */
    default double[][] hessian(LocalFit fit, int[] free, double[] gradient) {
        double step = 0.01;
        return Arrays.stream(free)
                .mapToObj(j -> Vectors.times(
                        Vectors.plus(gradient(fit.with(j, fit.logLambda(j) + step), free), -1, gradient), 1 / step))
                .toArray(double[][]::new);
    }
}
