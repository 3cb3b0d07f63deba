package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.io.Content;
import io.ratesmith.io.Exports;
import io.ratesmith.io.Outputs;
import io.ratesmith.io.SqlDialect;
import io.ratesmith.io.Tables;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import io.ratesmith.testsupport.Simulated;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pmml4s.model.Model;

/** Each export is scored without Ratesmith: by H2, by pmml4s, or by the documented rule for the rating table. */
class ExportTest {
    private static final List<String> AWKWARD = List.of("=1+1", "O'Brien", "a\"b", "<x> & y", "");

    @TempDir
    Path folder;

    static Stream<Named<Supplier<Case>>> cases() {
        return Stream.of(
                Named.of(
                        "simulated",
                        () -> simulated(Map.of(
                                Role.FREQUENCY,
                                        Simulated.Family.POISSON.spec(
                                                "s(age) + name * band(value, 1, 2) + fixed(zone, `0`=1, `1`=1.3, `2`=0.8) + cred(garage)"),
                                Role.SEVERITY,
                                        ModelSpec.of("cost ~ name:log(value) + te(age, garage, k=4)")
                                                .family("gamma")
                                                .exposure("claims")))),
                Named.of(
                        "some levels fixed",
                        () -> simulated(Map.of(
                                Role.FREQUENCY,
                                        Simulated.Family.POISSON.spec(
                                                "fixed(zone, `1`=1.3) + fixed(band(value, 1, 2), `under 1`=0.8)"),
                                Role.SEVERITY,
                                        ModelSpec.of("cost ~ band(value, 1.5)")
                                                .family("gamma")
                                                .exposure("claims")))),
                Named.of(
                        "other links",
                        () -> simulated(Map.of(
                                Role.INCIDENCE,
                                        ModelSpec.of("lapsed ~ s(age, by=name, k=5) + name + group(zone, far=c(1, 2))")
                                                .family("binomial"),
                                Role.SEVERITY,
                                        ModelSpec.of("paid ~ s(age, bs=\"ss\") + age:value")
                                                .family("gamma")
                                                .link("inverse")))),
                Named.of("Australian cars", ExportTest::cars));
    }

    private static Case simulated(Map<Role, ModelSpec> models) {
        Table plain = Simulated.portfolio(3, 4000, 30);
        Table table = plain.with(Column.ofTexts(
                        "name",
                        IntStream.range(0, plain.rowCount())
                                .mapToObj(row -> AWKWARD.get(row % AWKWARD.size()))
                                .toList()))
                .with(Column.ofNumbers("cost", product(plain, "claims")))
                .with(Column.ofNumbers("paid", product(plain, "lapsed")));
        Tariff tariff = Study.of(models).balance(5000).price(RATESMITH, table).tariff();
        // Ages beyond the data, and garages that were never seen.
        Table fresh = Table.of(
                        Stream.of("name", "zone", "value").map(table::column).toList())
                .select(IntStream.range(0, 300).toArray());
        return new Case(
                tariff,
                fresh.with(Column.ofNumbers(
                                "age",
                                IntStream.range(0, 300)
                                        .mapToDouble(row -> 15 + row / 4.5)
                                        .toArray()))
                        .with(Column.ofNumbers(
                                "garage",
                                IntStream.range(0, 300).mapToDouble(row -> row).toArray())));
    }

    private static double[] product(Table table, String count) {
        return IntStream.range(0, table.rowCount())
                .mapToDouble(row ->
                        table.column(count).number(row) * table.column("size").number(row))
                .toArray();
    }

    private static Case cars() {
        Path file = Fixtures.ROOT.resolve("../shared/data/dataCar.csv");
        Assumptions.assumeTrue(Files.exists(file), "the portfolio dataCar.csv is not here");
        Table table = Tables.read(file);
        Study study = Study.of(Map.of(
                Role.FREQUENCY,
                        ModelSpec.of(
                                        "numclaims ~ s(veh_value) + area * band(agecat, 3, 5) + fixed(gender, F=1, M=0.97) + cred(veh_body)")
                                .family("poisson")
                                .exposure("exposure"),
                Role.SEVERITY,
                        ModelSpec.of("claimcst0 ~ factor(veh_age) + gender:agecat")
                                .family("gamma")
                                .exposure("numclaims")));
        return new Case(
                study.price(RATESMITH, table).tariff(),
                table.select(IntStream.range(0, 1500).map(i -> 45 * i).toArray()));
    }

    private Path written(String name, Content content) {
        try (Outputs outputs = Outputs.beside(List.of())) {
            outputs.write(folder.resolve(name), content);
            outputs.commit();
        }
        return folder.resolve(name);
    }

    @ParameterizedTest
    @MethodSource("cases")
    void everyFormatGivesThePremium(Supplier<Case> supplier) throws IOException, SQLException {
        Case given = supplier.get();
        Exports exports = Exports.of(given.tariff);
        double[] premiums = given.tariff.predict(given.policies).column("premium");
        assertClose(byTable(Tables.read(written("rates.csv", exports.csv())), given.policies), premiums, 1e-9);
        assertClose(bySql(Files.readString(written("rates.sql", exports.sql())), given.policies), premiums, 1e-9);
        assertClose(byPmml(written("rates.pmml", exports.pmml()), given.policies), premiums, 1e-9);
    }

    @Test
    void libreOfficeOpensTheWorkbookAndKeepsLevelsAsText() throws IOException, InterruptedException {
        File office = Fixtures.program("soffice");
        Case given = simulated(Map.of(Role.PURE_PREMIUM, Simulated.Family.TWEEDIE.spec("name + s(age)")));
        Path workbook = written("rates.xlsx", Exports.of(given.tariff).workbook());
        Process conversion = new ProcessBuilder(
                        office.toString(),
                        "-env:UserInstallation=" + folder.resolve("profile").toUri(),
                        "--headless",
                        "--convert-to",
                        "csv:Text - txt - csv (StarCalc):44,34,76,1,,0,false,true,false,false,false,-1",
                        "--outdir",
                        folder.toString(),
                        workbook.toString())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("office.log").toFile())
                .start();
        assertThat(conversion.waitFor()).isZero();
        assertThat(Files.readString(folder.resolve("rates-Summary.csv"))).contains("base rate");
        assertThat(Files.readString(folder.resolve("rates-name.csv"))).contains(",=1+1,", ",O'Brien,", ",\"a\"\"b\",");
        assertClose(
                byTable(Tables.read(folder.resolve("rates-Rating table.csv")), given.policies),
                given.tariff.predict(given.policies).column("premium"),
                1e-9);
        assertThat(Files.readString(
                        written("rates.csv", Exports.of(given.tariff).csv())))
                .contains("'=1+1")
                .doesNotContain(",=1+1");
    }

    @Test
    void standardSqlOfEveryKindOfTermRunsInH2() throws SQLException {
        for (ExportCase given : ExportCase.ALL) {
            given.assertGives(bySql(given.sql(SqlDialect.STANDARD), given.policies()));
        }
    }

    static double[] byTable(Table rates, Table policies) {
        Map<String, List<Integer>> byModel = IntStream.range(0, rates.rowCount())
                .boxed()
                .collect(Collectors.groupingBy(line -> rates.column("model").text(line)));
        Set<String> listed = new HashSet<>();
        for (int line = 0; line < rates.rowCount(); line++) {
            listed.add(rates.column("term").text(line) + "|"
                    + rates.column("level_1").text(line));
        }
        return IntStream.range(0, policies.rowCount())
                .mapToDouble(row -> byModel.values().stream()
                        .mapToDouble(lines -> {
                            double sum = lines.stream()
                                    .mapToDouble(
                                            line -> rates.column("coefficient").number(line)
                                                    * share(rates, line, 1, policies, row, listed)
                                                    * share(rates, line, 2, policies, row, listed))
                                    .sum();
                            return switch (rates.column("link").text(lines.get(0))) {
                                case "log" -> Math.exp(sum);
                                case "logit" -> 1 / (1 + Math.exp(-sum));
                                case "reverse-logit" -> 1 / (1 + Math.exp(sum));
                                case "inverse" -> 1 / sum;
                                default -> sum;
                            };
                        })
                        .reduce(1, (a, b) -> a * b))
                .toArray();
    }

    // What one variable of a line multiplies its coefficient by: 0 if the policy does not match it.
    private static double share(Table rates, int line, int axis, Table policies, int row, Set<String> listed) {
        Function<String, Column> field = name -> rates.column(name + "_" + axis);
        String variable =
                rates.has("variable_" + axis) ? field.apply("variable").text(line) : "";
        if (variable.isEmpty()) {
            return 1;
        }
        Column column = policies.column(variable.replaceAll("log\\((.*)\\)", "$1"));
        String level = column.text(row).isEmpty() ? "(missing)" : column.text(row);
        String match = field.apply("match").text(line);
        if (!match.equals("range")) {
            return (match.equals("level")
                            ? field.apply("level").text(line).equals(level)
                            : !listed.contains(rates.column("term").text(line) + "|" + level))
                    ? 1
                    : 0;
        }
        double value = variable.startsWith("log(") ? Math.log(column.number(row)) : column.number(row);
        boolean outside = value < field.apply("from").number(line)
                || value >= field.apply("to").number(line);
        return outside
                ? 0
                : Math.pow(
                        value - field.apply("origin").number(line),
                        field.apply("power").number(line));
    }

    static double[] bySql(String expression, Table policies) throws SQLException {
        try (Connection database = DriverManager.getConnection("jdbc:h2:mem:");
                Statement statement = database.createStatement()) {
            statement.execute(policies.columns().stream()
                    .map(column -> '"'
                            + column.name().replace("\"", "\"\"")
                            + (column.kind() == Column.Kind.NUMBER ? "\" DOUBLE PRECISION" : "\" VARCHAR"))
                    .collect(Collectors.joining(", ", "CREATE TABLE policies (", ")")));
            try (PreparedStatement insert = database.prepareStatement("INSERT INTO policies VALUES (?"
                    + ", ?".repeat(policies.columns().size() - 1) + ")")) {
                for (int row = 0; row < policies.rowCount(); row++) {
                    for (int i = 0; i < policies.columns().size(); i++) {
                        insert.setObject(i + 1, cell(policies.columns().get(i), row));
                    }
                    insert.execute();
                }
            }
            DoubleStream.Builder results = DoubleStream.builder();
            try (ResultSet rows = statement.executeQuery("SELECT " + expression + " FROM policies ORDER BY _ROWID_")) {
                while (rows.next()) {
                    results.add(rows.getObject(1) == null ? Double.NaN : rows.getDouble(1));
                }
            }
            return results.build().toArray();
        }
    }

    private static double[] byPmml(Path file, Table policies) {
        Model model = Model.fromFile(file.toFile());
        return IntStream.range(0, policies.rowCount())
                .mapToDouble(row -> {
                    Map<String, Object> policy = new HashMap<>();
                    policies.columns().forEach(column -> policy.put(column.name(), cell(column, row)));
                    return (Double) model.predict(policy).values().iterator().next();
                })
                .toArray();
    }

    private static @Nullable Object cell(Column column, int row) {
        if (column.text(row).isEmpty()) {
            return null;
        }
        return column.kind() == Column.Kind.NUMBER ? column.number(row) : column.text(row);
    }

    record Case(Tariff tariff, Table policies) {}
}
