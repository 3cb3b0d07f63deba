package io.ratesmith.solvers.internal;

import io.ratesmith.formula.Arguments;
import io.ratesmith.spi.Penalty;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.rootfinder.BrentSolver;

/** Yuan and Lin's (2006) penalty λ·√p·‖β‖ on each term of p columns, which keeps or drops a factor whole. */
public final class GroupLasso extends SparsePenalty {

    public GroupLasso() {
        this(Scaling.DEFAULT);
    }

    private GroupLasso(Scaling scaling) {
        super(scaling);
    }

    @Override
    public String name() {
        return "group-lasso";
    }

    @Override
    public String description() {
        return "drops whole factors; lambda=, standardize=";
    }

    @Override
    public Penalty configure(Arguments arguments) {
        return new GroupLasso(Scaling.of(arguments));
    }

    @Override
    public double remainder(Block block, double[] coefficients) {
        return Math.sqrt(IntStream.range(0, coefficients.length)
                .mapToDouble(j -> square(block, j) * coefficients[j] * coefficients[j])
                .sum());
    }

    private double square(Block block, int j) {
        return block.spreads().length * Math.pow(scaling.weight(block, j), 2);
    }

    // With r the remainder at the solution, βⱼ = zⱼ·r/(r + cⱼ), where cⱼ = weightⱼ²/(2hⱼ). That leaves one equation in
    // r.
    @Override
    public void shrink(Block block, double[] coefficients, double[] curvatures) {
        double[] squares = IntStream.range(0, coefficients.length)
                .mapToDouble(j -> square(block, j))
                .toArray();
        DoubleUnaryOperator surplus = size -> {
            double sum = 0;
            for (int j = 0; j < coefficients.length; j++) {
                double share = coefficients[j] / (size + squares[j] / (2 * curvatures[j]));
                sum += squares[j] * share * share;
            }
            return 1 - 1 / Math.sqrt(sum);
        };
        double size = surplus.applyAsDouble(0) > 0
                ? new BrentSolver(1e-15, 0, 0).findRoot(surplus, 0, 1.001 * remainder(block, coefficients))
                : 0;
        Arrays.setAll(
                coefficients, j -> size == 0 ? 0 : coefficients[j] * size / (size + squares[j] / (2 * curvatures[j])));
    }
}
