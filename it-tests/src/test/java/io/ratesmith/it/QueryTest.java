package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.testsupport.Fixtures;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A study that reads a real PostgreSQL, in a process of its own whose only driver lies in a folder of plugins. */
class QueryTest {
    private static final String PASSWORD = "Tr0ub4dor&3 x";
    private static final String MODELS = """
            models:
              frequency: {formula: claim_count ~ zone, family: poisson, exposure: exposure}
              severity: {formula: claim_amount ~ 1, family: gamma, exposure: claim_count}
            """;

    @TempDir
    Path folder;

    private static String server() throws Exception {
        String port = System.getenv("RATESMITH_POSTGRESQL_PORT");
        String reason = "RATESMITH_POSTGRESQL_PORT is not set; run the tests under .ci/databases";
        Assumptions.assumeTrue(port != null || System.getenv("CI") != null, reason);
        assertThat(port).as(reason).isNotNull();
        String url = "jdbc:postgresql://127.0.0.1:" + port + "/postgres";
        try (Connection connection = DriverManager.getConnection(url, "ratesmith", "");
                Statement statement = connection.createStatement()) {
            statement.execute("""
                    DROP SCHEMA IF EXISTS book CASCADE; DROP ROLE IF EXISTS guarded;
                    CREATE ROLE guarded LOGIN PASSWORD '%s'; CREATE SCHEMA book;
                    CREATE TABLE book.policies AS SELECT n AS id, DATE '2023-01-01' AS starts,
                      TIMESTAMP '2024-01-01' AS ends, (ARRAY['north', 'south'])[1 + n %% 2]::CHAR(8) AS zone
                      FROM generate_series(1, 25000) n;
                    CREATE TABLE book.claims AS SELECT 5 * n AS policy, (100 + n %% 7)::NUMERIC(9, 2) AS paid
                      FROM generate_series(1, 700) n;
                    GRANT USAGE ON SCHEMA book TO guarded; GRANT ALL ON ALL TABLES IN SCHEMA book TO guarded""".formatted(PASSWORD));
        }
        return url;
    }

    private Path study(String url, String query) {
        return Fixtures.write(folder, "study.yaml", """
                data: {jdbc: "%s", user: guarded, query: "%s"}
                period: {start: starts, end: ends}
                claims:
                  data: {jdbc: "%s?ssl=false", user: guarded, query: SELECT * FROM book.claims}
                  key: {id: policy}
                  amount: paid
                """.formatted(url, query, url) + MODELS);
    }

    private Cli price(Path study, String password, boolean withDriver) throws Exception {
        Path driver = Path.of(Class.forName("org.postgresql.Driver")
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .filter(entry -> !Path.of(entry).endsWith(driver.getFileName()))
                .collect(Collectors.joining(File.pathSeparator));
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> command = new ArrayList<>(List.of(java, "-XX:TieredStopAtLevel=1", "-cp", classPath));
        command.addAll(List.of("io.ratesmith.cli.Main", "price", study.toString(), "--verbose", "--json"));
        command.addAll(List.of("--out", folder.resolve("out").toString()));
        if (withDriver) {
            Path plugins = Files.createTempDirectory(folder, "plugins");
            Files.copy(driver, plugins.resolve("driver.jar"));
            command.addAll(List.of("--plugins", plugins.toString()));
        }
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectOutput(folder.resolve("stdout").toFile())
                .redirectError(folder.resolve("stderr").toFile());
        builder.environment().put("RATESMITH_JDBC_PASSWORD", password);
        int status = builder.start().waitFor();
        Cli run =
                new Cli(status, Files.readString(folder.resolve("stdout")), Files.readString(folder.resolve("stderr")));
        assertThat(run.out() + run.err()).doesNotContain(password);
        return run;
    }

    @Test
    void pricesPoliciesAndClaimsFromQueriesAndSavesNoPassword() throws Exception {
        Cli run = price(study(server(), "SELECT * FROM book.policies ORDER BY id"), PASSWORD, true);

        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.json(folder).get("policies").asInt()).isEqualTo(25_000);
        assertThat(run.json(folder).get("claims").get("used").asInt()).isEqualTo(700);
        assertThat(Files.readString(folder.resolve("out/tariff.json")))
                .contains("/postgres (policies)", "/postgres (claims)");
        try (Stream<Path> files = Files.list(folder.resolve("out"))) {
            for (Path file :
                    files.filter(path -> !path.toString().endsWith(".xlsx")).toList()) {
                assertThat(Files.readString(file)).doesNotContain("Tr0ub4dor");
            }
        }
    }

    @Test
    void aWrongPasswordOrAMissingDriverGetsItsRemedy() throws Exception {
        Path study = study(server(), "SELECT * FROM book.policies");

        assertThat(price(study, "not-this-one", true).err())
                .contains("password authentication failed", "RATESMITH_JDBC_PASSWORD");
        assertThat(price(study, PASSWORD, false).err()).contains("no JDBC driver", "--plugins");
    }

    @Test
    void aMessageOfTheDatabaseLosesThePassword() throws Exception {
        Cli run = price(study(server(), "SELECT CAST('" + PASSWORD + "' AS INT)"), PASSWORD, true);

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("the query failed", "(password)");
    }

    @Test
    void aQueryCannotWrite() throws Exception {
        assertThat(price(study(server(), "DELETE FROM book.policies RETURNING *"), PASSWORD, true)
                        .err())
                .contains("read-only");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{jdbc: 'jdbc:none://127.0.0.1/db?user=a&password=hunter2', query: q}",
                "{jdbc: 'jdbc:none://127.0.0.1;PWD=hunter2', query: q}",
                "{jdbc: 'jdbc:none://ann:hunter2@127.0.0.1/db', query: q}",
                "{jdbc: 'jdbc:none:thin:ann/hunter2@//127.0.0.1/db', query: q}",
                "{jdbc: 'jdbc:none:db', query: q, password: hunter2}",
                "{jdbc: 'jdbc:none:db', query: q, password:hunter2}",
                "{jdbc: 'jdbc:none:db', query: q, password=hunter2}",
                "'jdbc:none://127.0.0.1/db?password=hunter2'",
                "'postgresql://ann:hunter2@127.0.0.1/db'"
            })
    void aPasswordInTheStudyIsRefusedUnseen(String data) {
        Path study = Fixtures.write(folder, "study.yaml", "data: " + data + "\n" + MODELS);

        Cli run = Cli.run("price", study, "--out", folder.resolve("out"), "--verbose");

        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).containsAnyOf("a password is written here", "this is an address");
        assertThat(run.out() + run.err()).doesNotContain("hunter2");
    }
}
