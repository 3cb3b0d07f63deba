package io.ratesmith.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.io.Exports;
import io.ratesmith.io.SqlDialect;
import io.ratesmith.it.Database.Types;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pmml4s.model.Model;

/** Real engines give the premiums of {@code predict} from an export, and none where it gives none. */
class DatabaseExportTest {
    private static final Map<SqlDialect, List<String>> EXPRESSIONS = new HashMap<>();

    @TempDir
    Path folder;

    private static List<String> expressions(SqlDialect dialect) {
        return EXPRESSIONS.computeIfAbsent(
                dialect,
                unused -> ExportCase.ALL.stream().map(each -> each.sql(dialect)).toList());
    }

    private void assertAllAgree(Database database, SqlDialect dialect, Types types) throws Exception {
        double[][] premiums =
                database.score(expressions(dialect), ExportCase.ALL.get(0).policies(), types, folder);
        for (int i = 0; i < premiums.length; i++) {
            ExportCase.ALL.get(i).assertGives(premiums[i]);
        }
    }

    private double[] score(Database database, SqlDialect dialect, ExportCase given, Table policies) throws Exception {
        return database.score(List.of(given.sql(dialect)), policies, Types.TEXT, folder)[0];
    }

    @ParameterizedTest
    @EnumSource
    void aDialectHoldsUnderEveryTypeOfColumn(Database database) throws Exception {
        for (Types types : Types.values()) {
            assertAllAgree(database, database.dialect(), types);
        }
    }

    @ParameterizedTest
    @CsvSource({"SQLITE, TEXT", "SQLITE, NARROW", "POSTGRESQL, TEXT", "POSTGRESQL, WIDE"})
    void standardSqlRunsInSeveralDatabases(Database database, Types types) throws Exception {
        assertAllAgree(database, SqlDialect.STANDARD, types);
    }

    @ParameterizedTest
    @CsvSource({"SQLITE, SQLITE", "SQLITE, STANDARD", "POSTGRESQL, POSTGRESQL", "POSTGRESQL, STANDARD", "MARIADB, MYSQL"
    })
    void aDamagedCellGivesNoPremiumAndStopsNoQuery(Database database, SqlDialect dialect) throws Exception {
        ExportCase given =
                ExportCase.counts("ifelse(is.na(income), 0, income) + I(exp(share)) + start + I(garage * age)");
        Map<String, List<String>> damaged = Map.of(
                "income",
                        List.of(
                                "abc",
                                "12abc",
                                "1,5",
                                "1 200",
                                "1.2.3",
                                "-",
                                "1e",
                                "e5",
                                "1-2",
                                "2020-01-01",
                                "Infinity",
                                "1e999",
                                "1e29",
                                "0x10"),
                "share", List.of("800", "1e20"),
                "start",
                        List.of(
                                "2021-02-29",
                                "1900-02-29",
                                "2020-04-31",
                                "2020-13-01",
                                "20200101",
                                "18262",
                                "now",
                                "2020-01-011"),
                "garage", List.of("maybe", "2"));
        for (Map.Entry<String, List<String>> column : damaged.entrySet()) {
            double[] premiums = score(database, dialect, given, given.withCells(column.getKey(), column.getValue()));
            Fixtures.assertClose(premiums[0], given.premiums()[0], 1e-9);
            for (int row = 1; row < premiums.length; row++) {
                String cell = column.getValue().get(row - 1);
                // A vast number is a number. If its slope is negative, the rate is at the log link's floor.
                boolean isFloor = cell.matches("1e2.|800") && premiums[row] < 1.01e-100;
                assertThat(isFloor || Double.isNaN(premiums[row]))
                        .as("%s gives %s", cell, premiums[row])
                        .isTrue();
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void everySpellingOfYesNoAndMissingIsReadAsInAFile(Database database) throws Exception {
        ExportCase model = ExportCase.counts("I(garage * age) + ifelse(is.na(income), 0, income) + is.na(income)");
        List<String> flags = List.of(
                "TRUE", "true", "Yes", "Y", "JA", "wahr", "SANT", "Evet", "doğru", "DOĞRU", "False", "NO", "n", "Nein",
                "nej", "FALSCH", "falskt", "hayır", "HAYIR", "yanlış", "YANLIŞ", " yes ");
        List<String> numbers = List.of(
                "",
                " ",
                "NA",
                "na",
                "N/A",
                "n/a",
                "n.a.",
                "#N/A",
                "#NV",
                "#YOK",
                "#SAKNAS!",
                "NaN",
                "nan",
                "NULL",
                "null",
                "Null",
                "<NA>",
                "\\N",
                ".",
                "+5",
                " 7 ",
                "1e3",
                ".5",
                "5.",
                "007");
        for (ExportCase given :
                List.of(model.on(model.withCells("garage", flags)), model.on(model.withCells("income", numbers)))) {
            assertThat(Arrays.stream(given.premiums())).allMatch(Double::isFinite);
            given.assertGives(score(database, database.dialect(), given, given.policies()));
        }
    }

    @ParameterizedTest
    @EnumSource
    void thousandsOfLevelsAndLongChainsAreWithinADatabasesLimits(Database database) throws Exception {
        Random random = new Random(2);
        Table table = Table.of(
                Column.ofTexts(
                        "place",
                        IntStream.range(0, 10_000)
                                .mapToObj(row -> "p" + row / 2)
                                .toList()),
                Column.ofNumbers(
                        "x", random.ints(10_000, 0, 60).asDoubleStream().toArray()),
                Column.ofNumbers(
                        "claims",
                        IntStream.range(0, 10_000)
                                .mapToDouble(row -> row / 2 % 5 + random.nextInt(2))
                                .toArray()));
        String chain = "0";
        for (int step = 40; step > 0; step--) {
            chain = "ifelse(x < " + step + ", " + step % 7 + ", " + chain + ")";
        }
        ModelSpec spec = ModelSpec.of(
                "claims ~ cred(place) + " + chain + " + pmin(pmax(pmin(pmax(log(sqrt(x) + 1), 0.1), 2), 0.2), 1.9)");
        ExportCase given = ExportCase.of(
                spec.family("poisson"),
                table,
                table.select(random.ints(30, 0, 10_000).toArray()));
        given.assertGives(score(database, database.dialect(), given, given.policies()));
        if (database == Database.SQLITE) {
            given.assertGives(byPmml(given, given.policies(), true));
        }
    }

    // H2 counts an emoji as two characters, so this case is not among those that every engine runs.
    @ParameterizedTest
    @EnumSource
    void aPartOfATextCountsWholeCharacters(Database database) throws Exception {
        ExportCase given = ExportCase.counts("substr(zone, 2, 4)");
        given.assertGives(score(database, database.dialect(), given, given.policies()));
    }

    @Test
    void everyFunctionIsQuotedAsItIsPredicted() {
        for (ExportCase given : ExportCase.OF_FUNCTIONS) {
            double[] premiums = new double[given.policies().rowCount()];
            for (int row = 0; row < premiums.length; row++) {
                Map<String, Object> policy = new HashMap<>();
                for (Column column : given.policies().columns()) {
                    policy.put(column.name().toLowerCase(Locale.ROOT), column.text(row));
                }
                try {
                    premiums[row] = given.tariff().quote(policy).premium();
                } catch (InputException refused) {
                    premiums[row] = Double.NaN;
                }
            }
            given.assertGives(premiums);
        }
    }

    @Test
    void theTablesOfEveryModelPassTheirOwnCheck() {
        for (ExportCase given : ExportCase.ALL) {
            assertThat(ExportCase.text(Exports.of(given.tariff()).csv()))
                    .startsWith("model,link,term,coefficient,variable_1");
        }
    }

    @Test
    void sqlServerGetsItsOwnWordsAndNoCaseBeyondItsLimit() {
        for (ExportCase given : ExportCase.ALL) {
            assertThat(given.sql(SqlDialect.SQLSERVER))
                    .contains("[")
                    .doesNotContain("LN(", "DOUBLE", "`age`", ") IS NULL THEN NULL");
        }
        ExportCase deep = ExportCase.counts("sqrt(".repeat(10) + "age" + ")".repeat(10));
        assertThatThrownBy(() -> deep.sql(SqlDialect.SQLSERVER)).hasMessageContaining("SQL Server's limit of 10");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPmmlEngineAgrees(boolean typed) {
        for (ExportCase given : ExportCase.ALL) {
            given.assertGives(byPmml(given, given.policies(), typed));
        }
    }

    @Test
    void aPmmlEngineGivesADamagedCellNoPremium() {
        ExportCase given = ExportCase.counts("ifelse(is.na(income), 0, income) + age + start");
        for (String column : List.of("income", "Age", "start")) {
            double[] premiums =
                    byPmml(given, given.withCells(column, List.of("abc", "1,5", "2021-02-29", "Infinity")), false);
            Fixtures.assertClose(premiums[0], given.premiums()[0], 1e-9);
            assertThat(Arrays.stream(premiums).skip(1)).as(column).allMatch(premium -> premium.isNaN());
        }
    }

    static double[] byPmml(ExportCase given, Table policies, boolean typed) {
        Model model =
                Model.fromString(ExportCase.text(Exports.of(given.tariff()).pmml()));
        double[] premiums = new double[policies.rowCount()];
        for (int row = 0; row < premiums.length; row++) {
            Map<String, Object> policy = new HashMap<>();
            for (Column column : policies.columns()) {
                policy.put(column.name(), typed ? typed(column, row) : column.text(row));
            }
            Object premium = model.predict(policy).values().iterator().next();
            premiums[row] = premium == null ? Double.NaN : (Double) premium;
        }
        return premiums;
    }

    private static @Nullable Object typed(Column column, int row) {
        String text = column.text(row);
        if (text.isEmpty() || (text.equals("NA") && column.kind() != Column.Kind.TEXT)) {
            return null;
        }
        return switch (column.kind()) {
            case NUMBER -> text.matches("-?\\d+") ? (Object) Integer.valueOf(text) : (Object) Double.valueOf(text);
            case FLAG -> text.equals("yes");
            case DATE -> LocalDate.parse(text);
            case CODE, TEXT -> text;
        };
    }
}
