package io.ratesmith.spi;

import io.ratesmith.ConvergenceException;
import java.util.List;

/** A solver of linear programs. Any one serves quantile regression, which needs no more than the optimal values. */
public interface LinearProgramSolver extends Solver {
    /** The most constraints that it solves in reasonable time. A larger problem is refused before it is built. */
    default int mostConstraints() {
        return 2000;
    }

    /**
     * The optimal value of each variable.
     *
     * @throws ConvergenceException if there is no optimum, or it is not reached
     */
    double[] solve(Program program);

    /**
     * Minimise {@code costs'x} over x ≥ 0, subject to equations.
     *
     * @param costs one for each variable
     * @param equations the constraints
     */
    record Program(double[] costs, List<Equation> equations) {}

    /**
     * Σ coefficients[k] · x[variables[k]] = value.
     *
     * @param variables the positions of the variables that take part
     * @param coefficients their coefficients
     * @param value the right side
     */
    record Equation(int[] variables, double[] coefficients, double value) {}
}
