package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.io.StudyFile;
import io.ratesmith.io.Tables;
import io.ratesmith.pricing.Study;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The rates that price wrote, edited and read back as overrides. */
class EditedRatesTest {
    private static final String STUDY = """
            data: policies.csv
            perils:
              fire:
                models:
                  frequency: {formula: "fires ~ zone + s(age) + factor(size)", family: poisson, exposure: years}
                  severity: {formula: "fire ~ zone", family: gamma, exposure: fires}
              theft:
                models:
                  pure_premium: {formula: "theft ~ zone * band(age, 40) + log(age)", family: gamma, exposure: years}
            """;
    private static final String LISTED =
            "[{peril: fire, term: zone, level: rural, relativity: 0.85, why: Competitor review}]";
    private static final String RURAL = "(?m)^(fire,pure_premium,zone,rural,[^,]*,)[^,]*(,.*,)$";

    @TempDir
    static Path folder;

    private static Path workbook;
    private static double[] selected;
    private static int runs;

    @BeforeAll
    static void priceWithAndWithoutAnOverride() {
        Random random = new Random(5);
        StringBuilder policies = new StringBuilder("zone,age,size,years,fires,fire,theft\n");
        for (int row = 0; row < 300; row++) {
            int fires = random.nextInt(3);
            policies.append(String.join(
                    ",",
                    List.of("city", "city", "rural", "town").get(row % 4),
                    Integer.toString(20 + random.nextInt(50)),
                    List.of("1.5", "2", "2.5").get(random.nextInt(3)),
                    "1",
                    Integer.toString(fires),
                    Integer.toString(fires * (50 + random.nextInt(200))),
                    (10 + random.nextInt(40)) + "\n"));
        }
        Fixtures.write(folder, "policies.csv", policies.toString());
        Cli.succeed("price", study("[]"), "--out", folder.resolve("fitted"));
        workbook = folder.resolve("fitted/rates.xlsx");
        selected = premiums(LISTED);
    }

    private static Path study(Object overrides) {
        return Fixtures.write(folder, "study" + runs++ + ".yaml", STUDY + "overrides: " + overrides + "\n");
    }

    private static double[] premiums(Object overrides) {
        return StudyFile.read(study(overrides))
                .price(Fixtures.RATESMITH)
                .premiums()
                .column("premium");
    }

    private static Cli price(Path rates) {
        return Cli.run("price", study(rates), "--out", folder.resolve("out" + runs++));
    }

    private static Path csv(UnaryOperator<String> edit) throws IOException {
        String written = Files.readString(folder.resolve("fitted/rates.csv"));
        assertThat(edit.apply(written)).isNotEqualTo(written);
        return Fixtures.write(folder, "rates" + runs++ + ".csv", edit.apply(written));
    }

    private static Path xlsx(String sheet, Map<String, ?> cells) throws IOException {
        return Spreadsheets.edited(workbook, sheet, cells, folder.resolve("rates" + runs++ + ".xlsx"));
    }

    @Test
    void filesThatNobodyEditedChangeNothing() {
        double[] fitted = Tables.read(folder.resolve("fitted/premiums.csv"))
                .column("premium")
                .numbers();
        assertThat(fitted).isNotEqualTo(selected);
        assertThat(premiums("fitted/rates.csv")).isEqualTo(fitted);
        assertThat(premiums("fitted/rates.xlsx")).isEqualTo(fitted);
    }

    @Test
    void anEditedCsvIsTheListedOverrideInEitherNotation() throws IOException {
        UnaryOperator<String> edit = text -> text.replaceFirst(RURAL, "$1" + "0.85$2Competitor review");
        assertClose(premiums(csv(edit)), selected, 1e-12);
        Path continental = csv(text -> edit.apply(text)
                .replaceAll(",(?! )", ";")
                .replaceAll("(\\d)\\.(\\d)", "$1,$2")
                .replace("\n", "\r\n"));
        assertClose(premiums(continental), selected, 1e-12);
        assertClose(
                premiums(Fixtures.write(folder, "short.csv", "peril,term,level,relativity\nfire,zone,rural,0.85\n")),
                selected,
                1e-12);
    }

    @Test
    void theEditsSurviveIntoTheNextFilesAndAreNeverOverwritten() throws IOException {
        Path next = folder.resolve("next");
        Cli.succeed("price", study(xlsx("fire zone", Map.of("F3", 0.85, "M3", "Competitor review"))), "--out", next);
        assertThat(next.resolve("rates.csv")).content().contains(",Competitor review");
        assertClose(premiums("next/rates.csv"), selected, 1e-12);
        assertClose(premiums("next/rates.xlsx"), selected, 1e-12);

        byte[] before = Files.readAllBytes(next.resolve("rates.xlsx"));
        Cli.run("price", study("next/rates.xlsx"), "--out", next).assertRefused("overwrite an input", "folder");
        assertThat(next.resolve("rates.xlsx")).hasBinaryContent(before);
    }

    @Test
    void anOverrideOfTheBaseLevelIsReadBackToo() throws IOException {
        Path next = folder.resolve("ofBase");
        Cli.succeed("price", study(xlsx("fire zone", Map.of("F2", 1.2))), "--out", next);
        assertClose(
                premiums("ofBase/rates.xlsx"),
                premiums("[{peril: fire, term: zone, level: city, relativity: 1.2}]"),
                1e-12);
    }

    @Test
    void whatLibreOfficeSavesIsReadBack() throws IOException, InterruptedException {
        Path formula = xlsx("fire zone", Map.of("F3", "formula 1.7/2"));
        Path error = xlsx("fire zone", Map.of("F3", "formula 1/0"));
        Path saved = folder.resolve("saved");
        Spreadsheets.save(List.of(formula, error), "xlsx", saved);
        assertClose(premiums(saved.resolve(formula.getFileName())), selected, 1e-12);
        price(saved.resolve(error.getFileName())).assertRefused("sheet \"fire zone\", cell F3", "#DIV/0!");

        Path text = csv(written -> written.replaceFirst(RURAL, "$1" + "0.85$2"));
        Spreadsheets.save(List.of(text), "csv:Text - txt - csv (StarCalc):59,34,76", saved);
        assertThat(saved.resolve(text.getFileName())).content().contains(";0.85;");
        assertClose(premiums(saved.resolve(text.getFileName())), selected, 1e-12);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            fire zone   | F3 | about one   | F3 | not a number
            fire zone   | F3 | 0,85        | F3 | not a number
            fire zone   | F3 | ''          | F3 | is empty
            fire zone   | F3 | formula 1+1 | F3 | not have been calculated
            fire zone   | F3 | -1          | F3 | above 0
            fire zone   | D3 | rurall      | F3 | no level "rurall"
            fire zone   | C3 | area        | F3 | no term "area"
            fire zone   | A3 | flood       | F3 | no peril "flood"
            fire zone   | B3 | pure        | B3 | no model "pure"
            fire zone   | D4 | rural       | F4 | has a line already
            fire zone   | L3 | 3           | F3 | another fit
            fire zone   | L3 | ''          | L3 | is empty
            fire zone   | J3 | 0.5         | J3 | edit only relativity
            fire zone   | F6 | 2           | F6 | Edit the line of pure_premium
            fire (base) | F2 | 200         | F2 | base rate cannot be overridden
            Summary     | B2 | 200         | B2 | base rate cannot be overridden
            """)
    void aWorkbookThatDoesNotFitIsRefusedByCell(String sheet, String cell, String typed, String named, String cause)
            throws IOException {
        Path edited = xlsx(sheet, Map.of(cell, typed));
        price(edited).assertRefused(edited.getFileName() + ", sheet \"" + sheet + "\", cell " + named, cause);
    }

    @Test
    void aSheetWhoseHeaderIsSpoiltIsNotPassedOver() throws IOException {
        price(xlsx("fire zone", Map.of("F1", "selected"))).assertRefused("fire zone", "no column \"relativity\"");
        price(xlsx("fire zone", Map.of("G1", "relativity"))).assertRefused("fire zone", "more than one column");
        price(csv(text -> text.replaceFirst(RURAL, "$1" + "85%$2"))).assertRefused("cell F4", "not a number");
    }

    @Test
    void aStudyThatReadsNoFilesRefusesTheName() {
        assertThatThrownBy(() -> Study.load(StudyFile.keys(study("fitted/rates.csv"))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("overrides names a file");
    }
}
