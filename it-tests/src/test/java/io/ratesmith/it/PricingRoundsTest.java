package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.io.Exports;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.SqlDialect;
import io.ratesmith.io.StudyFile;
import io.ratesmith.io.Tables;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            s(value)            | term: value, from: 2050, to: 3020
            s(value)            | term: value, from: 2010, to: 2090
            s(value)            | term: value, to: 500
            s(value)            | term: value, from: 9000
            s(log(value))       | term: log(value), from: 7.55, to: 8.25
            zone + s(start)     | term: start, from: 19400.5, to: 19500
            """)
    void aRangeOfACurveSurvivesTheRates(String terms, String range) {
        Path first = priced(terms, "overrides: [{" + range + ", relativity: 2, why: Large losses}]");
        assertThat(first.resolve("rates.csv")).content().contains("Large losses");
        assertThat(first.resolve("report.html")).content().contains("Large losses");
        Path second = priced(terms, "overrides: " + first.resolve("rates.xlsx"));
        Path third = priced(terms, "overrides: " + second.resolve("rates.csv"));
        assertThat(third.resolve("rates.csv")).hasSameTextualContentAs(first.resolve("rates.csv"));

        int[] steps = IntStream.range(0, 2000).toArray();
        Table between = Table.of(
                Column.ofNumbers(
                        "value",
                        IntStream.of(steps).mapToDouble(step -> 400 + 5 * step).toArray()),
                Column.ofTexts("zone", Collections.nCopies(steps.length, "2A")),
                Column.ofTexts(
                        "start",
                        IntStream.of(steps)
                                .mapToObj(step -> LocalDate.ofEpochDay(19_358 + step % 340)
                                        .toString())
                                .toList()));
        assertClose(
                tariff(third).predict(between).values(),
                tariff(first).predict(between).values(),
                1e-12);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            value + I(value^2) | value                        | true
            s(value)           | I((value / 1000 - 3)^3)      | true
            s(value)           | value                        | true
            s(value)           | log(value)                   | false
            """)
    void anOverrideOfAJoinedCurveIsExportedIfThatIsAPolynomial(String frequency, String severity, boolean isExact) {
        Path study = Fixtures.write(folder, "joined.yaml", """
                data: policies.csv
                derive: {claims: year - 2022}
                models:
                  frequency: {formula: "claims ~ %s", family: poisson}
                  severity: {formula: "loss ~ %s", family: gamma, exposure: claims}
                rebase: {value: 3000}
                overrides: [{term: value, from: 2050, to: 4000, relativity: 2}, {term: value, from: 6000, relativity: 3}]
                """.formatted(frequency, severity));
        Path out = folder.resolve("joined" + runs++);
        Cli.succeed("price", study, "--out", out);
        Cli export = Cli.run("export", out.resolve("tariff.json"), "--format", "csv");
        if (isExact) {
            // An export is written only once it has given the tariff's own premiums.
            assertThat(export.out()).as(export.err()).contains("(override)");
        } else {
            export.assertRefused("its logarithm", "one form");
        }
    }

    private static Tariff tariff(Path results) {
        return ModelFiles.loadTariff(Fixtures.RATESMITH, results.resolve("tariff.json"));
    }

    @Test
    void aCsvFileMayHaveLostTheZerosOfALevel() throws IOException {
        Path first = priced("zone", "overrides: [{term: zone, level: \"07\", relativity: 2}]");
        String rates = Files.readString(first.resolve("rates.csv"));
        assertThat(rates).contains(",07,");
        Path saved = Fixtures.write(folder, "saved.csv", rates.replace(",07,", ",7,"));
        assertClose(premiums(priced("zone", "overrides: " + saved)), premiums(first), 1e-12);
        price("zone", "overrides: " + Fixtures.write(folder, "spoilt.csv", rates.replace(",2A,", ",2:00 AM,")))
                .assertRefused("no level", "edit rates.xlsx instead");
    }

    @Test
    void limitsThatWouldStartFromAnEarlierResultGetAWarning() {
        Path first = priced("zone", "commercial: {renewal: {current: premium, up: 0.2}}");
        assertThat(tariff(first)
                        .predict(Tables.read(folder.resolve("policies.csv")))
                        .warnings())
                .isEmpty();
        assertThat(tariff(first)
                        .predict(Tables.read(first.resolve("premiums.csv")))
                        .warnings())
                .singleElement()
                .asString()
                .contains("start from \"premium\"", "\"premium_input\"");
    }

    @Test
    void anUndecidedCoverNamesTheEmptyCell() {
        Path study = Fixtures.write(folder, "cover.yaml", """
                data: policies.csv
                perils:
                  windows: {cover: glass & value > 2000, models: {pure_premium: {formula: "loss ~ 1", family: gamma}}}
                """);
        Table policies = Tables.read(Fixtures.write(folder, "open.csv", "glass,value\nyes,3000\n,3000\nno,\n"));
        assertThat(StudyFile.read(study)
                        .price(Fixtures.RATESMITH)
                        .tariff()
                        .predict(policies)
                        .warnings())
                .singleElement()
                .asString()
                .contains("line 3, column \"glass\": the cover of windows cannot be decided")
                .doesNotContain("covered_");
    }

    @ParameterizedTest
    @CsvSource({"2022-07-01, true", "2023-07-01, false", "2026-07-01, false", "2206-07-01, true"})
    void aTrendToADayFarFromTheClaimsGetsAWarning(String day, boolean isDoubtful) {
        Fixtures.write(folder, "one.csv", "id\nA\nB\n");
        Fixtures.write(folder, "claims.csv", "id,on,paid\nA,2023-03-01,100\nB,2023-09-01,300\n");
        Path study = Fixtures.write(folder, "trend.yaml", """
                data: one.csv
                claims: {data: claims.csv, key: id, date: "on", amount: paid, trend: {rate: 0.01, to: "%s"}}
                models: {pure_premium: {formula: "claim_amount ~ 1", family: gamma}}
                """.formatted(day));
        assertThat(String.join(
                                " ",
                                StudyFile.read(study).price(Fixtures.RATESMITH).warnings())
                        .contains("the claims run from 2023-03-01 to 2023-09-01"))
                .isEqualTo(isDoubtful);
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
