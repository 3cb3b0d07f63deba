package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.io.AnalysisFiles;
import io.ratesmith.io.Json;
import io.ratesmith.io.StudyFile;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandLineTest {
    private static final String BOOK =
            "zone,years,claims,value\nnorth,120,14,2\nnorth,80,7,5\nsouth,200,31,3\nsouth,150,19,9\neast,90,6,4\n";

    @TempDir
    Path folder;

    private Cli fit(String table, String formula, String... more) {
        Stream<Object> call = Stream.of(
                "fit",
                write(folder, "book.csv", table),
                "--formula",
                formula,
                "--family",
                "poisson",
                "--exposure",
                "years",
                "--save",
                folder.resolve("model.json"));
        return Cli.run(Stream.concat(call, Stream.of(more)).toArray());
    }

    private Cli predict(String table, String... more) {
        return Cli.run(Stream.concat(
                        Stream.of("predict", folder.resolve("model.json"), write(folder, "new.csv", table)),
                        Stream.of(more))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            north,80,7,5 | north,80,7,five   | claims ~ value      | line 3, column "value": "five" is not a number
            north,80,7,5 | north,8O,7,5      | claims ~ zone       | line 3, column "years": "8O" is not a number
            north,80,7,5 | north,-80,7,5     | claims ~ zone       | line 3, column "years": -80 is negative
            north,80,7,5 | north,80,-7,5     | claims ~ zone       | line 3, column "claims": -7 is outside the range
            north,80,7,5 | north,80,7,0      | claims ~ log(value) | line 3, column "value": log(value) has no finite value at 0
            north,80,7,5 | north,80,7        | claims ~ zone       | line 3: this row has 3 cells, but the header has 4
            north,80,7,5 | "north,80,7,5     | claims ~ zone       | line 3: a quote is misplaced or never closed
            value        | zone              | claims ~ zone       | columns 1 and 4 are both named "zone"
            zone         | zone              | claims ~ zoen       | no column "zoen". Did you mean "zone"?
            zone         | zone              | claims ~ I(1 < value < 5) | cannot be chained
            zone         | zone              | claims ~ zone - offset(value) | cannot be subtracted
            zone         | zone              | claims ~ group(zone, east=north) | both a group and a level
            zone         | zone              | claims ~ zone +     | the text ends too early
            zone         | zone              | claims ~ value^2    | write I(value^2)
            zone         | zone              | claims ~ bnad(value, 3) | Did you mean "band"?
            zone         | zone              | claims ~ band(value, 5, 3) | the cuts do not rise
            zone         | zone              | claims ~ factor(zone, base=nort) | Did you mean "north"?
            zone         | zone              | claims ~ factor(zone, bas=north) | unknown argument "bas"
            """)
    void badInputIsRefusedAndTheEarlierModelStays(String right, String wrong, String formula, String message)
            throws IOException {
        fit(BOOK, "claims ~ zone");
        String before = Files.readString(folder.resolve("model.json"));
        fit(BOOK.replace(right, wrong), formula).assertRefused(message);
        assertThat(folder.resolve("model.json")).hasContent(before);
    }

    @Test
    void wrongCallsAreRefused() {
        Cli.run().assertRefused("a command is missing", "demo");
        Cli.run("fit", "nowhere.csv", "--formula", "y ~ x").assertRefused("nowhere.csv: there is no such file");
        fit(BOOK, "claims ~ zone", "--lnk", "log").assertRefused("--link");
        fit(BOOK, "claims ~ zone", "--weights", "value").assertRefused("just one");
        fit(BOOK, "claims ~ zone", "--where", "zone = 'north'").assertRefused("==");
        fit(BOOK, "claims ~ zone", "--threads", "0").assertRefused("1 or more");
        Cli.run(
                        "fit",
                        Fixtures.BOOK_FILE,
                        "--formula",
                        "any ~ zone",
                        "--family",
                        "binomial",
                        "--link",
                        "logit",
                        "--exposure",
                        "years")
                .assertRefused("cloglog");
    }

    @Test
    void likelySlipsAreWarnedOf() {
        assertThat(fit(BOOK, "claims ~ zone", "--where", "zone != 'East'").err())
                .contains("No row has", "Did you mean \"east\"");
        assertThat(fit(BOOK, "claims ~ zone + offset(log(years))").err()).contains("a second time");
    }

    @Test
    void scoringKeepsEveryRowAsTyped() {
        fit(BOOK, "claims ~ zone + value");
        Cli scored = predict("id,zone,years,value\n007, north ,1.50,2\n008,south,1,\n\"a,b\",east,0,1\n");
        assertThat(scored.out().lines())
                .satisfiesExactly(
                        header -> assertThat(header).isEqualTo("id,zone,years,value,prediction"),
                        first -> assertThat(first).startsWith("007, north ,1.50,2,0.1"),
                        second -> assertThat(second).isEqualTo("008,south,1,,"),
                        third -> assertThat(third).isEqualTo("\"a,b\",east,0,1,0.0"));
        assertThat(scored.err()).contains("line 3, column \"value\"", "left empty");
        predict("zone,years,value\nsouth,1,\n", "--strict").assertRefused("line 2");
    }

    // South has the most exposure, and 50 claims in 350 years.
    @Test
    void anUnseenLevelIsRefusedOrTakesTheBase() {
        fit(BOOK, "claims ~ zone");
        predict("zone,years\nwest,7\n").assertRefused("line 2", "west", "--unseen base");
        Cli scored = predict("zone,years\nwest,7\n", "--unseen", "base", "--json");
        assertThat(scored.json(folder).get("prediction").asNumbers()[0]).isCloseTo(1, within(1e-12));
        assertThat(scored.err()).contains("base level \"south\"");
        predict("zone\nsouth\n").assertRefused("--per-unit");
    }

    // North and east together have 27 claims in 290 years.
    @Test
    void groupsMergeLevels() {
        fit(BOOK, "claims ~ group(zone, warm='south', other='cold')");
        double[] rates = predict("zone\neast\nwest\nsouth\n", "--per-unit", "--json")
                .json(folder)
                .get("prediction")
                .asNumbers();
        Fixtures.assertClose(rates, new double[] {27.0 / 290, 27.0 / 290, 50.0 / 350}, 1e-12);
    }

    @Test
    void aCombinationWithoutDataIsScoredAloud() {
        assertThat(fit(BOOK, "claims ~ zone * band(value, 5)").err()).contains("aliased");
        assertThat(predict("zone,years,value\nnorth,1,9\neast,1,9\n").err())
                .contains("new.csv, line 3: the fit had no data");
    }

    @Test
    void aBrokenModelFileIsRefused() throws IOException {
        fit(BOOK, "claims ~ zone");
        String whole = Files.readString(folder.resolve("model.json"));
        Map.of(
                        whole.substring(0, whole.length() / 2),
                        "cut short",
                        whole.replace("\"format_version\": 2", "\"format_version\": 3"),
                        "newer Ratesmith",
                        whole.replace("\"poisson\"", "\"pareto\""),
                        "needs the family \"pareto\"",
                        whole.replace("\"coefficients\": [", "\"coefficients\": [1, "),
                        "4 numbers, not 3",
                        "[]",
                        "not a ratesmith-model file")
                .forEach((content, message) -> {
                    write(folder, "model.json", content);
                    predict(BOOK).assertRefused("model.json", message);
                });
    }

    @Test
    void anOutputNeverReplacesAnInput() {
        fit(BOOK, "claims ~ zone");
        predict(BOOK, "--out", folder.resolve("new.csv").toString()).assertRefused("overwrite an input");
        assertThat(folder.resolve("new.csv")).hasContent(BOOK);
    }

    @Test
    void aFitWithoutAnOptimumSavesNothing() {
        Cli run = fit(BOOK + "isle,50,0,1\nisle,9,0,20\n", "claims ~ zone + value", "--link", "identity");
        assertThat(run.status()).as(run.err()).isEqualTo(3);
        assertThat(run.err()).contains("identity link", "valid range");
        assertThat(folder.resolve("model.json")).doesNotExist();
    }

    // The hash is that of sha256sum.
    @Test
    void aModelRecordsItsInput() {
        fit("years,claims\n1,2\n", "claims ~ 1");
        Node provenance = Json.read(folder.resolve("model.json")).get("provenance");
        assertThat(provenance.get("input_sha256").asText())
                .isEqualTo("14ce6aae9589bf1e30c261e382ad70fab937a1f81957216a2f5411f59881b166");
        assertThat(provenance.get("rows").asInt()).isEqualTo(1);
        assertThat(provenance.get("product_version").asText()).isEqualTo(Ratesmith.version());
    }

    @Test
    void pluginsListsEveryPart() {
        assertThat(Cli.succeed("plugins").out()).contains("tweedie", "cloglog", "band", "ridge", "irls", "glm");
    }

    @Test
    void javaAndTheCommandLineWriteTheSameFiles(@TempDir Path scratch) throws IOException {
        Path study = Fixtures.ROOT.resolve("it-tests/src/test/resources/format-1/frequency-severity.yaml");
        Cli.succeed("price", study, "--out", scratch.resolve("command"));
        AnalysisFiles.write(StudyFile.read(study).price(Fixtures.RATESMITH), scratch.resolve("java"));
        for (String name : List.of("classes.csv", "premiums.csv", "rates.csv", "tariff.json")) {
            assertThat(scratch.resolve("java").resolve(name))
                    .hasSameBinaryContentAs(scratch.resolve("command").resolve(name));
        }
        assertThat(Files.readAllLines(scratch.resolve("java/classes.csv")).get(0))
                .contains("probability");
    }

    @Test
    void jsonGivesEachWarningItsCodeAndSpellsSettingsAsFlags(@TempDir Path scratch) {
        Path data = Fixtures.write(scratch, "gap.csv", "claims,age\n1,20\n0,\n2,40\n1,50\n");
        Node printed = Cli.succeed("fit", data, "--formula", "claims ~ age", "--family", "poisson", "--json")
                .json(scratch);
        Node warning = printed.get("diagnostics").asList().get(0);
        assertThat(warning.get("code").asText()).isEqualTo("missing-value");
        assertThat(warning.get("column").asText()).isEqualTo("age");
        assertThat(warning.get("rows").asNumbers()).containsExactly(3);
        Cli.run("fit", data, "--formula", "claims ~ age", "--family", "poisson", "--strict")
                .assertRefused("--where", "--strict");
    }

    @Test
    void credibilityTakesTheFlagsThatItsMessagesAdvise() {
        Path panel = write(folder, "panel.csv", "state;ratio\na;1,200\na;1,400\nb;2,200\nb;2,400\n");
        Object[] call = {"credibility", "buhlmann", panel, "--group", "state", "--ratio", "ratio", "--json"};
        Cli.run(call).assertRefused("--decimal comma");
        Cli settled = Cli.run(
                Stream.concat(Stream.of(call), Stream.of("--decimal", "comma")).toArray());
        assertThat(settled.json(folder).get("collective").asNumber()).isCloseTo(1.8, within(1e-12));
        Cli.run("credibility", "standard", "--decimal", "comma").assertRefused("takes no --decimal");

        fit(BOOK, "claims ~ zone");
        Path model = folder.resolve("model.json");
        Path west = write(folder, "west.csv", "zone,years\nwest,7\n");
        Cli.run("credibility", "classes", model, west).assertRefused("--unseen base");
        Cli judged = Cli.run("credibility", "classes", model, west, "--unseen", "base", "--json");
        assertThat(judged.json(folder)
                        .get("classes")
                        .asList()
                        .get(0)
                        .get("rate")
                        .asNumber())
                .isCloseTo(50.0 / 350, within(1e-9));
        assertThat(judged.err()).contains("base level \"south\"");
    }

    @Test
    void aRemedyNamesTheCommandThatItIsFor() {
        fit(BOOK, "claims ~ zone");
        Path model = folder.resolve("model.json");
        Path policies = write(folder, "new.csv", "zone,premium\nsouth,1\n");
        Cli.run("validate", model, policies).assertRefused("predict takes --per-unit");
        Cli.run("impact", model, policies, "--current", "premium")
                .assertRefused("Give the tariff.json that price wrote");
    }
}
