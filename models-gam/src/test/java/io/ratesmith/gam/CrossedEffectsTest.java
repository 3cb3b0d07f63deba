package io.ratesmith.gam;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.InputException;
import io.ratesmith.model.Effect;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Two random effects that are each longer than the limit on coefficients. */
class CrossedEffectsTest {
    private static final String BOTH = "s(car, bs=\"re\") + s(place, bs=\"re\")";
    private static final int PLACES = 400;
    private static final int CARS = 310;
    private static final int ROWS = 4000;
    private static final int COPIES = 10;
    private static final Scoring WITH_ERRORS = Scoring.DEFAULT.with(Scoring.Setting.STANDARD_ERRORS);

    private static Column labels(String name, int rows, IntUnaryOperator level) {
        return Column.ofTexts(
                name,
                IntStream.range(0, rows)
                        .mapToObj(row -> name + level.applyAsInt(row))
                        .toList());
    }

    // Copies of one portfolio, each with levels of its own.
    private static Table portfolio(int copies) {
        return portfolio(copies, 1);
    }

    private static Table portfolio(int copies, double laterExposure) {
        Random random = new Random(5);
        double[] effects = IntStream.range(0, PLACES + CARS)
                .mapToDouble(level -> (level < PLACES ? 0.3 : 0.5) * random.nextGaussian())
                .toArray();
        int[] places = new int[ROWS];
        int[] cars = new int[ROWS];
        double[] ages = new double[ROWS * copies];
        double[] claims = new double[ages.length];
        for (int row = 0; row < ROWS; row++) {
            places[row] = row < PLACES ? row : (int) (PLACES * Math.pow(random.nextDouble(), 2));
            cars[row] = row < CARS ? CARS - 1 - row : random.nextInt(CARS);
            ages[row] = 18 + random.nextInt(60);
            double mean = Math.exp(effects[places[row]] + effects[PLACES + cars[row]] + 20 / ages[row]);
            for (double waited = random.nextExponential(); waited < mean; waited += random.nextExponential()) {
                claims[row]++;
            }
        }
        for (int row = ROWS; row < ages.length; row++) {
            ages[row] = ages[row % ROWS];
            claims[row] = Math.floor(laterExposure * claims[row % ROWS]);
        }
        return Table.of(
                labels("place", ages.length, row -> row / ROWS * PLACES + places[row % ROWS]),
                labels("car", ages.length, row -> row / ROWS * CARS + cars[row % ROWS]),
                Column.ofNumbers("age", ages),
                Column.ofNumbers(
                        "years",
                        IntStream.range(0, ages.length)
                                .mapToDouble(row -> row < ROWS ? 1 : laterExposure)
                                .toArray()),
                Column.ofNumbers("claims", claims));
    }

    private static ModelSpec counts(String terms) {
        return ModelSpec.of("claims ~ " + terms).family("poisson");
    }

    private static double lambda(MeanModel model, int smooth) {
        return model.tuning().smooths().get(smooth).lambdas().get(0);
    }

    @Test
    void aBalancedNestedDesignHasTheVariancesOfItsAnalysisOfVariance() {
        int groups = 3100;
        Random random = new Random(1);
        double[] y = new double[4 * groups];
        double within = 0;
        double ofPairs = 0;
        double[] means = new double[groups];
        for (int group = 0; group < groups; group++) {
            double shared = 10 + 2 * random.nextGaussian();
            int at = 4 * group;
            for (int pair = at; pair < at + 4; pair += 2) {
                double own = shared + 1.5 * random.nextGaussian();
                y[pair] = own + random.nextGaussian();
                y[pair + 1] = own + random.nextGaussian();
                within += Math.pow(y[pair] - y[pair + 1], 2) / 2 / (2 * groups);
            }
            ofPairs += Math.pow(y[at] + y[at + 1] - y[at + 2] - y[at + 3], 2) / 4 / groups;
            means[group] = (y[at] + y[at + 1] + y[at + 2] + y[at + 3]) / 4;
        }
        double mean = IntStream.range(0, groups)
                .mapToDouble(group -> means[group])
                .average()
                .orElseThrow();
        double ofGroups = IntStream.range(0, groups)
                .mapToDouble(group -> 4 * Math.pow(means[group] - mean, 2) / (groups - 1))
                .sum();

        MeanModel model = fit(
                ModelSpec.of("y ~ " + BOTH).family("gaussian"),
                Table.of(
                        labels("car", y.length, row -> row / 4),
                        labels("place", y.length, row -> row / 2),
                        Column.ofNumbers("y", y)));

        assertClose(lambda(model, 0), within / ((ofGroups - ofPairs) / 4), 1e-3);
        assertClose(lambda(model, 1), within / ((ofPairs - within) / 2), 1e-3);
        assertClose(model.statistics().dispersion(), within, 1e-3);
        assertClose(model.coefficients().get(0).estimate(), mean, 1e-9);
        assertClose(model.coefficients().get(0).stdError(), Math.sqrt(ofGroups / y.length), 1e-3);
    }

    // Ten copies under ten times a curve's λ have the optimum of one, which is short enough to be fitted densely.
    @Test
    void copiesOfAPortfolioHaveTheOptimumThatOneHasDensely() {
        String terms = "s(car, bs=\"re\", lambda=4) + s(place, bs=\"re\", lambda=11) + s(age, bs=\"cr\", k=6, lambda=";
        Table one = portfolio(1);
        MeanModel dense = fit(counts(terms + "1000)"), one);
        MeanModel crossed = fit(counts(terms + "10000)"), portfolio(COPIES));

        assertClose(crossed.predict(one).values(), dense.predict(one).values(), 1e-7);
        assertClose(crossed.statistics().deviance(), COPIES * dense.statistics().deviance(), 1e-8);
        assertClose(
                crossed.tuning().smooths().get(2).edf(),
                dense.tuning().smooths().get(2).edf(),
                1e-6);
        assertThat(dense.warnings()).noneMatch(warning -> warning.contains("approximate"));
        assertThat(crossed.warnings()).anyMatch(warning -> warning.matches("s.place. and s.car.: .*approximate.*"));
    }

    @Test
    void remlIsCloseToTheDenseOneAndEveryLevelIsAtItsOptimum() {
        ModelSpec spec = counts(BOTH + " + s(age, bs=\"cr\", k=6)").exposure("years");
        // The other copies make the factors long, and say next to nothing.
        Table table = portfolio(COPIES, 1e-10);
        Table one = table.select(IntStream.range(0, ROWS).toArray());
        MeanModel dense = fit(spec, one);
        MeanModel model = fit(spec, table);
        double[] claims = table.column("claims").numbers();
        double[] means = model.predict(table).values();

        for (int smooth = 0; smooth < 2; smooth++) {
            assertClose(lambda(model, smooth), lambda(dense, smooth), 0.003);
            // The score equation of a level: its claims less those expected are λ times its effect.
            Column levels = table.column(List.of("car", "place").get(smooth));
            Map<String, Double> excess = new HashMap<>();
            for (int row = 0; row < means.length; row++) {
                excess.merge(levels.entryLevel(levels.entry(row)), claims[row] - means[row], Double::sum);
            }
            List<Effect.Line> lines = model.effects(Map.of()).get(smooth).lines();
            assertThat(lines).hasSameSizeAs(excess.keySet());
            for (Effect.Line line : lines) {
                assertThat(lambda(model, smooth) * line.estimate().value())
                        .isCloseTo(excess.get(line.level()), within(1e-6));
            }
        }

        FittedModel loaded = Fixtures.reloaded(model);
        Predictions scored = loaded.predict(one, WITH_ERRORS);
        double[] errors = scored.column(Predictions.STD_ERROR);
        assertThat(loaded.summary()).isEqualTo(model.summary());
        assertThat(scored.values()).containsExactly(model.predict(one).values());
        assertThat(errors).containsExactly(model.predict(one, WITH_ERRORS).column(Predictions.STD_ERROR));
        double[] exact = dense.predict(one, WITH_ERRORS).column(Predictions.STD_ERROR);
        assertThat(IntStream.range(0, ROWS)
                        .mapToDouble(row -> errors[row] / exact[row])
                        .average()
                        .orElseThrow())
                .isBetween(1.0, 1.04);
    }

    @ParameterizedTest
    @CsvSource({
        "smoothing, gcv, Use reml",
        "solver, backfitting, Leave it out",
        "penalty, ridge(lambda=1), Leave it out"
    })
    void whatNeedsTheirExactInverseIsRefused(String option, String value, String remedy) {
        assertThatThrownBy(() -> fit(counts(BOTH + " + age").with(option, value), portfolio(COPIES)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("s(place) and s(car) have too many levels")
                .hasMessageContaining(remedy);
    }

    @Test
    void aLongFactorWithoutAPenaltyStillCountsTowardsTheLimit() {
        assertThatThrownBy(() -> fit(counts("car + s(place, bs=\"re\")"), portfolio(COPIES)))
                .hasMessageContaining("limit of 3,000");
    }
}
