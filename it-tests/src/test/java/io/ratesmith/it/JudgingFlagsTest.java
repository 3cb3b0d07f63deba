package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.BOOK_FILE;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The flags of the commands that explore, choose and judge. */
class JudgingFlagsTest {
    private static final String BY = "pmin(age, 30),zone %in% c(\"a,b\", \"west\")";

    @TempDir
    Path folder;

    private Path model() {
        Path file = folder.resolve("model.json");
        Cli.succeed("fit", BOOK_FILE, "--formula", "claims ~ zone", "--family", "poisson", "--save", file);
        return file;
    }

    private static List<String> names(Node tables) {
        return tables.asList().stream().map(table -> table.get("name").asText()).toList();
    }

    @Test
    void aCommaInsideBracketsDoesNotSplitAList() {
        List<String> expected = List.of("pmin(age, 30)", "zone %in% c(\"a,b\", \"west\")");
        Node explored = Cli.succeed(
                        "explore", BOOK_FILE, "--exposure", "years", "--claims", "claims", "--by", BY, "--json")
                .json(folder);
        assertThat(names(explored.get("tables"))).startsWith(expected.toArray(String[]::new));
        assertThat(names(Cli.succeed("validate", model(), BOOK_FILE, "--by", BY, "--json")
                        .json(folder)
                        .get("by")))
                .isEqualTo(expected);
        Path copy = folder.resolve("copy.json");
        Cli.succeed("fit", BOOK_FILE, "--formula", "claims ~ age", "--family", "poisson", "--save", copy);
        assertThat(names(Cli.succeed("compare", BOOK_FILE, model(), copy, "--along", BY, "--json")
                        .json(folder)
                        .get("along")))
                .isEqualTo(expected);
    }

    @Test
    void aWholeNumberOfBlocksIsDrawnAtRandom() {
        Node result = Cli.succeed("validate", model(), BOOK_FILE, "--blocks", "10", "--json")
                .json(folder);
        assertThat(result.get("blocks").asList()).hasSize(10);
        assertThat(result.get("spread").asList()).hasSize(2);
        Cli.run("validate", model(), BOOK_FILE, "--blocks", "2.5").assertRefused("one block", "whole number");
        Cli.run("validate", model(), BOOK_FILE, "--blocks", "1").assertRefused("--blocks is 1", "from 2 to 600");
    }

    @Test
    void aComparisonDrawsItsBlocksAndFolds() throws IOException {
        Path other = folder.resolve("other.json");
        Path report = folder.resolve("report.html");
        Cli.succeed("fit", BOOK_FILE, "--formula", "claims ~ age", "--family", "poisson", "--save", other);
        Cli run = Cli.succeed(
                "compare",
                BOOK_FILE,
                model(),
                other,
                "--value",
                "value",
                "--blocks",
                "4",
                "--folds",
                "3",
                "--report",
                report);
        assertThat(run.out()).contains("value error", "spread", "likelihoods");
        assertThat(Files.readString(report))
                .contains("value error by block", "count error by fold", "The spread of the errors");
    }

    @Test
    void aValidationDrawsYoudensIndexAndCoverage() throws IOException {
        Path model = folder.resolve("model.json");
        Path report = folder.resolve("report.html");
        Cli.succeed("fit", BOOK_FILE, "--formula", "any ~ years", "--family", "binomial", "--save", model);
        Cli.succeed("validate", model, BOOK_FILE, "--report", report);
        assertThat(Files.readString(report)).contains("threshold of the probability");
        Cli.succeed("fit", BOOK_FILE, "--formula", "size ~ age", "--tau", "0.5,0.9", "--save", model);
        Cli.succeed("validate", model, BOOK_FILE, "--by", "zone", "--report", report);
        assertThat(Files.readString(report)).contains("Coverage of the quantile 0.9 by zone");
        Cli.run("validate", model, BOOK_FILE, "--value", "value").assertRefused("Leave out --value");
    }

    @Test
    void allSubsetsStandInOneTable() throws IOException {
        Path report = folder.resolve("report.html");
        Node result = Cli.succeed(
                        "select",
                        BOOK_FILE,
                        "--formula",
                        "size ~ zone * fuel",
                        "--subsets",
                        "--report",
                        report,
                        "--json")
                .json(folder);
        assertThat(result.get("subsets").asList()).hasSize(5);
        assertThat(Files.readString(report)).contains("All subsets", "zone + fuel + zone:fuel");
        Cli.succeed("select", BOOK_FILE, "--formula", "size ~ zone * fuel", "--report", report);
        assertThat(Files.readString(report)).contains("AIC after each step");
        Cli.run("select", BOOK_FILE, "--formula", "size ~ zone", "--subsets", "--direction", "forward")
                .assertRefused("no --direction");
    }

    @Test
    void aReportStatesTheConditionOfItsRows() throws IOException {
        Path report = folder.resolve("report.html");
        Cli.succeed("validate", model(), BOOK_FILE, "--where", "age != 47", "--report", report);
        assertThat(Files.readString(report)).contains("On the rows that meet age != 47");
        Cli.succeed(
                "explore",
                BOOK_FILE,
                "--exposure",
                "years",
                "--claims",
                "claims",
                "--where",
                "age != 48",
                "--report",
                report);
        assertThat(Files.readString(report)).contains("On the rows that meet age != 48");
    }

    @Test
    void aBlankAmountIsZeroOnlyBesideNoClaim() {
        Path data = Fixtures.write(folder, "p.csv", "years,claims,paid\n1,0,\n1,2,300\n2,0,\n5,1,\n");
        Cli run =
                Cli.succeed("explore", data, "--exposure", "years", "--claims", "claims", "--amount", "paid", "--json");
        assertThat(run.json(folder).get("total").get("pure_premium").asNumber()).isEqualTo(75);
        assertThat(run.err()).contains("line 5", "missing in 1 row");
    }

    // Without terms, the identity link gives the mean 0, which no gamma has.
    @Test
    void aSubmodelThatCannotBeFittedCostsOnlyItsOwnTest() {
        Node tests = Cli.succeed(
                        "fit",
                        BOOK_FILE,
                        "--formula",
                        "size ~ zone / age - 1",
                        "--family",
                        "gamma",
                        "--link",
                        "identity",
                        "--anova",
                        "sequential",
                        "--json")
                .json(folder)
                .get("anova");
        assertThat(Fixtures.named(tests, "zone").find("not_fitted")).isPresent();
        assertThat(Fixtures.named(tests, "zone:age").get("df").asNumber()).isEqualTo(4);
    }

    @ParameterizedTest
    @ValueSource(strings = {"forward", "backward", "stepwise"})
    void aSelectionPassesOverIt(String direction) {
        Node chosen = Cli.succeed(
                        "select",
                        BOOK_FILE,
                        "--formula",
                        "size ~ zone - 1",
                        "--family",
                        "gamma",
                        "--link",
                        "identity",
                        "--direction",
                        direction,
                        "--json")
                .json(folder);
        assertThat(chosen.get("formula").asText()).isEqualTo("size ~ zone - 1");
        assertThat(chosen.get("steps").asList().get(0).find("not_fitted")).isPresent();
    }

    // cred() needs the log link, so the full model cannot be fitted. The empty size still costs every model its row.
    @Test
    void aForwardSelectionNeedsNoFullModelButWarnsOfItsRows() {
        Path data = Fixtures.write(
                folder,
                "p.csv",
                "y,x,size,zone\n1,0,1,a\n-1,0,1,b\n11,1,1,a\n9,1,1,b\n1,0,2,b\n-1,0,2,a\n11,1,2,b\n9,1,2,a\n50,1,,a\n");
        Cli run = Cli.succeed(
                "select", data, "--formula", "y ~ size + x + cred(zone)", "--direction", "forward", "--json");
        assertThat(run.json(folder).get("formula").asText()).isEqualTo("y ~ x");
        assertThat(run.json(folder).get("warnings").asTexts())
                .singleElement()
                .asString()
                .contains("line 10", "size");
    }
}
