package io.ratesmith.solvers.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.Likelihood.Curvature;
import io.ratesmith.spi.Likelihood.Expansion;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.LikelihoodSolver.Problem;
import io.ratesmith.spi.LikelihoodSolver.Solution;
import java.util.Optional;
import java.util.stream.IntStream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The outer loop that solvers share: expand the deviance, step to the optimum of the expansion, halve if need be. */
final class NewtonDescent {
    private static final Logger LOG = LoggerFactory.getLogger(NewtonDescent.class);
    private static final int MOST_STEPS = 100;
    private static final int MOST_HALVINGS = 60;
    private static final double TOLERANCE = 1e-10;
    private static final double ROUNDING = 1e-26;

    private final Problem problem;
    private final SumOfSquares quadratics;
    private final Stepper stepper;

    /** Solves the inner problem. */
    interface Stepper {
        /**
         * The δ that minimises δ'(H + S)δ - 2δ'g, plus any penalty that is not quadratic; empty if H will not do.
         *
         * @param information H, without the quadratic penalties
         * @param gradient g, with the quadratic penalties
         * @param curvature which H this is; an observed one that is not positive gives way to the expected one
         */
        Optional<double[]> step(
                SymmetricMatrix information, double[] gradient, double[] coefficients, Curvature curvature);
    }

    NewtonDescent(Problem problem, Stepper stepper) {
        this.problem = problem;
        this.quadratics = LikelihoodSolver.Cost.quadratic(problem.costs());
        this.stepper = stepper;
    }

    Solution run() {
        double[] coefficients = problem.start();
        Expansion here = problem.likelihood().expand(coefficients, Curvature.OBSERVED);
        double objective = here.deviance() + penalty(coefficients);
        // The start's share keeps the tolerance meaningful when the fit is perfect.
        double floor = 1e-3 * Math.abs(objective);
        for (int steps = 1; steps <= MOST_STEPS && Double.isFinite(objective); steps++) {
            Step step = step(here, coefficients);
            LOG.debug("step {}: objective {}, expected to fall by {}", steps, objective, step.gain);
            double noise = TOLERANCE * (Math.abs(objective) + floor);
            // Newton's last step doubles the correct digits. Fisher scoring's does not, so it is taken further.
            double wanted = step.curvature == Curvature.EXPECTED && steps < MOST_STEPS / 4 ? noise * 1e-6 : noise;
            if (step.gain <= Math.max(wanted, step.resolution)) {
                double[] last = Vectors.plus(coefficients, 1, step.change);
                return new Solution(Double.isFinite(problem.likelihood().deviance(last)) ? last : coefficients, steps);
            }
            // Near a perfect fit the deviance is a difference of large terms, and shows no gain below their rounding.
            double bound = objective + noise + step.resolution * 1e13;
            double[] change = problem.likelihood().trusted(coefficients, step.change);
            double[] trial = Vectors.plus(coefficients, 1, change);
            Expansion there = problem.likelihood().expand(trial, Curvature.OBSERVED);
            if (!(there.deviance() + penalty(trial) <= bound)) {
                trial = halve(coefficients, change, bound);
                there = problem.likelihood().expand(trial, Curvature.OBSERVED);
            }
            coefficients = trial;
            here = there;
            objective = here.deviance() + penalty(coefficients);
        }
        throw failure("it was still moving after " + MOST_STEPS + " steps");
    }

    private Step step(Expansion observed, double[] coefficients) {
        return stepOn(observed, coefficients, Curvature.OBSERVED)
                .or(() -> stepOn(
                        problem.likelihood().expand(coefficients, Curvature.EXPECTED),
                        coefficients,
                        Curvature.EXPECTED))
                .orElseThrow(() -> failure("its information matrix is not positive"));
    }

    private Optional<Step> stepOn(Expansion expansion, double[] coefficients, Curvature curvature) {
        SymmetricMatrix hessian = expansion.information();
        double[] gradient = Vectors.plus(expansion.score(), -1, quadratics.times(coefficients));
        double resolution = IntStream.range(0, coefficients.length)
                .mapToDouble(j -> ROUNDING * hessian.get(j, j) * coefficients[j] * coefficients[j])
                .sum();
        return stepper.step(hessian, gradient, coefficients, curvature)
                .map(change -> new Step(
                        change,
                        Vectors.dot(change, hessian.times(change)) + quadratics.value(change),
                        resolution,
                        curvature));
    }

    private double[] halve(double[] coefficients, double[] change, double bound) {
        for (int halvings = 1; halvings <= MOST_HALVINGS; halvings++) {
            double[] trial = Vectors.plus(coefficients, Math.scalb(1.0, -halvings), change);
            if (problem.likelihood().deviance(trial) + penalty(trial) <= bound) {
                return trial;
            }
        }
        throw failure("no step lowers the deviance");
    }

    private double penalty(double[] coefficients) {
        return quadratics.value(coefficients)
                + problem.costs().stream()
                        .mapToDouble(cost ->
                                cost.strength() * cost.penalty().remainder(cost.block(), cost.own(coefficients)))
                        .sum();
    }

    private static ConvergenceException failure(String cause) {
        return new ConvergenceException(cause, "Merge thin levels, drop a term, or add a ridge penalty");
    }

    /** A step, the fall in the objective that it promises, and the least fall that the coefficients can express. */
    private record Step(double[] change, double gain, double resolution, Curvature curvature) {}
}
