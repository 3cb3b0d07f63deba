package io.ratesmith.gam;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import io.ratesmith.testsupport.Simulated;
import io.ratesmith.testsupport.Simulated.Family;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.simple.RandomSource;

class GamProperties {
    @Provide
    Arbitrary<String> bases() {
        return Arbitraries.of("", ", bs=cr", ", bs=ps", ", bs=ss");
    }

    private static Table counts(long seed, int rows, int values, DoubleUnaryOperator logRate) {
        UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
        double[] x = random.ints(rows, 0, values)
                .mapToDouble(value -> (double) value / values)
                .toArray();
        double[] y = Arrays.stream(x)
                .map(at -> PoissonSampler.of(random, Math.exp(logRate.applyAsDouble(at)))
                        .sample())
                .toArray();
        return Table.of(Column.ofNumbers("x", x), Column.ofNumbers("y", y));
    }

    private static MeanModel curve(String term, Table table) {
        return fit(ModelSpec.of("y ~ " + term).family("poisson"), table);
    }

    @Property(tries = 24, seed = "1")
    void aHugeLambdaGivesTheLinearGlm(@ForAll long seed, @ForAll Family family, @ForAll("bases") String basis) {
        Table table = Simulated.portfolio(seed, 1000, 300);
        MeanModel stiff = fit(
                family.spec("s(age, lambda=1e20" + basis + ") + s(value, lambda=1e20" + basis + ") + factor(zone)"),
                table);
        MeanModel linear = fit(family.spec("age + value + factor(zone)"), table);
        assertClose(stiff.predict(table).values(), linear.predict(table).values(), 1e-7);
        assertClose(stiff.statistics().aic(), linear.statistics().aic(), 1e-8);
    }

    @Property(tries = 24, seed = "2")
    void rescalingChangesNoRemlPrediction(
            @ForAll long seed,
            @ForAll Family family,
            @ForAll("bases") String basis,
            @ForAll @IntRange(min = -6, max = 9) int exponent) {
        Table table = Simulated.portfolio(seed, 1500, 40);
        String scaled = "(age - 7) * 1e" + exponent;
        assertClose(
                fit(family.spec("s(" + scaled + basis + ") + ti(" + scaled + ", value, k=3) + value"), table)
                        .predict(table)
                        .values(),
                fit(family.spec("s(age" + basis + ") + ti(age, value, k=3) + value"), table)
                        .predict(table)
                        .values(),
                1e-4);
    }

    // Nychka (1988): the intervals cover at about their level on average across the curve.
    @Property(tries = 4, seed = "3")
    void aKnownCurveIsRecoveredWithAboutTheStatedCoverage(@ForAll long seed, @ForAll("bases") String basis) {
        DoubleUnaryOperator truth = x -> 0.6 * Math.sin(7 * x) - x;
        double[] grid = IntStream.range(0, 50).mapToDouble(i -> i / 50.0).toArray();
        double covered = 0;
        for (int sample = 0; sample < 40; sample++) {
            Predictions found = curve("s(x" + basis + ")", counts(seed + sample, 4000, 100, truth))
                    .predict(
                            Table.of(Column.ofNumbers("x", grid)),
                            Scoring.DEFAULT.with(Scoring.Setting.STANDARD_ERRORS));
            for (int i = 0; i < grid.length; i++) {
                double error = Math.abs(Math.log(found.values()[i]) - truth.applyAsDouble(grid[i]));
                assertThat(error).isLessThan(0.4);
                covered += error < 1.96 * found.column("std_error")[i] / found.values()[i] ? 1 : 0;
            }
        }
        assertThat(covered / (40 * grid.length)).isBetween(0.92, 0.985);
    }

    @Property(tries = 4, seed = "4")
    void aStraightLineIsOftenFoundAndRarelyCalledCurved(@ForAll long seed, @ForAll("bases") String basis) {
        List<MeanModel> flat = IntStream.range(0, 60)
                .mapToObj(sample -> curve("s(x" + basis + ")", counts(seed + sample, 500, 50, x -> 0)))
                .toList();
        List<MeanModel> straight = flat.stream()
                .filter(model -> model.warnings().toString().contains("straight line"))
                .toList();
        assertThat(straight)
                .hasSizeGreaterThan(25)
                .allSatisfy(model -> assertThat(model.statistics().edf()).isCloseTo(2, within(1e-6)));
        assertThat(flat)
                .filteredOn(model -> model.summary()
                                .get("smooths")
                                .asList()
                                .get(0)
                                .get("p_value")
                                .asNumber()
                        < 0.05)
                .hasSizeLessThan(10);
    }

    @Property(tries = 5, seed = "5")
    void tooSmallAKIsFlagged(@ForAll long seed) {
        Table table = counts(seed, 5000, 200, x -> 0.7 * Math.sin(40 * x));
        assertThat(curve("s(x, k=6)", table).warnings()).anyMatch(warning -> warning.contains("k may be too small"));
        assertThat(curve("s(x, k=60)", table).warnings()).isEmpty();
    }

    // With tens of thousands of knots the penalty exceeds the data by far more than a double can hold in one sum.
    @Property(tries = 2, seed = "6")
    void aKnotAtEachOfManyValuesAgreesWithAFewKnots(@ForAll long seed) {
        Table table = counts(seed, 20_000, 1_000_000_000, x -> Math.sin(5 * x));
        MeanModel full = curve("s(x, bs=ss)", table);
        MeanModel few = curve("s(x, bs=cr, k=100)", table);
        assertClose(full.predict(table).values(), few.predict(table).values(), 1e-3);
        assertClose(full.statistics().edf(), few.statistics().edf(), 1e-2);
    }

    @Property(tries = 3, seed = "7")
    void everyThreadCountGivesTheSameBits(@ForAll long seed, @ForAll Family family) {
        Table table = Simulated.portfolio(seed, 35_000, 1_000_000);
        ModelSpec spec = family.spec("s(value) + s(age, by=zone) + factor(zone) + s(garage, bs=re)");
        assertThat(Fixtures.RATESMITH.withThreads(3).fit(spec, table).save())
                .isEqualTo(Fixtures.RATESMITH.withThreads(1).fit(spec, table).save());
    }

    @Property(tries = 16, seed = "5")
    void monotoneCurvesHoldBetweenAndBeyondTheKnots(
            @ForAll long seed, @ForAll boolean rising, @ForAll @IntRange(min = 5, max = 14) int knots) {
        MeanModel model = fit(
                Simulated.Family.POISSON.spec(
                        "s(age, k=" + knots + ", shape=" + (rising ? "increasing" : "decreasing") + ")"),
                Simulated.portfolio(seed, 3000, 5));
        double[] ages = IntStream.range(0, 4000).mapToDouble(i -> 10 + i / 50.0).toArray();
        double[] rates = model.predict(
                        Table.of(Column.ofNumbers("age", ages)), Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT))
                .values();
        assertThat(IntStream.range(1, rates.length)
                        .mapToDouble(i -> (rising ? 1 : -1) * (rates[i] - rates[i - 1]))
                        .min()
                        .orElseThrow())
                .isGreaterThan(-1e-10);
        if (!rising) {
            // The young claim e^0.5 times as often as the middle-aged.
            assertThat(rates[500] / rates[1750]).isBetween(1.2, 2.3);
        }
    }
}
