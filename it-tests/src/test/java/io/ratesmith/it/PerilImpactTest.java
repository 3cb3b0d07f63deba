package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.testsupport.Fixtures;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A tariff against the premiums in force, peril by peril. Fire costs 100 a policy and theft 20, so with an expense of 30 a
 * policy pays 150, as 125 and 25, or 130 for fire alone.
 */
class PerilImpactTest {
    private static final String STUDY = """
            data: policies.csv
            perils:
              fire:
                models: {pure_premium: {formula: "fire ~ 1", family: gamma}}
              theft:
                cover: has_theft
                models: {pure_premium: {formula: "theft ~ 1", family: gamma}}
            """;

    @TempDir
    static Path folder;

    private static Path policies;
    private static Path tariff;
    private static Node ofStudy;

    @BeforeAll
    static void price() {
        policies = Fixtures.write(folder, "policies.csv", """
                fire,theft,has_theft,old_fire,fee,old_theft
                50,10,yes,100,10,40
                150,30,yes,130,10,10
                80,0,no,90,10,
                120,0,no,140,10,0
                """);
        ofStudy = price("new", """
                commercial: {fixed_expense: 30}
                impact: {current: {fire: old_fire + fee, theft: old_theft}}
                """).get("impact");
        tariff = folder.resolve("new/tariff.json");
    }

    private static Node price(String name, String more) {
        Path study = Fixtures.write(folder, name + ".yaml", STUDY + more);
        return Cli.succeed("price", study, "--out", folder.resolve(name), "--json")
                .json(folder);
    }

    private static Cli impact(Object... flags) {
        return Cli.run(Stream.concat(Stream.of("impact", tariff, policies, "--json"), Stream.of(flags))
                .toArray());
    }

    private static List<Node> perils(Node impact) {
        Node table = impact.get("by").asList().get(0);
        assertThat(table.get("name").asText()).isEqualTo("peril");
        return table.get("levels").asList();
    }

    private static void assertFigures(Node change, double... expected) {
        assertClose(
                Stream.of("policies", "old_premium", "new_premium", "share_paying_more", "old_loss_ratio")
                        .mapToDouble(key -> change.get(key).asNumber())
                        .toArray(),
                expected,
                1e-9);
    }

    @Test
    void eachPerilIsSetAgainstItsOwnPremium() {
        Node ofCommand = impact("--current-of", "theft=old_theft", "--current-of", "fire=old_fire + fee")
                .json(folder);
        for (Node impact : List.of(ofStudy, ofCommand)) {
            assertFigures(impact, 4, 550, 560, 0.25, 440.0 / 550);
            assertFigures(perils(impact).get(0), 4, 500, 510, 0.5, 0.8);
            assertFigures(perils(impact).get(1), 2, 50, 50, 0.5, 0.8);
        }
    }

    @Test
    void anOldTariffOfTheSamePerilsIsComparedByPeril() {
        price("old", "premium: {principle: expected-value, loading: 0.1}\n");
        List<Node> perils =
                perils(impact("--old", folder.resolve("old/tariff.json")).json(folder));
        assertFigures(perils.get(0), 4, 440, 510, 1, 1 / 1.1);
        assertFigures(perils.get(1), 2, 44, 50, 1, 1 / 1.1);
    }

    @Test
    void everyPerilNeedsAPremiumAndANewOneTakesNil() {
        impact("--current-of", "fire=old_fire").assertRefused("none for theft", "0 for one that is new");
        impact("--current-of", "fir=old_fire").assertRefused("no peril \"fir\"", "Did you mean \"fire\"");
        Node theft = perils(impact("--current-of", "fire=old_fire", "--current-of", "theft=0")
                        .json(folder))
                .get(1);
        assertClose(theft.get("new_premium").asNumber(), 50, 1e-9);
        assertThat(theft.find("change")).isEmpty();
    }

    @Test
    void aCoveredPolicyWithoutItsPremiumIsLeftOut() {
        Node impact = impact("--current-of", "fire=old_theft", "--current-of", "theft=fee")
                .json(folder);
        assertThat(impact.get("policies").asInt()).isEqualTo(3);
        assertThat(impact.get("warnings").asTexts()).singleElement().asString().contains("line 4", "left out");
    }

    @Test
    void theCurrentPremiumMayBeAnExpression() {
        assertClose(
                impact("--current", "old_fire + fee")
                        .json(folder)
                        .get("old_premium")
                        .asNumber(),
                500,
                1e-12);
    }

    @Test
    void aCapThatLooksLikeAPercentageGetsAWarning() {
        assertThat(impact("--current", "old_fire", "--cap", 20)
                        .json(folder)
                        .get("warnings")
                        .asTexts())
                .containsExactly("The cap allows increases of 2,000%. For 20% write 0.2.");
        assertThat(impact("--current", "old_fire", "--cap", 0.2)
                        .json(folder)
                        .get("warnings")
                        .asTexts())
                .isEmpty();
    }
}
