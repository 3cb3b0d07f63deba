package io.ratesmith.fitting.internal;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.LikelihoodSolver;
import java.util.Arrays;
import java.util.stream.IntStream;

/** Generalised cross-validation, nD/(n - edf)²; or where the dispersion is known UBRE, (D + 2·edf)/n - 1. */
record Gcv(double rows, boolean dispersionKnown) implements Criterion {
    @Override
    public double value(LocalFit fit) {
        return dispersionKnown
                ? fit.deviance() + 2 * fit.edf()
                : rows * (Math.log(fit.deviance()) - 2 * Math.log(rows - fit.edf()));
    }

    @Override
    public double shown(LocalFit fit) {
        return dispersionKnown ? value(fit) / rows - 1 : rows * Math.exp(value(fit) / rows);
    }

    @Override
    public double[] gradient(LocalFit fit, int[] free) {
        double[] pull =
                fit.factor().solve(LikelihoodSolver.Cost.quadratic(fit.costs()).times(fit.coefficients()));
        double perDeviance = dispersionKnown ? 1 : rows / fit.deviance();
        double perEdf = dispersionKnown ? 2 : 2 * rows / (rows - fit.edf());
        return Arrays.stream(free)
                .mapToDouble(j -> {
                    double deviance =
                            2 * Vectors.dot(pull, fit.costs().get(j).quadratic().times(fit.coefficients()));
                    double edf = IntStream.range(0, fit.costs().size())
                                    .mapToDouble(k -> fit.crossTrace(j, k))
                                    .sum()
                            - fit.trace(j);
                    return perDeviance * deviance + perEdf * edf;
                })
                .toArray();
    }
}
