package io.ratesmith.fitting.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Range;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A seeded split of the rows of a fit, which scores smoothing parameters by the deviance of the rows that were held out. */
final class SmoothingFolds {
    private static final int USUAL_FOLDS = 5;
    private static final int MOST_FOLDS = 100;
    // A coefficient that keeps less than this share of its information in a fold has no rows there, or no claims.
    private static final double LEAST_INFORMATION = 1e-5;

    private final Estimation estimation;
    private final List<Fold> folds = new ArrayList<>();

    /** The folds share the knots, the levels and the family of a fit on all rows. */
    SmoothingFolds(Estimation estimation, Optimum whole) {
        this.estimation = estimation;
        Rows rows = estimation.shards().requireLocal("the smoothing cv").rows();
        ModelSpec spec = estimation.request().spec();
        int most = Math.min(MOST_FOLDS, rows.count());
        int count = spec.wholeNumber("folds", Math.min(USUAL_FOLDS, most), Range.closed(2, most));
        int[] foldOfRow = Codes.dealt(rows.count(), count, spec.seed()).ofRow();
        SymmetricMatrix information = information(estimation.likelihood(whole.family()), whole.coefficients());
        for (int fold = 0; fold < count; fold++) {
            int held = fold;
            Likelihood training = rows.likelihood(whole.family(), row -> foldOfRow[row] != held);
            Likelihood heldOut = rows.likelihood(whole.family(), row -> foldOfRow[row] == held);
            folds.add(new Fold(training, heldOut, whole, information));
        }
    }

    /** The deviance of all rows, each under the fit without its fold; infinite if one of those fits fails. */
    double heldOutDeviance(List<Cost> costs) {
        double sum = 0;
        for (Fold fold : folds) {
            sum += fold.heldOutDeviance(costs);
        }
        return Double.isNaN(sum) ? Double.POSITIVE_INFINITY : sum;
    }

    private static SymmetricMatrix information(Likelihood likelihood, double[] coefficients) {
        return likelihood.expand(coefficients, Likelihood.Curvature.EXPECTED).information();
    }

    private final class Fold {
        private final Likelihood training;
        private final Likelihood heldOut;
        private final BitSet atZero;
        private double[] coefficients;

        // A level that the other folds cannot estimate takes the base level. Left free, its coefficient would run
        // further with every step, and its rows would outweigh all that the smoothness does.
        Fold(Likelihood training, Likelihood heldOut, Optimum whole, SymmetricMatrix ofAllRows) {
            this.training = training;
            this.heldOut = heldOut;
            SumOfSquares penalty = Cost.quadratic(whole.costs());
            atZero = Cholesky.dropping(
                            information(training, whole.coefficients()),
                            penalty,
                            estimation.aliased(),
                            Cholesky.ALIASED)
                    .dropped();
            coefficients = whole.coefficients().clone();
            atZero.stream().forEach(column -> coefficients[column] = 0);
            coefficients = solve(whole.costs());
            SymmetricMatrix own = information(training, coefficients);
            BitSet penalised = new BitSet();
            whole.costs()
                    .forEach(cost -> penalised.set(
                            cost.start(), cost.start() + cost.block().spreads().length));
            for (int column = 0; column < coefficients.length; column++) {
                if (!penalised.get(column)
                        && own.get(column, column) < LEAST_INFORMATION * ofAllRows.get(column, column)) {
                    atZero.set(column);
                    coefficients[column] = 0;
                }
            }
        }

        double heldOutDeviance(List<Cost> costs) {
            try {
                coefficients = solve(costs);
            } catch (ConvergenceException noOptimum) {
                return Double.POSITIVE_INFINITY;
            }
            return heldOut.deviance(coefficients);
        }

        private double[] solve(List<Cost> costs) {
            LikelihoodSolver.Problem problem =
                    new LikelihoodSolver.Problem(training, estimation.frame().predictor(), costs, atZero, coefficients);
            return estimation.solverFor(problem).solve(problem).coefficients();
        }
    }
}
