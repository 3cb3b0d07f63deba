package io.ratesmith.pricing;

import static io.ratesmith.pricing.Islands.premium;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.model.Effect;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Levels, bands and cells on which a fit has no claims. Expected values are closed forms. */
class ThinLevelsTest {
    private static final Table POLICIES = Islands.portfolio(1);

    private static void assertIsleIsPricedAsNorth(Analysis analysis) {
        assertClose(premium(analysis.tariff(), "isle", "own"), premium(analysis.tariff(), "north", "own"), 1e-9);
        assertThat(analysis.warnings())
                .anyMatch(warning -> warning.contains("\"isle\"") && warning.contains("base level"));
        assertThat(analysis.warnings()).noneMatch(warning -> warning.contains("aliased"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "zone + s(age)",
                "zone + s(age) - 1",
                "zone + cred(garage)",
                "group(zone, away=c(\"south\", \"west\"), base=\"north\")"
            })
    void itHoldsBesideOtherTerms(String terms) {
        assertIsleIsPricedAsNorth(Islands.study(terms, terms).price(RATESMITH, POLICIES));
    }

    @ParameterizedTest
    @ValueSource(strings = {"tweedie(power=1.5)", "quasi-poisson"})
    void itHoldsForAModelOfThePurePremium(String family) {
        ModelSpec spec = ModelSpec.of("paid ~ zone + garage - 1").family(family).exposure("years");
        assertIsleIsPricedAsNorth(Study.of(Map.of(Role.PURE_PREMIUM, spec)).price(RATESMITH, POLICIES));
    }

    @Test
    void itHoldsForIncidenceAndQuantiles() {
        Analysis analysis = Study.of(Map.of(
                        Role.INCIDENCE,
                                ModelSpec.of("claimed ~ zone + garage - 1").family("binomial"),
                        Role.SEVERITY, ModelSpec.of("paid ~ zone + garage - 1").family("gamma")))
                .quantile(ModelSpec.of("log(paid) ~ zone + garage - 1"), 0.9)
                .premium(Premium.of("quantile").loading(0.5))
                .price(RATESMITH, POLICIES);
        assertIsleIsPricedAsNorth(analysis);
    }

    @ParameterizedTest
    @ValueSource(strings = {"ridge(lambda=0.0001)", "lasso(lambda=0.0001)"})
    void itHoldsForAPenalisedSeverityWithoutAnIntercept(String penalty) {
        ModelSpec severity = ModelSpec.of("paid ~ zone - 1")
                .family("gamma")
                .exposure("claims")
                .with("penalty", penalty);
        assertIsleIsPricedAsNorth(
                Study.of(Map.of(Role.FREQUENCY, ModelSpec.of("claims ~ 1").family("poisson"), Role.SEVERITY, severity))
                        .price(RATESMITH, POLICIES));
    }

    @ParameterizedTest
    @ValueSource(strings = {"ridge", "lasso", "group-lasso", "ridge(lambda=0.00001)"})
    void itHoldsForAPenalisedFrequency(String penalty) {
        ModelSpec frequency =
                ModelSpec.of("claims ~ zone + garage").family("poisson").penalty(penalty);
        assertIsleIsPricedAsNorth(Study.of(Map.of(
                        Role.FREQUENCY,
                        frequency,
                        Role.SEVERITY,
                        ModelSpec.of("paid ~ 1").family("gamma").exposure("claims")))
                .price(RATESMITH, POLICIES));
        assertThat(Fixtures.fit(frequency, POLICIES).predict(POLICIES).warnings())
                .anyMatch(warning -> warning.contains("\"isle\"") && warning.contains("near 0"));
    }

    // The column that a full coding gives up is that of the last cell, which here has no claims.
    @Test
    void aFullCodingKeepsABaseRateAndErrorsThatCanBeRead() {
        Table policies = Islands.portfolio(1, (zone, garage) -> zone.equals("west") && garage.equals("own"));
        Tariff tariff =
                Islands.study("zone:garage", "1").price(RATESMITH, policies).tariff();
        assertClose(tariff.baseRate(), premium(tariff, "south", "own"), 1e-9);
        assertThat(tariff.rates())
                .filteredOn(rate -> rate.level().equals("north : none"))
                .isNotEmpty()
                .allMatch(rate -> rate.effect().stdError() < 1);
    }

    @Test
    void aBaseLevelWithoutClaimsTakesTheLargestLevelThatHasSome() {
        String terms = "factor(zone, base=\"isle\")";
        Tariff tariff = Islands.study(terms, terms).price(RATESMITH, POLICIES).tariff();
        assertClose(premium(tariff, "isle", "own"), premium(tariff, "north", "own"), 1e-9);
        assertClose(tariff.baseRate(), premium(tariff, "north", "own"), 1e-9);
    }

    @Test
    void aNumberThatSinglesOutTheLevelGetsNoSlope() {
        Analysis analysis = Islands.study("ifelse(zone == \"isle\", 1, 0)", "1").price(RATESMITH, POLICIES);
        assertClose(premium(analysis.tariff(), "isle", "own"), premium(analysis.tariff(), "north", "own"), 1e-9);
        assertThat(analysis.warnings()).anyMatch(warning -> warning.contains("single out 40 rows"));
    }

    @ParameterizedTest
    @CsvSource({"10;25;35, 0, 1", "25;26;35, 1, 2", "25;35;90, 3, 2"})
    void anEmptyBandFollowsItsNeighbourAndLeavesTheShapeAlone(String cuts, int empty, int neighbour) {
        Table table = Table.of(
                Column.ofNumbers("age", 20, 20, 30, 30, 40, 40, 40), Column.ofNumbers("paid", 1, 3, 4, 6, 7, 8, 9));
        MeanModel model = Fixtures.fit(
                ModelSpec.of("paid ~ band(age, " + cuts.replace(';', ',') + ", shape=increasing)")
                        .family("gamma"),
                table);
        assertClose(model.predict(table).values(), new double[] {2, 2, 5, 5, 8, 8, 8}, 1e-7);
        List<Effect.Line> lines = model.effects().get(0).lines();
        assertThat(lines.get(empty).estimate().value())
                .isCloseTo(lines.get(neighbour).estimate().value(), Offset.offset(1e-12));
    }

    @ParameterizedTest
    @ValueSource(strings = {"log", "identity", "inverse", "power(p=-2)"})
    void aShapeSpeaksOfTheMeanUnderAnyLink(String link) {
        Table table =
                Table.of(Column.ofNumbers("age", 20, 20, 30, 30, 40, 40), Column.ofNumbers("paid", 3, 5, 1, 3, 7, 9));
        ModelSpec spec = ModelSpec.of("paid ~ band(age, 25, 35, shape=increasing)")
                .family("gamma")
                .link(link);
        assertClose(Fixtures.fit(spec, table).predict(table).values(), new double[] {3, 3, 3, 3, 8, 8}, 1e-7);
    }

    @Test
    void soDoesTheShapeOfACurve() {
        MeanModel model = Fixtures.fit(
                ModelSpec.of("size ~ s(value, shape=increasing)")
                        .family("gamma")
                        .link("inverse"),
                Fixtures.BOOK);
        double[] means = model.predict(Table.of(Column.ofNumbers("value", 0.5, 1, 1.5, 2, 3)))
                .values();
        assertThat(means).isSorted();
        assertThat(means[4]).isGreaterThan(1.05 * means[0]);
    }

    @ParameterizedTest
    @ValueSource(strings = {"s(age)", "cred(garage)", "band(age, 30, 50, shape=increasing)"})
    void aCubicInTheYearWorksBesideOtherTerms(String other) {
        Function<String, MeanModel> fit =
                terms -> Fixtures.fit(ModelSpec.of("claims ~ " + terms).family("poisson"), POLICIES);
        MeanModel raw = fit.apply(other + " + year + I(year^2) + I(year^3)");
        MeanModel centred = fit.apply(other + " + I(year - 2020) + I((year - 2020)^2) + I((year - 2020)^3)");
        assertClose(raw.predict(POLICIES).values(), centred.predict(POLICIES).values(), 1e-5);
    }
}
