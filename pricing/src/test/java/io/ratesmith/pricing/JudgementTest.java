package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.results.Selections;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Simulated;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Controls and overrides, against the fitted models' own predictions. */
class JudgementTest {
    private static final Table BOOK = Simulated.portfolio(17, 3000, 9);
    private static final double[] YEARS = BOOK.column("years").numbers();

    private static Study study(String frequency, String severity) {
        return Study.of(Map.of(
                Role.FREQUENCY,
                        ModelSpec.of("claims ~ " + frequency).family("poisson").exposure("years"),
                Role.SEVERITY,
                        ModelSpec.of("loss ~ " + severity).family("gamma").exposure("claims")));
    }

    private static double[] premiums(Study study) {
        return study.price(RATESMITH, BOOK).premiums().values();
    }

    /** The saved tariff, once it has priced and quoted the policies as its study did. */
    private static Tariff checked(Study study, String... columns) {
        Analysis analysis = study.price(RATESMITH, BOOK);
        Tariff tariff = Tariff.load(RATESMITH, analysis.tariff().save());
        double[] premiums = analysis.premiums().values();
        assertClose(
                tariff.predict(Table.of(Stream.of(columns).map(BOOK::column).toList()))
                        .values(),
                premiums,
                1e-12);
        for (int row = 0; row < 60; row++) {
            Map<String, Object> policy = new HashMap<>();
            for (String name : columns) {
                policy.put(name, BOOK.column(name).number(row));
            }
            Quote quote = tariff.quote(policy);
            assertClose(quote.premium(), premiums[row], 1e-11);
            assertClose(
                    quote.relativities().stream()
                            .mapToDouble(Quote.Relativity::value)
                            .reduce(quote.baseRate(), (a, b) -> a * b),
                    premiums[row],
                    1e-11);
        }
        return tariff;
    }

    private static Table withConstant(String name, double value) {
        return BOOK.replacing(name, () -> Column.ofNumbers(name, Vectors.filled(BOOK.rowCount(), value)));
    }

    private static Rate rate(Tariff tariff, String term, String level) {
        return tariff.rates().stream()
                .filter(rate -> rate.term().equals(term) && rate.level().equals(level))
                .findFirst()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "factor(zone) + s(age) + value",
                "factor(zone) * value + band(age, 30)",
                "s(age) + I(zone == 2) + log(value)"
            })
    void aControlIsPricedAtItsValue(String terms) {
        Study study = study(terms, "factor(zone)").rebase("zone", "1");
        Tariff fitted = study.price(RATESMITH, BOOK).tariff();
        assertClose(
                checked(study.control("zone", "2"), "age", "value")
                        .predict(BOOK)
                        .values(),
                fitted.predict(withConstant("zone", 2)).values(),
                1e-12);
        assertClose(
                checked(study.control("age", "40"), "zone", "value")
                        .predict(BOOK)
                        .values(),
                fitted.predict(withConstant("age", 40)).values(),
                1e-12);
    }

    @Test
    void aControlMovesWhatIsDerivedFromIt() {
        Study study = study("older + mixed", "1").derive("older", "age + 5").derive("mixed", "value * log(age)");
        Tariff controlled = checked(study.control("age", "40"), "value");
        assertClose(
                controlled.predict(BOOK).values(),
                study.price(RATESMITH, BOOK)
                        .tariff()
                        .predict(withConstant("age", 40))
                        .values(),
                1e-12);
        assertThat(controlled.predict(BOOK).warnings()).isEmpty();
    }

    @Test
    void aControlAtItsMeanKeepsTheTotal() {
        Study study = study("factor(zone) + s(age)", "factor(zone) + value");
        Tariff tariff = checked(study.controlAtMean("zone"), "age", "value");
        assertClose(Vectors.dot(tariff.predict(BOOK).values(), YEARS), Vectors.dot(premiums(study), YEARS), 1e-12);
        assertThat(tariff.rates()).extracting(Rate::term).doesNotContain("zone");
        assertClose(rate(tariff, Rate.BASE, "").relativity(), tariff.baseRate(), 1e-12);

        Study incidence = Study.of(Map.of(
                Role.INCIDENCE,
                ModelSpec.of("claims > 0 ~ factor(zone) + age").family("binomial"),
                Role.SEVERITY,
                ModelSpec.of("loss ~ 1").family("gamma")));
        assertClose(
                Vectors.sum(checked(incidence.controlAtMean("zone"), "age")
                        .predict(BOOK)
                        .values()),
                Vectors.sum(premiums(incidence)),
                1e-11);
    }

    @Test
    void aControlThatCannotBeHeldIsRefused() {
        assertThatThrownBy(() -> premiums(study("factor(zone) * value", "1").controlAtMean("zone")))
                .hasMessageContainingAll("no one relativity", "Give it a value");
        assertThatThrownBy(() -> premiums(study("factor(zone)", "1").control("zone", "7")))
                .hasMessageContainingAll("\"7\"", "0, 1, 2");
        assertThatThrownBy(() -> premiums(study("factor(zone)", "1").control("zoen", "1")))
                .hasMessageContaining("Did you mean \"zone\"");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "factor(zone) + band(age, 45)", "s(age) + log(value)"})
    void theRateTableOfOverridesGivesThePremiums(String severity) {
        Study study = study("factor(zone) + s(age) + log(value)", severity)
                .rebase("zone", "1")
                .rebase("age", "50");
        Study selected = study.override(
                RateOverride.ofLevel("zone", "1", 0.9).because("Judgement"),
                RateOverride.ofRange("age", 18, 25, 2),
                RateOverride.ofLevel("log(value)", "per unit", 1.5));
        Tariff tariff = checked(selected, "zone", "age", "value");
        double[] premiums = tariff.predict(BOOK).values();
        assertClose(Vectors.dot(premiums, YEARS), Vectors.dot(premiums(study), YEARS), 1e-12);
        assertThat(rate(tariff, "zone", "1").why()).isEqualTo("Judgement");
        assertClose(
                new double[] {
                    rate(tariff, "zone", "1").relativity(),
                    rate(tariff, "s(age)", "24").relativity()
                },
                new double[] {0.9, 2},
                1e-15);
        for (int row = 0; row < 60; row++) {
            double product = rate(tariff, Rate.BASE, "").relativity()
                    * rate(tariff, "zone", BOOK.column("zone").text(row)).relativity()
                    * rate(tariff, "s(age)", BOOK.column("age").text(row)).relativity()
                    * Math.pow(1.5, Math.log(BOOK.column("value").number(row)));
            assertClose(premiums[row], product, 1e-11);
        }
        Selections cost = selected.price(RATESMITH, BOOK).selections().get(0);
        assertThat(cost.lines()).hasSize(1 + 7 + 1);
        assertThat(cost.selectedDeviance()).isGreaterThan(cost.fittedDeviance());
    }

    @Test
    void aBandBetweenTheCutsOfBothModelsCanBeOverridden() {
        Study study = study("band(age, 30, 60)", "band(age, 45)");
        double[] before = premiums(study);
        double[] after = checked(study.override(RateOverride.ofLevel("age", "45 to under 60", 3)), "age")
                .predict(BOOK)
                .values();
        Map<Boolean, DoubleSummaryStatistics> ratios = IntStream.range(0, after.length)
                .boxed()
                .collect(Collectors.partitioningBy(
                        row -> BOOK.column("age").number(row) >= 45
                                && BOOK.column("age").number(row) < 60,
                        Collectors.summarizingDouble(row -> after[row] / before[row])));
        ratios.values().forEach(ratio -> assertClose(ratio.getMin(), ratio.getMax(), 1e-12));
        assertThat(ratios.get(true).getMin())
                .isGreaterThan(2 * ratios.get(false).getMax());
    }

    @Test
    void anOverrideThatFitsNoLineIsRefused() {
        Study study = study("factor(zone) + s(age)", "1");
        Function<RateOverride[], Throwable> refusal =
                overrides -> Assertions.catchThrowable(() -> premiums(study.override(overrides)));
        assertThat(refusal.apply(new RateOverride[] {RateOverride.ofLevel("zone", "9", 1)}))
                .hasMessageContaining("zone has no level \"9\"");
        assertThat(refusal.apply(new RateOverride[] {RateOverride.ofLevel("zon", "1", 1)}))
                .hasMessageContaining("Did you mean \"zone\"");
        assertThat(refusal.apply(new RateOverride[] {RateOverride.ofRange("zone", 0, 1, 1)}))
                .hasMessageContaining("no curve");
        assertThat(refusal.apply(
                        new RateOverride[] {RateOverride.ofLevel("zone", "1", 1).peril("glass")}))
                .hasMessageContaining("no peril \"glass\"");
        assertThat(refusal.apply(
                        new RateOverride[] {RateOverride.ofRange("age", 20, 30, 1), RateOverride.ofLevel("age", "25", 1)
                        }))
                .hasMessageContaining("already");
    }
}
