package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.io.Tables;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The threshold, partial credibility and credibility matrices from the command line. The figures are R's (see brokers.R). */
class ModelCredibilityTest {
    private static final Path CASCO = Fixtures.REFERENCE.resolve("casco_classes.csv");
    private static final Path BROKERS = Fixtures.REFERENCE.resolve("brokers.csv");

    @TempDir
    Path folder;

    private Path counts(Path data, String formula, String exposure) {
        Path model = folder.resolve("model.json");
        Cli.succeed("fit", data, "--formula", formula, "--family", "poisson", "--exposure", exposure, "--save", model);
        return model;
    }

    @Test
    void classesShowTheThresholdAndTheWeightedRates() {
        Path model = counts(CASCO, "claims ~ engine + sex", "policies");
        assertThat(Cli.succeed("credibility", "classes", model, CASCO, "--tolerance", "0.02")
                        .out())
                .containsOnlyOnce("variance threshold")
                .contains("0.000147844", "extra exposure", "13,384");
        assertThat(Cli.succeed("credibility", "classes", model, CASCO, "--tolerance=0.02", "--complement=collective")
                        .out())
                .contains("weighted rate", "0.4813", "1.014492");
        Cli.run("credibility", "classes", model, CASCO, "--complement=-1").assertRefused("--complement is -1");
        Cli.run("credibility", "classes", model, CASCO, "--complement", "city").assertRefused("line 2", "city");
    }

    @Test
    void coefficientsShowEachGroupsMatrix() {
        Path model = counts(BROKERS, "claims ~ use + power", "years");
        Node expected = Fixtures.named(Fixtures.json("brokers.json"), "poisson");
        Node first = Cli.succeed("credibility", "coefficients", model, BROKERS, "--group", "broker", "--json")
                .json(folder)
                .get("groups")
                .asList()
                .get(0);
        assertClose(
                first.get("coefficients").asList().get(0).get("credibility").asNumbers()[0],
                expected.get("first_matrix").asNumbers()[0],
                1e-4);
        assertThat(Cli.succeed("credibility", "coefficients", model, BROKERS, "--group=broker", "--vary=use,power")
                        .out())
                .contains("between std deviation", "group b14", "Z3");
        Cli.run("credibility", "coefficients", model, BROKERS).assertRefused("needs --group");
        Cli.run("credibility", "coefficients", model, BROKERS, "--group=broker,use")
                .assertRefused("one group column");
        Cli.run("credibility", "coefficients", model, BROKERS, "--group=broker", "--vary=powr")
                .assertRefused("--vary names", "power");
    }

    // Without the spread excess in its rate, every weighted rate would be too low.
    @Test
    void aTariffsClassesAreWeightedAtItsPurePremium() {
        Fixtures.write(folder, "policies.csv", "id,zone,years\n1,a,10\n2,a,10\n3,b,10\n4,b,5\n");
        Fixtures.write(folder, "claims.csv", "id,paid\n1,100\n1,5000\n2,300\n3,200\n3,150\n4,400\n");
        Path study = Fixtures.write(folder, "study.yaml", """
                data: policies.csv
                claims: {data: claims.csv, key: id, amount: paid, cap: 500, spread_excess: true}
                models:
                  frequency: {formula: "claim_count ~ zone", family: poisson, exposure: years}
                  severity: {formula: "claim_amount ~ zone", family: gamma, exposure: claim_count}
                """);
        Path tariff = folder.resolve("out/tariff.json");
        Path policies = folder.resolve("policies.csv");
        Cli.succeed("price", study, "--out", folder.resolve("out"));
        Node result = Cli.succeed("credibility", "classes", tariff, policies, "--complement=collective", "--json")
                .json(folder);
        Table written = Tables.read(folder.resolve("out/classes.csv"));
        List<Node> classes = result.get("classes").asList();
        assertThat(classes).hasSize(2);
        for (Node line : classes) {
            int row = line.get("levels").get("zone").asText().equals("a") ? 0 : 1;
            assertClose(line.get("complement").asNumber(), 6150.0 / 35, 1e-7);
            assertClose(
                    line.get("rate").asNumber(), written.column("pure_premium").number(row), 1e-9);
            for (String key : List.of("variance_threshold", "extra_exposure", "credibility")) {
                assertClose(line.get(key).asNumber(), written.column(key).number(row), 1e-9);
            }
        }
        Cli.run("credibility", "coefficients", tariff, policies, "--group=id").assertRefused("this is a tariff");
    }
}
