package io.ratesmith.spark;

import static io.ratesmith.spark.Cluster.ALONE;
import static io.ratesmith.spark.Cluster.ON_SPARK;
import static io.ratesmith.spark.Cluster.POLICIES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/** A fit on Spark is the fit of one machine, which is held against R elsewhere. */
class FitTest {
    private static final ModelSpec LAPSES = ModelSpec.of(
                    "lapsed ~ s(driver_age) + zone * fuel + band(tenure, 1, 3) + price_change")
            .family("binomial");

    private static FittedModel assertSameFit(ModelSpec spec, Table table, Dataset<Row> data) {
        FittedModel expected = ALONE.fit(spec, table);
        FittedModel actual = ALONE.load(ON_SPARK.fit(spec, data).save());
        Cluster.assertAgree(actual.summary(), expected.summary(), "");
        Cluster.assertAgree(
                Node.of(actual.predict(table).values()),
                Node.of(expected.predict(table).values()),
                "predictions");
        return actual;
    }

    private static FittedModel assertSameFit(ModelSpec spec, Table table) {
        return assertSameFit(spec, table, Cluster.dataset(table, table.rowCount() / 2));
    }

    @Property(tries = 3, seed = "1", shrinking = net.jqwik.api.ShrinkingMode.OFF)
    void anyPartitioningGivesTheSameFit(@ForAll @IntRange(min = 1, max = 9) int partitions, @ForAll long seed) {
        Random random = new Random(seed);
        assertSameFit(LAPSES, POLICIES, Cluster.dataset(POLICIES, partitions, row ->
                (int) (partitions * Math.pow(random.nextDouble(), 4))));
    }

    static Stream<ModelSpec> models() {
        return Stream.of(
                ModelSpec.of("lapsed ~ te(driver_age, tenure) + s(zone, bs=\"re\")")
                        .family("binomial")
                        .exposure("exposure"),
                ModelSpec.of("current_premium ~ s(vehicle_age, by=fuel, k=5) + fuel + log(power_kw)")
                        .family("gamma")
                        .where("year == 2024 & zone != \"town\""),
                ModelSpec.of("tenure ~ s(driver_age, bs=\"ss\") + offset(log(exposure))")
                        .family("quasi-poisson")
                        .with("smoothing", "gcv"),
                ModelSpec.of("tenure ~ zone + factor(year) + I(2 * year)")
                        .family("negative-binomial")
                        .exposure("exposure"),
                ModelSpec.of(
                                "tenure ~ band(driver_age, 30, 50, shape=\"increasing\") + group(zone, big=c(\"city\", \"capital\"))")
                        .family("tweedie(power=1.3)")
                        .link("half-log"),
                ModelSpec.of("tenure ~ fixed(zone, rural=0.9) + fixed(band(driver_age, 30, 50), `under 30`=0.7)")
                        .family("poisson"),
                ModelSpec.of("I(tenure * lapsed) ~ zone")
                        .family("poisson")
                        .exposure("exposure")
                        .zero("~ price_change"),
                ModelSpec.of("current_premium ~ fuel").family("lognormal"),
                ModelSpec.of("current_premium ~ fuel").family("gamma").dispersion("~ zone + driver_age"),
                ModelSpec.of("pmin(tenure, 3) ~ zone + driver_age").with("model", "ordinal"),
                ModelSpec.of("price_change ~ zone + power_kw - 1")
                        .weights("exposure")
                        .penalty("lasso(lambda=0.0003)"));
    }

    // Each partition has one zone, and some have no rows.
    @ParameterizedTest
    @MethodSource("models")
    void everyKindOfModelAgrees(ModelSpec spec) {
        assertSameFit(
                spec,
                POLICIES,
                Cluster.dataset(
                        POLICIES, 5, row -> POLICIES.column("zone").text(row).length() - 4));
    }

    @Test
    void aMissingNumberIsALevelThoughOnePartitionHasThemAll() {
        Column zones = POLICIES.column("zone");
        Table table = POLICIES.with(Column.ofTexts(
                "known_age",
                IntStream.range(0, zones.size())
                        .mapToObj(row -> zones.text(row).equals("rural")
                                ? ""
                                : POLICIES.column("driver_age").text(row))
                        .toList()));
        ModelSpec spec = ModelSpec.of(
                        "lapsed ~ s(known_age, k=5, missing=TRUE) + band(known_age, 40, missing=TRUE):price_change + substr(fuel, 1, 2)")
                .family("binomial");
        assertThat(Arrays.stream(table.column("known_age").numbers())).anyMatch(age -> age.isNaN());
        assertSameFit(
                spec, table, Cluster.dataset(table, 5, row -> zones.text(row).length() - 4));
    }

    @Test
    void manyPartitionsAreAddedInAFixedOrder() {
        ModelSpec spec = ModelSpec.of("lapsed ~ price_change").family("poisson");
        Dataset<Row> data =
                Cluster.dataset(POLICIES.select(IntStream.range(0, 700).toArray()), 66);
        FittedModel first =
                assertSameFit(spec, POLICIES.select(IntStream.range(0, 700).toArray()), data);
        assertThat(ON_SPARK.fit(spec, data).summary()).isEqualTo(first.summary());
    }

    @Test
    void sparksTypesAreReadAsTheirCells() {
        Table table = Cluster.table(
                "y,a.b,day,flag,share,rate",
                "1,1,2020-01-01,TRUE,0.1,1.25",
                "4,,2020-02-01,FALSE,0.2,2.5",
                "2,1,2020-03-01,TRUE,0.7,1.5",
                "7,2,2020-04-01,FALSE,0.3,3.5",
                "3,2,,TRUE,0.3,1",
                "9,,2020-06-01,FALSE,0.9,1",
                "5,1,2020-07-01,FALSE,0.4,2",
                "6,2,2020-08-01,TRUE,0.6,4",
                "8,1,2020-09-01,TRUE,0.5,3");
        Dataset<Row> typed = Cluster.dataset(table, 9)
                .selectExpr(
                        "double(y) y",
                        "int(`a.b`) `a.b`",
                        "timestamp(day) day",
                        "boolean(flag) flag",
                        "float(share) share",
                        "cast(rate as decimal(5, 2)) rate",
                        "array(1) unused");
        assertSameFit(
                ModelSpec.of("Y ~ factor(a.b) + flag + share + rate").where("day >= date(\"2020-01-01\")"),
                table,
                typed);
        assertThatThrownBy(() -> ON_SPARK.fit(ModelSpec.of("y ~ unused"), typed))
                .hasMessageContaining("array<int>");
    }

    @Test
    void aColumnHasOneKindInAllPartitions() {
        Table table = Cluster.table(
                "y,code,mixed,junk",
                "1,1,1.0,1",
                "2,2,A,2",
                "4,007,NA,4",
                "3,1,B,3",
                "6,2,1.0,9",
                "9,007,NA,1",
                "5,1,A,x",
                "7,2,B,5");
        assertSameFit(ModelSpec.of("y ~ code + mixed"), table);
        ModelSpec clean = ModelSpec.of("y ~ junk").where("junk != \"x\"");
        Cluster.assertAgree(
                ON_SPARK.fit(clean, Cluster.dataset(table, 4)).summary(),
                ALONE.fit(clean, table).summary(),
                "");
        assertThatThrownBy(() -> ON_SPARK.fit(ModelSpec.of("y ~ junk"), Cluster.dataset(table, 4)))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("partition 3, row 1, column \"junk\": \"x\" is not a number");
    }

    @Test
    void warningsSpeakOfTheWholeDataset() {
        Table table = Cluster.table(
                "n,zone,x,years",
                "0,a,1,1",
                "1,b,,2",
                "0,a,2,1",
                "2,b,3,1",
                "3,c,,0.5",
                "1,c,1,1",
                "2,b,2,1",
                "2,c,4,1");
        ModelSpec spec =
                ModelSpec.of("n ~ zone + x").family("poisson").exposure("years").where("zone != \"c\" | zone != \"d\"");
        assertThat(ON_SPARK.fit(spec, Cluster.dataset(table, 4)).warnings())
                .satisfiesExactly(
                        absent -> assertThat(absent).startsWith("No row has zone == \"d\""),
                        missing -> assertThat(missing)
                                .startsWith("partition 0, row 2, column \"x\": the number is missing")
                                .endsWith("in 1 more partition."),
                        total -> assertThat(total)
                                .isEqualTo("Over all partitions that leaves out 2 rows, with 2.5 of years and 4 of n."),
                        runaway -> assertThat(runaway).startsWith("zone: \"a\" has no claims"));
        assertThatThrownBy(() -> ON_SPARK.fit(spec.strict(), Cluster.dataset(table, 4)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("the number is missing");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "lapsed ~ cred(zone);family;poisson;cred(zone) needs one machine",
                "tenure ~ zone;tau;0.5;the quantile model needs one machine",
                "tenure ~ s(driver_age);smoothing;loocv;loocv needs one machine",
                "tenure ~ zone;penalty;lasso;without lambda needs one machine",
                "tenure ~ zome;family;poisson;Did you mean \"zone\"",
                "tenure ~ zone;where;year > 3000;no row meets",
                "price_change ~ zone;family;poisson;outside the range of the poisson family"
            })
    void whatCannotBeFittedIsRefusedByName(String formula, String option, String value, String message) {
        assertThatThrownBy(() -> ON_SPARK.fit(ModelSpec.of(formula).with(option, value), Cluster.dataset(POLICIES, 2)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
        assertThat(Cluster.SPARK.sparkContext().getPersistentRDDs().isEmpty()).isTrue();
    }

    @Test
    void whatReachesTheDriverDoesNotGrowWithTheRows() throws Exception {
        ModelSpec spec = ModelSpec.of("y ~ s(age) + band(value, 0.5) + value");
        java.util.concurrent.atomic.LongAccumulator largest =
                new java.util.concurrent.atomic.LongAccumulator(Math::max, 0);
        SparkListener listener = new SparkListener() {
            @Override
            public void onTaskEnd(SparkListenerTaskEnd task) {
                largest.accumulate(task.taskMetrics().resultSize());
            }
        };
        Cluster.SPARK.sparkContext().addSparkListener(listener);
        FittedModel model = ON_SPARK.fit(
                spec, Cluster.SPARK.range(0, 200_000, 1, 2).selectExpr("id % 70 age", "rand(1) value", "randn(2) y"));
        Cluster.SPARK.sparkContext().listenerBus().waitUntilEmpty();
        Cluster.SPARK.sparkContext().removeSparkListener(listener);
        assertThat(model.provenance().rows()).isEqualTo(200_000);
        assertThat(largest.get()).isBetween(1L, 30_000L);
    }
}
