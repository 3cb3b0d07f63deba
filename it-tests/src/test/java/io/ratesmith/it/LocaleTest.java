package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.testsupport.Fixtures;
import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.jar.Attributes;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The locale changes neither the letters of an argument nor any result. */
class LocaleTest {
    @TempDir
    Path folder;

    // The archive's layout, with one jar that points to this class path.
    private void install() throws IOException {
        Path bin = Files.createDirectory(folder.resolve("bin"));
        for (String name : new String[] {"ratesmith", "java.options"}) {
            Files.copy(
                    Fixtures.ROOT.resolve("cli/src/main/dist/bin").resolve(name),
                    bin.resolve(name),
                    StandardCopyOption.COPY_ATTRIBUTES);
        }
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes()
                .put(
                        Attributes.Name.CLASS_PATH,
                        Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                                .map(entry -> Path.of(entry).toUri().toString())
                                .collect(Collectors.joining(" ")));
        Path jar = Files.createDirectory(folder.resolve("lib")).resolve("all.jar");
        new JarOutputStream(Files.newOutputStream(jar), manifest).close();
    }

    @ParameterizedTest
    @DisabledOnOs(OS.WINDOWS)
    @ValueSource(strings = {"LANG=xx_XX.UTF-8", "LANG=C.UTF-8 LC_TIME=xx_XX.UTF-8", "LANG=C"})
    void theLauncherKeepsTheLettersOfACondition(String locale) throws IOException, InterruptedException {
        install();
        Fixtures.write(folder, "book.csv", "zone,claims\nKöln,1\nKöln,3\nBonn,50\nBonn,70\n");
        Fixtures.write(
                folder,
                "run",
                "unset LC_ALL LC_CTYPE\n" + locale
                        + " sh bin/ratesmith fit book.csv --formula 'claims ~ 1' --where 'zone != \"Köln\"' --json\n");
        Process process = new ProcessBuilder("sh", "run")
                .directory(folder.toFile())
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        String out = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        Cli run = new Cli(process.waitFor(), out, "");
        assertThat(run.status()).isZero();
        Fixtures.assertClose(
                Fixtures.named(run.json(folder).get("coefficients"), "(Intercept)")
                        .get("estimate")
                        .asNumber(),
                60,
                1e-9);
    }

    @Test
    void anArgumentThatHasLostALetterIsRefused() {
        Cli.run("fit", Fixtures.BOOK_FILE, "--formula", "claims ~ 1", "--where", "zone != \"K\uFFFDln\"")
                .assertRefused("lost a letter", "LC_ALL=C.UTF-8");
    }

    // Turkish has a decimal comma, and its I and i are not each other's case.
    @Test
    void aTurkishDefaultLocaleChangesNoOutput() throws IOException {
        List<String> usual = outputsUnder(Locale.ROOT);
        assertThat(outputsUnder(Locale.forLanguageTag("tr-TR"))).isEqualTo(usual);
        assertThat(usual).allMatch(output -> output.contains("zone"));
    }

    private List<String> outputsUnder(Locale locale) throws IOException {
        Path study = Fixtures.write(folder, "study.yaml", """
                data: '%s'
                models:
                  incidence: {formula: "any ~ zone + s(age, k=4) + I(value > 1)", family: binomial}
                  severity: {formula: SIZE ~ zone, family: inverse-gaussian}
                premium: {principle: standard-deviation, loading: 0.1}
                """.formatted(Fixtures.BOOK_FILE.toAbsolutePath()));
        Path tariff = folder.resolve("tariff.json");
        Locale usual = Locale.getDefault();
        Locale.setDefault(locale);
        try {
            return List.of(
                    Cli.succeed("price", study, "--out", folder).out(),
                    Files.readString(tariff),
                    Files.readString(folder.resolve("rates.csv")),
                    Files.readString(folder.resolve("report.html")),
                    Cli.succeed("export", tariff, "--format", "sql", "--dialect", "sqlite")
                            .out(),
                    Cli.succeed("export", tariff, "--format", "pmml").out(),
                    Cli.succeed(
                                    "select",
                                    Fixtures.BOOK_FILE,
                                    "--formula",
                                    "claims ~ zone + fuel",
                                    "--family",
                                    "poisson",
                                    "--criterion",
                                    "bic",
                                    "--direction",
                                    "stepwise")
                            .out());
        } finally {
            Locale.setDefault(usual);
        }
    }
}
