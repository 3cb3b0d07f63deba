package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.internal.price.Principle;
import io.ratesmith.pricing.internal.price.TailCheck;
import io.ratesmith.pricing.results.Exceedance;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TailCheckTest {
    private static final Study COMPOUND = Study.of(Map.of(
            Role.FREQUENCY, ModelSpec.of("claims ~ zone").family("poisson").exposure("years"),
            Role.SEVERITY, ModelSpec.of("loss ~ zone").family("gamma").exposure("claims")));
    private static final String CONTRADICTED = "contradict the distribution";

    // Gamma claims of the shape 2 make a Tweedie of the power 4/3.
    private static Study tweedie(String power) {
        return Study.of(Map.of(
                Role.PURE_PREMIUM,
                ModelSpec.of("loss ~ zone")
                        .family("tweedie(power=" + power + ")")
                        .exposure("years")));
    }

    private static double gammaClaim(UniformRandomProvider random) {
        return AhrensDieterMarsagliaTsangGammaSampler.of(random, 2, 500).sample();
    }

    private static double lognormalClaim(UniformRandomProvider random) {
        return 500
                * Math.exp(1.3 * ZigguratSampler.NormalizedGaussian.of(random).sample());
    }

    // Exposures run from a few days to a year, so that many policies have the quantile 0.
    static Table portfolio(long seed, int rows, double frequency, ToDoubleFunction<UniformRandomProvider> claim) {
        UniformRandomProvider random = RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
        int[] zones = new int[rows];
        double[] years = new double[rows];
        double[] claims = new double[rows];
        double[] losses = new double[rows];
        for (int row = 0; row < rows; row++) {
            zones[row] = row % 3;
            years[row] = 0.01 + 0.99 * random.nextDouble();
            claims[row] = PoissonSampler.of(random, frequency * years[row]).sample();
            for (int each = 0; each < claims[row]; each++) {
                losses[row] += claim.applyAsDouble(random);
            }
        }
        return Table.of(
                Column.ofCodes("zone", zones, List.of("a", "b", "c")),
                Column.ofNumbers("years", years),
                Column.ofNumbers("claims", claims),
                Column.ofNumbers("loss", losses));
    }

    private static List<Exceedance> check(Study study, Table rows, double... levels) {
        Tariff tariff = study.price(RATESMITH, PartitionedTable.of(rows), Optional.empty())
                .tariff();
        return TailCheck.run(tariff, PartitionedTable.of(rows), levels, Notices.of(false));
    }

    // From checks.R, which solves for each policy's quantile.
    @Test
    void countsAsRDoes() {
        Node expected = Fixtures.json("checks.json").get("exceedances");
        for (Study study : List.of(COMPOUND, tweedie("1.4"))) {
            for (Exceedance line : check(study, BOOK, 0.5, 0.9)) {
                Node own = expected.get(study == COMPOUND ? "compound" : "tweedie")
                        .asList()
                        .get(line.level() < 0.7 ? 0 : 1);
                assertThat(line.policies()).isEqualTo(BOOK.rowCount());
                assertThat(line.observed()).isEqualTo(own.get("observed").asInt());
                assertClose(line.expected(), own.get("expected").asNumber(), 1e-7);
                assertClose(line.pValue(), own.get("p_value").asNumber(), 1e-5);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(doubles = {0.04, 0.3, 5})
    void aTrueModelRaisesNoAlarm(double frequency) {
        double[] levels = TailCheck.levels(Principle.CVAR, 0.95).toArray();
        assertThat(levels).containsExactly(0.95, 0.995, 0.9995);
        for (long seed = 0; seed < 8; seed++) {
            Table rows = portfolio(seed, 3000, frequency, TailCheckTest::gammaClaim);
            assertThat(check(COMPOUND, rows, levels)).hasSize(3).noneMatch(Exceedance::contradicted);
        }
    }

    // With few claims on short policies Pearson's dispersion can be far out, and the fitted quantiles with it. The true
    // one is μ^(2-p)/(λ(2-p)).
    @ParameterizedTest
    @ValueSource(doubles = {0.04, 0.3, 5})
    void aTrueTweedieRaisesAnAlarmOnlyIfItsDispersionIsFarOut(double frequency) {
        double truth = 1.5 * Math.pow(1000 * frequency, 2.0 / 3) / frequency;
        int alarms = 0;
        for (long seed = 0; seed < 8; seed++) {
            Table rows = portfolio(seed, 3000, frequency, TailCheckTest::gammaClaim);
            if (check(tweedie("1.3333"), rows, 0.95, 0.995).stream().anyMatch(Exceedance::contradicted)) {
                alarms++;
                ModelSpec spec = tweedie("1.3333").model(Role.PURE_PREMIUM);
                assertThat(Fixtures.fit(spec, rows).statistics().dispersion()).isGreaterThan(1.2 * truth);
            }
        }
        assertThat(alarms).isLessThanOrEqualTo(frequency < 0.1 ? 1 : 0);
    }

    @Test
    void aWrongFamilyIsToldWithItsFigures() {
        Table rows = portfolio(1, 20_000, 0.15, TailCheckTest::lognormalClaim);
        Analysis analysis = COMPOUND.premium(Premium.of("var").level(0.95)).price(RATESMITH, rows);
        Exceedance line = check(COMPOUND, rows, 0.95).get(0);
        assertThat(line.contradicted()).as("%s", line).isTrue();
        assertThat(analysis.exceedances()).containsExactly(line);
        assertThat(analysis.warnings())
                .anyMatch(warning -> warning.contains(CONTRADICTED)
                        && warning.contains(String.format(Locale.ROOT, "%,d of 20,000 policies", line.observed())));
        assertThat(COMPOUND.premium(Premium.of("variance").loading(1e-5))
                        .price(RATESMITH, rows)
                        .warnings())
                .noneMatch(warning -> warning.contains(CONTRADICTED));
        assertThat(COMPOUND.principles(SideBySide.DEFAULT.level(0.95))
                        .price(RATESMITH, rows)
                        .warnings())
                .anyMatch(warning -> warning.startsWith("the principles side by side: The losses contradict"));
    }

    @Test
    void partitionsGiveTheSameWarning() {
        Table rows = portfolio(2, 20_000, 0.15, TailCheckTest::lognormalClaim);
        Study study = COMPOUND.premium(Premium.of("cvar").level(0.95));
        PartitionedTable parts = PartitionedTable.of(List.of(
                rows.select(IntStream.range(0, 7000).toArray()),
                rows.select(IntStream.range(7000, 20_000).toArray())));
        String whole = study.price(RATESMITH, rows).warnings().stream()
                .filter(warning -> warning.contains(CONTRADICTED))
                .findFirst()
                .orElseThrow();
        assertThat(study.price(RATESMITH, parts, Optional.empty()).diagnostics())
                .anyMatch(warning -> warning.message().equals(whole));
    }
}
