package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.Node;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.pricing.results.PrincipleComparison;
import io.ratesmith.pricing.results.PrincipleComparison.LeftOut;
import io.ratesmith.pricing.results.PrincipleComparison.Loaded;
import io.ratesmith.pricing.results.QuantileCoefficients;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import io.ratesmith.testsupport.Simulated;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;

/** The tables of the two-stage premium: θ* by class, the coefficients, and all principles at one total. */
class SideBySideTest {
    private static Study twoStages(String terms, double level) {
        return Study.of(Map.of(
                        Role.INCIDENCE, ModelSpec.of("any ~ " + terms).family("binomial"),
                        Role.SEVERITY, ModelSpec.of("loss ~ " + terms).family("gamma")))
                .quantile(ModelSpec.of("log(loss) ~ " + terms), level);
    }

    private static double withoutClaim(Table rows, String zone) {
        return IntStream.range(0, rows.rowCount())
                .filter(row -> rows.column("zone").text(row).equals(zone))
                .mapToDouble(row -> 1 - rows.column("any").number(row))
                .average()
                .orElseThrow();
    }

    // θ* = (θ - p)/(1 - p), where one factor makes p each zone's share without a claim.
    @Test
    void eachClassHasItsAdjustedLevel() {
        for (double level : new double[] {0.95, 0.4137}) {
            ClassTable classes = twoStages("zone", level).price(RATESMITH, BOOK).classes();
            for (int i = 0; i < classes.count(); i++) {
                double none = withoutClaim(BOOK, classes.levels().column("zone").text(i));
                assertClose(
                        classes.figures().column("adjusted_level")[i], Math.max(0, (level - none) / (1 - none)), 1e-7);
            }
        }
    }

    @Test
    void eachPerilHasItsOwnLevelWhereItIsCovered() {
        Peril second = Peril.of(
                "b",
                Map.of(
                        Role.INCIDENCE,
                        ModelSpec.of("hit ~ 1").family("binomial"),
                        Role.SEVERITY,
                        ModelSpec.of("other ~ 1").family("gamma")));
        Analysis analysis = Study.ofPerils(List.of(
                        Peril.of("a", twoStages("zone", 0.95).models())
                                .quantile(ModelSpec.of("log(loss) ~ zone"), 0.95),
                        second.cover("age > 40").quantile(ModelSpec.of("other ~ 1"), 0.9)))
                .derive("hit", "ifelse(lapses > 3 & age > 40, 1, 0)")
                .derive("other", "hit * size")
                .price(RATESMITH, BOOK);
        ClassTable classes = analysis.classes();
        double[] covered = classes.figures().column("pure_premium_b");
        for (int i = 0; i < classes.count(); i++) {
            double none = withoutClaim(BOOK, classes.levels().column("zone").text(i));
            assertClose(classes.figures().column("adjusted_level_a")[i], (0.95 - none) / (1 - none), 1e-7);
            assertThat(Double.isNaN(classes.figures().column("adjusted_level_b")[i]))
                    .isEqualTo(covered[i] == 0);
        }
        assertThat(covered).contains(0.0);
        assertThat(analysis.quantileCoefficients())
                .extracting(QuantileCoefficients::peril)
                .containsExactly("a", "b");
    }

    // From quantreg's rq and summary(se = "nid"), in checks.R.
    @Test
    void theCoefficientsAtEachAdjustedLevelAreThoseOfQuantreg() {
        Study study = twoStages("fuel", 0.95).quantile(ModelSpec.of("log(loss) ~ age + value"), 0.95);
        QuantileCoefficients table =
                study.price(RATESMITH, BOOK).quantileCoefficients().get(0);
        List<Node> expected = Fixtures.json("checks.json").get("second_stage").asList();
        assertThat(table.adjustedLevels()).hasSameSizeAs(expected);
        assertThat(table.leastSquares()).hasSize(3);
        for (int i = 0; i < expected.size(); i++) {
            double level = table.adjustedLevels().get(i);
            QuantileModel.Fit fit = table.quantiles().stream()
                    .filter(one -> one.tau() == level)
                    .findFirst()
                    .orElseThrow();
            assertClose(level, expected.get(i).get("tau").asNumber(), 1e-7);
            assertClose(
                    fit.coefficients().stream()
                            .mapToDouble(Coefficient::estimate)
                            .toArray(),
                    expected.get(i).get("estimates").asNumbers(),
                    1e-6);
            assertClose(
                    fit.coefficients().stream()
                            .mapToDouble(Coefficient::stdError)
                            .toArray(),
                    expected.get(i).get("errors").asNumbers(),
                    1e-5);
        }
    }

    @Test
    void ofManyLevelsAFewAreShown() {
        QuantileCoefficients table = twoStages("age + value", 0.9)
                .price(RATESMITH, BOOK)
                .quantileCoefficients()
                .get(0);
        assertThat(table.adjustedLevels()).hasSize(5).isSorted();
        assertThat(table.quantiles()).hasSize(10);
    }

    @Test
    void eachColumnIsWhatThatPrincipleChargesForTheTarget() {
        Study study =
                twoStages("zone + fuel", 0.9).premium(Premium.of("quantile").loading(0.1));
        Analysis analysis = study.principles(SideBySide.DEFAULT).price(RATESMITH, BOOK);
        PrincipleComparison compared = analysis.classes().principles().orElseThrow();
        assertThat(compared.loaded()).hasSize(8);
        assertThat(compared.level()).isEqualTo(0.9);
        assertClose(compared.total(), analysis.totals().premium(), 1e-12);
        assertThat(analysis.premiums().column("premium"))
                .isEqualTo(study.price(RATESMITH, BOOK).premiums().column("premium"));
        for (Loaded loaded : compared.loaded()) {
            Premium rule = Premium.of(loaded.principle()).target(compared.total());
            boolean hasLevel = List.of("var", "cvar").contains(loaded.principle());
            Analysis alone = study.premium(hasLevel ? rule.level(0.9) : rule).price(RATESMITH, BOOK);
            assertClose(loaded.loading(), alone.tariff().premium().loadingOrOne(), 1e-8);
            assertClose(
                    analysis.classes().figures().column(loaded.column()),
                    alone.classes().figures().column("premium"),
                    1e-8);
        }
    }

    @Property(tries = 5, seed = "18")
    void everyPrincipleBringsTheTotal(@ForAll long seed, @ForAll @DoubleRange(min = 1.01, max = 1.3) double load) {
        Table rows = Simulated.portfolio(seed, 500, 3);
        Study study = Study.of(Map.of(Role.PURE_PREMIUM, Simulated.Family.TWEEDIE.spec("factor(zone) + value")));
        double total = load * study.price(RATESMITH, rows).totals().premium();
        ClassTable classes = study.commercial(Commercial.NONE.fixedExpense(3))
                .principles(SideBySide.DEFAULT.total(total).level(0.95))
                .price(RATESMITH, rows)
                .classes();
        Predictions figures = classes.figures();
        assertThat(classes.principles().orElseThrow().loaded())
                .hasSize(7)
                .allSatisfy(one -> assertClose(
                        Vectors.dot(figures.column(one.column()), figures.column("exposure")), total, 1e-9));
    }

    @Test
    void aPrincipleThatDoesNotExistIsLeftOutWithItsReason() {
        Study quasi =
                Study.of(Map.of(Role.PURE_PREMIUM, ModelSpec.of("loss ~ zone").family("quasi-poisson")));
        PrincipleComparison compared = quasi.principles(SideBySide.DEFAULT)
                .price(RATESMITH, BOOK)
                .classes()
                .principles()
                .orElseThrow();
        assertClose(compared.total(), 1.1 * compared.purePremium(), 1e-12);
        assertThat(compared.loaded())
                .extracting(Loaded::principle)
                .containsExactly("expected-value", "standard-deviation", "variance");
        assertThat(compared.leftOut())
                .extracting(LeftOut::principle)
                .containsExactly("exponential", "esscher", "quantile", "var", "cvar");
        assertThat(compared.leftOut().get(0).reason()).contains("no moment generating function");
        assertThat(twoStages("zone", 0.9)
                        .principles(SideBySide.DEFAULT.level(0.3))
                        .price(RATESMITH, BOOK)
                        .classes()
                        .principles()
                        .orElseThrow()
                        .leftOut())
                .singleElement()
                .satisfies(one -> assertThat(one.reason()).contains("no more than the pure premium", "higher level"));
        assertThatThrownBy(() -> quasi.principles(SideBySide.DEFAULT.total(1)).price(RATESMITH, BOOK))
                .hasMessageContaining("the pure premium alone brings");
    }
}
