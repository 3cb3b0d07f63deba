package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

/** From a pure premium of 100 to the price, worked out by hand. */
class CommercialTest {
    private static final Table POLICIES =
            Csv.of("p.csv", "paid,current,move,lapsed", "50,100,0,0", "150,200,0,1", "80,150,0,0", "120,,0,0");
    private static final Study STUDY =
            Study.of(Map.of(Role.PURE_PREMIUM, ModelSpec.of("paid ~ 1").family("gamma")));
    private static final Commercial TERMS =
            Commercial.NONE.fixedExpense(25).variableExpense(0.15).profit(0.05).renewal("current", 0.2, 0.1);

    private static double[] premiums(Study study) {
        return study.price(RATESMITH, POLICIES).premiums().column("premium");
    }

    @Test
    void limitsComeBeforeTheMinimumAndRoundingLast() {
        assertClose(premiums(STUDY.commercial(TERMS)), new double[] {120, 180, 156.25, 156.25}, 1e-9);
        assertThat(premiums(STUDY.commercial(TERMS.minimum(130.25).round(0.5))))
                .containsExactly(130.5, 180, 156.5, 156.5);
        assertThat(premiums(STUDY.commercial(Commercial.NONE.minimum(128.015).round(0.01))))
                .containsOnly(128.02);
    }

    @Test
    void aQuoteExplainsEachStep() {
        Tariff tariff = Tariff.load(
                RATESMITH,
                STUDY.commercial(TERMS.minimum(130).round(1))
                        .price(RATESMITH, POLICIES)
                        .tariff()
                        .save());
        for (Map<String, ?> policy : List.of(Map.of("current", 100), Map.of("CURRENT", "100"))) {
            Quote quote = tariff.quote(policy);
            assertThat(quote.steps())
                    .extracting(step -> step.name() + " " + Math.round(100 * step.amount()))
                    .containsExactly(
                            "loading 0",
                            "fixed expense 2500",
                            "variable expense 2344",
                            "profit 781",
                            "renewal limits -3625",
                            "minimum 1000",
                            "rounding 0");
            assertThat(quote.toString()).contains("renewal limits").endsWith("130         premium\n");
        }
        assertThat(tariff.quote(Map.of()).premium()).isEqualTo(156);
        assertThatThrownBy(() -> tariff.quote(Map.of("current", "about 100"))).hasMessageContaining("not a number");
        assertThat(tariff.predict(Csv.of("new.csv", "id", "1")).warnings())
                .singleElement()
                .asString()
                .contains("\"current\"", "new one");
    }

    // 120 + 180 + 2P = 640 gives P = 170, whose risk premium is 0.8 × 170 - 25 = 111.
    @Test
    void theBalanceIsSolvedThroughTheLimits() {
        Analysis analysis = STUDY.commercial(TERMS).balance(640).price(RATESMITH, POLICIES);
        assertClose(analysis.premiums().column("premium"), new double[] {120, 180, 170, 170}, 1e-12);
        assertClose(analysis.premiums().column("risk_premium")[0], 111, 1e-12);
        assertClose(analysis.premiums().values()[0], 100, 1e-9);
        assertThat(analysis.bridge())
                .extracting(step -> step.step() + " " + Math.round(step.amount()))
                .containsExactly(
                        "claims paid 400",
                        "cost of the priced policies 400",
                        "pure premium 400",
                        "balance 44",
                        "fixed expense 100",
                        "variable expense 102",
                        "profit 34",
                        "renewal limits -40",
                        "premium 640");
        assertThatThrownBy(() -> premiums(STUDY.commercial(TERMS).balance(400)))
                .hasMessageContainingAll("437", "higher total");
        assertThatThrownBy(() -> premiums(
                        STUDY.where("!is.na(current)").commercial(TERMS).balance(600)))
                .hasMessageContainingAll("540", "lower total");
    }

    @Test
    void sharesAreRefusedAsPercentages() {
        assertThatThrownBy(() -> Commercial.NONE.variableExpense(15))
                .hasMessageContainingAll("variable_expense is 15", "For 15% write 0.15");
        assertThatThrownBy(() -> TERMS.renewal("current", 20, 0.1)).hasMessageContaining("For 20% write 0.2");
        assertThatThrownBy(() -> TERMS.profit(0.85)).hasMessageContaining("less than 1");
        assertThatThrownBy(() -> premiums(STUDY.commercial(TERMS.renewal("curent", 0.2, 0.1))))
                .hasMessageContaining("Did you mean \"current\"");
    }

    // The lapse model has the probability 1/4 without an increase, and 1/2 with one.
    @Test
    void aLapseModelGivesWhatRemains() {
        MeanModel lapses = Fixtures.fit(
                ModelSpec.of("lapsed ~ I(move > 0)").family("binomial"),
                Csv.of("l.csv", "lapsed,move", "0,0", "0,0", "0,0", "1,0", "0,0.1", "1,0.1"));
        ImpactResult impact = STUDY.commercial(TERMS)
                .impact(Baseline.ofColumn("current").lapses(lapses, "move"))
                .price(RATESMITH, POLICIES)
                .impact()
                .orElseThrow();
        ImpactResult.Kept kept = impact.retention().orElseThrow().atNewPremiums();
        double premium = 0.5 * 120 + 0.75 * 180 + 0.5 * 156.25;
        assertClose(
                new double[] {kept.policies(), kept.premium(), kept.margin()},
                new double[] {1.75, premium, 0.85 * premium - 1.75 * 125},
                1e-7);
        assertClose(impact.retention().orElseThrow().atOldPremiums().premium(), 0.75 * 450, 1e-7);
        assertClose(impact.total().oldLossRatio(), 300 / 450.0, 1e-9);
        assertThatThrownBy(() -> STUDY.impact(Baseline.ofColumn("current").lapses(lapses, "change"))
                        .price(RATESMITH, POLICIES))
                .hasMessageContaining("does not read \"change\"");
    }

    @Test
    void oldRelativitiesAreShownOnTheNewBase() {
        Table book = Csv.of("p.csv", "zone,old,paid", "a,90,190", "a,110,210", "b,200,290", "b,200,310");
        Function<String, Study> by = response -> Study.of(
                Map.of(Role.PURE_PREMIUM, ModelSpec.of(response + " ~ zone").family("gamma")));
        Tariff old = by.apply("old").rebase("zone", "b").price(RATESMITH, book).tariff();
        ImpactResult.Relativity line = by.apply("paid")
                .rebase("zone", "a")
                .impact(Baseline.ofTariff(old))
                .price(RATESMITH, book)
                .impact()
                .orElseThrow()
                .relativities()
                .get(1);
        assertClose(new double[] {line.oldRelativity(), line.newRelativity()}, new double[] {2, 1.5}, 1e-8);
    }
}
