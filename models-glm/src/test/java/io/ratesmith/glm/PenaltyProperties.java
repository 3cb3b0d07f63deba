package io.ratesmith.glm;

import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.inject.multibindings.Multibinder;
import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.spi.Penalty;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Simulated;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** The Karush-Kuhn-Tucker conditions of each penalty and banded shape, from scores that are summed here row by row. */
class PenaltyProperties {
    private static final String TERMS =
            "factor(zone, base=0) + band(age, 28, 38, 48, 58, 68, base=\"38 to under 48\") + value";
    private static final double TOLERANCE = 1e-7;

    @Property(tries = 30, seed = "1")
    void elasticNetIsOptimal(
            @ForAll long seed,
            @ForAll @IntRange(max = 4) int quarters,
            @ForAll @IntRange(min = 1, max = 60) int thousandths,
            @ForAll boolean standardised) {
        double alpha = quarters / 4.0;
        double lambda = thousandths / 1000.0;
        Scores scores = new Scores(
                seed,
                TERMS,
                "elastic-net(alpha=" + alpha + ", lambda=" + lambda + ", standardize=" + standardised + ")");
        for (int j = 0; j < scores.betas.length; j++) {
            double scale = standardised ? scores.spreads[j] : 1;
            assertSubgradient(
                    scores.slopes[j] - lambda * (1 - alpha) * scale * scale * scores.betas[j],
                    lambda * alpha * scale,
                    scores.betas[j]);
        }
    }

    @Property(tries = 30, seed = "2")
    void groupLassoIsOptimal(@ForAll long seed, @ForAll @IntRange(min = 1, max = 150) int thousandths) {
        double lambda = thousandths / 1000.0;
        Scores scores = new Scores(seed, TERMS, "group-lasso(lambda=" + lambda + ")");
        for (int[] group : new int[][] {{0, 1}, {2, 3, 4, 5, 6}, {7}}) {
            double[] betas = Arrays.stream(group)
                    .mapToDouble(j -> scores.betas[j] * scores.spreads[j])
                    .toArray();
            double[] slopes = Arrays.stream(group)
                    .mapToDouble(j -> scores.slopes[j] / scores.spreads[j])
                    .toArray();
            double limit = lambda * Math.sqrt(group.length);
            double size = Math.sqrt(Vectors.dot(betas, betas));
            assertThat(Math.sqrt(Vectors.dot(slopes, slopes))).isLessThan(limit + TOLERANCE);
            for (int j = 0; size > 0 && j < group.length; j++) {
                assertThat(slopes[j]).isCloseTo(limit * betas[j] / size, within(TOLERANCE));
            }
        }
    }

    // A step between neighbours moves all the levels beyond it, so its slope is the sum of theirs.
    @Property(tries = 30, seed = "3")
    void fusedLassoIsOptimal(@ForAll long seed, @ForAll @IntRange(min = 1, max = 60) int thousandths) {
        double lambda = thousandths / 1000.0;
        Scores scores = new Scores(seed, TERMS, "fused-lasso(lambda=" + lambda + ")");
        for (int[] outwards : new int[][] {{3, 2}, {4, 5, 6}}) {
            for (int i = 0; i < outwards.length; i++) {
                double slope = Arrays.stream(outwards)
                        .skip(i)
                        .mapToDouble(j -> scores.slopes[j])
                        .sum();
                assertSubgradient(
                        slope, lambda, scores.betas[outwards[i]] - (i == 0 ? 0 : scores.betas[outwards[i - 1]]));
            }
        }
    }

    @Property(tries = 20, seed = "4")
    void monotoneBandsAreOptimal(@ForAll long seed, @ForAll boolean rising) {
        Scores scores = new Scores(
                seed, TERMS.replace("base=\"", "shape=" + (rising ? "increasing" : "decreasing") + ", base=\""), "");
        for (int[] outwards : new int[][] {{3, 2}, {4, 5, 6}}) {
            int sign = rising == (outwards[0] == 4) ? 1 : -1;
            for (int i = 0; i < outwards.length; i++) {
                double slope = sign
                        * Arrays.stream(outwards)
                                .skip(i)
                                .mapToDouble(j -> scores.slopes[j])
                                .sum();
                double step = sign * (scores.betas[outwards[i]] - (i == 0 ? 0 : scores.betas[outwards[i - 1]]));
                assertThat(step).isGreaterThan(-1e-9);
                assertThat(slope).isLessThan(TOLERANCE);
                assertThat(step * slope).isCloseTo(0, within(TOLERANCE));
            }
        }
    }

    // The remainder Σβ² is a ridge, so the optimum has 2λβ = 2·score. Cross-validation must find a λ in its working
    // range.
    @Property(tries = 6, seed = "6")
    void aPenaltyThatNeverZeroesGetsAUsefulPath(@ForAll long seed, @ForAll @IntRange(min = -6, max = 6) int decades) {
        double unit = Math.pow(10, decades);
        Ratesmith extended = Ratesmith.create(binder ->
                Multibinder.newSetBinder(binder, Penalty.class).addBinding().toInstance(new Squares(unit)));
        Table table = Simulated.portfolio(seed, 2000, 7);
        MeanModel model = extended.fit(Simulated.Family.POISSON.spec(TERMS).penalty("squares"), table)
                .as(MeanModel.class);
        MeanModel free = fit(Simulated.Family.POISSON.spec(TERMS), table);
        double explained = free.statistics().nullDeviance() - free.statistics().deviance();
        List<Node> path = model.summary().get("path").asList();
        assertThat(path.get(0).get("deviance").asNumber())
                .isCloseTo(free.statistics().nullDeviance(), within(0.01 * explained));
        assertThat(path.get(path.size() - 1).get("deviance").asNumber())
                .isCloseTo(free.statistics().deviance(), within(0.01 * explained));
        assertThat(model.statistics().deviance()).isLessThan(free.statistics().deviance() + 0.1 * explained);
        double[] residuals = Vectors.plus(
                table.column("claims").numbers(), -1, model.predict(table).values());
        double slope = model.coefficients().get(8).estimate();
        assertThat(model.summary().get("lambda").asNumber() * unit * slope)
                .isCloseTo(Vectors.dot(residuals, table.column("value").numbers()), within(2000 * TOLERANCE));
    }

    private record Squares(double unit) implements Penalty {
        @Override
        public String name() {
            return "squares";
        }

        @Override
        public SumOfSquares quadratic(Block block) {
            return SumOfSquares.NONE;
        }

        @Override
        public boolean isQuadratic() {
            return false;
        }

        @Override
        public double remainder(Block block, double[] coefficients) {
            return unit * Vectors.dot(coefficients, coefficients);
        }

        @Override
        public void shrink(Block block, double[] coefficients, double[] curvatures) {
            Arrays.setAll(coefficients, j -> coefficients[j] * curvatures[j] / (curvatures[j] + unit));
        }

        @Override
        public OptionalDouble strength() {
            return OptionalDouble.empty();
        }
    }

    private static void assertSubgradient(double slope, double limit, double value) {
        if (Math.abs(value) < 1e-10) {
            assertThat(Math.abs(slope)).isLessThan(limit + TOLERANCE);
        } else {
            assertThat(slope).isCloseTo(Math.copySign(limit, value), within(TOLERANCE));
        }
    }

    /** For each column but the intercept: its coefficient, its standard deviation, and its Poisson score per row. */
    private static final class Scores {
        final double[] betas;
        final double[] slopes = new double[8];
        final double[] spreads = new double[8];

        Scores(long seed, String terms, String penalty) {
            int rows = 2000;
            Table table = Simulated.portfolio(seed, rows, 7);
            ModelSpec spec = Simulated.Family.POISSON.spec(terms);
            MeanModel model = fit(penalty.isEmpty() ? spec : spec.penalty(penalty), table);
            betas = model.coefficients().stream()
                    .skip(1)
                    .mapToDouble(Coefficient::estimate)
                    .toArray();
            double[] residuals = Vectors.plus(
                    table.column("claims").numbers(), -1, model.predict(table).values());
            assertThat(Vectors.sum(residuals) / rows).isCloseTo(0, within(TOLERANCE));
            for (int j = 0; j < slopes.length; j++) {
                int column = j;
                double[] values = IntStream.range(0, rows)
                        .mapToDouble(row -> cell(table, row, column))
                        .toArray();
                slopes[j] = Vectors.dot(values, residuals) / rows;
                spreads[j] = Math.sqrt(Vectors.dot(values, values) / rows - Math.pow(Vectors.sum(values) / rows, 2));
            }
        }

        private static double cell(Table table, int row, int column) {
            if (column < 2) {
                return table.column("zone").number(row) == column + 1 ? 1 : 0;
            } else if (column < 7) {
                return (int) (table.column("age").number(row) - 18) / 10 == column - (column < 4 ? 2 : 1) ? 1 : 0;
            }
            return table.column("value").number(row);
        }
    }
}
