package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.StudyFile;
import io.ratesmith.io.Tables;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Quote;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Studies small enough to price by hand. */
class PricingTest {
    private static final String POLICIES =
            "id,zone,years,premium\n1,north,2,9\n2,north,2.0,9\n3,south,1,9\n1e+05,south,1,9\n5,=1+1,0.5,9\n";
    private static final String CLAIMS = "id,paid\n1,100\n1,300\n3,5000\n100000,600\n77,40\n5,200\n";
    private static final String STUDY = """
            data: policies.csv
            claims: {data: claims.csv, key: id, amount: paid, cap: 1000}
            models:
              frequency: {formula: claim_count ~ zone, family: poisson, exposure: years}
              severity: {formula: claim_amount ~ zone, family: gamma, exposure: claim_count}
            premium: {principle: expected-value, loading: 0.1}
            """;

    @TempDir
    Path folder;

    @BeforeEach
    void writeData() {
        write(folder, "policies.csv", POLICIES);
        write(folder, "claims.csv", CLAIMS);
    }

    private Analysis price(String study) {
        return StudyFile.read(write(folder, "study.yaml", study)).price(Fixtures.RATESMITH);
    }

    private Cli run(String study) {
        return Cli.run("price", write(folder, "study.yaml", study), "--out", folder.resolve("out"));
    }

    // With one factor, each zone pays its own capped loss per year: 400/4, 1600/2 and 200/0.5.
    @Test
    void pricesEachZoneAtItsBurningCost() {
        Analysis analysis = price(STUDY);
        assertClose(analysis.premiums().column("pure_premium"), new double[] {100, 100, 800, 800, 400}, 1e-9);
        assertClose(analysis.premiums().column("premium"), new double[] {110, 110, 880, 880, 440}, 1e-9);
        assertClose(analysis.tariff().baseRate(), 100, 1e-9);
        assertClose(analysis.totals().modelled(), 2200, 1e-9);
        assertThat(analysis.totals().actual()).isEqualTo(2200);
        assertThat(analysis.warnings())
                .anySatisfy(warning -> assertThat(warning).contains("line 6", "no policy matches 1 claim, worth 40"))
                .anySatisfy(warning -> assertThat(warning).contains("cuts 4,000 from 1 claim"));
    }

    @Test
    void spreadingTheExcessRestoresTheWholeCost() {
        Analysis analysis = price(STUDY.replace("cap: 1000", "cap: 1000, spread_excess: true"));
        assertClose(analysis.totals().premium(), 1.1 * 6200, 1e-9);
        assertClose(analysis.totals().modelled(), 2200, 1e-9);
    }

    @Test
    void writesFilesThatReproduceThePremiums() throws IOException {
        assertThat(run(STUDY).out()).contains("base rate", "south", "8.0000", "modelled");
        Path out = folder.resolve("out");
        assertThat(Files.readAllLines(out.resolve("premiums.csv")))
                .satisfies(lines -> assertThat(lines.get(0))
                        .isEqualTo("id,zone,years,premium_input,claim_count,claim_amount,pure_premium,premium"))
                .satisfies(lines -> assertThat(lines.get(2)).startsWith("2,north,2.0,9,0,0,"))
                .satisfies(lines -> assertThat(lines.get(5)).startsWith("5,'=1+1,"));
        Table rates = Condition.parse("model == 'pure_premium'")
                .filter(Tables.read(out.resolve("rates.csv")), Notices.of(true));
        assertThat(IntStream.range(0, 4).mapToObj(rates.column("level")::text))
                .containsExactly("", "=1+1", "north", "south");
        assertClose(rates.column("relativity").numbers(), new double[] {100, 4, 1, 8}, 1e-9);
        Tariff tariff = ModelFiles.loadTariff(Fixtures.RATESMITH, out.resolve("tariff.json"));
        assertThat(tariff.predict(Tables.read(folder.resolve("policies.csv"))).column("premium"))
                .containsExactly(Tables.read(out.resolve("premiums.csv"))
                        .column("premium")
                        .numbers());
    }

    @Test
    void aLevelWithoutClaimsIsPricedAloud() {
        write(folder, "policies.csv", POLICIES + "6,isle,1,9\n");
        Analysis analysis = price(STUDY.replace("claim_count ~ zone", "claim_count ~ 1"));
        assertThat(analysis.warnings())
                .anySatisfy(warning -> assertThat(warning).contains("severity", "\"isle\"", "base level's relativity"));
        assertThat(analysis.premiums().values()[5])
                .isEqualTo(analysis.premiums().values()[0]);
    }

    @Test
    void incidenceTimesSeverityAndASingleModelAgreeOnOneFactor() {
        Table book = Fixtures.BOOK;
        Analysis two = Study.of(Map.of(
                        Role.INCIDENCE, ModelSpec.of("any ~ zone").family("binomial"),
                        Role.SEVERITY, ModelSpec.of("loss ~ zone").family("gamma")))
                .price(Fixtures.RATESMITH, book);
        Analysis one = Study.of(
                        Map.of(Role.PURE_PREMIUM, ModelSpec.of("loss ~ zone").family("tweedie(power=1.5)")))
                .price(Fixtures.RATESMITH, book);
        assertClose(two.premiums().values(), one.premiums().values(), 1e-9);
        assertClose(
                Vectors.sum(two.premiums().column("claim_probability")),
                Vectors.sum(book.column("any").numbers()),
                1e-9);
        assertClose(two.totals().modelled(), Vectors.sum(book.column("loss").numbers()), 1e-9);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            premium: {    | premum: {          | line 6, column 9: unknown key "premum". Did you mean "premium"?
            family: gamma | famly: gamma       | line 5, column 13): a glm model takes no option "famly"
            severity:     | pure_premium:      | do not make a tariff
            cap: 1000     | cap: lots          | line 2, column 56: found "lots". Write a number here
            amount: paid  | amount: cost       | claims.csv: there is no column "cost"
            key: id       | key: zone          | claims.csv: there is no column "zone"
            claim_count ~ | claim_count ~ ~    | line 4, column 24: formula: character 15
            claim_amount  | log(claim_amount)  | neither claims nor money
            exposure: claim_count | weights: claim_count | is a total, but weights say
            claim_amount ~ zone | claim_amount ~ claim_count | not known when a policy is priced
            models:       | models: [          | this is not YAML
            policies.csv  | nowhere.csv        | there is no such file
            expected-value| generous           | no premium principle "generous"
            """)
    void aBrokenStudyLeavesEarlierOutputsAlone(String right, String wrong, String message) throws IOException {
        run(STUDY);
        String before = Files.readString(folder.resolve("out/tariff.json"));
        run(STUDY.replace(right, wrong)).assertRefused(message);
        assertThat(folder.resolve("out/tariff.json")).hasContent(before);
        assertThat(folder.resolve("out").toFile().list()).noneMatch(name -> name.endsWith(".tmp"));
    }

    @Test
    void aSeverityOfFewerClaimsIsCalledBiased() {
        assertThat(price(STUDY.replace("family: gamma", "family: gamma, where: claim_amount != 600"))
                        .warnings())
                .anyMatch(warning -> warning.contains("leaves out 1 policy"))
                .anyMatch(warning -> warning.contains("118% of the actual"));
    }

    @Test
    void aBaseLevelWithoutClaimsIsTheOneNamed() {
        write(folder, "policies.csv", POLICIES + "6,isle,99,9\n");
        assertThat(price(STUDY).warnings())
                .anyMatch(warning -> warning.startsWith("severity: zone: \"isle\" has no claims"));
    }

    @Test
    void aKeyThatFitsTwoPoliciesIsRefused() {
        write(folder, "policies.csv", POLICIES + "3,north,1,9\n");
        run(STUDY).assertRefused("line 4, line 7", "share the key");
    }

    @Test
    void theScreenLeadsWithTheVerdictAndKeepsASmallRateTable() {
        assertThat(run(STUDY + "impact: {current: premium}").out().replaceAll(" +", " "))
                .startsWith("verdict\n overall change +4036.8%, from 58.5 to 2,420;")
                .containsSubsequence("expected loss ratio 90.9%", "reconciliation", "pure premium", "south", "models")
                .doesNotContain("report.html");
    }

    @Test
    void theDemoRecoversItsOwnTruth() {
        Path demo = folder.resolve("demo");
        Cli run = Cli.succeed("demo", "--out", demo, "--json");
        assertThat(run.err()).contains("simulated");
        Node summary = run.json(folder);
        assertThat(summary.get("totals").get("modelled_over_actual").asNumber()).isCloseTo(1, within(0.01));
        assertThat(summary.get("holdout").get("count_error").asNumber()).isCloseTo(0, within(0.05));
        assertThat(Diagnostic.messages(Diagnostic.loadAll(summary)))
                .singleElement()
                .asString()
                .contains("The cap of");
        Node liability = summary.get("perils").asList().get(0).get("models");
        Node theft = summary.get("perils").asList().get(1).get("models");
        assertRecovered(liability.get("frequency"), "zone[capital]", Math.log(1.6));
        assertRecovered(theft.get("frequency"), "zone[capital]", Math.log(2.5));
        assertRecovered(theft.get("frequency"), "I(year - 2025)", Math.log(0.9));
        assertRecovered(theft.get("severity"), "vehicle_age", -0.1);
        assertRecovered(theft.get("severity"), "(Intercept)", Math.log(3000 * 1.04 * 1.04));

        write(demo, "study.yaml", "my own work");
        Cli.run("demo", "--out", demo).assertRefused("study.yaml", "your work");
    }

    private static void assertRecovered(Node model, String name, double truth) {
        Node coefficient = Fixtures.named(model.get("coefficients"), name);
        assertThat(coefficient.get("estimate").asNumber())
                .isCloseTo(truth, within(3 * coefficient.get("std_error").asNumber()));
    }

    @Test
    void theDemoFitsOneScreenAndKeepsWhatItsFirstReleaseGave() throws IOException {
        Path demo = folder.resolve("demo");
        Cli run = Cli.succeed("demo", "--out", demo);
        assertThat((run.out() + run.err()).lines()).hasSizeLessThanOrEqualTo(40);
        assertThat(run.out())
                .containsSubsequence("overall change", "expected loss ratio", "held out", "reconciliation", "theft");
        assertThat(Files.readString(demo.resolve("policies.csv"))).startsWith("""
                policy_id,year,exposure,driver_age,vehicle_age,power_kw,fuel,zone,car_model,tenure,current_premium,price_change,lapsed
                P000001,2023,1.00,40,4,97,diesel,city,M236,4,304.69,0.043,0
                """);
        assertThat(Tables.read(demo.resolve("claims.csv")).columnNames()).startsWith("policy_id", "year", "paid");
        assertThat(Tables.read(demo.resolve("premiums.csv")).columnNames())
                .containsAll(Tables.read(demo.resolve("policies.csv")).columnNames())
                .contains("claim_count", "claim_amount", "pure_premium", "premium");
        Quote quote = ModelFiles.loadTariff(Fixtures.RATESMITH, demo.resolve("tariff.json"))
                .quote(Map.of(
                        "driver_age",
                        23,
                        "vehicle_age",
                        4,
                        "power_kw",
                        110,
                        "fuel",
                        "diesel",
                        "zone",
                        "city",
                        "car_model",
                        "M105"));
        assertThat(quote.perils()).hasSize(2);
        assertThat(quote.warnings()).isEmpty();
    }
}
