package io.ratesmith.solvers.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.algebra.Cholesky;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Predictor;
import io.ratesmith.internal.Vectors;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Local scoring with backfitting: at each step of the outer loop, one term at a time is fitted with the others as an
 * offset, until none moves. It reaches the joint solution, and never factorises more than one term.
 */
public final class Backfitting implements LikelihoodSolver {
    private static final int MOST_SWEEPS = 50_000;
    private static final double TOLERANCE = 1e-10;

    @Override
    public String name() {
        return "backfitting";
    }

    @Override
    public String description() {
        return "one term at a time, with the others as an offset";
    }

    @Override
    public Solution solve(Problem problem) {
        return new NewtonDescent(
                        problem,
                        (information, gradient, coefficients, curvature) -> smoothers(problem, information, curvature)
                                .flatMap(smoothers -> sweep(smoothers, information, gradient, curvature)))
                .run();
    }

    // Each term is fitted together with the intercept, which does for it what centring does for a smooth.
    private static Optional<List<Smoother>> smoothers(
            Problem problem, SymmetricMatrix information, Likelihood.Curvature curvature) {
        Predictor predictor = problem.predictor();
        List<Smoother> smoothers = new ArrayList<>();
        for (int term = 0; term < predictor.terms().size(); term++) {
            int start = predictor.start(term);
            int width = predictor.width(term);
            IntStream intercept =
                    term > 0 && predictor.hasIntercept() ? IntStream.of(predictor.start(0)) : IntStream.empty();
            int[] columns = IntStream.concat(IntStream.range(start, start + width), intercept)
                    .toArray();
            SumOfSquares penalty = Cost.quadratic(problem.costs().stream()
                            .filter(cost -> cost.start() >= start && cost.start() < start + width)
                            .toList())
                    .placed(-start, 1);
            Optional<Cholesky> factor = Irls.factor(
                    information.select(columns), penalty, problem.aliased().get(start, start + width), curvature);
            if (factor.isEmpty()) {
                return Optional.empty();
            }
            smoothers.add(new Smoother(columns, penalty, factor.get()));
        }
        return Optional.of(smoothers);
    }

    private static Optional<double[]> sweep(
            List<Smoother> smoothers, SymmetricMatrix information, double[] gradient, Likelihood.Curvature curvature) {
        double[] change = new double[gradient.length];
        double total = 0;
        double previous = Double.POSITIVE_INFINITY;
        for (int sweeps = 0; sweeps < MOST_SWEEPS && Double.isFinite(total); sweeps++) {
            double gain = 0;
            for (Smoother smoother : smoothers) {
                gain += smoother.update(change, Vectors.plus(gradient, -1, information.times(change)));
            }
            total += gain;
            // Gains fall geometrically, so the rest of them is about gain / (1 - ratio).
            boolean stalled = gain >= previous && gain <= TOLERANCE * total;
            if (stalled || gain <= TOLERANCE * total * (1 - gain / previous)) {
                return Optional.of(change);
            }
            previous = gain;
        }
        if (curvature == Likelihood.Curvature.OBSERVED) {
            return Optional.empty();
        }
        throw new ConvergenceException("the terms are too alike for backfitting", "Use the solver irls");
    }

    private record Smoother(int[] columns, SumOfSquares penalty, Cholesky factor) {
        /** Refits this term to the partial residuals, and returns the fall in the objective. */
        double update(double[] change, double[] unpenalised) {
            double[] residual = Vectors.plus(
                    Vectors.select(unpenalised, columns), -1, penalty.times(Vectors.select(change, columns)));
            double[] step = factor.solve(residual);
            for (int j = 0; j < columns.length; j++) {
                change[columns[j]] += step[j];
            }
            return Vectors.dot(step, residual);
        }
    }
}
