package io.ratesmith.spi;

import io.ratesmith.ConvergenceException;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.design.Predictor;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** A solver that minimises a deviance plus penalties. */
public interface LikelihoodSolver extends Solver {
    /** Whether it can solve this problem. Most solvers need quadratic penalties and no constraints. */
    default boolean accepts(Problem problem) {
        return Cost.areQuadratic(problem.costs())
                && problem.predictor().constraints().isEmpty();
    }

    /**
     * The optimum.
     *
     * @throws ConvergenceException if it is not reached
     */
    Solution solve(Problem problem);

    /**
     * Minimise D(β) + Σ costs, under the predictor's constraints.
     *
     * @param likelihood D
     * @param predictor says which coefficients belong to which term
     * @param costs the penalties
     * @param aliased the coefficients that must stay at 0
     * @param start coefficients with a finite deviance, which meet the constraints
     */
    record Problem(Likelihood likelihood, Predictor predictor, List<Cost> costs, BitSet aliased, double[] start) {}

    /**
     * A penalty, placed and weighted.
     *
     * @param penalty the cost
     * @param block what it applies to
     * @param start the position of the block's first coefficient
     * @param strength a factor on the cost, such as a smoothing parameter
     */
    record Cost(Penalty penalty, Penalty.Block block, int start, double strength) {
        /** The quadratic parts of some costs, as one function of all the coefficients. */
        public static SumOfSquares quadratic(List<Cost> costs) {
            return SumOfSquares.sum(costs.stream().map(Cost::quadratic).toList());
        }

        /** The quadratic part, with its strength, as a function of all the coefficients. */
        public SumOfSquares quadratic() {
            return penalty.quadratic(block).placed(start, strength);
        }

        /** Whether no cost has a remainder. */
        public static boolean areQuadratic(List<Cost> costs) {
            return costs.stream().allMatch(cost -> cost.penalty.isQuadratic());
        }

        /** This cost with another strength. */
        public Cost withStrength(double other) {
            return new Cost(penalty, block, start, other);
        }

        /** The block's part of all the coefficients. */
        public double[] own(double[] coefficients) {
            return Arrays.copyOfRange(coefficients, start, start + block.spreads().length);
        }
    }

    /**
     * An optimum.
     *
     * @param coefficients where it lies
     * @param iterations the steps that it took
     */
    record Solution(double[] coefficients, int iterations) {}
}
