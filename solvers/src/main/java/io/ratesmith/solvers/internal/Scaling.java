package io.ratesmith.solvers.internal;

import io.ratesmith.Range;
import io.ratesmith.formula.Arguments;
import io.ratesmith.spi.Penalty.Block;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** The arguments that the general penalties share, and their scale: λ is per row and half deviance, as in glmnet. */
record Scaling(OptionalDouble lambda, boolean standardised) {
    static final Scaling DEFAULT = new Scaling(OptionalDouble.empty(), true);

    static Scaling of(Arguments arguments) {
        return new Scaling(arguments.number("lambda", Range.NON_NEGATIVE), arguments.flag("standardize", true));
    }

    /** The factor on |βⱼ| in units of deviance. A constant column is penalised as if it were not standardised. */
    double weight(Block block, int j) {
        return 2.0 * (double) block.rows() * (standardised && block.spreads()[j] > 0 ? block.spreads()[j] : 1);
    }

    double absoluteSum(Block block, double[] coefficients) {
        return IntStream.range(0, coefficients.length)
                .mapToDouble(j -> weight(block, j) * Math.abs(coefficients[j]))
                .sum();
    }

    void softThreshold(Block block, double[] coefficients, double[] curvatures, double share) {
        for (int j = 0; j < coefficients.length; j++) {
            double size = Math.abs(coefficients[j]) - share * weight(block, j) / (2 * curvatures[j]);
            coefficients[j] = size > 0 ? Math.copySign(size, coefficients[j]) : 0;
        }
    }
}
