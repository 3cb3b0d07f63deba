package io.ratesmith.solvers.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** A Newton step under constraints A(β + δ) ≥ 0, by Lawson and Hanson's active set method on their multipliers. */
final class ConstrainedStep {
    private static final double SLACK = 1e-13;

    private final SymmetricMatrix coupling;
    private final double[] slacks;
    private final double[] multipliers;
    private final BitSet idle = new BitSet();

    private ConstrainedStep(SymmetricMatrix coupling, double[] slacks) {
        this.coupling = coupling;
        this.slacks = slacks;
        this.multipliers = new double[slacks.length];
        idle.set(0, slacks.length);
    }

    /** δ = H⁻¹(g + A'μ), where μ ≥ 0 minimises μ'AH⁻¹A'μ + 2μ'A(β + H⁻¹g). */
    static double[] solve(Cholesky hessian, double[] gradient, double[] coefficients, List<double[]> constraints) {
        double[] step = hessian.solve(gradient);
        double[] unconstrained = Vectors.plus(coefficients, 1, step);
        List<double[]> pushes = constraints.stream().map(hessian::solve).toList();
        SymmetricMatrix coupling = SymmetricMatrix.dense(constraints.size());
        for (int i = 0; i < constraints.size(); i++) {
            for (int j = 0; j <= i; j++) {
                coupling.add(i, j, Vectors.dot(constraints.get(i), pushes.get(j)));
            }
        }
        double[] multipliers = new ConstrainedStep(
                        coupling,
                        constraints.stream()
                                .mapToDouble(row -> Vectors.dot(row, unconstrained))
                                .toArray())
                .run();
        for (int i = 0; i < multipliers.length; i++) {
            Vectors.addTimes(step, 0, pushes.get(i), 0, step.length, multipliers[i]);
        }
        return step;
    }

    private double[] run() {
        double tolerance = SLACK * Arrays.stream(slacks).map(Math::abs).max().orElse(0);
        BitSet redundant = new BitSet();
        for (int rounds = 0; rounds <= 10 * slacks.length; rounds++) {
            double[] now = Vectors.plus(slacks, 1, coupling.times(multipliers));
            Optional<Integer> worst = idle.stream()
                    .filter(i -> now[i] < -tolerance && !redundant.get(i))
                    .boxed()
                    .min(Comparator.comparingDouble(i -> now[i]));
            if (worst.isEmpty()) {
                return multipliers;
            }
            idle.clear(worst.get());
            settle();
            redundant.set(worst.get(), idle.get(worst.get()));
        }
        throw new ConvergenceException("the constraints did not settle", "Use fewer levels or knots");
    }

    // Moves towards the optimum on the active constraints, and releases each whose multiplier reaches 0 on the way.
    private void settle() {
        while (true) {
            double[] target = Cholesky.dropping(coupling, idle, 1e-14).solve(Vectors.times(slacks, -1));
            double length = 1;
            int released = -1;
            for (int i = idle.nextClearBit(0); i < target.length; i = idle.nextClearBit(i + 1)) {
                double reach = multipliers[i] == 0 ? 0 : multipliers[i] / (multipliers[i] - target[i]);
                if (target[i] <= 0 && reach <= length) {
                    length = reach;
                    released = i;
                }
            }
            Vectors.addTimes(multipliers, 0, Vectors.plus(target, -1, multipliers), 0, target.length, length);
            if (released < 0) {
                return;
            }
            multipliers[released] = 0;
            idle.set(released);
        }
    }
}
