package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Ratesmith;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.StudyFile;
import io.ratesmith.io.Tables;
import io.ratesmith.pricing.Quote;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a factor makes of cells that are codes, dates, amounts or errors. Each expected value is a group's mean. */
class LevelSpellingTest {
    private static final String QUOTED = """
            "class","years","claims","paid"
            "1.1","100.0","10","1000.00"
            "1.10","100.0","30","3000.00"
            "1.2","100.0","50","5000.00"
            """;

    @TempDir
    Path folder;

    private Cli fit(String table, String formula, String where) {
        return Cli.run(
                "fit",
                write(folder, "book.csv", table),
                "--formula",
                formula,
                "--family",
                "poisson",
                "--where",
                where,
                "--save",
                folder.resolve("model.json"));
    }

    private Cli fit(String table, String formula) {
        return fit(table, formula, "claims > 0");
    }

    private Cli predict(String table) {
        return Cli.run(
                "predict",
                folder.resolve("model.json"),
                write(folder, "new.csv", table),
                "--out",
                folder.resolve("scored.csv"));
    }

    private Cli assertPredicts(String table, double... expected) {
        Cli run = predict(table);
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(Tables.read(folder.resolve("scored.csv"))
                        .column("prediction")
                        .numbers())
                .containsExactly(expected, within(1e-6));
        return run;
    }

    private static String book(String first, String second) {
        return "claims,x\n10,%1$s\n30,%1$s\n50,%2$s\n70,%2$s\n".formatted(first, second);
    }

    @Test
    void quotedCodesAreLevelsOfTheirOwn() {
        assertThat(fit(QUOTED, "claims ~ factor(class)").err()).doesNotContain("same number");
        assertPredicts(QUOTED, 10, 30, 50);
        assertPredicts("id,class\na,1.10\n", 30);
        predict("id,class\na,\"1.20\"\n").assertRefused("has not seen", "1.20");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "class == \"1.10\"|30",
                "class == \"1.1\"|10",
                "class != \"1.1\"|40",
                "class %in% c(\"1.1\", \"1.2\")|30",
                "paid > 2000.5|40"
            })
    void aConditionTellsCodesApart(String where, double mean) {
        assertThat(fit(QUOTED, "claims ~ 1", where).status()).isZero();
        assertPredicts("id,class\na,1\n", mean);
    }

    @Test
    void aFormulaNamesSuchALevelInQuotes() {
        fit(QUOTED, "claims ~ group(class, high=c(1.10, 1.2))").assertRefused("several levels", "quotes");
        fit(QUOTED, "claims ~ factor(class, base=1.10)").assertRefused("several levels", "quotes");
        assertThat(fit(QUOTED, "claims ~ group(class, high=c(\"1.10\", \"1.2\"))")
                        .status())
                .isZero();
        assertPredicts(QUOTED, 10, 40, 40);
    }

    @Test
    void aTariffQuotesEachCodeAndRefusesItsNumber() {
        write(folder, "book.csv", QUOTED);
        Ratesmith ratesmith = Ratesmith.create();
        Path study = write(folder, "study.yaml", """
                data: book.csv
                models:
                  frequency: {formula: claims ~ factor(class), family: poisson, exposure: years}
                  severity: {formula: paid ~ 1, family: gamma, exposure: claims}
                """);
        ModelFiles.save(StudyFile.read(study).price(ratesmith).tariff(), folder.resolve("model.json"));
        Tariff tariff = ModelFiles.loadTariff(ratesmith, folder.resolve("model.json"));
        assertThat(tariff.quote(Map.of("class", "1.10")).premium()).isCloseTo(30, within(1e-6));
        assertThat(tariff.quote(Map.of("class", "1.1")).premium()).isCloseTo(10, within(1e-6));
        assertThatThrownBy(() -> tariff.predict(Table.of(Column.ofNumbers("class", 1.1))))
                .hasMessageContaining("stored as a number");
    }

    @Test
    void aConditionOrALevelThatIsANumberFindsOneCodeOrIsRefused() {
        fit(QUOTED, "claims ~ 1", "class == 1.10").assertRefused("several codes", "quotes");
        fit(QUOTED, "claims ~ 1", "class %in% c(1.10)").assertRefused("several codes", "quotes");
        assertThat(fit(book("\"0.50\"", "\"0.75\""), "claims ~ factor(x, base=0.5)")
                        .out())
                .contains("x[0.75]");
    }

    @Test
    void aOneWayTableHasARowForEachCode() {
        Cli run = Cli.succeed(
                "explore",
                write(folder, "book.csv", QUOTED),
                "--exposure",
                "years",
                "--claims",
                "claims",
                "--by",
                "class");
        assertThat(run.out()).containsPattern("1\\.10 +100 +30 ");
    }

    @Test
    void unquotedClaimsJoinQuotedCodesAndAQuoteExplainsTheLevelItUsed() {
        write(folder, "book.csv", "id,band,years\n\"1.1\",\"0.50\",1\n\"1.10\",\"0.70\",1\n\"1.2\",\"0.50\",1\n");
        write(folder, "claims.csv", "id,paid\n1.1,100\n1.10,900\n1.2,300\n");
        Path study = write(folder, "study.yaml", """
                data: book.csv
                claims: {data: claims.csv, key: id, amount: paid}
                models:
                  pure_premium: {formula: claim_amount ~ factor(band), family: gamma, exposure: years}
                """);
        Quote quote = StudyFile.read(study).price(Ratesmith.create()).tariff().quote(Map.of("band", 0.7));
        assertThat(quote.premium()).isCloseTo(900, within(1e-4));
        assertThat(quote.relativities())
                .singleElement()
                .extracting(Quote.Relativity::level)
                .isEqualTo("0.70");
    }

    @Test
    void unquotedKeysThatMergeAreToldToTakeQuotes() {
        write(folder, "book.csv", "id,years\n1.1,1\n1.10,1\n");
        write(folder, "claims.csv", "id,paid\n1.1,100\n1.10,900\n");
        Path study = write(folder, "study.yaml", """
        data: book.csv
        claims: {data: claims.csv, key: id, amount: paid}
        models:
          pure_premium: {formula: claim_amount ~ 1, family: gamma, exposure: years}
        """);
        Cli.run("price", study, "--out", folder.resolve("out")).assertRefused("share the key", "in quotes");
    }

    @Test
    void aDayThatAConditionAssumedIsAWarning() {
        String book = book("2020-01-14T23:00:00Z", "2020-07-14T22:00:00Z");
        assertThat(fit(book, "claims ~ 1", "x >= date(\"2020-07-15\")").err()).contains("--time-zone");
        assertPredicts(book, 60, 60, 60, 60);
    }

    @Test
    void aStudyKeepsTheSpellingOfItsValues() {
        Path study = write(folder, "study.yaml", "a: [1.10, 01067, TRUE]");
        assertThat(StudyFile.keys(study).get("a").asTexts()).containsExactly("1.10", "01067", "TRUE");
    }

    @Test
    void unquotedCodesMergeAloud() {
        assertThat(fit(QUOTED.replace("\"", ""), "claims ~ factor(class)").err())
                .contains("\"1.1\" and \"1.10\"", "one level");
        assertThat(assertPredicts(QUOTED, 20, 20, 50).err()).contains("no level spelled \"1.10\"");
    }

    @Test
    void aSlopeOverCodesOrCompactDatesIsPointedOut() {
        assertThat(fit(QUOTED, "claims ~ class").err()).contains("write factor()");
        assertThat(fit(book("20200526", "20210101"), "claims ~ x").err()).contains("--serial-dates");
    }

    @ParameterizedTest
    @CsvSource({
        "2020年5月26日,2020年6月1日,dates",
        "2020-05,2020-06,dates",
        "01022020,03042021,dates",
        "1200.50 Birr,900.00 Birr,amounts",
        "€1.5m,€2m,amounts",
        "200k€,1.2 Mio EUR,amounts"
    })
    void levelsThatLookLikeDatesOrAmountsArePointedOut(String first, String second, String what) {
        assertThat(fit(book(first, second), "claims ~ x").err()).contains("look like " + what);
    }

    @ParameterizedTest
    @CsvSource({"R24,R11", "18-25,26-35", "under 1000,over 1000", "B1.1,B1.2", "01067,80331", "2020Q1,2020Q2"})
    void usualLevelsRaiseNoAlarm(String first, String second) {
        assertThat(fit(book(first, second), "claims ~ x").err()).doesNotContain("warning");
    }

    @ParameterizedTest
    @ValueSource(strings = {"#REF!", "#N/A", "#DIV/0!", "#NAME?", "#WERT!", "########", "Err:502"})
    void aSpreadsheetsErrorIsNoLevel(String error) {
        fit(book("north", error), "claims ~ x").assertRefused("line 4", error);
        assertThat(fit(book("north", error), "claims ~ x", "x != \"" + error + "\"")
                        .status())
                .isZero();
    }

    @Test
    void aDayThatWasAssumedIsAWarningOfFitAndPrediction() {
        assertThat(fit(book("2020-01-14T23:00:00Z", "2020-07-14T22:00:00Z"), "claims ~ x")
                        .err())
                .contains("warning", "--time-zone");
        assertPredicts("id,x\na,2020-01-15\nb,2020-07-15\n", 20, 60);
        assertThat(assertPredicts("id,x\na,2020-07-14T22:00:00Z\n", 60).err()).contains("--time-zone");
    }

    // A model file may have as levels what is now read as dates or amounts, or is refused.
    @ParameterizedTest
    @CsvSource({
        "26MAY2020,01JUN2020",
        "2020-05-26 09:30:00,2020-05-26 10:30:00",
        "01/02/20,03/04/20",
        "R$ 5,R$ 7.50",
        "north,#REF!"
    })
    void aSavedFactorOfTextsStillScoresItsFile(String first, String second) throws IOException {
        fit(book("FIRST", "SECOND"), "claims ~ x");
        Path model = folder.resolve("model.json");
        Files.writeString(model, Files.readString(model).replace("FIRST", first).replace("SECOND", second));
        assertPredicts(book(first, second), 20, 20, 60, 60);
    }
}
