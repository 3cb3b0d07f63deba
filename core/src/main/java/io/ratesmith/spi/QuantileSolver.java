package io.ratesmith.spi;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.design.Design;
import java.util.BitSet;
import java.util.List;

/** A solver of weighted linear quantile regression. */
public interface QuantileSolver extends Solver {
    /**
     * The coefficients at each of the problem's levels.
     *
     * @throws ConvergenceException if an optimum is not reached
     * @throws InputException if the problem is too large for this solver
     */
    List<double[]> solve(Problem problem);

    /**
     * For each level τ, minimise Σ w·ρ(y - x'β), where ρ(r) = r·(τ - [r &lt; 0]).
     *
     * @param design the rows x
     * @param response y, less any offset
     * @param weights w, all above zero
     * @param aliased the coefficients that must stay at 0
     * @param levels rising, and between 0 and 1
     */
    record Problem(Design design, double[] response, double[] weights, BitSet aliased, double[] levels) {
        /** y - Xβ. */
        public double[] residuals(double[] coefficients) {
            double[] residuals = design.times(coefficients);
            for (int row = 0; row < residuals.length; row++) {
                residuals[row] = response[row] - residuals[row];
            }
            return residuals;
        }

        /** Σ w·ρ(r). */
        public double loss(double[] residuals, double level) {
            double sum = 0;
            for (int row = 0; row < residuals.length; row++) {
                sum += weights[row] * (level * residuals[row] + (Math.abs(residuals[row]) - residuals[row]) / 2);
            }
            return sum;
        }
    }
}
