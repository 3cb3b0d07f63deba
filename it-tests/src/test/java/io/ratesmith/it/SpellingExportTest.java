package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.SqlDialect;
import io.ratesmith.io.Tables;
import io.ratesmith.it.Database.Types;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** A policy has one premium however its cells are spelled, in predict and in every export; or else it has none. */
class SpellingExportTest {
    private static final double NONE = Double.NaN;

    @TempDir
    Path folder;

    private Table read(String text) {
        return Tables.read(Fixtures.write(folder, "table.csv", text));
    }

    /** A saved model of three levels, whose means are 40, 10 and 20. */
    private Tariff fit(String terms, String first, String second, String third) {
        Table book =
                read("x;n\n" + "%1$s;39\n%1$s;41\n%2$s;9\n%2$s;11\n%3$s;19\n%3$s;21\n".formatted(first, second, third));
        ModelFiles.save(
                Fixtures.fit(ModelSpec.of("n ~ " + terms).family("poisson"), book), folder.resolve("model.json"));
        return load(folder.resolve("model.json"));
    }

    private static Tariff load(Path model) {
        return Tariff.of(RATESMITH, (MeanModel) ModelFiles.loadModel(RATESMITH, model));
    }

    private static Table cells(String... cells) {
        return Table.of(Column.ofTexts("x", List.of(cells)));
    }

    private double[] predict(Tariff tariff, String... cells) {
        return tariff.predict(read("id;x\na;" + String.join("\na;", cells) + "\n"))
                .column(Tariff.PREMIUM);
    }

    private void assertExports(Database database, Tariff tariff, Table policies, Types types, double... premiums)
            throws Exception {
        ExportCase given = new ExportCase(database.name(), tariff, policies, premiums);
        List<String> expressions = database == Database.MARIADB
                ? List.of(given.sql(database.dialect()))
                : List.of(given.sql(database.dialect()), given.sql(SqlDialect.STANDARD));
        for (double[] exported : database.score(expressions, policies, types, folder)) {
            given.assertGives(exported);
        }
        if (database == Database.SQLITE && types == Types.TEXT) {
            given.assertGives(DatabaseExportTest.byPmml(given, policies, false));
        }
    }

    @ParameterizedTest
    @EnumSource
    void aLevelThatTheReaderRespelledKeepsItsPremium(Database database) throws Exception {
        // Each has three fitted cells, then the first in the plain spelling and in a new one, then an unseen level.
        for (List<String> levels : List.of(
                List.of("50%", "75%", "100%", "0.5", "50 %", "0.6"),
                List.of("500 zł", "1000 zł", "2500 zł", "500", "500,00 zł", "700"),
                List.of("1,5", "2,5", "3", "1.5", "1,50 €", "4"),
                List.of("01FEB2017", "01MAR2017", "01APR2017", "2017-02-01", "1.2.2017", "2017-05-01"))) {
            String plain = levels.get(3);
            for (String terms : List.of("cred(x)", "group(x, low=c(\"" + plain + "\"), other=\"rest\")")) {
                Tariff tariff = fit(terms, levels.get(0), levels.get(1), levels.get(2));
                double[] premiums = predict(tariff, levels.get(0), levels.get(1), levels.get(2));
                double unseen = predict(tariff, levels.get(5))[0];
                assertThat(premiums[0]).isCloseTo(40, within(1.0));
                assertExports(
                        database,
                        tariff,
                        cells(levels.toArray(String[]::new)),
                        Types.TEXT,
                        premiums[0],
                        premiums[1],
                        premiums[2],
                        premiums[0],
                        NONE,
                        unseen);
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aComparisonGoesByValue(Database database) throws Exception {
        // Each has the test, three fitted cells, and the first in the plain spelling and in a new one.
        for (List<String> given : List.of(
                List.of("x == \"50%\"", "50%", "75%", "100%", "0.5", "50 %"),
                List.of("x == \"50%\"", "50%", "75%", "none", "0.5", "50 %"),
                List.of("x != \"€500\"", "€500", "€750", "€900", "500", "500 EUR"),
                List.of("x %in% c(\"1,5\", \"7\")", "1,5", "2,5", "3", "1.5", "1,50"),
                List.of("x %in% c(\"01FEB2017\")", "01FEB2017", "01MAR2017", "01APR2017", "2017-02-01", "1.2.2017"))) {
            Tariff tariff = fit("I(" + given.get(0) + ")", given.get(1), given.get(2), given.get(3));
            for (String same : List.of(given.get(1), given.get(4), given.get(5))) {
                assertThat(predict(tariff, same)).as(same).containsExactly(new double[] {40}, within(1e-6));
            }
            assertExports(
                    database,
                    tariff,
                    cells(given.subList(1, 6).toArray(String[]::new)),
                    Types.TEXT,
                    40,
                    15,
                    15,
                    40,
                    NONE);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aComparisonAmongPlainNumbersAndWordsDeclinesWhatMayBeItsNumber(Database database) throws Exception {
        for (String terms : List.of("I(x == \"0.5\")", "I(x == 0.5)")) {
            Tariff tariff = fit(terms, "0.5", "none", "2A");
            assertThat(predict(tariff, "50%")).containsExactly(new double[] {40}, within(1e-6));
            Table policies = cells("0.5", "none", "2A", "75%", "", "50%", "5,0E-01");
            assertExports(database, tariff, policies, Types.TEXT, 40, 15, 15, 15, 15, NONE, NONE);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"I(x %in% c(0.5))", "I(floor(x * 4) %in% c(2))", "group(floor(x * 4), a=2, other=\"b\")"})
    void aCellThatSqlCannotReadIsNotTakenForAnUnlistedOne(String terms) throws Exception {
        assertExports(
                Database.SQLITE,
                fit(terms, "50%", "75%", "100%"),
                cells("0.5", "0.75", "", "50 %"),
                Types.TEXT,
                40,
                15,
                15,
                NONE);
    }

    @Test
    void aTextWhoseValueOnlyItsFileShowsIsRefused() {
        assertThatThrownBy(() -> fit("I(x %in% c(\"01/02/2017\"))", "01/02/2017", "13/02/2017", "14/02/2017"))
                .hasMessageContaining("as \"2017-02-01\"");
        assertThatThrownBy(() -> fit("I(x == \"1,500\")", "1,500", "2,5", "3")).hasMessageContaining("as \"1.5\"");
    }

    @Test
    void aDateIsComparedWithAText() throws Exception {
        Tariff tariff = fit("I(x == \"2017-02-01\")", "2017-02-01", "2017-03-01", "2017-04-01");
        assertExports(
                Database.SQLITE,
                tariff,
                cells("2017-02-01", "2017-03-01", "", "01FEB2017"),
                Types.TEXT,
                40,
                15,
                NONE,
                NONE);
    }

    // Release 1 fitted I(x == "1.10") to the codes 1.1, 1.10 and 2, with the means 40, 10 and 12, and merged the first
    // two.
    @Test
    void aModelOfFormatOneComparesCodesByNumber() throws Exception {
        Tariff tariff = load(Fixtures.ROOT.resolve("it-tests/src/test/resources/format-1/compared-codes.json"));
        assertThat(predict(tariff, "\"1.1\"", "\"1.10\"", "\"2\""))
                .containsExactly(new double[] {25, 25, 12}, within(1e-6));
        assertThat(tariff.quote(Map.of("x", "1.1")).relativities().get(0).level())
                .isEqualTo("TRUE");
        assertExports(Database.SQLITE, tariff, cells("1.1", "1.10", "2"), Types.TEXT, 25, 25, 12);
    }

    // Release 1 fitted the means 40, 10 and 20 to three rows. It took "50%" for no cell, and 01FEB2017 for text.
    @Test
    void aModelOfFormatOneComparesAmountsAndDatesAsItsFitDid() throws Exception {
        Path models = Fixtures.ROOT.resolve("it-tests/src/test/resources/format-1");
        Tariff amounts = load(models.resolve("compared-amounts.json"));
        assertThat(predict(amounts, "50%", "75%", "100%")).containsExactly(new double[] {25, 25, 20}, within(1e-6));
        assertExports(Database.SQLITE, amounts, cells("0.5", "0.75", "1"), Types.TEXT, 25, 25, 20);
        Tariff dates = load(models.resolve("compared-dates.json"));
        assertThat(predict(dates, "01FEB2017", "01MAR2017", ""))
                .containsExactly(new double[] {40, 15, 15}, within(1e-6));
        // SQL cannot tell 01MAR2017 from 1Feb2017, which is the compared day, so neither gets a premium.
        Table policies = cells("01FEB2017", "2017-02-01", "2017-03-01", "", "01MAR2017", "1Feb2017");
        assertExports(Database.SQLITE, dates, policies, Types.TEXT, 40, 40, 15, 15, NONE, NONE);
    }

    @ParameterizedTest
    @CsvSource({"1.10,1.1,1.1", "1.1,1.10,1.1", "07,08,7"})
    void aStoredNumberThatMayBeACodeIsRefused(String code, String other, double number) throws Exception {
        Tariff tariff = fit("I(x == \"" + code + "\")", '"' + code + '"', '"' + other + '"', "\"2\"");
        assertThat(predict(tariff, code, other)).containsExactly(new double[] {40, 15}, within(1e-6));
        assertExports(Database.SQLITE, tariff, cells(code, other), Types.TEXT, 40, 15);
        assertThatThrownBy(() -> tariff.predict(Table.of(Column.ofNumbers("x", number))))
                .hasMessageContaining("stored as a number");
    }

    @Test
    void aPaddedNumberWithoutATwinIsFoundByItsValue() throws Exception {
        Tariff tariff = fit("I(x == \"0.50\")", "\"0.50\"", "\"0.75\"", "\"1.00\"");
        Table stored = Table.of(Column.ofNumbers("x", 0.5, 1));
        assertThat(tariff.predict(stored).column(Tariff.PREMIUM)).containsExactly(new double[] {40, 15}, within(1e-6));
        assertThat(tariff.predict(stored).warnings()).singleElement().asString().contains("taken for");
        assertExports(Database.SQLITE, tariff, stored, Types.TEXT, 40, 15);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"I(x == \"yes\")", "I(x %in% c(\"no\"))", "x", "group(x, a=\"no\", other=\"b\")"})
    void aBooleanIsTheYesOrNoOfTheFit(String terms) throws Exception {
        Tariff tariff = fit(terms, "yes", "no", "no");
        assertThat(predict(tariff, "TRUE", "FALSE")).containsExactly(new double[] {40, 15}, within(1e-6));
        assertExports(Database.SQLITE, tariff, cells("TRUE", "false", "yes"), Types.TEXT, 40, 15, 40);
    }

    @Test
    void aLoneCodeIsNoWordForNo() {
        assertThat(predict(fit("I(x == \"NO\")", "NO", "N", "SE"), "N"))
                .containsExactly(new double[] {15}, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"I(x == \"a\")", "is.na(x)"})
    void aSpreadsheetsErrorHasNoPremium(String terms) throws Exception {
        assertExports(
                Database.SQLITE,
                fit(terms, terms.startsWith("I") ? "a" : "", "b", "c"),
                cells("b", "#REF!"),
                Types.TEXT,
                15,
                NONE);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"cred(x)", "I(x == \"a\")", "is.na(x)", "group(x, g=\"a\", other=\"h\")"})
    void standardSqlGivesNoPremiumWhereSqliteTakesAnAbsentColumnForText(String terms) throws Exception {
        Table policies = Table.of(Column.ofTexts("other", List.of("a")));
        String sql = new ExportCase(terms, fit(terms, "a", "b", ""), policies, new double[0]).sql(SqlDialect.STANDARD);
        assertThat(Database.SQLITE.score(List.of(sql), policies, Types.TEXT, folder)[0][0])
                .isNaN();
    }

    @Test
    void aLevelMayHaveTheNameOfItsColumn() throws Exception {
        assertExports(Database.SQLITE, fit("x", "x", "b", "c"), cells("x", "b"), Types.TEXT, 40, 10);
    }

    @ParameterizedTest
    @EnumSource
    void aColumnOfZerosAndOnesMayBeABoolean(Database database) throws Exception {
        MeanModel model =
                Fixtures.fit(ModelSpec.of("n ~ fleet").family("poisson"), read("fleet,n\n1,40\n0,10\n0,20\n"));
        assertExports(
                database,
                Tariff.of(RATESMITH, model),
                Table.of(Column.ofTexts("fleet", List.of("yes", "no", ""))),
                Types.NARROW,
                40,
                15,
                NONE);
    }

    @Test
    void levelsThatNoReaderRespelledAreFoundByTheirValues() throws Exception {
        Table book = cells("500 zł", "700 zł", "700 zł").with(Column.ofNumbers("n", 40, 10, 20));
        Tariff tariff = Tariff.of(RATESMITH, Fixtures.fit(ModelSpec.of("n ~ x").family("poisson"), book));
        assertThat(predict(tariff, "500", "700")).containsExactly(new double[] {40, 15}, within(1e-6));
        assertExports(Database.SQLITE, tariff, cells("500", "700 zł", "900"), Types.TEXT, 40, 15, NONE);
    }

    @Test
    void aRawCubicInTheYearIsQuotedAsItIsPredicted() {
        Random random = new Random(1);
        double[] years = random.ints(3000, 2018, 2025).asDoubleStream().toArray();
        double[] claims = new double[years.length];
        for (int row = 0; row < years.length; row++) {
            claims[row] = random.nextInt(6 + (int) (Math.pow(years[row] - 2021, 3) / 6));
        }
        Table book = Table.of(Column.ofNumbers("year", years), Column.ofNumbers("n", claims));
        ModelSpec spec = ModelSpec.of("n ~ year + I(year^2) + I(year^3)").family("poisson");
        Tariff tariff = Tariff.of(RATESMITH, Fixtures.fit(spec, book));
        double[] predicted = tariff.predict(book).column(Tariff.PREMIUM);
        for (int row = 0; row < 20; row++) {
            Fixtures.assertClose(tariff.quote(Map.of("year", years[row])).premium(), predicted[row], 1e-12);
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "50%;75%;none;0.5",
                "200 zł;500 zł;900 zł;200",
                "1,5;2,5;3;1.5",
                "01FEB2017;01MAR2017;01APR2017;2017-02-01"
            })
    void aTermNamesALevelAsItsFileSpellsIt(String first, String second, String third, String plain) {
        Tariff grouped = fit("group(x, a=c(\"" + first + "\"), other=\"rest\")", first, second, third);
        assertThat(grouped.ratedPerils().get(0).lead().warnings()).isEmpty();
        assertThat(predict(grouped, first, second)).containsExactly(new double[] {40, 15}, within(1e-6));
        assertThat(predict(grouped, plain)).containsExactly(new double[] {40}, within(1e-6));
        assertThat(fit("factor(x, base=\"" + second + "\")", first, second, third)
                        .baseRate())
                .isCloseTo(10, within(1e-6));
        Tariff fixed = fit("fixed(x, `%s`=4, `%s`=1, `%s`=2)".formatted(first, second, third), first, second, third);
        assertThat(predict(fixed, first, second)).containsExactly(new double[] {40, 10}, within(1e-6));

        ModelSpec spec = ModelSpec.of("n ~ factor(x)").family("poisson");
        Table book = read("x;n\n%s;40\n%s;10\n%s;20\n".formatted(first, second, third));
        Study rebased = Study.of(Map.of(Role.PURE_PREMIUM, spec)).rebase("x", second);
        assertThat(rebased.price(RATESMITH, book).tariff().baseRate()).isCloseTo(10, within(1e-6));
    }

    @Test
    void aNameWithTwoReadingsIsNotTakenForTheWrongLevel() {
        assertThatThrownBy(() -> fit("group(x, a=c(\"1,500\"), other=\"rest\")", "1,500", "1500", "2,5"))
                .hasMessageContaining("no level of the group");
    }

    @Test
    void aComparisonWarnsOfLeadingZerosThatWereLostOrGained() {
        Tariff padded = fit("I(x == \"07\")", "07", "08", "10");
        assertThat(padded.predict(read("x\n7\n8\n")).warnings())
                .singleElement()
                .asString()
                .contains("line 2", "leading zeros");
        assertThat(padded.predict(read("x\n07\n08\n")).warnings()).isEmpty();
        Tariff bare = fit("I(x %in% c(\"7\", \"9\"))", "7", "8", "10");
        assertThat(bare.predict(read("x\n07\n08\n")).warnings())
                .singleElement()
                .asString()
                .contains("leading zeros");
        assertThat(fit("I(x == \"07\")", "07", "7", "10")
                        .ratedPerils()
                        .get(0)
                        .lead()
                        .warnings())
                .isEmpty();
    }
}
