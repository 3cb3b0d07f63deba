package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.io.ObjectTables;
import io.ratesmith.table.Table;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.LocalDate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class ObjectTablesTest {
    private static void assertPolicies(Table table) {
        assertThat(table.column("postcode").text(0)).isEqualTo("01067");
        assertThat(table.column("years").numbers()).isEqualTo(new double[] {1e-5, Double.NaN});
        assertThat(table.column("began").numbers()).containsExactly(1, 31);
        assertThat(table.column("lapsed").numbers()).containsExactly(1, 0);
    }

    @Test
    void readsRecords() {
        record Policy(String postcode, @Nullable Double years, LocalDate began, boolean lapsed) {}
        assertPolicies(ObjectTables.of(
                Policy.class,
                List.of(
                        new Policy("01067", 1e-5, LocalDate.of(1970, 1, 2), true),
                        new Policy("80331", null, LocalDate.of(1970, 2, 1), false))));
    }

    @Test
    void readsAQuery() throws SQLException {
        try (Connection database = DriverManager.getConnection("jdbc:h2:mem:");
                Statement statement = database.createStatement();
                ResultSet rows = statement.executeQuery(
                        "SELECT * FROM (VALUES ('01067', 0.00001, DATE '1970-01-02', TRUE),"
                                + " ('80331', NULL, DATE '1970-02-01', FALSE)) AS policies(postcode, years, began, lapsed)")) {
            assertPolicies(ObjectTables.of(rows));
        }
    }

    @Test
    void readsAQuerysTimestampsAndCodes() throws SQLException {
        try (Connection database = DriverManager.getConnection("jdbc:h2:mem:");
                Statement statement = database.createStatement();
                ResultSet rows = statement.executeQuery(
                        "SELECT TIMESTAMP '1970-01-02 09:30:00' AS seen,"
                                + " TIMESTAMP WITH TIME ZONE '1970-01-02 00:00:00+01:00' AS began, '1.10' AS code, 1.10 AS rate")) {
            Table table = ObjectTables.of(rows);
            assertThat(table.column("seen").numbers()).containsExactly(1);
            assertThat(table.column("began").numbers()).containsExactly(1);
            assertThat(table.column("code").entryLevel(0)).isEqualTo("1.10");
            assertThat(table.column("rate").entryLevel(0)).isEqualTo("1.1");
        }
    }
}
