package example;

import io.ratesmith.ConvergenceException;
import io.ratesmith.spi.LinearProgramSolver;
import java.util.List;
import org.hipparchus.exception.MathIllegalStateException;
import org.hipparchus.optim.MaxIter;
import org.hipparchus.optim.linear.LinearConstraint;
import org.hipparchus.optim.linear.LinearConstraintSet;
import org.hipparchus.optim.linear.LinearObjectiveFunction;
import org.hipparchus.optim.linear.NonNegativeConstraint;
import org.hipparchus.optim.linear.Relationship;
import org.hipparchus.optim.linear.SimplexSolver;
import org.hipparchus.optim.nonlinear.scalar.GoalType;

/** Hipparchus's simplex method. As a solver of linear programs, it fits quantiles with {@code --solver simplex}. */
public final class Simplex implements LinearProgramSolver {
    @Override
    public String name() {
        return "simplex";
    }

    @Override
    public String description() {
        return "Hipparchus's simplex method";
    }

    // Its tableau is dense.
    @Override
    public int mostConstraints() {
        return 500;
    }

    @Override
    public double[] solve(Program program) {
        List<LinearConstraint> constraints = program.equations().stream()
                .map(equation -> dense(equation, program.costs().length))
                .toList();
        try {
            return new SimplexSolver(1e-9)
                    .optimize(
                            new LinearObjectiveFunction(program.costs(), 0),
                            new LinearConstraintSet(constraints),
                            new NonNegativeConstraint(true),
                            GoalType.MINIMIZE,
                            new MaxIter(100_000))
                    .getPoint();
        } catch (MathIllegalStateException failure) {
            throw new ConvergenceException(
                    "the simplex method ended with: " + failure.getMessage(), "Use the default solver");
        }
    }

    private static LinearConstraint dense(Equation equation, int variables) {
        double[] row = new double[variables];
        for (int k = 0; k < equation.variables().length; k++) {
            row[equation.variables()[k]] = equation.coefficients()[k];
        }
        return new LinearConstraint(row, Relationship.EQ, equation.value());
    }
}
