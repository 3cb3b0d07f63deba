package io.ratesmith.solvers;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Notices;
import io.ratesmith.design.Design;
import io.ratesmith.design.Frame;
import io.ratesmith.design.Predictor;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.FitRequest;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.Penalty;
import io.ratesmith.spi.QuantileSolver;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The solvers and penalties on problems whose answer is a closed form. */
class SolversTest {
    // Two columns that are orthogonal, centred, and of mean square 1. The slopes of least squares are 3 and 0.5.
    private static final Table ROWS = Table.of(
            Column.ofNumbers("a", 1, 1, -1, -1),
            Column.ofNumbers("b", 1, -1, 1, -1),
            Column.ofNumbers("y", 13.5, 12.5, 7.5, 6.5));

    private static Frame frame(String formula, Table rows) {
        return Frame.of(new FitRequest(
                "",
                ModelSpec.of(formula),
                rows,
                Optional.empty(),
                RATESMITH.parts(),
                RATESMITH.workers(),
                Notices.of(true)));
    }

    private record LeastSquares(Design design, double[] y) implements Likelihood {
        @Override
        public double deviance(double[] coefficients) {
            return expand(coefficients, Curvature.EXPECTED).deviance();
        }

        @Override
        public Expansion expand(double[] coefficients, Curvature curvature) {
            double[] residuals = Vectors.plus(y, -1, design.times(coefficients));
            return new Expansion(
                    Vectors.dot(residuals, residuals),
                    design.transposeTimes(residuals),
                    design.gram(Vectors.filled(y.length, 1)));
        }
    }

    // On orthonormal columns a ridge divides by 1 + λ, and a lasso takes λ off (Friedman, Hastie and Tibshirani, 2010).
    @ParameterizedTest
    @CsvSource({
        "irls, ridge, 1.5, 0.25", "backfitting, ridge, 1.5, 0.25", "coordinate-descent, lasso, 2, 0",
        "coordinate-descent, group-lasso, 2, 0", "coordinate-descent, fused-lasso, 2, 0",
                "coordinate-descent, elastic-net(alpha=0.5), 1.6666666667, 0"
    })
    void penalisedLeastSquares(String solver, String penalty, double first, double second) {
        Frame frame = frame("y ~ a + b", ROWS);
        Predictor predictor = frame.predictor();
        List<LikelihoodSolver.Cost> costs = IntStream.of(1, 2)
                .mapToObj(term -> new LikelihoodSolver.Cost(
                        RATESMITH.parts().get(Penalty.class, penalty),
                        new Penalty.Block(predictor.terms().get(term), new double[] {1}, 4),
                        predictor.start(term),
                        1))
                .toList();
        Likelihood likelihood = new LeastSquares(
                frame.design(RATESMITH.workers()), frame.response().numbers());
        double[] found = RATESMITH
                .parts()
                .solver(LikelihoodSolver.class, solver)
                .solve(new LikelihoodSolver.Problem(likelihood, predictor, costs, new BitSet(), new double[3]))
                .coefficients();
        assertThat(found).containsExactly(new double[] {10, first, second}, within(1e-6));
    }

    @Test
    void aConstantQuantileIsAnOrderStatistic() {
        Frame frame = frame("y ~ 1", Table.of(Column.ofNumbers("y", 7, 1, 9, 3, 5)));
        QuantileSolver.Problem problem = new QuantileSolver.Problem(
                frame.design(RATESMITH.workers()),
                frame.response().numbers(),
                Vectors.filled(5, 1),
                new BitSet(),
                new double[] {0.3, 0.5, 0.9});
        List<double[]> found =
                RATESMITH.parts().solver(QuantileSolver.class, "frisch-newton").solve(problem);
        assertThat(found.stream().mapToDouble(coefficients -> coefficients[0]).toArray())
                .containsExactly(new double[] {3, 5, 9}, within(1e-9));
    }
}
