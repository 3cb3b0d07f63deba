package io.ratesmith.glm;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import io.ratesmith.testsupport.Simulated;
import io.ratesmith.testsupport.Simulated.Family;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.ojalgo.matrix.decomposition.QR;
import org.ojalgo.matrix.store.MatrixStore;
import org.ojalgo.matrix.store.R064Store;

class GlmProperties {
    private static final String RICH = "factor(zone) * band(age, 30, 60) + log(value) + factor(zone):value + age";

    @Property(tries = 30, seed = "1")
    void scoreEquationsHold(@ForAll long seed, @ForAll Family family) {
        Table table = Simulated.portfolio(seed, 1500, 5);
        MeanModel model = fit(family.spec(RICH), table);
        Working working = new Working(
                model,
                family,
                table,
                model.predict(table, Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT))
                        .values());
        for (double[] column : denseColumns(table)) {
            double score = 0;
            double information = 0;
            for (int row = 0; row < column.length; row++) {
                score += column[row] * working.weights[row] * working.residuals[row];
                information += column[row] * column[row] * working.weights[row];
            }
            assertThat(score / Math.sqrt(information)).isCloseTo(0, within(1e-6));
        }
    }

    @Property(tries = 24, seed = "2")
    void theFastPathEqualsAPlainDenseFit(@ForAll long seed, @ForAll Family family, @ForAll boolean continuous) {
        Table table = Simulated.portfolio(seed, 1200, continuous ? 1_000_000 : 4);
        MeanModel model = fit(family.spec(RICH), table);
        List<double[]> columns = denseColumns(table);
        double[] rates = Vectors.filled(table.rowCount(), 0.4);
        // Fisher scoring on the whole matrix, by ojAlgo's QR.
        for (int step = 0; step < 60; step++) {
            Working working = new Working(model, family, table, rates);
            R064Store design = R064Store.FACTORY.make(rates.length, columns.size());
            R064Store target = R064Store.FACTORY.make(rates.length, 1);
            for (int row = 0; row < rates.length; row++) {
                double root = Math.sqrt(working.weights[row]);
                for (int j = 0; j < columns.size(); j++) {
                    design.set(row, j, root * columns.get(j)[row]);
                }
                target.set(row, 0, root * (model.link().predictor(rates[row]) + working.residuals[row]));
            }
            QR<Double> qr = QR.R064.make(design);
            qr.decompose(design);
            MatrixStore<Double> beta = qr.getSolution(target);
            Arrays.setAll(
                    rates,
                    row -> model.link()
                            .mean(IntStream.range(0, columns.size())
                                    .mapToDouble(j -> beta.doubleValue(j) * columns.get(j)[row])
                                    .sum()));
        }
        assertClose(
                model.predict(table, Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT))
                        .values(),
                rates,
                1e-7);
    }

    @Property(tries = 18, seed = "3")
    void rowOrderChangesNoPrediction(@ForAll long seed, @ForAll Family family) {
        Table table = Simulated.portfolio(seed, 1500, 6);
        assertSamePredictions(
                table,
                fit(family.spec(RICH), table),
                fit(family.spec(RICH), table.select(Simulated.shuffled(1500, seed))));
    }

    @Property(tries = 12, seed = "4")
    void splittingRowsChangesNoPrediction(
            @ForAll long seed, @ForAll @DoubleRange(min = 0.1, max = 0.9) double share, @ForAll boolean counts) {
        Family family = counts ? Family.POISSON : Family.TWEEDIE;
        Table table = Simulated.portfolio(seed, 800, 6);
        Table twice = table.select(IntStream.range(0, 1600).map(row -> row / 2).toArray());
        // The first part of each row gets a share of its exposure, and all of its claims.
        Table split = Table.of(twice.columns().stream()
                .map(column -> Column.ofNumbers(
                        column.name(),
                        IntStream.range(0, 1600)
                                .mapToDouble(row -> column.number(row)
                                        * switch (column.name()) {
                                            case "years" -> row % 2 == 0 ? share : 1 - share;
                                            case "claims", "loss" -> 1 - row % 2;
                                            default -> 1;
                                        })
                                .toArray()))
                .toList());
        assertSamePredictions(table, fit(family.spec(RICH), table), fit(family.spec(RICH), split));
    }

    @Property(tries = 18, seed = "5")
    void theBaseLevelChangesNoPrediction(
            @ForAll long seed, @ForAll Family family, @ForAll @IntRange(max = 2) int base) {
        Table table = Simulated.portfolio(seed, 1500, 6);
        String rebased = RICH.replace("factor(zone)", "factor(zone, base=" + base + ")")
                .replace("60)", "60, base=\"under 30\")");
        assertSamePredictions(table, fit(family.spec(RICH), table), fit(family.spec(rebased), table));
    }

    @Property(tries = 6, seed = "6")
    void everyThreadCountGivesTheSameBits(
            @ForAll long seed, @ForAll Family family, @ForAll @IntRange(min = 2, max = 7) int threads) {
        Table table = Simulated.portfolio(seed, 40_000, 1_000_000);
        FittedModel alone = Fixtures.RATESMITH.withThreads(1).fit(family.spec(RICH), table);
        FittedModel together = Fixtures.RATESMITH.withThreads(threads).fit(family.spec(RICH), table);
        assertThat(together.save()).isEqualTo(alone.save());
        assertThat(together.predict(table).values())
                .isEqualTo(alone.predict(table).values());
    }

    @Property(tries = 18, seed = "7")
    void knownCoefficientsAreRecovered(@ForAll long seed, @ForAll Family family) {
        List<Coefficient> found = fit(family.spec(Simulated.FORMULA), Simulated.portfolio(seed, 20_000, 50))
                .coefficients();
        assertThat(found).hasSize(Simulated.TRUTH.size()).allSatisfy(coefficient -> {
            assertThat(coefficient.stdError()).isLessThan(0.05);
            assertThat(coefficient.estimate())
                    .isCloseTo(Simulated.TRUTH.get(coefficient.name()), within(4.5 * coefficient.stdError()));
        });
    }

    // A factor of 250 levels is stored as a band; the same classes as an interaction are stored densely.
    @Property(tries = 4, seed = "8")
    void aLongFactorEqualsItsDenseForm(@ForAll long seed) {
        Table simulated = Simulated.portfolio(seed, 6000, 6);
        Table table = simulated.with(Column.ofNumbers("one", Vectors.filled(6000, 1)));
        Scoring withErrors = Scoring.DEFAULT.with(Scoring.Setting.STANDARD_ERRORS);
        Predictions banded = fit(Family.GAMMA.spec("factor(garage) + age + factor(zone)"), table)
                .predict(table, withErrors);
        Predictions dense = fit(Family.GAMMA.spec("factor(garage):one + age + factor(zone)"), table)
                .predict(table, withErrors);
        assertClose(banded.values(), dense.values(), 1e-8);
        assertClose(banded.column("std_error"), dense.column("std_error"), 1e-7);
    }

    private static void assertSamePredictions(Table table, MeanModel first, MeanModel second) {
        assertClose(second.predict(table).values(), first.predict(table).values(), 1e-8);
    }

    // The columns of RICH, written out by hand.
    private static List<double[]> denseColumns(Table table) {
        List<String> expressions = new ArrayList<>(List.of("age", "log(value)"));
        for (int zone = 0; zone < 3; zone++) {
            for (String within : List.of("(age < 30)", "(age >= 30 & age < 60)", "(age >= 60)", "value")) {
                expressions.add("(zone == " + zone + ") * " + within);
            }
        }
        return expressions.stream()
                .map(text -> Expression.parse(text).evaluate(table).numbers())
                .toList();
    }

    /** The weights and working residuals of Fisher scoring at given rates. */
    private static final class Working {
        final double[] weights;
        final double[] residuals;

        Working(MeanModel model, Family family, Table table, double[] rates) {
            weights = new double[rates.length];
            residuals = new double[rates.length];
            for (int row = 0; row < rates.length; row++) {
                double years = family.exposed ? table.column("years").number(row) : 1;
                boolean offset = family == Family.NEGATIVE_BINOMIAL;
                double mean = offset ? years * rates[row] : rates[row];
                double y = table.column(family.response).number(row) / (offset ? 1 : years);
                double slope = model.link().slope(model.link().predictor(mean));
                weights[row] = (offset ? 1 : years)
                        * slope
                        * slope
                        / model.distribution().variance(mean);
                residuals[row] = (y - mean) / slope;
            }
        }
    }
}
