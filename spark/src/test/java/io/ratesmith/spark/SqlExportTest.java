package io.ratesmith.spark;

import static io.ratesmith.spark.Cluster.ALONE;
import static io.ratesmith.spark.Cluster.SPARK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.InputException;
import io.ratesmith.io.Exports;
import io.ratesmith.io.SqlDialect;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Commercial;
import io.ratesmith.pricing.Lookup;
import io.ratesmith.pricing.Peril;
import io.ratesmith.pricing.Premium;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** Spark SQL gives the premiums of {@code predict} from an export, and none where it gives none. */
class SqlExportTest {
    private static final List<String> ZONES =
            List.of("north", "North", "Åre", "O'Brien", "a\"b", "back\\slash\\", "${spark.master}", "");
    private static final List<String> NAMES = List.of("Age", "share", "start", "garage", "zone", "door`s", "place");
    private static final List<String> TYPES =
            List.of("INT", "FLOAT", "TIMESTAMP", "BOOLEAN", "STRING COLLATE UTF8_LCASE", "DECIMAL(5, 2)", "STRING");
    /** For each column, cells that the fit never saw or that sit on a break. */
    private static final List<List<String>> UNUSUAL = List.of(
            List.of("", "NA", "0", "-3", "120"),
            List.of("", "NaN", "0.7", "0", "-1"),
            List.of("", "2020-02-29", "2020-03-01"),
            List.of(""),
            List.of("NORTH", " north ", "Are", "NA", "Åre\u00A0"),
            List.of("", "9"),
            List.of("", "elsewhere"));

    private static final List<String> TERMS = List.of(
            "toupper(zone) + years_between(date(\"2000-02-29\"), start) + band(share, 0.5, missing=TRUE) + round(age, -1)",
            "paste0(substr(place, 1, 2), \"-\", `door\\`s`) + paste0(year(start), \"/\", month(start) > 6)",
            "s(age, k=4) + band(share, 0.3, 0.7) + zone + cred(place)",
            "band(start, date(\"2020-03-01\")) + start + I(garage * age) + factor(`door\\`s`) + garage",
            "pmin(age, 70) + I((age - 50) %% 7) + I(floor(age / 7) / ceiling(share + 1)) + log(age) + I(share^0.5)",
            "ifelse(is.na(share), 0, share) + I(age > 60 | share < 0.3) + I(zone %in% c(\"north\", \"Åre\"))");

    private static final int ROWS = 3000;
    private static final int ORDINARY_POLICIES = 30;

    private static List<List<String>> rows(int count) {
        Random random = new Random(14);
        List<List<String>> rows = new ArrayList<>();
        for (int row = 0; row < count; row++) {
            rows.add(List.of(
                    "" + (18 + random.nextInt(70)),
                    "" + (1 + random.nextInt(99)) / 100.0,
                    "" + LocalDate.of(2018, 1, 1).plusDays(random.nextInt(2000)),
                    random.nextBoolean() ? "yes" : "no",
                    ZONES.get(row % ZONES.size()),
                    "" + (2 + random.nextInt(4)),
                    "p" + row % 1000));
        }
        return rows;
    }

    private static Table table(List<List<String>> rows) {
        List<Column> columns = new ArrayList<>();
        for (String name : NAMES) {
            columns.add(Column.ofTexts(
                    name, rows.stream().map(row -> row.get(NAMES.indexOf(name))).toList()));
        }
        return Table.of(columns);
    }

    private static Table policies() {
        List<List<String>> rows = rows(ORDINARY_POLICIES);
        for (int column = 0; column < NAMES.size(); column++) {
            for (String cell : UNUSUAL.get(column)) {
                List<String> changed = new ArrayList<>(rows.get(column));
                changed.set(column, cell);
                rows.add(changed);
            }
        }
        return table(rows);
    }

    private static List<Tariff> tariffs() {
        Random random = new Random(1);
        double[] claims = IntStream.range(0, ROWS)
                .mapToDouble(row -> random.nextInt(2 + row % 1000 % 7))
                .toArray();
        Table portfolio = table(rows(ROWS)).with(Column.ofNumbers("claims", claims));
        List<ModelSpec> specs = new ArrayList<>();
        TERMS.forEach(terms -> specs.add(ModelSpec.of("claims ~ " + terms).family("poisson")));
        specs.add(
                ModelSpec.of("I(claims > 1) ~ age + garage").family("binomial").link("probit"));
        Table seats = Table.of(Column.ofNumbers("door`s", 2, 3, 4), Column.ofNumbers("seats", 2, 4, 5));
        Tariff fromRawColumns = Study.of(Map.of(
                        Role.PURE_PREMIUM,
                        ModelSpec.of("claims ~ band(load, 10, missing=TRUE) + cred(district)")
                                .family("poisson")))
                .lookup(Lookup.of(seats, "door`s"))
                .derive("load", "age / seats")
                .derive("district", "substr(place, 2, 3)")
                .price(ALONE, portfolio)
                .tariff();
        return Stream.concat(
                        specs.stream()
                                .map(spec -> Tariff.of(
                                        ALONE, ALONE.fit(spec, portfolio).as(MeanModel.class))),
                        Stream.of(fromRawColumns, charged(portfolio)))
                .toList();
    }

    private static Tariff charged(Table portfolio) {
        Peril fire = Peril.of(
                "fire", Map.of(Role.PURE_PREMIUM, ModelSpec.of("claims ~ zone").family("poisson")));
        Peril glass = Peril.of(
                        "glass",
                        Map.of(
                                Role.PURE_PREMIUM,
                                ModelSpec.of("I(claims + 1) ~ share").family("poisson")))
                .cover("garage");
        return Study.ofPerils(List.of(fire, glass))
                .premium(Premium.of("standard-deviation").loading(0.1))
                .commercial(Commercial.NONE
                        .fixedExpense(1)
                        .profit(0.1)
                        .renewal("door`s", 0.2, 0.1)
                        .minimum(2.5)
                        .round(0.01))
                .price(ALONE, portfolio)
                .tariff();
    }

    // A policy is scored beside the first, which keeps each column's kind.
    private static double predicted(Tariff tariff, Table policies, int row) {
        try {
            return tariff.predict(policies.select(row, 0)).column(Tariff.PREMIUM)[0];
        } catch (InputException refused) {
            return Double.NaN;
        }
    }

    @Test
    void anExportHoldsForTextAndForTypedColumns() throws IOException {
        Table policies = policies();
        Dataset<Row> texts = Cluster.dataset(policies, 1);
        String[] casts = new String[NAMES.size()];
        for (int i = 0; i < casts.length; i++) {
            String name = "`" + NAMES.get(i).replace("`", "``") + "`";
            casts[i] = "TRY_CAST(" + name + " AS " + TYPES.get(i) + ") AS " + name;
        }
        for (Tariff tariff : tariffs()) {
            ByteArrayOutputStream sql = new ByteArrayOutputStream();
            Exports.of(tariff).sql(SqlDialect.SPARK).writeTo(sql);
            for (Dataset<Row> dataset : List.of(texts, texts.selectExpr(casts))) {
                dataset.createOrReplaceTempView("exported_policies");
                List<Row> premiums = SPARK.sql(
                                "SELECT " + sql.toString(StandardCharsets.UTF_8) + " FROM exported_policies")
                        .collectAsList();
                assertThat(premiums).hasSize(policies.rowCount());
                for (int row = 0; row < premiums.size(); row++) {
                    double expected = predicted(tariff, policies, row);
                    String place = tariff.terms().get(1).name() + ", row " + row;
                    assertThat(premiums.get(row).isNullAt(0)).as(place).isEqualTo(Double.isNaN(expected));
                    if (!Double.isNaN(expected)) {
                        assertThat(premiums.get(row).getDouble(0))
                                .as(place)
                                .isCloseTo(expected, within(1e-9 * expected));
                    }
                }
            }
        }
    }
}
