package io.ratesmith.solvers.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Predictor;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.Likelihood.Curvature;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import io.ratesmith.spi.LikelihoodSolver.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** Minimises one quadratic expansion plus its penalties a term at a time, with the others as an offset, until none moves. */
final class TermSweeps {
    private static final int MOST_SWEEPS = 100_000;
    private static final double TOLERANCE = 1e-10;

    private final SymmetricMatrix information;
    private final double[] start;
    private final double[] change;

    // The gradient at start + change, less the change's own quadratic penalty.
    private final double[] residual;

    private TermSweeps(SymmetricMatrix information, double[] gradient, double[] start) {
        this.information = information;
        this.start = start;
        this.change = new double[start.length];
        this.residual = gradient.clone();
    }

    static LikelihoodSolver.Solution solve(Problem problem) {
        return new NewtonDescent(
                        problem,
                        (information, gradient, coefficients, curvature) ->
                                new TermSweeps(information, gradient, coefficients).run(problem, curvature))
                .run();
    }

    private Optional<double[]> run(Problem problem, Curvature curvature) {
        List<DoubleSupplier> updates = new ArrayList<>();
        for (int term = 0; term < problem.predictor().terms().size(); term++) {
            Optional<DoubleSupplier> update = updateOf(problem, term, curvature);
            if (update.isEmpty()) {
                return Optional.empty();
            }
            updates.add(update.get());
        }
        double rounding = 1e-28 * Vectors.dot(start, information.times(start));
        double total = 0;
        double previous = Double.POSITIVE_INFINITY;
        for (int sweeps = 0; sweeps < MOST_SWEEPS && Double.isFinite(total); sweeps++) {
            double gain = 0;
            for (DoubleSupplier update : updates) {
                gain += update.getAsDouble();
            }
            total += gain;
            // Gains fall geometrically, so the rest of them is about gain / (1 - ratio).
            if (gain <= rounding || gain <= TOLERANCE * total * (gain >= previous ? 1 : 1 - gain / previous)) {
                return Optional.of(change);
            }
            previous = gain;
        }
        if (curvature == Curvature.OBSERVED) {
            return Optional.empty();
        }
        throw new ConvergenceException(
                "the terms are too alike to be fitted one at a time", "Drop one, or use the solver irls");
    }

    // An update refits one term, and returns the size δ'Hδ of its move.
    private Optional<DoubleSupplier> updateOf(Problem problem, int term, Curvature curvature) {
        Predictor predictor = problem.predictor();
        int first = predictor.start(term);
        int width = predictor.width(term);
        List<Cost> costs = problem.costs().stream()
                .filter(cost -> cost.start() >= first && cost.start() < first + width)
                .toList();
        SumOfSquares penalty = Cost.quadratic(costs).placed(-first, 1);
        if (!Cost.areQuadratic(costs) && costs.get(0).strength() > 0) {
            return shrinking(costs.get(0), penalty, curvature);
        }
        // A term is fitted together with the intercept, which does for it what centring does for a smooth.
        IntStream intercept =
                term > 0 && predictor.hasIntercept() ? IntStream.of(predictor.start(0)) : IntStream.empty();
        int[] columns = IntStream.concat(IntStream.range(first, first + width), intercept)
                .toArray();
        return Irls.factor(
                        information.select(columns), penalty, problem.aliased().get(first, first + width), curvature)
                .map(factor -> () -> {
                    double[] pull = pull(columns, penalty);
                    double[] step = factor.solve(pull);
                    move(columns, step);
                    return Vectors.dot(step, pull);
                });
    }

    // Absolute row sums bound the term's Hessian from above. For a factor or a number they are the Hessian itself.
    private Optional<DoubleSupplier> shrinking(Cost cost, SumOfSquares penalty, Curvature curvature) {
        int[] columns = IntStream.range(
                        cost.start(), cost.start() + cost.block().spreads().length)
                .toArray();
        SymmetricMatrix own = information.select(columns);
        penalty.addTo(own);
        double[] bounds = new double[columns.length];
        for (int i = 0; i < columns.length; i++) {
            if (own.get(i, i) < 0 && curvature == Curvature.OBSERVED) {
                return Optional.empty();
            }
            for (int j = own.first(i); j <= i; j++) {
                bounds[i] += Math.abs(own.get(i, j));
                bounds[j] += j == i ? 0 : Math.abs(own.get(i, j));
            }
        }
        double least = 1e-9 * bounds[Vectors.largest(bounds)] + Double.MIN_NORMAL;
        Arrays.setAll(bounds, j -> Math.max(bounds[j], least));
        double[] curvatures = Vectors.times(bounds, 1 / cost.strength());
        return Optional.of(() -> {
            double[] step = pull(columns, penalty);
            for (int j = 0; j < step.length; j++) {
                step[j] = start[columns[j]] + change[columns[j]] + step[j] / bounds[j];
            }
            cost.penalty().shrink(cost.block(), step, curvatures);
            double size = 0;
            double[] targets = step.clone();
            for (int j = 0; j < step.length; j++) {
                step[j] = targets[j] - start[columns[j]] - change[columns[j]];
                size += bounds[j] * step[j] * step[j];
            }
            move(columns, step);
            // Set, not added, so that a coefficient that was shrunk to 0 ends as exactly 0.
            for (int j = 0; j < step.length; j++) {
                change[columns[j]] = targets[j] - start[columns[j]];
            }
            return size;
        });
    }

    private double[] pull(int[] columns, SumOfSquares penalty) {
        return Vectors.plus(Vectors.select(residual, columns), -1, penalty.times(Vectors.select(change, columns)));
    }

    private void move(int[] columns, double[] step) {
        for (int j = 0; j < columns.length; j++) {
            if (step[j] != 0) {
                change[columns[j]] += step[j];
                information.addColumn(columns[j], -step[j], residual);
            }
        }
    }
}
