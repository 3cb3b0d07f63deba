package io.ratesmith.it;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static io.ratesmith.testsupport.Fixtures.fit;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Node;
import io.ratesmith.credibility.Estimator;
import io.ratesmith.credibility.LimitedFluctuation;
import io.ratesmith.credibility.Panel;
import io.ratesmith.formula.Expression;
import io.ratesmith.io.Tables;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against actuar and Ohlsson's iteration in R (see credibility.R), a thesis, and closed forms. */
class CredibilityTest {
    @TempDir
    Path folder;

    static Stream<Named<Node>> panels() {
        return Fixtures.cases("credibility.json");
    }

    static Stream<Named<Node>> ratedTerms() {
        return Fixtures.cases("cred.json");
    }

    private Cli run(String arguments, Path data) {
        return Cli.run(Stream.concat(Stream.of(("credibility " + arguments + " --json").split(" ")), Stream.of(data))
                .toArray());
    }

    private Cli run(String arguments, String rows) {
        return run(
                arguments + " --group g --ratio r --weights w",
                Fixtures.write(folder, "panel.csv", "g,r,w,n\n" + rows.replace(';', '\n')));
    }

    private double[] figures(Cli run, String key) {
        assertThat(run.status()).as(run.err()).isZero();
        return run.json(folder).get("groups").asList().stream()
                .mapToDouble(group -> group.get(key).asNumber())
                .toArray();
    }

    @ParameterizedTest
    @MethodSource("panels")
    void agreesWithActuar(Node expected) {
        Cli run = run(
                expected.get("name").asText() + " --ratio ratio --weights weight",
                Fixtures.REFERENCE.resolve("panel.csv"));
        assertClose(figures(run, "premium"), expected.get("premium").asNumbers(), 1e-7);
        assertThat(run.err()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource("ratedTerms")
    void credAgreesWithOhlssonsIteration(Node expected) {
        MeanModel model = fit(ModelSpec.load(expected.get("spec")), BOOK);
        Scoring perUnit = Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT);
        assertClose(
                Arrays.copyOf(model.predict(BOOK, perUnit).values(), 10),
                expected.get("rate").asNumbers(),
                1e-6);
        assertClose(model.statistics().deviance(), expected.get("deviance").asNumber(), 1e-7);
        assertThat(Fixtures.RATESMITH.load(model.save()).predict(BOOK).values())
                .isEqualTo(model.predict(BOOK).values());
    }

    // Alone, the term is Bühlmann-Straub's model.
    @ParameterizedTest
    @ValueSource(strings = {"zone", "age", "trials"})
    void aLoneCredIsBuhlmannStraub(String group) {
        double[] rates = fit(
                        ModelSpec.of("lapses ~ cred(" + group + ")")
                                .family("quasi-poisson")
                                .exposure("years"),
                        BOOK)
                .predict(BOOK, Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT))
                .values();
        Table table =
                BOOK.with(Expression.parse("lapses / years").evaluate(BOOK).named("ratio"));
        assertClose(
                rates[0],
                Panel.of(table, "ratio")
                        .weights("years")
                        .groups(group)
                        .buhlmannStraub(Estimator.UNBIASED)
                        .groups()
                        .get(0)
                        .premium(),
                1e-6);
    }

    @Test
    void credJoinsAGamATariffAndItsRateTable() {
        Tariff tariff = Study.of(Map.of(
                        Role.PURE_PREMIUM,
                        ModelSpec.of("loss ~ s(age) + cred(zone)")
                                .family("tweedie")
                                .exposure("years")))
                .price(Fixtures.RATESMITH, BOOK)
                .tariff();
        List<Rate> zones = tariff.rates().stream()
                .filter(rate -> rate.term().equals("cred(zone)"))
                .toList();
        assertThat(zones).hasSize(4).allSatisfy(rate -> {
            double z = rate.details().get("credibility");
            assertThat(z).isStrictlyBetween(0.0, 1.0);
            assertClose(rate.relativity(), z * rate.details().get("experience") + 1 - z, 1e-12);
        });
        Predictions quotes = tariff.predict(
                Table.of(Column.ofNumbers("age", 30, 30), Column.ofTexts("zone", List.of("east", "moon"))));
        assertClose(quotes.values()[0] / quotes.values()[1], zones.get(0).relativity(), 1e-12);
        assertThat(quotes.warnings()).singleElement().asString().contains("moon");
        assertThatThrownBy(() -> fit(ModelSpec.of("any ~ cred(zone)").family("binomial"), BOOK))
                .hasMessageContaining("bs=\"re\"");
    }

    // Moments count many nearly empty groups against τ², while six others lie over 4 standard errors from the mean.
    @Test
    void aPanelDoesNotBlameChanceWhereTheLikelihoodDisagrees() {
        StringBuilder rows = new StringBuilder("a,10,1,0;a,10,1,0");
        for (int group = 0; group < 6; group++) {
            rows.append(
                    group % 2 == 0 ? ";%d,5,1,0;%<d,7,1,0".formatted(group) : ";%d,13,1,0;%<d,15,1,0".formatted(group));
        }
        for (int group = 6; group < 200; group++) {
            rows.append(";%d,10,1e-3,0".formatted(group));
        }
        assertThat(run("buhlmann-straub", rows.toString()).err())
                .contains("likelihood disagrees", "bs=\"re\"")
                .doesNotContain("chance");
    }

    // Karadağ (2014), table 5.4.
    @Test
    void cascoClasses() {
        Table casco = Tables.read(Fixtures.REFERENCE.resolve("casco_classes.csv"));
        MeanModel model =
                fit(ModelSpec.of("claims ~ engine + sex").family("poisson").exposure("policies"), casco);
        Node best = new LimitedFluctuation(0.01, 0.9)
                .classes(model, casco)
                .summary()
                .get("classes")
                .asList()
                .get(0);
        assertThat(best.get("levels")).hasToString("{engine=small, sex=male}");
        assertThat(best.get("variance").asNumber()).isCloseTo(3.41479e-5, within(1e-10));
        assertThat(best.get("probability").asNumber()).isCloseTo(0.9129671, within(1e-6));
        assertThat(best.get("full").asFlag()).isTrue();
    }

    // (1.644854 / 0.05)² = 1,082.2 claims, the textbook standard. 270.55 claims are a quarter of it.
    @Test
    void standardsAndPartialCredibility() {
        assertThat(Cli.succeed("credibility", "standard", "--of", "aggregate", "--cv", "2", "--json")
                        .json(folder)
                        .get("claims")
                        .asNumber())
                .isCloseTo(5 * 1082.217, within(0.01));
        assertClose(
                figures(run("partial --claims n --complement 10", "a,20,1,270.5543;b,30,1,5000"), "premium"),
                new double[] {15, 30},
                1e-6);
    }

    // The posterior means (2 + 6)/(10 + 20), (1 + 6)/(1 + 3 + 20) and (1/4 + 6/8)/(1/4 + 20/8).
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            gamma(shape=2,rate=10)             | 0.26666666667
            beta(a=1,b=3)                      | 0.29166666667
            normal(mean=1,variance=4,within=8) | 0.36363636364
            """)
    void bayesianPremiums(String prior, double premium) {
        assertClose(figures(run("bayes --prior " + prior, "a,0.2,10,0;a,0.4,10,0"), "premium")[0], premium, 1e-9);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            buhlmann-straub | a,1,1,0;a,3,1,0                 | 0 | no two groups
            buhlmann-straub | a,1,1,0;a,5,1,0;b,2,1,0;b,4,1,0 | 0 | no more than chance
            hierarchical    | a,1,1,0;a,1,1,0;b,1,1,0;c,7,0,0 | 0 | no more than chance
            buhlmann-straub | a,1,1,0;b,3,1,0                 | 2 | more than one period
            buhlmann-straub | a,1,0,0;a,3,0,0                 | 2 | weight above 0
            buhlmann-straub | a,1,1,0;a,3,-1,0                | 2 | line 3
            buhlmann        | a,1,1,0                         | 2 | takes no --weights
            hachemeister --time n | a,1,1,1;a,3,1,2;a,4,1,3   | 2 | two groups
            """)
    void thinDataGetsAWarningOrARefusal(String method, String rows, int status, String message) {
        Cli run = run(method, rows);
        assertThat(run.status()).isEqualTo(status);
        assertThat(run.err()).contains(message);
        if (status == 0) {
            assertThat(Arrays.stream(figures(run, "premium")).boxed())
                    .containsOnly(run.json(folder).get("collective").asNumber());
        }
    }
}
