package io.ratesmith.distributional;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Likelihoods that are flat far out, or bend the wrong way where a penalty or a shape holds them. */
class HardOptimaTest {
    private static final int LEVELS = 12;

    static IntStream seeds() {
        return IntStream.range(12, 20);
    }

    // Each level has half the rows of the one before it, and its own share of excess zeros.
    private static Table portfolio(int seed, int rows, double rate) {
        Random random = new Random(seed);
        double[] excess = random.doubles(LEVELS, 0, 0.6).toArray();
        double[] level = new double[rows];
        double[] years = random.doubles(rows, 0.05, 1).toArray();
        double[] x = random.doubles(rows).toArray();
        double[] claims = new double[rows];
        double[] size = new double[rows];
        for (int row = 0; row < rows; row++) {
            level[row] = Math.min(LEVELS - 1, Math.floor(Math.log(random.nextDouble()) / Math.log(0.5)));
            boolean atRisk = random.nextDouble() > excess[(int) level[row]];
            double time = -Math.log(random.nextDouble());
            for (; atRisk && time < rate * years[row]; time -= Math.log(random.nextDouble())) {
                claims[row]++;
            }
            size[row] = Math.exp(Math.sin(5 * years[row]) + (1.2 - x[row]) * random.nextGaussian());
        }
        return Table.of(
                Column.ofNumbers("level", level),
                Column.ofNumbers("years", years),
                Column.ofNumbers("x", x),
                Column.ofNumbers("claims", claims),
                Column.ofNumbers("size", size));
    }

    // Given the rate, each level's likelihood is concave in π, so a search by thirds finds its best.
    private static double bestAt(double rate, Table rows) {
        double sum = 0;
        for (int level = 0; level < LEVELS; level++) {
            int wanted = level;
            Table own = rows.select(IntStream.range(0, rows.rowCount())
                    .filter(row -> rows.column("level").number(row) == wanted)
                    .toArray());
            double low = 0;
            double high = 1;
            while (high - low > 1e-10) {
                double third = (high - low) / 3;
                if (logLikelihood(rate, low + third, own) < logLikelihood(rate, high - third, own)) {
                    low += third;
                } else {
                    high -= third;
                }
            }
            sum += logLikelihood(rate, low, own);
        }
        return sum;
    }

    private static double logLikelihood(double rate, double excess, Table rows) {
        double[] claims = rows.column("claims").numbers();
        double[] years = rows.column("years").numbers();
        double sum = 0;
        for (int row = 0; row < claims.length; row++) {
            double mean = rate * years[row];
            double probability = (1 - excess) * Math.exp(-mean);
            for (int count = 1; count <= claims[row]; count++) {
                probability *= mean / count;
            }
            sum += Math.log(probability + (claims[row] == 0 ? excess : 0));
        }
        return sum;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void thinLevelsGetTheirBestShareOfExcessZeros(int seed) {
        Table rows = portfolio(seed, 10_000, 0.2);
        MeanModel model =
                Fixtures.fit(ModelSpec.of("claims ~ 1").exposure("years").zero("~ factor(level)"), rows);
        double rate = Math.exp(model.base().value());
        assertClose(model.statistics().logLikelihood(), bestAt(rate, rows), 1e-8);
    }

    // The constant model is among its choices, at no penalty.
    @ParameterizedTest
    @MethodSource("seeds")
    void aRandomEffectOnTheZerosFitsNoWorseThanAConstant(int seed) {
        Table rows = portfolio(seed, 1500, 0.2);
        ModelSpec spec = ModelSpec.of("claims ~ x").exposure("years");
        MeanModel random = Fixtures.fit(spec.zero("~ s(level, bs=\"re\")"), rows);
        assertThat(random.statistics().logLikelihood())
                .isGreaterThan(Fixtures.fit(spec.zero("~ 1"), rows).statistics().logLikelihood() - 1e-3);
    }

    // The dispersion falls steeply with x, so the best rising one is flat.
    @ParameterizedTest
    @MethodSource("seeds")
    void aShapeHoldsBesideASmooth(int seed) {
        Table rows = portfolio(seed, 600, 0);
        MeanModel model = Fixtures.fit(
                ModelSpec.of("size ~ s(years)").family("gamma").dispersion("~ band(x, 0.3, 0.6, shape=increasing)"),
                rows);
        double[] dispersions =
                model.further().get(MeanModel.Further.DISPERSION).predict(rows).values();
        assertClose(
                Arrays.stream(dispersions).max().orElseThrow(),
                Arrays.stream(dispersions).min().orElseThrow(),
                1e-8);
    }
}
