package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.io.Exports;
import io.ratesmith.io.SqlDialect;
import io.ratesmith.it.Database.Types;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Lookup;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The exports of a tariff with look-ups and derived columns price raw policies as {@code predict} does. */
class DerivationExportTest {
    private static final int ROWS = 1200;

    private static final Table VEHICLES = table(
            "code,power,make,launched,electric",
            "A1,55,Škoda,2015-03-01,no",
            "O'B,90,Fiat,2016-02-29,yes",
            "07,120,Fiat,2011-12-31,no",
            "B2,,,,no",
            "C3,70,Kia,2019-01-01,yes");
    private static final Table GROUPS =
            table("doors,zone,class", "3,münchen,1", "3,Straße,2", "5,münchen,2", "5,Straße,3", "5,ırmak,1");
    private static final Table PORTFOLIO = portfolio();

    /** Cells that the fit never saw. Each goes into a policy of its own. */
    private static final Map<String, List<String>> UNUSUAL = new TreeMap<>(Map.of(
            "review", List.of("", "NA", "2000-02-29", "2030-06-01"),
            "start", List.of("", "2021-02-28", "2021-03-01"),
            "postcode", List.of("", "NA", "2A004", "7", " 07999", "75001.0", "#REF!"),
            "model", List.of("", "absent", "a1", " A1 ", "C3"),
            "zone", List.of("", "MÜNCHEN", "Münster", "NA"),
            "doors", List.of("", "4"),
            "income", List.of("", "0", "25500", "26500")));

    private static final List<ExportCase> CASES = Stream.of(
                    "band(age, 30, 50) + district + month(start)",
                    "s(age, k=4, missing=TRUE) + cred(district) + town",
                    "band(power, 60, 100, missing=TRUE) + make + factor(class)",
                    "vehicle_age + I(electric * age) + strength",
                    "cred(cell) + size + I(make == town) + I(district == \"07\")",
                    "band(thousands, 30, missing=TRUE) + band(log(strength), -6, missing=TRUE) + days_between(since, start)",
                    "cred(paste0(make, \" \", district)) + I(since > date(\"2017-01-01\"))")
            .map(DerivationExportTest::priced)
            .toList();

    @TempDir
    Path folder;

    private static Table table(String header, String... lines) {
        List<String> names = List.of(header.split(",", -1));
        return Table.of(names.stream()
                .map(name -> Column.ofTexts(
                        name,
                        Stream.of(lines)
                                .map(line -> line.split(",", -1)[names.indexOf(name)])
                                .toList()))
                .toList());
    }

    private static Table portfolio() {
        Random random = new Random(16);
        String[] lines = new String[ROWS];
        for (int row = 0; row < ROWS; row++) {
            boolean mayHaveGaps = row > 0 && row % 9 == 0;
            lines[row] = String.join(
                    ",",
                    mayHaveGaps && random.nextBoolean()
                            ? ""
                            : LocalDate.of(1950, 1, 1)
                                    .plusDays(random.nextInt(18_000))
                                    .toString(),
                    LocalDate.of(2020, 1, 1).plusDays(random.nextInt(1500)).toString(),
                    List.of("07", "13", "75").get(row % 3) + (100 + random.nextInt(900)),
                    List.of("A1", "O'B", "07", "B2").get(row % 4),
                    List.of("münchen", "Straße", "ırmak").get(random.nextInt(3)),
                    random.nextBoolean() ? "3" : "5",
                    mayHaveGaps ? "" : "" + (20_000 + random.nextInt(30_000)),
                    "" + random.nextInt(2 + row % 3 + row % 4));
        }
        return table("review,start,postcode,model,zone,doors,income,claims", lines);
    }

    private static Table policies() {
        List<String> names = PORTFOLIO.columnNames();
        List<String> lines = new ArrayList<>();
        IntStream.range(0, 30).forEach(row -> lines.add(line(row, "", "")));
        UNUSUAL.forEach((name, cells) -> cells.forEach(cell -> lines.add(line(lines.size(), name, cell))));
        return table(String.join(",", names), lines.toArray(String[]::new));
    }

    private static String line(int row, String changed, String cell) {
        return PORTFOLIO.columns().stream()
                .map(column -> column.name().equals(changed) ? cell : column.text(row))
                .collect(Collectors.joining(","));
    }

    private static ExportCase priced(String terms) {
        Tariff fitted = Study.of(Map.of(
                        Role.PURE_PREMIUM, ModelSpec.of("claims ~ " + terms).family("quasi-poisson")))
                .lookup(Lookup.of(VEHICLES, Map.of("model", "code")))
                .lookup(Lookup.of(GROUPS, "doors", "zone"))
                .derive("age", "years_between(review, start)")
                .derive("district", "substr(postcode, 1, 2)")
                .derive("town", terms.contains("==") ? "trimws(zone)" : "toupper(zone)")
                .derive("vehicle_age", "years_between(launched, start)")
                .derive("strength", "power / income")
                .derive("cell", "paste0(district, \"-\", doors)")
                .derive("size", "ifelse(power > 80, \"big\", \"small\")")
                .derive("thousands", "round(income, -3) / 1000")
                .derive("since", "pmax(coalesce(launched, review), date(\"2012-01-01\"))")
                .price(RATESMITH, PORTFOLIO)
                .tariff();
        return new ExportCase(terms, Tariff.load(RATESMITH, fitted.save()), PORTFOLIO, new double[0]).on(policies());
    }

    @ParameterizedTest
    @CsvSource({"SQLITE, SQLITE", "SQLITE, STANDARD", "POSTGRESQL, POSTGRESQL", "POSTGRESQL, STANDARD", "MARIADB, MYSQL"
    })
    void aDatabasePricesRawColumns(Database database, SqlDialect dialect) throws Exception {
        // In standard SQL, toupper() and columns that build on each other nest too deeply for the parser of SQLite
        // 3.40.
        List<ExportCase> cases = database == Database.SQLITE && dialect == SqlDialect.STANDARD
                ? List.of(CASES.get(0), CASES.get(2))
                : CASES;
        List<String> expressions =
                cases.stream().map(given -> given.sql(dialect)).toList();
        // Standard SQL follows a column's collation, and PostgreSQL cannot search under one that ignores case.
        for (Types types : dialect == SqlDialect.STANDARD ? List.of(Types.TEXT, Types.WIDE) : List.of(Types.values())) {
            double[][] premiums = database.score(expressions, policies(), types, folder);
            for (int i = 0; i < premiums.length; i++) {
                cases.get(i).assertGives(premiums[i]);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aPmmlEnginePricesRawColumns(boolean typed) {
        CASES.forEach(given -> given.assertGives(DatabaseExportTest.byPmml(given, given.policies(), typed)));
    }

    @Test
    void aQuoteFromRawColumnsIsThePrediction() {
        for (ExportCase given : CASES) {
            double[] premiums = new double[given.policies().rowCount()];
            for (int row = 0; row < premiums.length; row++) {
                Map<String, String> policy = new HashMap<>();
                for (Column column : given.policies().columns()) {
                    policy.put(column.name(), column.text(row));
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
    void aKeyThatHasLostItsZeroIsNotTakenForAnAbsentOne() throws Exception {
        ExportCase given = priced("band(power, 60, 100, missing=TRUE)");
        Table keys = given.withCells("model", List.of("7", "8"));
        double[] premiums = Database.SQLITE.score(List.of(given.sql(SqlDialect.SQLITE)), keys, Types.TEXT, folder)[0];
        assertThat(premiums[1]).isNaN();
        Fixtures.assertClose(premiums[2], given.on(keys).premiums()[2], 1e-9);
    }

    @Test
    void theRatingTableListsWhatItsModelsNeed() throws Exception {
        for (ExportCase given : CASES) {
            Notices notices = Notices.of(false);
            Exports.of(given.tariff()).workbook(notices).writeTo(new ByteArrayOutputStream());
            assertThat(notices.warnings()).isEmpty();
        }
        assertThat(ExportCase.text(Exports.of(CASES.get(3).tariff()).csv()))
                .containsPattern("\\(lookup\\),,power,,model,level,A1,+55")
                .contains("years_between(launched, start)")
                .doesNotContain("district", "Fiat");
    }

    @Test
    void whatAFormatCannotSpellIsRefused() {
        ExportCase halves = priced("paste0(district, doors / 2)");
        assertThatThrownBy(() -> halves.sql(SqlDialect.SQLITE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("would give no premium");
        assertThat(ExportCase.text(Exports.of(halves.tariff()).csv())).contains("substr(postcode, 1, 2)");
    }
}
