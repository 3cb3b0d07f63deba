package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.cli.Main;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.testsupport.Examples;
import io.ratesmith.testsupport.Fixtures;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A jar adds its parts to every command, and a module that is taken away takes just its own. */
class PluginsTest {
    private static final Map<String, List<String>> FEATURES = Map.of(
            "glm", List.of("--formula", "claims ~ zone", "--family", "poisson"),
            "gam", List.of("--formula", "claims ~ s(age)", "--family", "poisson"),
            "quantile", List.of("--formula", "size ~ zone", "--tau", "0.5"),
            "cred", List.of("--formula", "claims ~ cred(zone)", "--family", "poisson"));

    @TempDir
    Path folder;

    private Path pascalPlugin() throws IOException {
        assertThat(Files.readAllLines(Fixtures.ROOT.resolve("examples/family/src/main/java/example/Pascal.java")))
                .hasSizeLessThanOrEqualTo(60);
        return Examples.jar("family", folder.resolve("plugins")).getParent();
    }

    private Path study(String terms, String family) {
        return Fixtures.write(folder, "study.yaml", """
                data: '%s'
                models:
                  frequency: {formula: claims ~ %s, family: %s, exposure: years}
                  severity: {formula: loss ~ zone, family: gamma, exposure: claims}
                premium: {principle: standard-deviation, loading: 0.1}
                """.formatted(Fixtures.BOOK_FILE.toAbsolutePath(), terms, family));
    }

    @Test
    void aJarServesFitsTariffsAndSavedModels() throws IOException {
        Path plugins = pascalPlugin();
        Path model = folder.resolve("model.json");
        assertThat(Cli.succeed("plugins", "--plugins", plugins).out()).contains("family.jar");
        // V = μ(1 + μ) is the negative binomial's variance at θ = 1, so their estimates agree.
        String formula = "claims ~ zone + s(age, lambda=100)";
        Cli.succeed(
                "fit",
                Fixtures.BOOK_FILE,
                "--formula",
                formula,
                "--family",
                "pascal",
                "--plugins",
                plugins,
                "--save",
                model);
        Fixtures.assertClose(
                Cli.succeed("predict", model, Fixtures.BOOK_FILE, "--plugins", plugins, "--json")
                        .json(folder)
                        .get("prediction")
                        .asNumbers(),
                Fixtures.fit(ModelSpec.of(formula).family("negative-binomial(theta=1)"), Fixtures.BOOK)
                        .predict(Fixtures.BOOK)
                        .values(),
                1e-8);
        Cli.succeed("price", study("zone + s(age)", "pascal"), "--out", folder.resolve("out"), "--plugins", plugins);
        Path tariff = folder.resolve("out/tariff.json");
        Cli.succeed("predict", tariff, Fixtures.BOOK_FILE, "--plugins", plugins);
        for (Path saved : List.of(model, tariff)) {
            Cli.run("predict", saved, Fixtures.BOOK_FILE)
                    .assertRefused(saved.toString(), "needs the family \"pascal\"", "--plugins");
        }
    }

    @ParameterizedTest
    @CsvSource({"models-gam,gam,\"s\"", "models-quantile,quantile,\"tau\"", "credibility,cred,\"cred\""})
    void aModuleTakesJustItsOwnFeatures(String module, String lost, String word) throws Exception {
        List<URL> rest = new ArrayList<>();
        for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
            if (!Path.of(entry).startsWith(Fixtures.ROOT.resolve(module)) && !entry.contains("ratesmith-" + module)) {
                rest.add(Path.of(entry).toUri().toURL());
            }
        }
        try (URLClassLoader loader =
                new URLClassLoader(rest.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
            for (Map.Entry<String, List<String>> feature : FEATURES.entrySet()) {
                Cli run = run(
                        loader,
                        Stream.concat(Stream.of("fit", Fixtures.BOOK_FILE), feature.getValue().stream())
                                .toArray());
                if (feature.getKey().equals(lost)) {
                    run.assertRefused(word);
                } else {
                    assertThat(run.status()).as(run.err()).isZero();
                }
            }
            Cli priced = run(loader, "price", study("zone", "poisson"), "--out", folder.resolve("out"));
            assertThat(priced.status()).as(priced.err()).isZero();
            assertThat(run(loader, "--help").out()).contains("price", "validate");
            assertThat(run(loader, "credibility", "standard").status()).isEqualTo(module.equals("credibility") ? 2 : 0);
        }
    }

    private static Cli run(ClassLoader loader, Object... arguments) throws ReflectiveOperationException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        ClassLoader usual = Thread.currentThread().getContextClassLoader();
        Thread.currentThread().setContextClassLoader(loader);
        try {
            Object status = loader.loadClass(Main.class.getName())
                    .getMethod("run", String[].class, OutputStream.class, OutputStream.class)
                    .invoke(null, Stream.of(arguments).map(String::valueOf).toArray(String[]::new), out, err);
            return new Cli(
                    (Integer) status, out.toString(StandardCharsets.UTF_8), err.toString(StandardCharsets.UTF_8));
        } finally {
            Thread.currentThread().setContextClassLoader(usual);
        }
    }
}
