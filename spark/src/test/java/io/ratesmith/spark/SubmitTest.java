package io.ratesmith.spark;

import static io.ratesmith.spark.Cluster.ALONE;
import static io.ratesmith.spark.Cluster.POLICIES;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.Node;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.StudyFile;
import io.ratesmith.io.Tables;
import io.ratesmith.spark.internal.Submit;
import io.ratesmith.table.Table;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.apache.spark.sql.Dataset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The entry point for spark-submit, and the Java on the manual's Spark page. */
class SubmitTest {
    @TempDir
    Path folder;

    private final ByteArrayOutputStream errors = new ByteArrayOutputStream();

    private int submit(Object... arguments) {
        return Submit.run(
                () -> Cluster.SPARK,
                Stream.of(arguments).map(String::valueOf).toList(),
                new PrintStream(OutputStream.nullOutputStream(), true, StandardCharsets.UTF_8),
                new PrintStream(errors, true, StandardCharsets.UTF_8));
    }

    private Path write(String name, Table table) throws IOException {
        try (OutputStream stream = Files.newOutputStream(folder.resolve(name))) {
            Tables.csv(table).writeTo(stream);
        }
        return folder.resolve(name);
    }

    @Test
    void itWritesTheFilesOfTheCommandLine() throws IOException {
        Path policies = write("policies.csv", POLICIES);
        write("claims.csv", Cluster.CLAIMS);
        Path study = Files.writeString(folder.resolve("study.yaml"), """
                data: policies.csv
                claims: {data: claims.csv, key: [policy_id, year], amount: paid}
                models:
                  frequency: {formula: claim_count ~ zone, family: poisson, exposure: exposure}
                  severity: {formula: claim_amount ~ fuel, family: gamma, exposure: claim_count}
                """);
        Path premiums = folder.resolve("premiums");
        assertThat(submit("price", study, "--out", folder, "--premiums", premiums))
                .as(errors.toString())
                .isZero();
        Cluster.assertAgree(
                Node.of(ModelFiles.load(ALONE, folder.resolve("tariff.json"))
                        .predict(POLICIES)
                        .values()),
                Node.of(StudyFile.read(study).price(ALONE).premiums().values()),
                "");
        assertThat(folder.resolve("rates.xlsx")).isNotEmptyFile();

        Path model = folder.resolve("model.json");
        assertThat(submit(
                        "fit",
                        premiums,
                        "--formula",
                        "premium ~ zone + fuel",
                        "--family=gamma",
                        "--link",
                        "log",
                        "--where",
                        "year == 2023",
                        "--save",
                        model))
                .as(errors.toString())
                .isZero();
        assertThat(submit("predict", model, policies, "--se", "--out", folder.resolve("scored")))
                .as(errors.toString())
                .isZero();
        assertThat(Cluster.SPARK
                        .read()
                        .parquet(folder.resolve("scored").toString())
                        .where("prediction > 0 and std_error >= 0")
                        .count())
                .isEqualTo(POLICIES.rowCount());
        assertThat(Tables.read(folder.resolve("scored")).rowCount()).isEqualTo(POLICIES.rowCount());
        assertThat(submit("predict", model, policies, "--out", premiums)).isEqualTo(2);
        assertThat(errors.toString()).contains("already exists");
    }

    @ParameterizedTest
    @CsvSource({
        "'',Give one of",
        "fit DATA,--formula is missing",
        "fit DATA --formula y~x --famly gamma,Did you mean \"family\"",
        "fit missing.csv --formula y~x,does not exist",
        "predict m.json DATA --out x --unseen never,not understood",
        "fit DATA --formula y~1,MALFORMED",
        "fit DATA --formula y~1 --format nope,nope"
    })
    void aWrongCallExitsWithTwo(String call, String message) throws IOException {
        Path ragged = Files.writeString(folder.resolve("ragged.csv"), "y,x\n1,2\n3,4,5\n");
        assertThat(submit((Object[]) call.replace("DATA", ragged.toString()).split(" ")))
                .isEqualTo(2);
        assertThat(errors.toString()).contains(message).doesNotContain("\tat ");
    }

    @Test
    void theManualsJavaRuns() throws Exception {
        String page = Files.readString(Path.of(System.getProperty("ratesmith.root"), "docs/spark.md"));
        Path source = Files.writeString(
                folder.resolve("Page.java"),
                Stream.of("io", "model", "pricing", "spark")
                                .map(name -> "import io.ratesmith." + name + ".*;")
                                .collect(Collectors.joining())
                        + "import java.nio.file.*; import java.util.*; import org.apache.spark.sql.*;"
                        + "public class Page { public static void run(Dataset<Row> policies, Dataset<Row> claims, Path folder) {"
                        + page.split("```java", -1)[1].split("```", -1)[0] + "}}");
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, errors, "-proc:none", source.toString()))
                .as(errors.toString())
                .isZero();
        try (URLClassLoader loader = new URLClassLoader(
                new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
            loader.setDefaultAssertionStatus(true);
            loader.loadClass("Page")
                    .getMethod("run", Dataset.class, Dataset.class, Path.class)
                    .invoke(null, Cluster.dataset(POLICIES, 2), Cluster.dataset(Cluster.CLAIMS, 1), folder);
        }
        assertThat(folder.resolve("tariff.json")).isNotEmptyFile();
    }
}
