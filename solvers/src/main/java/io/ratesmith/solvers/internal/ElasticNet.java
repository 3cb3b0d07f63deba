package io.ratesmith.solvers.internal;

import io.ratesmith.Range;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.formula.Arguments;
import io.ratesmith.spi.Penalty;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** glmnet's penalty: D/(2n) + λ(α‖β‖₁ + (1 - α)‖β‖²/2), on standardised columns unless told otherwise. */
public sealed class ElasticNet implements Penalty permits ElasticNet.Ridge, ElasticNet.Lasso {
    private final String name;
    private final double alpha;
    private final Scaling scaling;

    public ElasticNet() {
        this("elastic-net", 1, Scaling.DEFAULT);
    }

    private ElasticNet(String name, double alpha, Scaling scaling) {
        this.name = name;
        this.alpha = alpha;
        this.scaling = scaling;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public String description() {
        return "lambda=, standardize=" + (getClass() == ElasticNet.class ? ", alpha= from ridge (0) to lasso (1)" : "");
    }

    @Override
    public Penalty configure(Arguments arguments) {
        return new ElasticNet(
                name,
                getClass() == ElasticNet.class ? arguments.requiredNumber("alpha", Range.closed(0, 1)) : alpha,
                Scaling.of(arguments));
    }

    @Override
    public OptionalDouble strength() {
        return scaling.lambda();
    }

    @Override
    public SumOfSquares quadratic(Block block) {
        return SumOfSquares.diagonal(IntStream.range(0, block.spreads().length)
                .mapToDouble(j -> (1 - alpha) * Math.pow(scaling.weight(block, j), 2) / (4.0 * (double) block.rows()))
                .toArray());
    }

    @Override
    public boolean isQuadratic() {
        return alpha == 0;
    }

    @Override
    public double remainder(Block block, double[] coefficients) {
        return alpha * scaling.absoluteSum(block, coefficients);
    }

    @Override
    public void shrink(Block block, double[] coefficients, double[] curvatures) {
        scaling.softThreshold(block, coefficients, curvatures, alpha);
    }

    /** α = 0. */
    public static final class Ridge extends ElasticNet {
        public Ridge() {
            super("ridge", 0, Scaling.DEFAULT);
        }
    }

    /** α = 1. */
    public static final class Lasso extends ElasticNet {
        public Lasso() {
            super("lasso", 1, Scaling.DEFAULT);
        }
    }
}
