package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static io.ratesmith.testsupport.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Node;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.StudyFile;
import io.ratesmith.io.Tables;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Banding;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Simulated;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Paths, bands, fixed relativities, rebasing, balancing and impact, against closed forms and a simulation's truth. */
class ControlsTest {
    private static final Table LARGE = Simulated.portfolio(7, 60_000, 4);

    // Burning costs: north 400/4 = 100, south 1600/2 = 800.
    private static final String POLICIES =
            "zone,years,loss,now\nnorth,2,400,125\nnorth,2,0,100\nsouth,1,1000,500\nsouth,1,600,0\n";
    private static final String STUDY = """
            data: policies.csv
            models:
              pure_premium: {formula: loss ~ zone, family: tweedie(power=1.5), exposure: years}
            """;

    @TempDir
    Path folder;

    private Analysis price(String more) {
        write(folder, "policies.csv", POLICIES);
        return StudyFile.read(write(folder, "study.yaml", STUDY + more)).price(RATESMITH);
    }

    private static ModelSpec claims(String terms) {
        return Simulated.Family.POISSON.spec(terms);
    }

    @ParameterizedTest
    @ValueSource(strings = {"lasso", "group-lasso", "fused-lasso", "elastic-net(alpha=0.5)"})
    void aPathStartsEmptyAndChoosesTheLeastHeldOutDeviance(String penalty) {
        ModelSpec spec = claims(Simulated.FORMULA).penalty(penalty);
        MeanModel model = fit(spec, LARGE);
        List<Node> path = model.summary().get("path").asList();
        assertThat(path.get(0).get("df").asNumber()).isZero();
        assertThat(path.get(1).get("df").asNumber()).isPositive();
        Node best = Collections.min(
                path,
                Comparator.comparingDouble(
                        point -> point.get("held_out_deviance").asNumber()));
        assertThat(model.summary().get("lambda")).isEqualTo(best.get("lambda"));
        assertClose(model.statistics().deviance(), best.get("deviance").asNumber(), 1e-7);
        assertThat(model.coefficients()).allSatisfy(coefficient -> {
            assertThat(coefficient.estimate()).isCloseTo(Simulated.TRUTH.get(coefficient.name()), within(0.05));
            assertThat(coefficient.pValue()).isNaN();
        });
        assertThat(fit(spec, LARGE).coefficients()).isEqualTo(model.coefficients());
        Path file = folder.resolve("model.json");
        ModelFiles.save(model, file);
        assertThat(ModelFiles.load(RATESMITH, file).predict(LARGE).values())
                .isEqualTo(model.predict(LARGE).values());
    }

    @Test
    void theFusedLassoFindsTheTrueStep() {
        Node summary = fit(claims("factor(age)").penalty("fused-lasso(lambda=0.02)"), LARGE)
                .summary();
        assertThat(summary.get("bands").asTexts()).containsExactly("band(age, 30)");
    }

    @Test
    void bandsCutACurveAtTheTrueSteps() {
        MeanModel curve = fit(claims("factor(zone) + s(age, k=30)"), LARGE);
        Banding banding = Banding.of(RATESMITH, curve, LARGE, "s(age)", 2);
        assertThat(banding.term()).isEqualTo("band(age, 30)");
        double pasted = fit(claims("factor(zone) + " + banding.term()), LARGE)
                .statistics()
                .deviance();
        assertClose(
                banding.summary().get("deviance_cost").asNumber(),
                pasted - curve.statistics().deviance(),
                1e-7);
    }

    // Each x has two rows, 1 above and 1 below its step. So the true bands leave a deviance of 1 for each of the 24
    // rows, and the normal AIC of three means and a variance is 24 (log 2π + 1) + 2 × 4.
    @Test
    void theBandsCommandRefitsAtTheTrueSteps() {
        StringBuilder rows = new StringBuilder("x,y\n");
        for (int x = 1; x <= 12; x++) {
            int step = 10 * ((x - 1) / 4);
            rows.append(x + "," + (step - 1) + "\n" + x + "," + (step + 1) + "\n");
        }
        Path data = write(folder, "steps.csv", rows.toString());
        Path model = folder.resolve("model.json");
        double ofCurve = Cli.succeed("fit", data, "--formula", "y ~ s(x, k=6)", "--save", model, "--json")
                .json(folder)
                .get("deviance")
                .asNumber();
        Node bands = Cli.succeed("bands", model, data, "--term", "s(x)", "--bands", 3, "--json")
                .json(folder);
        assertThat(bands.get("term").asText()).isEqualTo("band(x, 5, 9)");
        assertClose(bands.get("banded").get("deviance").asNumber(), 24, 1e-9);
        assertClose(bands.get("banded").get("aic").asNumber(), 24 * (Math.log(2 * Math.PI) + 1) + 8, 1e-9);
        assertClose(bands.get("deviance_cost").asNumber(), 24 - ofCurve, 1e-9);
        assertThat(Cli.succeed("bands", model, data, "--term", "s(x)", "--bands", 3)
                        .out())
                .contains("band(x, 5, 9)");

        Cli.run("bands", model, data, "--term", "s(z)").assertRefused("no curve \"s(z)\"", "s(x)");
        Cli.run("bands", model, data, "--term", "s(x)", "--bands", 13).assertRefused("from 2 to 12");
    }

    // The Poisson base rate is the claims over the exposure times the fixed relativities.
    @Test
    void theRestIsRefittedAroundFixedRelativities() {
        Table table = Tables.read(write(folder, "few.csv", "zone,years,claims\nnorth,2,1\nsouth,1,2\nsouth,1,5\n"));
        assertClose(
                fit(claims("fixed(zone, north=1, south=3)"), table)
                        .predict(table)
                        .values(),
                new double[] {2, 3, 3},
                1e-9);
        assertThatThrownBy(() -> fit(claims("fixed(zone, north=1, suoth=3)"), table))
                .hasMessageContaining("there is no level");
    }

    @Test
    void rebasingMovesTheBaseRateAndNoPremium() {
        Analysis analysis = price("rebase: {zone: south}");
        assertClose(analysis.tariff().baseRate(), 800, 1e-8);
        assertClose(analysis.premiums().column("premium"), new double[] {100, 100, 800, 800}, 1e-8);
        assertThat(analysis.tariff().rates())
                .filteredOn(rate -> rate.level().equals("north"))
                .isNotEmpty()
                .allSatisfy(rate -> assertClose(rate.relativity(), 0.125, 1e-8));
        assertThatThrownBy(() -> price("rebase: {zone: sout}")).hasMessageContaining("south");
    }

    @Test
    void balancingReachesTheTargetAndIsSaved() {
        Analysis analysis = price("premium: {principle: expected-value, loading: 0.25}\nbalance: 5000");
        assertClose(analysis.tariff().baseRate(), 200, 1e-8);
        Path file = folder.resolve("tariff.json");
        ModelFiles.save(analysis.tariff(), file);
        assertClose(
                ModelFiles.loadTariff(RATESMITH, file)
                        .predict(analysis.policies())
                        .column("premium"),
                new double[] {250, 250, 2000, 2000},
                1e-8);
    }

    // The changes are -20%, 0 and +60%; capping the last at 10% costs 800 - 550.
    @Test
    void impactCountsWinnersAndPricesACap() throws IOException {
        ModelFiles.save(price("").tariff(), folder.resolve("new.json"));
        Node impact = Cli.succeed(
                        "impact",
                        folder.resolve("new.json"),
                        folder.resolve("policies.csv"),
                        "--current",
                        "now",
                        "--by",
                        "zone",
                        "--cap",
                        "0.1",
                        "--report",
                        folder.resolve("impact.html"),
                        "--json")
                .json(folder);
        assertClose(impact.get("old_premium").asNumber(), 950, 1e-8);
        assertClose(impact.get("new_premium").asNumber(), 1200, 1e-8);
        assertClose(impact.get("cap").get("cost").asNumber(), 250, 1e-8);
        assertClose(impact.get("share_paying_less").asNumber(), 1 / 3.0, 1e-12);
        assertThat(impact.get("warnings").asTexts()).singleElement().asString().contains("line 5");
        assertThat(Files.readString(folder.resolve("impact.html"))).contains("Impact", "south");

        ModelFiles.save(price("balance: 1000").tariff(), folder.resolve("old.json"));
        Node doubled = Cli.succeed(
                        "impact",
                        folder.resolve("new.json"),
                        folder.resolve("policies.csv"),
                        "--old",
                        folder.resolve("old.json"),
                        "--json")
                .json(folder);
        assertClose(doubled.get("change").asNumber(), 1, 1e-8);
        assertThat(doubled.get("distribution").asList())
                .last()
                .satisfies(
                        highest -> assertThat(highest.get("policies").asInt()).isEqualTo(4));
    }

    // The old tariff is flat, at 2000/6 a year. The north falls to 100, and the south rises to 800 on 2 years,
    // where a cap of 50% would hold it to 500.
    @Test
    void aStudyComparesItselfWithAnEarlierTariff() {
        write(folder, "policies.csv", POLICIES);
        Path flat = write(folder, "flat.yaml", STUDY.replace("~ zone", "~ 1"));
        Cli.succeed("price", flat, "--out", folder.resolve("old"));
        Path study = write(folder, "study.yaml", STUDY + "impact: {tariff: old/tariff.json, by: [zone], cap: 0.5}");
        Node impact = Cli.succeed("price", study, "--out", folder.resolve("new"), "--json")
                .json(folder)
                .get("impact");
        assertClose(impact.get("old_premium").asNumber(), 2000, 1e-8);
        assertClose(impact.get("new_premium").asNumber(), 2000, 1e-8);
        assertClose(impact.get("share_paying_more").asNumber(), 0.5, 1e-12);
        assertClose(impact.get("cap").get("cost").asNumber(), 2 * (800 - 500), 1e-8);
        assertThat(folder.resolve("new/report.html")).content().contains("Impact");

        Path lost = write(folder, "lost.yaml", STUDY + "impact: {tariff: lost.json}");
        Cli.run("price", lost, "--out", folder.resolve("none")).assertRefused("lost.json");
    }
}
