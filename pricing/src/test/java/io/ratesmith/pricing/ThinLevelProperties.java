package io.ratesmith.pricing;

import static io.ratesmith.pricing.Islands.burningCost;
import static io.ratesmith.pricing.Islands.premium;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;

import io.ratesmith.table.Table;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Expected values are closed forms: a model with a rate per cell gives each cell its burning cost. */
class ThinLevelProperties {
    private static final List<String> CODINGS = List.of(
            "zone * garage",
            "zone / garage",
            "garage / zone",
            "zone:garage",
            "zone:garage - 1",
            "zone * garage - 1",
            "garage * zone - 1");
    private static final double TOLERANCE = 1e-6;

    @Property(tries = 10, seed = "1")
    void aLevelWithoutClaimsIsPricedAsTheBaseLevelUnderAnyCoding(@ForAll long seed) {
        Table policies = Islands.portfolio(seed);
        for (String coding : CODINGS) {
            Tariff tariff =
                    Islands.study(coding, coding).price(RATESMITH, policies).tariff();
            for (String garage : Islands.GARAGES) {
                for (String zone : Islands.ZONES) {
                    assertClose(
                            premium(tariff, zone, garage),
                            burningCost(policies, zone.equals("isle") ? "north" : zone, garage),
                            TOLERANCE);
                }
            }
        }
    }

    @Property(tries = 12, seed = "2")
    void aCellWithoutClaimsHasNoEffectOfItsOwnUnderAnyCoding(
            @ForAll long seed, @ForAll boolean south, @ForAll @IntRange(max = 1) int at) {
        String zone = south ? "south" : "west";
        String garage = Islands.GARAGES.get(at);
        String otherGarage = Islands.GARAGES.get(1 - at);
        Table policies = Islands.portfolio(seed, (inZone, inGarage) -> inZone.equals(zone) && inGarage.equals(garage));
        double expected = burningCost(policies, zone, otherGarage)
                * burningCost(policies, "north", garage)
                / burningCost(policies, "north", otherGarage);
        for (String coding : CODINGS) {
            Tariff tariff =
                    Islands.study(coding, coding).price(RATESMITH, policies).tariff();
            assertClose(premium(tariff, zone, garage), expected, TOLERANCE);
            assertClose(premium(tariff, zone, otherGarage), burningCost(policies, zone, otherGarage), TOLERANCE);
        }
    }

    @Property(tries = 6, seed = "3")
    void theOtherLevelsKeepThePremiumsThatTheyHaveWithoutIt(@ForAll long seed) {
        Table policies = Islands.portfolio(seed);
        for (String terms : List.of(
                "zone + garage - 1", "garage + zone - 1", "zone * age", "zone / age - 1", "garage + zone:age")) {
            Tariff tariff =
                    Islands.study(terms, terms).price(RATESMITH, policies).tariff();
            Tariff without = Islands.study(terms, terms)
                    .where("zone != \"isle\"")
                    .price(RATESMITH, policies)
                    .tariff();
            for (String zone : Islands.ZONES) {
                assertClose(
                        premium(tariff, zone, "own"),
                        premium(without, zone.equals("isle") ? "north" : zone, "own"),
                        TOLERANCE);
            }
        }
    }
}
