package io.ratesmith.fitting.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Minimises a criterion over all free log λ at once, by Newton's method on one expansion of the deviance. */
final class LambdaSearch {
    private static final int MOST_STEPS = 60;
    private static final int MOST_HALVINGS = 6;

    private static final double FADED = 0.1;

    // The longest step in log λ.
    private static final double REACH = 4;
    // Newton's method leaves about half the square of a step, so this one ends within about 30% of the best λ.
    private static final double SHORT_STEP = 0.75;
    // With thousands of levels the criterion is so sharp that, after this step, what is left to gain is lost in its
    // rounding.
    private static final double FINAL_STEP = 1e-3;
    private static final double NEGLIGIBLE_STEP = 1e-5;

    private LambdaSearch() {}

    /** Stops when no slope exceeds the tolerance, or no step helps. */
    static LocalFit minimise(Criterion criterion, LocalFit start, double tolerance) {
        return search(criterion, start, tolerance, FINAL_STEP);
    }

    /** For an expansion that will soon be replaced. It also stops after a short step, whose slopes would cost an inverse. */
    static LocalFit approach(Criterion criterion, LocalFit start, double tolerance) {
        return search(criterion, start, tolerance, SHORT_STEP);
    }

    private static LocalFit search(Criterion criterion, LocalFit start, double tolerance, double lastStep) {
        int[] free = Roughness.positions(start.costs(), Roughness::isFree);
        LocalFit fit = start;
        for (int steps = 0; steps < MOST_STEPS; steps++) {
            LocalFit here = fit;
            double[] slopes = criterion.gradient(fit, free);
            int[] moving = IntStream.range(0, free.length)
                    .filter(a -> Math.abs(slopes[a]) > tolerance / 10 && !isAtBound(here, free[a], slopes[a]))
                    .toArray();
            double[] gradient = Vectors.select(slopes, moving);
            if (Arrays.stream(gradient).allMatch(slope -> Math.abs(slope) <= tolerance)) {
                break;
            }
            int[] positions = Arrays.stream(moving).map(a -> free[a]).toArray();
            double[] step = descent(criterion.hessian(fit, positions, gradient), gradient);
            for (int a = 0; a < step.length; a++) {
                // Near the straight line the criterion fades like 1/λ, where Newton's step is always 1.
                boolean fading = step[a] > 0.9 && step[a] < 1.3 && Reml.penalisedEdf(fit, positions[a]) < FADED;
                step[a] = fading ? REACH : step[a];
            }
            double longest = Arrays.stream(step).map(Math::abs).max().orElseThrow();
            if (longest < NEGLIGIBLE_STEP) {
                break;
            }
            Optional<LocalFit> better = along(criterion, fit, positions, step);
            if (better.isEmpty()) {
                break;
            }
            fit = better.get();
            if (longest < lastStep) {
                break;
            }
        }
        return fit;
    }

    private static boolean isAtBound(LocalFit fit, int cost, double slope) {
        Roughness roughness = Roughness.of(fit.costs().get(cost));
        return slope > 0
                ? fit.logLambda(cost) <= roughness.lowest() + 1e-9
                : fit.logLambda(cost) >= roughness.highest() - 1e-9;
    }

    // Where the criterion is not convex, its curvature is damped until the step leads downhill.
    private static double[] descent(double[][] hessian, double[] gradient) {
        for (double damping = 0; damping < 1e12; damping = Math.max(0.1, 4 * damping)) {
            SymmetricMatrix matrix = SymmetricMatrix.dense(gradient.length);
            for (int a = 0; a < gradient.length; a++) {
                matrix.add(a, a, (1 + damping) * Math.max(hessian[a][a], Math.abs(gradient[a]) / REACH));
                for (int b = 0; b < a; b++) {
                    matrix.add(a, b, (hessian[a][b] + hessian[b][a]) / 2);
                }
            }
            Cholesky factor = Cholesky.dropping(matrix, new BitSet(), 1e-3);
            if (factor.dropped().isEmpty()) {
                double[] step = factor.solve(gradient);
                return Vectors.times(
                        step,
                        -Math.min(
                                1,
                                REACH / Arrays.stream(step).map(Math::abs).max().orElseThrow()));
            }
        }
        return new double[gradient.length];
    }

    private static Optional<LocalFit> along(Criterion criterion, LocalFit fit, int[] positions, double[] step) {
        double value = criterion.value(fit);
        for (int halvings = 0; halvings <= MOST_HALVINGS; halvings++) {
            List<Cost> costs = fit.costs();
            for (int a = 0; a < positions.length; a++) {
                Roughness roughness = Roughness.of(costs.get(positions[a]));
                double log = fit.logLambda(positions[a]) + Math.scalb(step[a], -halvings);
                costs = Roughness.with(
                        costs, positions[a], Math.max(roughness.lowest(), Math.min(roughness.highest(), log)));
            }
            LocalFit trial = fit.with(costs);
            if (criterion.value(trial) < value) {
                return Optional.of(trial);
            }
        }
        return Optional.empty();
    }
}
