package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.BOOK_FILE;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import io.ratesmith.io.Tables;
import io.ratesmith.testsupport.Examples;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The model and the penalised term under {@code examples} serve every command, from jars of their own. */
class ExamplesTest {
    private static final String BANDED = "claims ~ zone + band(age, 30, 50)";

    private static final String BAILEY = """
            frequency: {model: bailey, formula: "claims ~ zone + band(age, 30, 50)", exposure: years},
            severity: {model: bailey, formula: loss ~ fuel, exposure: claims}""";

    private static final String WHITTAKER = """
            frequency: {formula: "claims ~ zone + whittaker(age, 10)", family: poisson, exposure: years},
            severity: {formula: "loss ~ fuel + whittaker(age, 4)", family: gamma, exposure: claims}""";

    @TempDir
    static Path plugins;

    @TempDir
    Path folder;

    @BeforeAll
    static void buildTheJars() {
        Examples.jar("model", plugins);
        Examples.jar("penalised-term", plugins);
    }

    private static Cli run(Object... arguments) {
        return Cli.run(Stream.concat(Stream.of(arguments), Stream.of("--plugins", plugins))
                .toArray());
    }

    private static Cli succeed(Object... arguments) {
        Cli run = run(arguments);
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.out() + run.err()).doesNotContain("NaN");
        return run;
    }

    private double[] predict(Path saved, String column) {
        return succeed("predict", saved, BOOK_FILE, "--json")
                .json(folder)
                .get(column)
                .asNumbers();
    }

    private Path price(String models) {
        Path study = Fixtures.write(
                folder, "study.yaml", "{data: '%s', models: {%s}}".formatted(BOOK_FILE.toAbsolutePath(), models));
        succeed("price", study, "--out", folder);
        return folder.resolve("tariff.json");
    }

    // The charts' library, which is the first script, has NaN in its own code.
    private static void assertShowsNoNaN(Path report) throws IOException {
        String page = Files.readString(report).replaceFirst("(?s)<script>.*?</script>", "");
        assertThat(page).contains("data-chart=").doesNotContain("NaN");
    }

    @ParameterizedTest
    @ValueSource(strings = {"model", "penalised-term"})
    void anExampleUsesOnlyPromisedApi(String example) {
        JavaClasses classes = new ClassFileImporter().importPath(plugins.resolve(example));
        assertThat(classes).isNotEmpty();
        for (JavaClass type : classes) {
            assertThat(type.getDirectDependenciesFromSelf())
                    .noneMatch(use -> use.getTargetClass().getPackageName().contains(".internal"))
                    .noneMatch(use -> use.getTargetClass().isAnnotatedWith(Internal.class));
            assertThat(type.getAccessesFromSelf())
                    .noneMatch(access -> access.getTarget().isAnnotatedWith(Internal.class));
        }
    }

    // The balance of every level is the Poisson model's score equation (Mildenhall 1999), and GlmReferenceTest holds
    // that model to R.
    @Test
    void baileysMethodGivesThePoissonRatesWithoutTheirErrors() throws IOException {
        Path model = folder.resolve("model.json");
        Path report = folder.resolve("fit.html");
        Node fit = succeed(
                        "fit",
                        BOOK_FILE,
                        "--formula",
                        BANDED,
                        "--model=bailey",
                        "--exposure=years",
                        "--save",
                        model,
                        "--report",
                        report,
                        "--json")
                .json(folder);
        assertThat(fit.get("coefficients").asList())
                .hasSize(6)
                .allMatch(coefficient -> coefficient.find("std_error").isEmpty());
        assertShowsNoNaN(report);

        Path poisson = folder.resolve("poisson.json");
        succeed("fit", BOOK_FILE, "--formula", BANDED, "--family=quasi-poisson", "--exposure=years", "--save", poisson);
        assertClose(predict(model, "prediction"), predict(poisson, "prediction"), 1e-8);
        assertClose(devianceInFolds(model), devianceInFolds(poisson), 1e-8);
    }

    private double devianceInFolds(Path saved) {
        return succeed("validate", saved, BOOK_FILE, "--folds=3", "--json")
                .json(folder)
                .get("deviance")
                .asNumber();
    }

    @Test
    void theGraduationIsThatOfMgcv() throws IOException {
        Node expected = Fixtures.json("engine.json").get("graduated_reml");
        Path model = folder.resolve("model.json");
        Path report = folder.resolve("fit.html");
        Node fit = succeed(
                        "fit",
                        BOOK_FILE,
                        "--formula=log(size) ~ zone + whittaker(age, 12)",
                        "--anova=drop",
                        "--save",
                        model,
                        "--report",
                        report,
                        "--json")
                .json(folder);
        assertClose(fit.get("edf").asNumber(), expected.get("edf").asNumber(), 1e-4);
        assertClose(
                Arrays.copyOf(predict(model, "prediction"), 5),
                expected.get("fitted").asNumbers(),
                1e-6);
        assertThat(Fixtures.named(fit.get("smooths"), "whittaker(age)").find("std_deviation"))
                .as("the bands are a curve, and no random effect")
                .isEmpty();
        assertThat(Fixtures.named(fit.get("anova"), "whittaker(age)")
                        .get("p_value")
                        .asNumber())
                .isBetween(0.0, 1.0);
        assertShowsNoNaN(report);
    }

    @ParameterizedTest
    @ValueSource(strings = {BAILEY, WHITTAKER})
    void aTariffIsPricedValidatedAndExported(String models) throws IOException, InterruptedException {
        Path tariff = price(models);
        assertShowsNoNaN(folder.resolve("report.html"));
        assertThat(folder.resolve("rates.csv")).content().doesNotContain("NaN");
        double[] premiums = predict(tariff, "premium");
        assertThat(Tables.read(folder.resolve("premiums.csv")).column("premium").numbers())
                .isEqualTo(premiums);

        Path report = folder.resolve("validation.html");
        succeed("validate", tariff, BOOK_FILE, "--by=zone", "--report", report);
        assertShowsNoNaN(report);
        succeed("validate", tariff, BOOK_FILE, "--folds=3", "--report", report);
        assertShowsNoNaN(report);

        String sql =
                succeed("export", tariff, "--format=sql", "--dialect=sqlite").out();
        assertClose(Database.SQLITE.score(List.of(sql), BOOK, Database.Types.TEXT, folder)[0], premiums, 1e-9);
    }

    // Ages run from 18 to 80, so ten bands are 6.2 years wide and four are 15.5.
    @Test
    void twoGraduationsAreMultipliedBetweenAllTheirCuts() {
        price(WHITTAKER);
        assertThat(folder.resolve("rates.csv")).content().contains("30.4 to under 33.5", "33.5 to under 36.6");
    }

    @Test
    void whatAnExampleCannotFitIsRefused() {
        run("fit", BOOK_FILE, "--model=bailey", "--formula=claims ~ age").assertRefused("factors alone");
        run("fit", BOOK_FILE, "--model=bailey", "--formula=claims ~ zone", "--link=identity")
                .assertRefused("multiplicative");
        run("fit", BOOK_FILE, "--model=bailey", "--formula=claims ~ whittaker(age, 5)")
                .assertRefused("needs the likelihood");
        run("fit", BOOK_FILE, "--formula=claims ~ whittaker(age, 4.5)").assertRefused("3 to 200 bands");
        run("fit", BOOK_FILE, "--formula=size ~ whittaker(age, 5)", "--tau=0.5").assertRefused("cannot fit it");
    }
}
