package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.io.Exports;
import io.ratesmith.io.StudyFile;
import io.ratesmith.io.Tables;
import io.ratesmith.io.internal.read.Page;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.io.IOException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The workbook's calculator, with policies typed into it and LibreOffice to calculate them. */
class CalculatorTest {
    private static final List<String> ZONES = List.of("north", "North", "n*", "=1+1", "a  b", "O'Brien");
    private static final List<String> NUMBERS = List.of("age", "value", "current");
    private static final String PERILS = """
            lookups: {data: cars.csv, key: car}
            derive:
              licence: years_between(passed, "2025-07-01")
              area: toupper(substr(postcode, 1, 2))
            perils:
              fire:
                models:
                  frequency: {formula: "fires ~ zone + s(age) + log(power)", family: poisson, exposure: years}
                  severity: {formula: "fire ~ factor(code) + band(licence, 5, 15)", family: gamma, exposure: fires}
              theft:
                cover: alarm & value > 3000
                models:
                  pure_premium: {formula: "theft ~ area * band(age, 40) + sqrt(value)", family: gamma, exposure: years}
            overrides: [{peril: fire, term: age, from: 30, to: 45, relativity: 1.1}]
            premium: {principle: standard-deviation, loading: 0.05}
            commercial:
              {fixed_expense: 25, variable_expense: 0.15, profit: 0.05, minimum: 190, round: 0.05,
               renewal: {current: current, up: 0.2, down: 0.1}}
            """;
    private static final String PLAIN = """
            models:
              frequency: {formula: "fires ~ cred(zone) + te(age, value)", family: poisson}
              severity:
                formula: "fire ~ I(code == '01') + pmin(days_between(passed, '2025-07-01'), 5000) + alarm:age"
                family: gamma
                link: identity
            premium: {principle: expected-value, loading: 0.1}
            """;
    private static final String UNDERIVED = """
            derive: {same: toupper(zone) == postcode | age > 40}
            models:
              pure_premium: {formula: "theft ~ same + age", family: gamma}
            """;

    @TempDir
    static Path folder;

    private static final List<Map<String, String>> POLICIES = new ArrayList<>();

    @BeforeAll
    static void generatePolicies() {
        Random random = new Random(17);
        for (int row = 0; row < 400; row++) {
            int fires = random.nextInt(3);
            Map<String, String> policy = new LinkedHashMap<>();
            policy.put("zone", ZONES.get(row % ZONES.size()));
            policy.put("code", List.of("01", "1", "1.10", "1.1").get(row % 4));
            policy.put("car", List.of("A1", "a1", "B?").get(random.nextInt(3)));
            policy.put("postcode", List.of("ab1", "AB2", "07x", "7x9").get(random.nextInt(4)));
            policy.put("age", Integer.toString(row == 1 ? 40 : 20 + random.nextInt(50)));
            policy.put("value", Double.toString(1000 + random.nextInt(36_000) / 4.0));
            policy.put(
                    "passed",
                    LocalDate.of(2000, 2, 29).plusDays(random.nextInt(9000)).toString());
            policy.put("alarm", row % 3 == 2 ? "no" : "yes");
            policy.put("current", row % 2 == 0 ? "" : Integer.toString(100 + random.nextInt(300)));
            policy.put("years", "1");
            policy.put("fires", Integer.toString(fires));
            policy.put("fire", Integer.toString(fires * (50 + random.nextInt(200))));
            policy.put("theft", Integer.toString(10 + random.nextInt(40)));
            POLICIES.add(policy);
        }
        table("policies.csv", POLICIES);
        Fixtures.write(folder, "cars.csv", "car,power\nA1,50\na1,80\nB?,120\n");
    }

    private static Table table(String file, List<Map<String, String>> policies) {
        String lines = policies.stream()
                .map(policy -> String.join(",", policy.values()) + "\n")
                .collect(Collectors.joining());
        return Tables.read(
                Fixtures.write(folder, file, String.join(",", policies.get(0).keySet()) + "\n" + lines));
    }

    private static Analysis priced(String name, String keys) {
        Analysis analysis = StudyFile.read(Fixtures.write(folder, name + ".yaml", "data: policies.csv\n" + keys))
                .price(Fixtures.RATESMITH);
        Exports.of(analysis.tariff()).workbook().writeTo(folder.resolve(name + ".xlsx"));
        return analysis;
    }

    private static Map<String, Object> typed(int row, Object... changes) {
        Map<String, Object> policy = new HashMap<>(POLICIES.get(row));
        NUMBERS.forEach(name ->
                policy.compute(name, (unused, cell) -> "".equals(cell) ? "" : (Object) Double.valueOf((String) cell)));
        for (int change = 0; change < changes.length; change += 2) {
            policy.put((String) changes[change], changes[change + 1]);
        }
        return policy;
    }

    /** The calculator's sheet for each policy. */
    private static List<Page> calculated(String name, List<Map<String, Object>> policies)
            throws IOException, InterruptedException {
        Path workbook = folder.resolve(name + ".xlsx");
        List<Page.Line> lines = Spreadsheets.sheet(workbook, "Calculator").lines();
        List<Path> copies = new ArrayList<>();
        for (Map<String, Object> policy : policies) {
            Map<String, Object> cells = new HashMap<>();
            for (Page.Line line : lines) {
                if (line.number() > 5 && !line.cell(0).text().isEmpty()) {
                    assertThat(policy).containsKey(line.cell(0).text());
                    cells.put("B" + line.number(), policy.get(line.cell(0).text()));
                }
            }
            copies.add(
                    Spreadsheets.edited(workbook, "Calculator", cells, folder.resolve(name + copies.size() + ".xlsx")));
        }
        Path saved = folder.resolve("saved");
        Spreadsheets.save(copies, "xlsx", saved);
        return copies.stream()
                .map(copy -> Spreadsheets.sheet(saved.resolve(copy.getFileName()), "Calculator"))
                .toList();
    }

    private static String top(Page sheet) {
        return sheet.lines().get(0).cell(1).text();
    }

    private static List<String> column(Page sheet, int column) {
        return sheet.lines().stream().map(line -> line.cell(column).text()).toList();
    }

    private static void assertPremiums(List<Page> sheets, double[] premiums) {
        for (int row = 0; row < sheets.size(); row++) {
            assertClose(Double.parseDouble(top(sheets.get(row))), premiums[row], 1e-9);
        }
    }

    @Test
    void perilsFromRawColumnsToTheChargedPremium() throws IOException, InterruptedException {
        double[] premiums = priced("perils", PERILS)
                .tariff()
                .predict(table("first.csv", POLICIES))
                .column("premium");
        List<Map<String, Object>> policies = new ArrayList<>();
        for (int row = 0; row < 6; row++) {
            policies.add(typed(row));
        }
        LocalDate passed = LocalDate.parse(POLICIES.get(6).get("passed"));
        policies.add(typed(
                6,
                "passed",
                ChronoUnit.DAYS.between(LocalDate.of(1899, 12, 30), passed),
                "value",
                POLICIES.get(6).get("value"),
                "zone",
                " north "));
        policies.add(typed(7, "alarm", "TRUE"));
        policies.add(typed(8, "postcode", "unknown, but not covered"));
        int priced = policies.size();
        policies.addAll(List.of(
                typed(0, "zone", "NORTH"),
                typed(0, "age", ""),
                typed(0, "age", "3-4"),
                typed(0, "car", "B1"),
                typed(0, "passed", "2021-02-29"),
                typed(0, "alarm", "", "value", 5000),
                typed(0, "current", "1,5"),
                typed(0, "current", "formula 1/0")));

        List<Page> sheets = calculated("perils", policies);
        assertPremiums(sheets.subList(0, priced), premiums);
        assertThat(column(sheets.get(0), 4))
                .containsSubsequence(
                        "fire frequency: zone",
                        "theft pure premium, if covered",
                        "after loading",
                        "after renewal limits",
                        "after rounding",
                        "premium");
        assertThat(sheets.subList(priced, sheets.size()))
                .allSatisfy(sheet -> assertThat(top(sheet)).startsWith("No premium"));
        assertThat(column(sheets.get(7), 2)).noneMatch(remark -> remark.startsWith("Not "));
        assertThat(column(sheets.get(priced), 2)).contains("Not in the list");
        assertThat(column(sheets.get(priced + 2), 2)).contains("Not a number");
    }

    @Test
    void otherLinksASurfaceAndARuleForUnseenLevels() throws IOException, InterruptedException {
        Tariff tariff = priced("plain", PLAIN).tariff();
        List<Map<String, String>> policies = new ArrayList<>(POLICIES.subList(0, 4));
        policies.add(new LinkedHashMap<>(POLICIES.get(4)));
        policies.get(4).putAll(Map.of("zone", "nowhere", "age", "75"));
        List<Page> sheets = calculated(
                "plain", List.of(typed(0), typed(1), typed(2), typed(3), typed(4, "zone", "nowhere", "age", 75)));
        assertPremiums(sheets, tariff.predict(table("second.csv", policies)).column("premium"));
        assertThat(column(sheets.get(4), 2)).contains("Not in the list");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4})
    void aGeneratedStudyGivesWhatPredictGives(int draw) throws IOException, InterruptedException {
        ExportCase study = ChargedStudies.priced("study " + draw, ChargedStudies.drawn(new Random(draw).nextLong()));
        Exports.of(study.tariff()).workbook().writeTo(folder.resolve("drawn" + draw + "_.xlsx"));
        int[] rows = IntStream.range(15, study.policies().rowCount())
                .filter(row -> row % 5 == draw)
                .toArray();
        List<Map<String, Object>> policies = new ArrayList<>();
        for (int row : rows) {
            Map<String, Object> policy = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
            study.policies().columns().forEach(column -> policy.put(column.name(), column.text(row)));
            policies.add(policy);
        }
        List<Page> sheets = calculated("drawn" + draw + "_", policies);
        assertThat(study.premiums()[rows[0]]).isPositive();
        for (int typed = 0; typed < rows.length; typed++) {
            double premium = study.premiums()[rows[typed]];
            if (Double.isNaN(premium)) {
                assertThat(top(sheets.get(typed))).as("%s", policies.get(typed)).startsWith("No premium");
            } else {
                assertClose(Double.parseDouble(top(sheets.get(typed))), premium, 1e-9);
            }
        }
    }

    @Test
    void itAsksForAValueThatFormulasCannotDerive() throws IOException, InterruptedException {
        double[] premiums = priced("underived", UNDERIVED).premiums().column("premium");
        String same = Integer.parseInt(POLICIES.get(0).get("age")) > 40 ? "TRUE" : "FALSE";
        List<Page> sheets = calculated("underived", List.of(typed(0, "same", same)));
        assertPremiums(sheets, premiums);
        assertThat(column(sheets.get(0), 0)).anyMatch(text -> text.startsWith("Type the derived"));
    }

    @Test
    void itSaysWhyATariffHasNone() {
        priced("tail", UNDERIVED + "premium: {principle: var, level: 0.9}\n");
        Page sheet = Spreadsheets.sheet(folder.resolve("tail.xlsx"), "Calculator");
        assertThat(String.join(" ", column(sheet, 0))).contains("no calculator", "risk load");
        assertThat(column(sheet, 1)).containsOnly("");
    }
}
