package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.io.Exports;
import io.ratesmith.io.SqlDialect;
import io.ratesmith.io.StudyFile;
import io.ratesmith.io.Tables;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.testsupport.Fixtures;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What one round of pricing writes must give the same premiums in the next, and a setting must do what it seems to. */
class PricingRoundsTest {
    @TempDir
    static Path folder;

    private static int runs;

    @BeforeAll
    static void writePolicies() {
        Random random = new Random(7);
        StringBuilder policies = new StringBuilder("zone,year,value,start,born,glass,premium,loss\n");
        for (int row = 0; row < 400; row++) {
            policies.append(String.join(
                    ",",
                    List.of("07", "2A", "_x0041_").get(row % 3),
                    Integer.toString(2023 + row % 2),
                    Integer.toString(1000 + 100 * random.nextInt(60)),
                    LocalDate.of(2023, 1, 1).plusDays(7 * random.nextInt(50)).toString(),
                    LocalDate.of(1950, 1, 1).plusDays(random.nextInt(18_000)).toString(),
                    row % 5 == 0 ? "no" : "yes",
                    "50",
                    (20 + random.nextInt(200)) + "\n"));
        }
        Fixtures.write(folder, "policies.csv", policies.toString());
    }

    private static Path study(String terms, String more) {
        return Fixtures.write(folder, "study" + runs++ + ".yaml", """
                data: policies.csv
                models: {pure_premium: {formula: "loss ~ %s", family: gamma}}
                %s
                """.formatted(terms, more));
    }

    private static Cli price(String terms, String more) {
        return Cli.run("price", study(terms, more), "--out", folder.resolve("out" + runs), "--json");
    }

    /** The folder of a study's results. */
    private static Path priced(String terms, String more) {
        Path out = folder.resolve("priced" + runs);
        Cli.succeed("price", study(terms, more), "--out", out);
        return out;
    }

    private static double[] premiums(Path results) {
        return Tables.read(results.resolve("premiums.csv"))
                .column("pure_premium")
                .numbers();
    }

    @Test
    void aLevelThatLooksLikeAnEscapeSurvivesTheWorkbook() {
        Path first = priced("zone", "overrides: [{term: zone, level: _x0041_, relativity: 2}]");
        assertClose(premiums(priced("zone", "overrides: " + first.resolve("rates.xlsx"))), premiums(first), 1e-12);
    }

    @Test
    void anOverrideThatAControlRulesOutIsRefused() {
        String terms = "zone * factor(year)";
        String study = "control: {year: 2024}\noverrides: [{term: \"%s\", level: \"%s\", relativity: 2}]";
        price(terms, study.formatted("year", "2024")).assertRefused("would change no premium", "the same year");
        price(terms, study.formatted("zone:year", "2A : 2023"))
                .assertRefused("would change no premium", "Override \"2A : 2024\" instead");
        assertThat(premiums(priced(terms, study.formatted("zone:year", "2A : 2024"))))
                .isNotEqualTo(premiums(priced(terms, "control: {year: 2024}")));
    }

    @Test
    void aTotalUnderTheVariancePrincipleIsItsTarget() {
        price("zone", "premium: {principle: variance, loading: 0.001}\nbalance: 60000")
                .assertRefused("cannot be balanced", "the premium's target");
        Node totals = price("zone", "premium: {principle: variance, target: 60000}")
                .json(folder)
                .get("totals");
        assertClose(totals.get("premium").asNumber(), 60_000, 1e-9);
    }

    @Test
    void sqlOfMegabytesGetsAWarningWhoseRemedyWorks() {
        Tariff tariff =
                StudyFile.read(study("s(age)", """
                        derive: {age: "years_between(born, start)"}
                        premium: {principle: standard-deviation, loading: 0.1}
                        commercial: {renewal: {current: premium, up: 0.2, down: 0.1}, minimum: 10}
                        """)).price(Fixtures.RATESMITH).tariff();
        Notices notices = Notices.of(false);
        Exports.of(tariff).sql(SqlDialect.POSTGRESQL, notices);
        assertThat(notices.warnings()).isEmpty();
        Exports.of(tariff).sql(SqlDialect.STANDARD, notices);
        assertThat(notices.warnings()).singleElement().asString().contains("bytes", "own `dialect`");
    }
}
