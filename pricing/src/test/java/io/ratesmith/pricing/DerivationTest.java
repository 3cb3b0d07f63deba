package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.time.LocalDate;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Look-ups and derived columns travel with a tariff. The premiums are each zone's cost over its exposure. */
class DerivationTest {
    private static final Table POLICIES =
            Csv.of("p.csv", "postcode,kg,paid", "07100,1000,10", "07100,2000,30", "75001,1000,100", "13001,2000,300");
    private static final Table ZONES =
            Csv.of("zones.csv", "code,zone,secret", "75001,city,a", "07100,rural,b", "13001,city,c", "01000,rural,d");
    private static final Study BY_ZONE = study("zone").lookup(Lookup.of(ZONES, Map.of("postcode", "code")));

    private static Study study(String terms) {
        return Study.of(
                Map.of(Role.PURE_PREMIUM, ModelSpec.of("paid ~ " + terms).family("gamma")));
    }

    private static Tariff reloaded(Study study) {
        return Tariff.load(RATESMITH, study.price(RATESMITH, POLICIES).tariff().save());
    }

    @Test
    void aTariffKeepsOnlyTheColumnsThatItNeeds() {
        Tariff tariff = reloaded(BY_ZONE.derive("tonnes", "kg / 1000"));
        assertThat(tariff.save().get("derivation").toString()).contains("01000").doesNotContain("secret", "tonnes");
        assertClose(
                tariff.predict(Csv.of("new.csv", "postcode", "01000", "75001")).values(), new double[] {20, 200}, 1e-8);
        assertClose(tariff.quote(Map.of("postcode", "01000")).premium(), 20, 1e-8);
        assertClose(tariff.quote(Map.of("POSTCODE", 75001)).premium(), 200, 1e-8);
        assertClose(tariff.quote(Map.of("zone", "city")).premium(), 200, 1e-8);
    }

    @Test
    void aKeyThatTheLookUpLacksGetsNoPremium() {
        Tariff tariff = reloaded(BY_ZONE);
        assertThatThrownBy(() -> tariff.quote(Map.of("postcode", "1000")))
                .hasMessageContainingAll("zones.csv", "\"1000\"", "Add those keys");
        assertThatThrownBy(() -> tariff.predict(Csv.of("new.csv", "postcode", "99999")))
                .hasMessageContainingAll("line 2", "99999");
        assertThatThrownBy(() -> tariff.predict(Csv.of("new.csv", "kg", "1")))
                .hasMessageContainingAll("the look-up of zone", "no column \"postcode\"");
        Study lacking = study("zone").lookup(Lookup.of(ZONES.select(0, 1), Map.of("postcode", "code")));
        assertThat(lacking.prepare(POLICIES).diagnostics().get(0).message())
                .contains("p.csv, line 5, column \"postcode\"", "\"13001\"");
        assertThatThrownBy(() -> lacking.strict().prepare(POLICIES)).hasMessageContaining("13001");
    }

    @Test
    void aLookUpIsRefusedWhereItIsUnclear() {
        assertThatThrownBy(() -> study("zone").lookup(Lookup.of(ZONES.select(0, 1, 0), Map.of("postcode", "code"))))
                .hasMessageContainingAll("zones.csv", "\"75001\" stands twice");
        assertThatThrownBy(() -> study("kg")
                        .lookup(Lookup.of(Csv.of("cars.csv", "postcode,KG", "07100,1"), "postcode"))
                        .prepare(POLICIES))
                .hasMessageContaining("\"kg\" already");
    }

    @Test
    void aStaleColumnIsMadeAfreshWithAWarning() {
        Tariff tariff = reloaded(study("heavy").derive("tonnes", "kg / 1000").derive("heavy", "tonnes > 1"));
        Predictions scored = tariff.predict(Csv.of("new.csv", "kg,tonnes", "1000,1.0", "2000,1"));
        assertClose(scored.values(), new double[] {55, 165}, 1e-8);
        assertThat(scored.warnings()).singleElement().asString().contains("line 3", "finds \"2\"");
        assertThatThrownBy(() -> tariff.quote(Map.of("kg", LocalDate.of(2024, 1, 1))))
                .hasMessageContaining("is not a number");
    }

    @Test
    void aDerivedColumnUsesOnlyEarlierOnes() {
        assertThatThrownBy(
                        () -> study("a").derive("a", "b + 1").derive("b", "kg").prepare(POLICIES))
                .hasMessageContainingAll("a uses b, which is derived after it", "Put b first");
        assertThatThrownBy(() -> study("a").derive("a", "a + 1").prepare(POLICIES))
                .hasMessageContaining("uses itself");
        assertThatThrownBy(() -> study("kg").derive("kg", "kg / 2").prepare(POLICIES))
                .hasMessageContaining("another name");
    }

    @Test
    void anExposureIsAColumnBeforeItIsAnExpression() {
        Table table = Csv.of("p.csv", "n,days,days-1", "1,3,10", "3,3,10");
        ModelSpec counts = ModelSpec.of("n ~ 1").family("poisson");
        for (Map.Entry<String, Double> rate :
                Map.of("days-1", 0.2, "days - 1", 1.0, "1", 2.0).entrySet()) {
            MeanModel model = Fixtures.reloaded(Fixtures.fit(counts.exposure(rate.getKey()), table))
                    .as(MeanModel.class);
            assertClose(Math.exp(model.base().value()), rate.getValue(), 1e-8);
            assertClose(model.predict(table).values(), new double[] {2, 2}, 1e-8);
        }
    }
}
