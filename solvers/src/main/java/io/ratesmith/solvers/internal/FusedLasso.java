package io.ratesmith.solvers.internal;

import io.ratesmith.design.Term;
import io.ratesmith.formula.Arguments;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.Penalty;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;

/**
 * λ·Σ|βⱼ - βⱼ₋₁| over the levels of each ordered factor, which merges neighbours into bands. Any other term gets the
 * lasso.
 */
public final class FusedLasso extends SparsePenalty {
    private static final double FUSED = 1e-10;

    public FusedLasso() {
        this(Scaling.DEFAULT);
    }

    private FusedLasso(Scaling scaling) {
        super(scaling);
    }

    @Override
    public String name() {
        return "fused-lasso";
    }

    @Override
    public String description() {
        return "merges ordered levels into bands; lambda=, standardize=";
    }

    @Override
    public Penalty configure(Arguments arguments) {
        return new FusedLasso(Scaling.of(arguments));
    }

    @Override
    public double remainder(Block block, double[] coefficients) {
        return block.term()
                .order()
                .map(order -> 2.0
                        * (double) block.rows()
                        * Arrays.stream(order.steps(coefficients))
                                .map(Math::abs)
                                .sum())
                .orElseGet(() -> scaling.absoluteSum(block, coefficients));
    }

    @Override
    public double degreesOfFreedom(Block block, double[] coefficients) {
        double[] free =
                block.term().order().map(order -> order.steps(coefficients)).orElse(coefficients);
        return (double)
                Arrays.stream(free).filter(value -> Math.abs(value) > FUSED).count();
    }

    // The base level is pinned at 0, so the levels below it and those above it are two separate chains.
    @Override
    public void shrink(Block block, double[] coefficients, double[] curvatures) {
        Optional<Term.Order> order = block.term().order();
        if (order.isEmpty()) {
            scaling.softThreshold(block, coefficients, curvatures, 1);
            return;
        }
        int base = order.get().base();
        chain(coefficients, curvatures, 0, base, 1, (double) block.rows());
        chain(coefficients, curvatures, coefficients.length - 1, coefficients.length - base, -1, (double) block.rows());
    }

    /**
     * Johnson's (2013) dynamic program, from the free end of a chain towards the base. Half the slope of the best cost so
     * far is piecewise linear, and each level follows its inner neighbour between the points where that is ∓limit.
     */
    private static void chain(double[] values, double[] curvatures, int end, int length, int inwards, double limit) {
        // Each knot holds its position, and what it adds to the slope's gradient and constant from there on.
        Deque<double[]> knots = new ArrayDeque<>();
        double[] lows = new double[length];
        double[] highs = new double[length];
        for (int i = 0; i < length; i++) {
            double curvature = curvatures[end + i * inwards];
            double constant = -curvature * values[end + i * inwards];
            double[] left = {0, curvature, constant - (i == 0 ? 0 : limit)};
            while (!knots.isEmpty() && left[1] * knots.getFirst()[0] + left[2] < -limit) {
                Vectors.addTimes(left, 1, knots.removeFirst(), 1, 2, 1);
            }
            double[] right = {0, curvature, constant + (i == 0 ? 0 : limit)};
            while (!knots.isEmpty() && right[1] * knots.getLast()[0] + right[2] > limit) {
                Vectors.addTimes(right, 1, knots.removeLast(), 1, 2, -1);
            }
            lows[i] = (-limit - left[2]) / left[1];
            highs[i] = (limit - right[2]) / right[1];
            knots.addFirst(new double[] {lows[i], left[1], left[2] + limit});
            knots.addLast(new double[] {highs[i], -right[1], limit - right[2]});
        }
        double inner = 0;
        for (int i = length - 1; i >= 0; i--) {
            inner = Math.max(lows[i], Math.min(highs[i], inner));
            values[end + i * inwards] = inner;
        }
    }
}
