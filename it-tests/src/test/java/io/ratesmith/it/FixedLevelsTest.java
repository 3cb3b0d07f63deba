package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static io.ratesmith.testsupport.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.formula.Formula;
import io.ratesmith.formula.TermSpec;
import io.ratesmith.io.StudyFile;
import io.ratesmith.io.Tables;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code fixed()} on some levels and on bands. The expected means are those of R's glm with an offset. */
class FixedLevelsTest {
    private static final String POLICIES = """
            zone,age,years,claims
            town,20,10,4
            town,40,30,5
            town,70,10,3
            city,22,8,5
            city,45,12,4
            city,65,5,2
            rural,19,4,1
            rural,50,9,2
            rural,80,6,0
            """;

    @TempDir
    Path folder;

    private Table policies() {
        return Tables.read(write(folder, "policies.csv", POLICIES));
    }

    private MeanModel fitted(String terms) {
        return fit(ModelSpec.of("claims ~ " + terms).family("poisson").exposure("years"), policies());
    }

    // Town, city, rural and coast have 4, 3, 2 and 1 years. Every claim costs 100 on average.
    private Analysis price(String terms, int[] claims, String more) {
        StringBuilder rows = new StringBuilder("zone,years,claims,cost\n");
        String[] zones = {"town", "city", "rural", "coast"};
        for (int zone = 0; zone < zones.length; zone++) {
            for (int size : new int[] {50, 150}) {
                rows.append(zones[zone] + "," + (4 - zone) + "," + claims[zone] + "," + claims[zone] * size + "\n");
            }
        }
        write(folder, "zones.csv", rows.toString());
        String study = "data: zones.csv\nmodels:\n"
                + "  frequency: {formula: 'claims ~ " + terms + "', family: poisson, exposure: years}\n"
                + "  severity: {formula: cost ~ 1, family: gamma, exposure: claims}\n";
        return StudyFile.read(write(folder, "study.yaml", study + more)).price(RATESMITH);
    }

    private static void assertPremiums(Analysis analysis, double town, double city, double rural, double coast) {
        assertClose(
                analysis.premiums().values(), new double[] {town, town, city, city, rural, rural, coast, coast}, 1e-6);
        Tariff loaded = Tariff.load(RATESMITH, analysis.tariff().save());
        assertClose(loaded.quote(Map.of("zone", "rural")).premium(), rural, 1e-6);
    }

    // The means of a row in each zone and each band.
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            age + fixed(zone, rural=0.6)                                      | 3.23531106  | 4.963605035 | 0.5433728169
            age + fixed(zone, town=0.6)                                       | 3.283129276 | 4.710022106 | 0.6336493525
            age + fixed(zone, town=0.6, city=1)                               | 3.283129276 | 4.710022106 | 0.6336493525
            age + fixed(zone, town=1, rural=0.6)                              | 3.23531106  | 4.963605035 | 0.5433728169
            age + fixed(factor(zone, base="city"), town=0.6)                  | 3.283129276 | 4.710022106 | 0.6336493525
            age + fixed(group(zone, far=c("rural")), far=0.6)                 | 3.23531106  | 4.963605035 | 0.5433728169
            age + fixed(zone, rural=0.6, town=1.5)                            | 4.593156558 | 2.670729312 | 0.512567682
            zone + fixed(band(age, 25, 60), `under 25`=1.8)                   | 3.661402099 | 4.138333603 | 0.868072857
            zone + fixed(band(age, 25, 60, missing=TRUE), `under 25`=1.8)     | 3.661402099 | 4.138333603 | 0.868072857
            zone + fixed(band(age, 25, 60), `under 25`=1.8, `25 to under 60`=0.9, `60 and over`=1.2) | 3.789473684 | 3.807692308 | 0.96
            """)
    void theOtherLevelsAreThoseOfR(String terms, double first, double fifth, double last) {
        MeanModel model = fitted(terms);
        double[] means = model.predict(policies()).values();
        assertClose(new double[] {means[0], means[4], means[8]}, new double[] {first, fifth, last}, 1e-7);
        assertThat(RATESMITH
                        .load(model.save())
                        .as(MeanModel.class)
                        .predict(policies())
                        .values())
                .containsExactly(means);
    }

    @Test
    void onlyAnEstimatedLevelHasAnError() {
        var lines =
                fitted("fixed(zone, rural=0.6) + age").effects(Map.of()).get(0).lines();
        assertClose(
                lines.stream().mapToDouble(line -> line.estimate().value()).toArray(),
                new double[] {0.56336626252, Math.log(0.6), 0},
                1e-7);
        assertClose(
                lines.stream().mapToDouble(line -> line.estimate().stdError()).toArray(),
                new double[] {0.3974434417, 0, 0},
                1e-5);
    }

    @Test
    void javaStatesFixedBands() {
        TermSpec term = TermSpec.fixed(TermSpec.band("age", 25, 60), Map.of("under 25", 1.8));
        assertThat(Formula.of("claims", term)).hasToString("claims ~ fixed(band(age, 25, 60), `under 25`=1.8)");
    }

    @Test
    void aThinLevelTakesTheBaseAndAFixedOneIsNeverThin() {
        Analysis analysis = price("fixed(zone, rural=0.5)", new int[] {5, 6, 0, 0}, "");
        assertPremiums(analysis, 100, 200, 50, 100);
        assertThat(analysis.warnings())
                .filteredOn(warning -> warning.contains("no claims"))
                .isNotEmpty()
                .allMatch(
                        warning -> warning.contains("coast") && warning.contains("town") && !warning.contains("rural"));
    }

    @Test
    void theClaimsOfAFixedLevelSpeakForTheBase() {
        Analysis analysis = price("fixed(zone, rural=0.5)", new int[] {0, 6, 5, 3}, "");
        assertPremiums(analysis, 100, 200, 50, 300);
        assertThat(analysis.warnings()).noneMatch(warning -> warning.contains("no claims"));
    }

    @Test
    void aBaseWithoutAnyClaimsFollowsTheLargestLevelWithSome() {
        Analysis analysis = price("fixed(zone, rural=0.5)", new int[] {0, 6, 0, 3}, "");
        assertPremiums(analysis, 200, 200, 100, 300);
        assertThat(analysis.warnings()).anyMatch(warning -> warning.contains("no claims") && warning.contains("city"));
    }

    @Test
    void rebasingChangesNoPremiumAndAnOverrideKeepsTheTotal() {
        int[] claims = {4, 6, 1, 3};
        assertPremiums(price("fixed(zone, rural=0.5)", claims, "rebase: {zone: rural}"), 100, 200, 50, 300);
        double kept = 1400 / 1500.0;
        assertPremiums(
                price(
                        "fixed(zone, rural=0.5)",
                        claims,
                        "overrides: [{term: zone, level: rural, relativity: 1, why: Review}]"),
                100 * kept,
                200 * kept,
                100 * kept,
                300 * kept);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fixed(zone, rurall=0.6)                                   | rural
            fixed(zone)                                               | no relativity is given
            fixed(zone, rural=0.6, base="city")                       | Give the base level the relativity 1
            fixed(zone, rural=0.6) - 1                                | needs the intercept
            fixed(zone, rural=0.6):age                                | cannot be part of an interaction
            fixed(factor(zone, base="city"), city=2)                  | is the base level
            fixed(age, `20`=2, `20.0`=3)                              | given twice
            fixed(band(age, 25), young=2)                             | under 25
            fixed(band(age, 25, shape=decreasing), `under 25`=2)      | Take out shape=
            """)
    void aMistakeIsRefused(String terms, String message) {
        assertThatThrownBy(() -> fitted(terms)).hasMessageContaining(message);
    }
}
