package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.BOOK_FILE;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.Tables;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.FitChecks;
import io.ratesmith.pricing.results.FitChecksResult;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The checks of a fit and the tables of the two-stage premium, from the command line. */
class ChecksCommandTest {
    @TempDir
    Path folder;

    private static Object[] fit(String formula, Object... more) {
        return Stream.concat(Stream.of("fit", BOOK_FILE, "--formula", formula), Stream.of(more))
                .toArray();
    }

    private String content(String file) throws IOException {
        String html = Files.readString(folder.resolve(file));
        return html.substring(html.indexOf("<body"), html.indexOf("<script>"));
    }

    private Path study(String more) {
        return Fixtures.write(folder, "study.yaml", "data: " + BOOK_FILE.toAbsolutePath() + "\n" + """
                models:
                  incidence: {formula: any ~ zone, family: binomial}
                  severity: {formula: loss ~ zone, family: gamma}
                  quantile: {formula: log(loss) ~ zone, level: 0.9}
                """ + more);
    }

    @Test
    void fitShowsItsChecksOnRequestAndInItsReport() throws IOException {
        String formula = "claims ~ zone + age";
        assertThat(Cli.succeed(fit(formula, "--family", "poisson", "--report", folder.resolve("r.html")))
                        .out())
                .doesNotContain("rows by count");
        assertThat(content("r.html"))
                .contains("QQ plot of quantile residuals", "Rows by count", "partial residuals", "is not tested")
                .doesNotContain("NaN");
        assertThat(Cli.succeed(fit(formula, "--family", "poisson", "--checks")).out())
                .containsSubsequence("Not tested", "rows by count", "or more", "share high");
        // A flat Poisson rate expects the share exp(-mean) to have no claim.
        Node checks = Cli.succeed(fit("claims ~ 1", "--family", "poisson", "--checks", "--json"))
                .json(folder)
                .get("checks");
        double mean = Arrays.stream(BOOK.column("claims").numbers()).average().orElseThrow();
        assertClose(checks.get("frequencies").asList().get(0).get("expected").asNumber(), 600 * Math.exp(-mean), 1e-8);
        assertThat(Cli.succeed(fit(formula, "--family", "quasi-poisson", "--checks"))
                        .err())
                .contains("states no probabilities");
        Cli.run(fit("size ~ age", "--tau", "0.5", "--checks")).assertRefused("no distribution to check");
    }

    @Test
    void predictAddsQuantileAndPartialResiduals() {
        Path saved = folder.resolve("model.json");
        Path out = folder.resolve("out.csv");
        Cli.succeed(fit("claims ~ zone + age", "--family", "poisson", "--exposure", "years", "--save", saved));
        Cli.succeed(
                "predict",
                saved,
                BOOK_FILE,
                "--residuals",
                "pearson,quantile,partial",
                "--seed",
                5,
                "--per-unit",
                "--out",
                out);
        Table written = Tables.read(out);
        FitChecks checks = FitChecks.of((FittedModel) ModelFiles.load(RATESMITH, saved), BOOK)
                .seed(5);
        assertThat(written.columnNames()).contains("standardised_pearson_residual", "partial_residual_zone");
        assertClose(
                written.column("quantile_residual").numbers(),
                checks.quantileResiduals().values(),
                1e-12);
        assertClose(
                written.column("partial_residual_age").numbers(),
                checks.partialResiduals().column("partial_residual_age"),
                1e-12);
    }

    static Stream<Named<Node>> furtherModels() {
        return Fixtures.json("checks.json").get("further").asList().stream()
                .map(law -> Named.of(law.get("name").asText(), law));
    }

    // From pscl's zeroinfl, MASS's polr and lm, in checks.R.
    @ParameterizedTest
    @MethodSource("furtherModels")
    void eachRowIsCheckedAgainstItsOwnDistribution(Node law) {
        FitChecks checks = FitChecks.of(Fixtures.reloaded(RATESMITH.fit(ModelSpec.load(law.get("spec")), BOOK)), BOOK);
        double[] residuals = checks.quantileResiduals().values();
        double[] below = law.get("below").asNumbers();
        double[] upTo = law.get("upto").asNumbers();
        for (int row = 0; row < below.length; row++) {
            assertThat(NormalDistribution.of(0, 1).cumulativeProbability(residuals[row]))
                    .isBetween(below[row] - 1e-5, upTo[row] + 1e-5);
        }
        FitChecksResult result = checks.result();
        assertThat(result.devianceTest().valid()).isFalse();
        for (int count = 0; count < 2 && law.find("expected").isPresent(); count++) {
            assertThat(result.frequencies().get(count).observed())
                    .isEqualTo(law.get("observed").asNumbers()[count]);
            assertClose(
                    result.frequencies().get(count).expected(),
                    law.get("expected").asNumbers()[count],
                    1e-5);
        }
    }

    @Test
    void theReportShowsEveryPredictor() throws IOException {
        Path page = folder.resolve("r.html");
        Cli.succeed(fit("I(claims * (age > 35)) ~ zone", "--family", "poisson", "--zero", "~ fuel", "--report", page));
        assertThat(content("r.html"))
                .contains("log odds of an excess zero", "fuel[", "test of the excess zeros", "Rows by count")
                .doesNotContain("NaN");
        Cli.succeed(fit("size ~ zone", "--family", "gamma", "--dispersion", "~ fuel", "--report", page));
        assertThat(content("r.html"))
                .contains("relative dispersion", "fuel[", "−2 log-likelihood", "QQ plot of quantile")
                .doesNotContain("NaN");
        Path saved = folder.resolve("grades.json");
        assertThat(Cli.succeed(fit(
                                "pmin(claims, 3) ~ zone",
                                "--model",
                                "ordinal",
                                "--checks",
                                "--report",
                                page,
                                "--save",
                                saved))
                        .out())
                .contains("rows by grade");
        assertThat(content("r.html"))
                .contains("log odds of a higher grade", "2|3", "Rows by grade", "QQ plot of quantile")
                .doesNotContain("NaN");
        Cli.run("predict", saved, BOOK_FILE, "--residuals", "pearson").assertRefused("--residuals quantile");
        assertThat(Cli.succeed("predict", saved, BOOK_FILE, "--residuals", "quantile")
                        .out())
                .contains("quantile_residual");
    }

    @Test
    void quantileLevelsStandSideBySideWithLeastSquares() throws IOException {
        assertThat(Cli.succeed(fit("log(size) ~ age", "--tau", "0.25,0.9", "--report", folder.resolve("q.html")))
                        .out())
                .containsPattern("coefficient +0.25 +0.9 +least squares")
                .containsPattern("age( +-?[\\d.e-]+ \\([\\d.e-]+\\)){3}\n");
        assertThat(content("q.html")).contains("Coefficients by level", "least squares");
    }

    @Test
    void priceSetsThePrinciplesSideBySide() throws IOException {
        Node result = Cli.succeed(
                        "price", study("principles: {total: 5000000}\n"), "--out", folder, "--principles", "--json")
                .json(folder);
        assertThat(result.get("principles").get("total").asNumber()).isEqualTo(5e6);
        assertThat(result.get("quantile_coefficients").asList()).hasSize(1);
        assertThat(result.get("exceedances").asList()).hasSize(3);
        assertThat(Tables.read(folder.resolve("classes.csv")).columnNames())
                .contains("adjusted_level", "esscher_premium");
        assertThat(content("report.html"))
                .contains("Premium principles side by side", "θ* 0.", "least squares", "Losses above their quantile")
                .doesNotContain("NaN");
        assertThat(Cli.succeed("price", study(""), "--out", folder, "--principles")
                        .out())
                .contains("principles at a total", "esscher");
        assertThat(Cli.succeed("price", study("principles: false\n"), "--out", folder)
                        .out())
                .doesNotContain("esscher");
        Cli.run("price", study("principles: {level: 99}\n"), "--out", folder)
                .assertRefused("line 6", "the level of the principles is 99");
        Cli.run("price", study("principles: all\n"), "--out", folder).assertRefused("line 6", "principles: true");
    }
}
