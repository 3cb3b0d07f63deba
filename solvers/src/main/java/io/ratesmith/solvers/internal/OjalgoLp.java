package io.ratesmith.solvers.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.internal.matrices.Ojalgo;
import io.ratesmith.spi.LinearProgramSolver;
import org.ojalgo.optimisation.ExpressionsBasedModel;
import org.ojalgo.optimisation.Optimisation;

/** ojAlgo's simplex method, for small problems and cross-checks. */
public final class OjalgoLp implements LinearProgramSolver {
    @Override
    public String name() {
        return "ojalgo-lp";
    }

    @Override
    public String description() {
        return "ojAlgo's simplex method, for small linear programs";
    }

    @Override
    public double[] solve(Program program) {
        Ojalgo.silence();
        ExpressionsBasedModel model = new ExpressionsBasedModel();
        for (double cost : program.costs()) {
            model.addVariable().lower(0).weight(cost);
        }
        for (Equation equation : program.equations()) {
            var constraint = model.addExpression().level(equation.value());
            for (int k = 0; k < equation.variables().length; k++) {
                constraint.set(equation.variables()[k], equation.coefficients()[k]);
            }
        }
        Optimisation.Result result = model.minimise();
        if (!result.getState().isOptimal()) {
            throw new ConvergenceException("ojAlgo ended in the state " + result.getState(), "Use the default solver");
        }
        return result.toRawCopy1D();
    }
}
