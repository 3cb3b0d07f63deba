package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Node;
import io.ratesmith.credibility.LimitedFluctuation;
import io.ratesmith.fitting.ClassPrecision;
import io.ratesmith.fitting.RiskClasses;
import io.ratesmith.io.Demo;
import io.ratesmith.io.Json;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.Tables;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The credibility of classes that hold unlike policies, and the dispersion at which it is judged. */
class MergedClassesTest {
    private static final LimitedFluctuation STANDARD = new LimitedFluctuation(0.05, 0.9);
    private static final Table LEVELS = Fixtures.table("levels.csv");

    @TempDir
    Path folder;

    private static Predictions byZone(List<MeanModel> models, Table table, Column zones) {
        return STANDARD.assess(
                        List.of(ClassPrecision.Product.ofAll(models, table)),
                        table,
                        RiskClasses.of(List.of(zones), table.rowCount()),
                        table.column("years").numbers(),
                        Scoring.DEFAULT)
                .figures();
    }

    // A flat Poisson rate from n claims has the relative variance 1/n. Here the rates are 40/4 and 20/2.
    @Test
    void theVariancesOfPerilsAddWhereAClassHasBoth() {
        Path policies = Fixtures.write(
                folder, "p.csv", "years,glass,hits,cracks\n1,yes,9,9\n1,yes,11,11\n1,no,9,0\n1,no,11,0\n");
        Path study = Fixtures.write(folder, "study.yaml", """
                data: p.csv
                perils:
                  hit: {models: {pure_premium: {formula: "hits ~ 1", family: poisson, exposure: years}}}
                  crack: {cover: glass, models: {pure_premium: {formula: "cracks ~ 1", family: poisson, exposure: years}}}
                """);
        Cli.succeed("price", study, "--out", folder.resolve("out"));
        List<Node> classes = Cli.succeed(
                        "credibility", "classes", folder.resolve("out/tariff.json"), policies, "--json")
                .json(folder)
                .get("classes")
                .asList();
        Fixtures.assertClose(
                classes.stream()
                        .mapToDouble(one -> one.get("variance").asNumber())
                        .toArray(),
                new double[] {(100 / 40.0 + 100 / 20.0) / 400, 1 / 40.0},
                1e-7);
    }

    // mgcv, in levels.R. Ratesmith's REML takes the weights as given in each step, which moves λ a little.
    @Test
    void zonesAgreeWithMgcv() {
        Node expected = Json.read(Fixtures.REFERENCE.resolve("levels-mgcv.json"));
        Table sorted = LEVELS.select(IntStream.range(0, LEVELS.rowCount())
                .boxed()
                .sorted(Comparator.comparing(LEVELS.column("zone")::text))
                .mapToInt(Integer::intValue)
                .toArray());
        MeanModel frequency = fit(counts("zone + log(value) + s(garage, bs=\"re\") + s(model, bs=\"re\")"), sorted);
        MeanModel severity = fit(ModelSpec.of("size ~ zone + log(value)").family("gamma"), sorted);
        Predictions zones = byZone(List.of(frequency, severity), sorted, sorted.column("zone"));
        assertClose(zones.column("variance"), expected.get("zone_variances").asNumbers(), 1e-3);
        assertClose(
                zones.column("probability"), expected.get("zone_probabilities").asNumbers(), 1e-3);
    }

    // A Poisson model with a factor reproduces each level's claims N, so the variance of its log rate is 1/N.
    @Test
    void aClassThatTheModelBalancesHasTheVarianceOfItsClaimCount() {
        MeanModel model = fit(counts("zone + s(value) + cred(garage) + cred(model)"), LEVELS);
        Column zones = LEVELS.column("zone");
        double[] claims = RiskClasses.of(List.of(zones), LEVELS.rowCount())
                .sums(LEVELS.column("claims").numbers());
        assertClose(
                byZone(List.of(model), LEVELS, zones).column("variance"),
                Arrays.stream(claims).map(count -> 1 / count).toArray(),
                1e-5);
    }

    // mgcv 1.8's bam, with cubic splines and bs="re", gives 0.849 and 0.825 for these two classes by the same formula.
    // It was given the liability claims without their inflation, and at their final cost.
    @Test
    void theDemosLargestClasses() {
        Demo.write(folder);
        Path study = Fixtures.write(folder, "liability.yaml", """
                data: policies.csv
                claims:
                  data: claims.csv
                  key: [policy_id, year]
                  amount: paid
                  where: cover == "liability"
                  date: occurred
                  develop: {2025: 1.1}
                  trend: {rate: 0.04, to: "2024-07-01"}
                  cap: 19500
                  spread_excess: true
                models:
                  frequency:
                    formula: claim_count ~ s(driver_age) + s(vehicle_age) + zone + fuel + log(power_kw / 85) + cred(car_model)
                    family: poisson
                    exposure: exposure
                  severity:
                    formula: claim_amount ~ s(vehicle_age) + zone + log(power_kw / 85)
                    family: gamma
                    exposure: claim_count
                """);
        List<Node> classes = Cli.succeed("price", study, "--out", folder.resolve("demo"), "--json")
                .json(folder)
                .get("classes")
                .asList();
        double[] written = Tables.read(folder.resolve("demo/classes.csv"))
                .column("probability")
                .numbers();
        double[] expected = {0.849, 0.825};
        for (int index = 0; index < expected.length; index++) {
            assertThat(classes.get(index).get("probability").asNumber())
                    .isCloseTo(expected[index], within(0.005))
                    .isEqualTo(written[index]);
        }
    }

    // The book's claims are negative binomial (see book.R), so only the Poisson family understates their variance.
    @ParameterizedTest
    @ValueSource(strings = {"poisson", "quasi-poisson", "negative-binomial"})
    void judgingOverdispersedClassesAtOneGetsAWarning(String family) throws IOException {
        Path study = Fixtures.write(folder, "study.yaml", """
        data: %s
        models:
          frequency: {formula: "claims ~ fuel", family: %s, exposure: years}
          severity: {formula: "loss ~ fuel", family: gamma, exposure: claims}
        """.formatted(Fixtures.BOOK_FILE.toAbsolutePath(), family));
        Cli priced = Cli.succeed("price", study, "--out", folder, "--json");
        Cli judged = Cli.succeed("credibility", "classes", folder.resolve("tariff.json"), Fixtures.BOOK_FILE);
        String report = Files.readString(folder.resolve("report.html"));
        for (String text : List.of(priced.err(), priced.out(), judged.err(), report)) {
            assertThat(text.contains("judged at a dispersion of 1")).isEqualTo(family.equals("poisson"));
        }
    }

    // Pearson's dispersion is about 50 here, all from the one claim on a few hours of cover.
    @Test
    void oneClaimOnATinyExposureIsNoOverdispersion() {
        StringBuilder book = new StringBuilder("years,claims\n0.0001,1\n");
        for (int row = 0; row < 1000; row++) {
            book.append("1,").append(row % 5 == 0 ? 1 : 0).append('\n');
        }
        Path data = Fixtures.write(folder, "book.csv", book.toString());
        ModelFiles.save(Fixtures.fit(counts("1"), Tables.read(data)), folder.resolve("model.json"));
        assertThat(Cli.succeed("credibility", "classes", folder.resolve("model.json"), data)
                        .err())
                .doesNotContain("judged at a dispersion of 1");
    }

    private static ModelSpec counts(String terms) {
        return ModelSpec.of("claims ~ " + terms).family("poisson").exposure("years");
    }
}
