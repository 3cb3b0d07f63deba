package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.io.SqlDialect;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;

/**
 * A real database, reached through its own client as a user would. The servers are those that {@code .ci/databases}
 * starts, which it names in the environment; without them a test is skipped, except in CI.
 */
enum Database {
    SQLITE("REAL", "TEXT COLLATE NOCASE", "TEXT", ""),
    POSTGRESQL(
            "REAL",
            "CHAR(20) COLLATE pg_temp.blind",
            "TIMESTAMP",
            "CREATE COLLATION pg_temp.blind (provider = icu, locale = 'und-u-ks-level1', deterministic = false);"),
    MARIADB(
            "FLOAT",
            "VARCHAR(20) CHARACTER SET utf8mb4 COLLATE utf8mb4_general_ci",
            "DATETIME",
            "CREATE DATABASE IF NOT EXISTS ratesmith CHARACTER SET utf8mb4; USE ratesmith;");

    private static final Set<String> MISSING = Set.of("", "NA");

    private final String singlePrecision;
    private final String caseBlindText;
    private final String timestamp;
    private final String preamble;

    /** How the columns of a table are declared. */
    enum Types {
        /** All text, as sqlite3's .import leaves them. */
        TEXT,
        /** Integers, 4-byte numbers, booleans, dates, and text that is compared without regard to case. */
        NARROW,
        /** Decimals, doubles and timestamps. */
        WIDE
    }

    Database(String singlePrecision, String caseBlindText, String timestamp, String preamble) {
        this.singlePrecision = singlePrecision;
        this.caseBlindText = caseBlindText;
        this.timestamp = timestamp;
        this.preamble = preamble;
    }

    SqlDialect dialect() {
        return this == MARIADB ? SqlDialect.MYSQL : SqlDialect.valueOf(name());
    }

    private String portVariable() {
        return "RATESMITH_" + name() + "_PORT";
    }

    /** Whether the tests of this server have to run. */
    boolean isExpected() {
        return System.getenv(portVariable()) != null || System.getenv("CI") != null;
    }

    private List<String> client() {
        if (this == SQLITE) {
            return List.of(Fixtures.program("sqlite3").toString(), "-bail", "-nullvalue", "NULL", ":memory:");
        }
        String port = System.getenv(portVariable());
        String reason = portVariable() + " is not set; run the tests under .ci/databases";
        Assumptions.assumeTrue(isExpected(), reason);
        assertThat(port).as(reason).isNotNull();
        String options = this == POSTGRESQL
                ? "psql -X -q -A -t -v ON_ERROR_STOP=1 -P null=NULL -h 127.0.0.1 -U ratesmith -d postgres -p "
                : "mariadb --no-defaults -N -B --default-character-set=utf8mb4 -h 127.0.0.1 -u root -P ";
        return List.of((options + port).split(" "));
    }

    /** The value of each expression for each policy; NaN for NULL. */
    double[][] score(List<String> expressions, Table policies, Types types, Path folder)
            throws IOException, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(client());
        StringBuilder script = new StringBuilder(preamble).append(load(policies, types));
        for (String expression : expressions) {
            script.append("SELECT ").append(expression).append(" FROM policies ORDER BY line;\n");
        }
        builder.environment().put("PGCLIENTENCODING", "UTF8");
        Path output = folder.resolve("premiums.txt");
        Path errors = folder.resolve("errors.txt");
        int status = builder.redirectInput(
                        Fixtures.write(folder, "script.sql", script.toString()).toFile())
                .redirectOutput(output.toFile())
                .redirectError(errors.toFile())
                .start()
                .waitFor();
        String message = Files.readString(errors);
        assertThat(status)
                .as("%s", message.substring(Math.max(0, message.length() - 1000)))
                .isZero();
        double[] values = Files.readAllLines(output).stream()
                .mapToDouble(line -> line.equals("NULL") ? Double.NaN : finite(line))
                .toArray();
        int rows = policies.rowCount();
        assertThat(values).hasSize(expressions.size() * rows);
        return IntStream.range(0, expressions.size())
                .mapToObj(i -> Arrays.copyOfRange(values, i * rows, (i + 1) * rows))
                .toArray(double[][]::new);
    }

    private static double finite(String line) {
        double value = Double.parseDouble(line);
        assertThat(value).isFinite();
        return value;
    }

    private String load(Table policies, Types types) {
        String mark = this == MARIADB ? "`" : "\"";
        StringJoiner create = new StringJoiner(", ", "CREATE TEMPORARY TABLE policies (line INTEGER, ", ");\n");
        for (String name : policies.columnNames()) {
            create.add(mark + name.replace(mark, mark + mark) + mark + " " + type(name, types));
        }
        StringJoiner insert = new StringJoiner(",\n", "INSERT INTO policies VALUES ", ";\n");
        for (int row = 0; row < policies.rowCount(); row++) {
            StringJoiner cells = new StringJoiner(", ", "(" + row + ", ", ")");
            for (Column column : policies.columns()) {
                cells.add(literal(column.text(row), type(column.name(), types)));
            }
            insert.add(cells.toString());
        }
        return create + insert.toString();
    }

    private String type(String column, Types types) {
        boolean isNarrow = types == Types.NARROW;
        return switch (types == Types.TEXT ? "" : column) {
            case "Age", "doors", "income" -> isNarrow ? "INTEGER" : "DECIMAL(12, 2)";
            case "share" -> isNarrow ? singlePrecision : "DOUBLE PRECISION";
            case "insured" -> isNarrow ? "BIGINT" : "DOUBLE PRECISION";
            case "start", "review" -> isNarrow ? "DATE" : timestamp;
            case "fleet" -> "BOOLEAN";
            case "garage" -> isNarrow ? "BOOLEAN" : "VARCHAR(3)";
            case "zone", "postcode" -> isNarrow ? caseBlindText : "VARCHAR(20)";
            default -> "TEXT";
        };
    }

    private String literal(String cell, String type) {
        boolean isText = type.matches("TEXT.*|(VAR)?CHAR.*");
        boolean holdsNaN = this == POSTGRESQL && !type.equals("BIGINT");
        if (!isText && (MISSING.contains(cell) || (cell.equals("NaN") && !holdsNaN))) {
            return "NULL";
        } else if (type.equals("BOOLEAN")) {
            return cell.equals("yes") ? "TRUE" : "FALSE";
        }
        String escaped = this == MARIADB ? cell.replace("\\", "\\\\") : cell;
        return "'" + escaped.replace("'", "''") + (!isText && type.equals(timestamp) ? " 13:45:00'" : "'");
    }
}
