package io.ratesmith.quantile.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.spi.QuantileSolver.Problem;
import java.util.Arrays;
import org.apache.commons.statistics.distribution.TDistribution;

/** The weighted least-squares fit of a quantile regression's rows and terms, which its coefficients are compared with. */
final class LeastSquares {
    private final Cholesky factor;
    private final double[] coefficients;
    private final double residualDf;
    private final double variance;

    LeastSquares(Problem problem) {
        double[] weights = problem.weights();
        SymmetricMatrix gram = problem.design().gram(weights);
        factor = Cholesky.dropping(gram, problem.aliased(), Cholesky.ALIASED);
        double[] weighted = new double[weights.length];
        Arrays.setAll(weighted, row -> weights[row] * problem.response()[row]);
        coefficients = factor.solve(problem.design().transposeTimes(weighted));
        double[] residuals = problem.residuals(coefficients);
        Arrays.setAll(weighted, row -> weights[row] * residuals[row]);
        residualDf =
                (double) weights.length - coefficients.length + factor.dropped().cardinality();
        variance = residualDf > 0 ? Vectors.dot(weighted, residuals) / residualDf : Double.NaN;
    }

    /** In the predictor's layout, with 0 for an aliased column. */
    double[] coefficients() {
        return coefficients.clone();
    }

    /** The estimate of a contrast c, with the error √(σ²·c′(X′WX)⁻¹c). */
    Coefficient coefficient(String name, double[] contrast, double estimate) {
        double[] whitened = factor.whiten(contrast);
        double error = Math.sqrt(variance * Vectors.dot(whitened, whitened));
        double size = Math.abs(estimate / error);
        return new Coefficient(
                name,
                estimate,
                error,
                size >= 0 ? 2 * TDistribution.of(residualDf).survivalProbability(size) : Double.NaN);
    }
}
