package io.ratesmith.spark;

import static io.ratesmith.spark.Cluster.ALONE;
import static io.ratesmith.spark.Cluster.ON_SPARK;
import static io.ratesmith.spark.Cluster.SPARK;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.io.Dialect;
import io.ratesmith.io.ModelFiles;
import io.ratesmith.io.Tables;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.spark.internal.Submit;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Files between Spark and one machine, in one process that has both readers. */
class ReadingTest {
    private static final String TIME_ZONE = "spark.sql.session.timeZone";
    private static final String TIMESTAMP_TYPE = "spark.sql.parquet.outputTimestampType";
    private static final int ROWS = 3000;

    @TempDir
    Path folder;

    private final ByteArrayOutputStream errors = new ByteArrayOutputStream();

    @AfterEach
    void restoreTheSession() {
        SPARK.conf().unset(TIME_ZONE);
        SPARK.conf().unset(TIMESTAMP_TYPE);
    }

    private int fit(Path data, String formula, String... flags) {
        List<String> call = new ArrayList<>(
                List.of("fit", data.toString(), "--formula", formula, "--save", folder + "/model.json"));
        call.addAll(List.of(flags));
        return Submit.run(
                () -> SPARK,
                call,
                new PrintStream(OutputStream.nullOutputStream(), true, StandardCharsets.UTF_8),
                new PrintStream(errors, true, StandardCharsets.UTF_8));
    }

    private double[] predictions(Table table) {
        return ModelFiles.load(ALONE, folder.resolve("model.json"))
                .predict(table)
                .values();
    }

    private static double day(String iso) {
        return (double) LocalDate.parse(iso).toEpochDay();
    }

    @ParameterizedTest
    @CsvSource({
        "none,v1,INT96",
        "snappy,v2,TIMESTAMP_MICROS",
        "gzip,v1,TIMESTAMP_MILLIS",
        "zstd,v2,INT96",
        "lz4,v1,INT96",
        "lz4_raw,v2,TIMESTAMP_MICROS"
    })
    void oneMachineReadsSparksParquet(String codec, String version, String timestampType) {
        SPARK.conf().set(TIMESTAMP_TYPE, timestampType);
        SPARK.range(0, ROWS, 1, 1)
                .selectExpr(
                        "id",
                        "named_struct('a', id, 'b', array(1, 2)) nested",
                        "if(id % 7 = 0, null, id / 8) share",
                        "cast(id / 1000 as decimal(7, 3)) small",
                        "cast(-id / 1000 as decimal(30, 3)) large",
                        "concat('Köln ', id % 5) zone",
                        "id % 2 = 0 even",
                        "date_add(date'1965-01-01', int(id)) born",
                        "make_timestamp(2020, 1, 1, 0, 0, 0, 'UTC') + make_dt_interval(int(id)) start",
                        "if(id < 1000, '1.1', '1.10') `class`")
                .write()
                .partitionBy("class")
                .option("compression", codec)
                .option("parquet.writer.version", version)
                .option("parquet.page.row.count.limit", 300)
                .parquet(folder.resolve("parts").toString());
        Table table = Tables.read(folder.resolve("parts"), Dialect.DETECT.with("decimal", "comma"));
        assertThat(table.rowCount()).isEqualTo(ROWS);
        for (int id = 0; id < ROWS; id++) {
            assertThat(List.of(
                            table.column("id").number(id),
                            table.column("share").number(id),
                            table.column("small").number(id),
                            table.column("large").number(id),
                            table.column("even").number(id),
                            table.column("born").number(id) - day("1965-01-01"),
                            table.column("start").number(id) - day("2020-01-01")))
                    .containsExactly(
                            (double) id,
                            id % 7 == 0 ? Double.NaN : id / 8.0,
                            id / 1000.0,
                            -id / 1000.0,
                            1.0 - id % 2,
                            (double) id,
                            (double) id);
            assertThat(table.column("zone").text(id)).isEqualTo("Köln " + id % 5);
            assertThat(table.column("class").entryLevel(table.column("class").entry(id)))
                    .isEqualTo(id < 1000 ? "1.1" : "1.10");
        }
    }

    @Test
    void sparkReadsTheParquetOfOneMachine() {
        int rows = 250_000;
        Tables.write(
                Table.of(
                        Column.ofNumbers(
                                "x",
                                IntStream.range(0, rows)
                                        .mapToDouble(row -> row % 2 == 0 ? Double.NaN : 0.5)
                                        .toArray()),
                        Column.ofTexts(
                                "zone",
                                IntStream.range(0, rows)
                                        .mapToObj(row -> row % 5 == 0 ? "" : "Åre")
                                        .toList())),
                folder.resolve("a.parquet"));
        Row sums = SPARK.read()
                .parquet(folder.resolve("a.parquet").toString())
                .selectExpr("sum(x)", "count(x)", "count_if(zone = 'Åre')", "count(*)")
                .first();
        assertThat(IntStream.range(0, 4).mapToObj(sums::<Object>getAs))
                .containsExactly(62_500.0, 125_000L, 200_000L, 250_000L);
    }

    @ParameterizedTest
    @CsvSource({"windows-1252,Å,Ö", "windows-1254,İ,Ş", "UTF-8,Å,Ö"})
    void csvKeepsItsLettersAndItsQuotedLineBreaks(String encoding, String first, String second) throws IOException {
        for (String note : List.of("plain", "\"two \"\"\r\nlines\"")) {
            String text =
                    "y,zone,note\r\n1,%1$s,%3$s\r\n3,%1$s,b\r\n5,%2$s,c\r\n7,%2$s,d\r\n".formatted(first, second, note);
            Path file = Files.write(folder.resolve("a.csv"), text.getBytes(encoding));
            assertThat(fit(file, "y ~ zone")).as(errors.toString()).isZero();
            assertThat(predictions(Cluster.table("zone", first, second)))
                    .containsExactly(new double[] {2, 6}, within(1e-9));
        }
    }

    @Test
    void anEncodingThatIsUnclearIsAskedFor() throws IOException {
        Path file =
                Files.write(folder.resolve("a.csv"), "y,zone\n1,Å\n3,Å\n5,Ö\n7,Ö\n".getBytes(StandardCharsets.UTF_16));
        assertThat(fit(file, "y ~ zone")).isEqualTo(2);
        assertThat(errors.toString()).contains("UTF-16", "--encoding");
        assertThat(fit(file, "y ~ zone", "--encoding", "utf-16"))
                .as(errors.toString())
                .isZero();
        assertThat(predictions(Cluster.table("zone", "Å", "Ö"))).containsExactly(new double[] {2, 6}, within(1e-9));
    }

    @Test
    void codesKeepTheirSpellingInEveryPartition() {
        Dataset<Row> data =
                Cluster.dataset(Cluster.table("y,class", "9,1.1", "11,1.1", "30,1.10", "50,2", "70,2.0"), 5);
        ModelSpec spec = ModelSpec.of("y ~ factor(class)").family("poisson");
        List<Row> scored =
                ON_SPARK.predict(ON_SPARK.fit(spec, data), data).rows().collectAsList();
        assertThat(scored.stream()
                        .mapToDouble(row -> row.<Double>getAs("prediction"))
                        .toArray())
                .containsExactly(new double[] {10, 10, 30, 50, 70}, within(1e-6));
        FittedModel one = ON_SPARK.fit(ModelSpec.of("y ~ 1").family("poisson").where("class == \"1.10\""), data);
        assertThat(one.predict(Cluster.table("class", "1")).values()).containsExactly(new double[] {30}, within(1e-6));
    }

    @Test
    void aClaimJoinsThePolicyWhoseKeyIsSpelledAlike() {
        Study study = Study.of(Map.of(
                        Role.PURE_PREMIUM,
                        ModelSpec.of("claim_amount ~ zone").family("gamma").exposure("years")))
                .claims(Claims.of(List.of("id"), "paid"))
                .where("zone != \"none\"");
        Dataset<Row> policies =
                Cluster.dataset(Cluster.table("id,zone,years", "2,none,1", "2.0,a,1", "3.0,b,1", "4.0,b,1"), 2);
        Dataset<Row> claims = Cluster.dataset(Cluster.table("id,paid", "2.0,100", "3.0,200", "4.0,400"), 2);
        assertThat(ON_SPARK.price(study, policies, claims)
                        .tariff()
                        .predict(Cluster.table("zone", "a", "b"))
                        .values())
                .containsExactly(new double[] {100, 300}, within(1e-4));
    }

    @Test
    void berlinsMidnightIsItsOwnDay() throws IOException {
        Table days = Cluster.table("y,start", "1,2020-03-27", "2,2020-03-28", "5,2020-03-31", "6,2020-04-01");
        Dataset<Row> stamps =
                Cluster.dataset(days, 4).selectExpr("y", "timestamp(concat(start, ' 00:00:00 Europe/Berlin')) start");
        ModelSpec spec = ModelSpec.of("y ~ start");
        double[] expected = {1, 2, 5, 6};
        assertThat(ON_SPARK.fit(spec, stamps).predict(days).values()).containsExactly(expected, within(1e-6));

        SPARK.conf().set(TIME_ZONE, "UTC");
        assertThat(ON_SPARK.fit(spec, stamps).summary().get("warnings").asTexts())
                .anyMatch(warning -> warning.contains("look like midnight"));

        Path file = Files.write(
                folder.resolve("a.csv"),
                Stream.of(
                                "y,start",
                                "1,2020-03-26T23:30:00Z",
                                "2,2020-03-28T09:00:00Z",
                                "5,2020-03-30T22:10:00Z",
                                "6,2020-04-01")
                        .toList());
        assertThat(fit(file, "y ~ start", "--time-zone", "Europe/Berlin"))
                .as(errors.toString())
                .isZero();
        assertThat(predictions(days)).containsExactly(expected, within(1e-6));
    }
}
