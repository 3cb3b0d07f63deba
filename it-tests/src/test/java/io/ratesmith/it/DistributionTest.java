package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command {@code distribution} and the key {@code tail_threshold}. Figures come from R, through distribution.R. */
class DistributionTest {
    private static final Node HEAVY =
            Fixtures.named(Fixtures.json("distribution.json").get("tails"), "heavy");

    @TempDir
    Path folder;

    private Path claims;

    @BeforeEach
    void writeClaims() {
        double[] paid = HEAVY.get("x").asNumbers();
        claims = Fixtures.write(
                folder,
                "claims.csv",
                IntStream.range(0, paid.length)
                        .mapToObj(row -> row + "," + (row % 2 == 0 ? "<b>north" : "south") + "," + paid[row])
                        .collect(Collectors.joining("\n", "id,zone,paid\n", "\n")));
    }

    @Test
    void amountsComeAsJsonTextAndAReport() throws IOException {
        Node result = Cli.succeed("distribution", claims, "--column", "paid", "--threshold", 1000, "--json")
                .json(folder);
        assertClose(
                result.get("tail").get("shape").asNumber(), HEAVY.get("shape").asNumber(), 1e-5);
        assertThat(result.get("candidates").asList())
                .extracting(candidate -> candidate.get("name").asText())
                .containsExactlyInAnyOrder("gamma", "lognormal", "inverse-gaussian", "weibull", "pareto");

        Path report = folder.resolve("report.html");
        Cli text = Cli.succeed(
                "distribution",
                claims,
                "--column=paid",
                "--threshold=1000",
                "--by=zone",
                "--caps=8000",
                "--report",
                report);
        assertThat(text.out()).contains("by zone", "<b>north", "generalised Pareto tail", "8,000");
        assertThat(Files.readString(report))
                .contains("Distribution of paid", "QQ plot of the tail", "Mean excess", "&lt;b&gt;north")
                .doesNotContain("<b>north");
    }

    // Without a second parameter, the rate is the claims over the exposure.
    @Test
    void countsTakeAnExposure() throws IOException {
        Path policies = Fixtures.write(folder, "policies.csv", "n,days\n0,365\n1,730\n2,365\n");
        Path report = folder.resolve("report.html");
        Node result = Cli.succeed(
                        "distribution",
                        policies,
                        "--column=n",
                        "--counts",
                        "--exposure=days / 365",
                        "--json",
                        "--report",
                        report)
                .json(folder);
        assertThat(Fixtures.named(result.get("candidates"), "poisson")
                        .get("mean")
                        .asNumber())
                .isEqualTo(0.75);
        assertClose(
                result.get("table")
                        .asList()
                        .get(0)
                        .get("expected")
                        .get("poisson")
                        .asNumber(),
                2 * Math.exp(-0.75) + Math.exp(-1.5),
                1e-12);
        assertThat(Files.readString(report)).contains("Observed and expected", "3 or more", "theta infinite");
    }

    @Test
    void flagsThatDoNotGoTogetherAreRefusedByName() {
        Cli.run("distribution", claims, "--column=paid", "--exposure=id").assertRefused("Add --counts");
        Cli.run("distribution", claims, "--column=id", "--counts", "--by=zone").assertRefused("--by", "--where");
        Cli.run("distribution", claims, "--column=paid", "--counts").assertRefused("line 2", "leave --counts out");
        Cli.run("distribution", claims, "--column=paid", "--threshold=1e9").assertRefused("--threshold below");
    }

    private Path study(String southClaims) {
        Fixtures.write(
                folder,
                "policies.csv",
                IntStream.range(0, 1000).mapToObj(String::valueOf).collect(Collectors.joining("\n", "id\n", "\n")));
        return Fixtures.write(folder, "study.yaml", """
                data: policies.csv
                claims: {data: claims.csv, key: id, amount: paid, cap: 8000, spread_excess: true, tail_threshold: 1000}
                perils:
                  north:
                    claims: {where: zone != "south"}
                    models: {pure_premium: {formula: claim_amount ~ 1, family: tweedie(power=1.5), exposure: "1"}}
                  south:
                    claims: {where: zone == "south", %s}
                    models: {pure_premium: {formula: claim_amount ~ 1, family: tweedie(power=1.5), exposure: "1"}}
                """.formatted(southClaims));
    }

    @Test
    void aPerilTakesTheStudysTailUnlessItDeclines() throws IOException {
        Path out = folder.resolve("out");
        Cli.run("price", study("spread_excess: false"), "--out", out).assertRefused("south", "tail_threshold: null");

        Node result = Cli.succeed("price", study("spread_excess: false, tail_threshold: null"), "--out", out, "--json")
                .json(folder);
        assertThat(result.get("tails").asList())
                .extracting(tail -> tail.get("peril").asText())
                .containsExactly("north");
        assertThat(Files.readString(out.resolve("report.html")))
                .contains("excess from the tail less that observed", "QQ plot of the tail");
    }
}
