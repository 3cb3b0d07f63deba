package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.time.LocalDate;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A quote is the premium of the tariff's own scoring, and its explanation multiplies out to it. */
class QuoteTest {
    private static final Map<String, Object> POLICY =
            Map.of("zone", "north", "fuel", "diesel", "age", 38, "value", 1.4);

    private static Study study(String terms) {
        return Study.of(Map.of(
                Role.FREQUENCY,
                        ModelSpec.of("claims ~ " + terms).family("poisson").exposure("years"),
                Role.SEVERITY,
                        ModelSpec.of("loss ~ fuel + s(age, k=4)")
                                .family("gamma")
                                .exposure("claims")));
    }

    private static Tariff tariff(Study study) {
        return Tariff.load(RATESMITH, study.price(RATESMITH, BOOK).tariff().save());
    }

    private static Map<String, Object> with(String name, Object value) {
        Map<String, Object> policy = new HashMap<>(POLICY);
        policy.put(name, value);
        return policy;
    }

    private static void assertQuotesMatch(Tariff tariff) {
        Predictions expected = tariff.predict(BOOK);
        for (int row = 0; row < 60; row++) {
            Map<String, Object> policy = new HashMap<>();
            for (Column column : BOOK.columns()) {
                boolean typed = row % 2 == 0 && column.kind() == Column.Kind.NUMBER;
                policy.put(
                        row % 5 == 4 ? column.name().toUpperCase(Locale.ROOT) : column.name(),
                        typed ? column.number(row) : column.text(row));
            }
            Quote quote = tariff.quote(policy);
            Fixtures.assertClose(quote.premium(), expected.column(Tariff.PREMIUM)[row], 1e-10);
            Fixtures.assertClose(quote.purePremium(), expected.values()[row], 1e-12);
            Fixtures.assertClose(
                    quote.relativities().stream()
                            .mapToDouble(Quote.Relativity::value)
                            .reduce(quote.baseRate(), (a, b) -> a * b),
                    quote.purePremium(),
                    1e-12);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "zone * fuel + band(age, 30, 60) + log(value / 2)",
                "s(age, by=fuel) + fuel + cred(zone) + offset(log(value))",
                "te(age, value) + s(zone, bs=\"re\")",
                "s(age, bs=\"ss\") + fixed(fuel, diesel=1.2, petrol=1)",
                "factor(pmin(floor(age / 20), 3)) + I(value > 1) + ifelse(zone == \"north\", age, 0) + I(value^2):fuel",
                "group(zone, up=c(\"north\"), other=\"rest\")"
            })
    void everyKindOfTermIsQuoted(String terms) {
        assertQuotesMatch(tariff(study(terms)));
    }

    @Test
    void everyKindOfTariffIsQuoted() {
        Study study = study("zone + s(age)");
        assertQuotesMatch(tariff(
                study.premium(Premium.of("standard-deviation").loading(0.1)).rebase("zone", "south")));
        assertQuotesMatch(tariff(study.premium(Premium.of("expected-value").loading(0.1))
                .balance(1e7)
                .rebase("s(age)", "40")));
        assertQuotesMatch(tariff(study("zone").premium(Premium.of("cvar").level(0.9))));
        assertQuotesMatch(tariff(Study.of(Map.of(
                Role.PURE_PREMIUM,
                ModelSpec.of("loss ~ zone").family("tweedie(power=1.5)").exposure("years")))));
        Study incidence = Study.of(Map.of(
                Role.INCIDENCE, ModelSpec.of("any ~ zone + fuel").family("binomial"),
                Role.SEVERITY, ModelSpec.of("loss ~ fuel").family("gamma")));
        assertQuotesMatch(tariff(incidence));
        assertQuotesMatch(tariff(incidence
                .quantile(ModelSpec.of("log(loss) ~ fuel"), 0.95)
                .premium(Premium.of("quantile").loading(0.1))));
    }

    @Test
    void theRelativitiesAreThoseOfTheRateTable() {
        Tariff tariff = tariff(study("zone + s(age)").rebase("zone", "south"));
        Quote quote = tariff.quote(POLICY);
        assertThat(quote.relativities())
                .hasSize(4)
                .allSatisfy(factor -> assertThat(tariff.rates())
                        .filteredOn(rate -> rate.model() == factor.model()
                                && rate.term().equals(factor.term())
                                && rate.level().equals(factor.level()))
                        .singleElement()
                        .satisfies(rate -> Fixtures.assertClose(factor.value(), rate.relativity(), 1e-12)));
        assertThat(quote.toString()).contains("base rate", "frequency, zone: north", "severity, s(age): 38", "premium");
    }

    @Test
    void aDoubtfulPolicyIsRefusedOrFlagged() {
        Tariff tariff = tariff(study("zone + s(age) + log(value)"));
        assertThatThrownBy(() -> tariff.quote(with("zone", "nort"))).hasMessageContaining("Did you mean \"north\"");
        assertThatThrownBy(() -> tariff.quote(with("age", null))).hasMessageContaining("no number for \"age\"");
        assertThatThrownBy(() -> tariff.quote(with("age", Double.NaN))).hasMessageContaining("no number for \"age\"");
        assertThatThrownBy(() -> tariff.quote(with("age", "old"))).hasMessageContaining("\"old\" is not a number");
        assertThatThrownBy(() -> tariff.quote(with("value", 0))).hasMessageContaining("no finite value");
        assertThatThrownBy(() -> tariff.quote(Map.of())).hasMessageContaining("no column \"age\"");
        assertThat(tariff.quote(POLICY).warnings()).isEmpty();
        assertThat(tariff.quote(with("age", 120)).warnings()).anyMatch(warning -> warning.contains("extrapolated"));
        Quote unseen = tariff.quote(with("zone", "moon"), Scoring.DEFAULT.with(Scoring.Setting.UNSEEN_AS_BASE));
        assertThat(unseen.warnings()).anyMatch(warning -> warning.contains("base level"));
        assertThat(unseen.relativities().get(0).value()).isEqualTo(1);
    }

    private static Tariff tariffOf(String formula, String name, String... cells) {
        Table table = Table.of(Column.ofNumbers("loss", 2, 4, 8, 10), Column.ofTexts(name, List.of(cells)));
        return Tariff.of(
                RATESMITH,
                RATESMITH
                        .load(Fixtures.fit(ModelSpec.of(formula).family("gamma"), table)
                                .save())
                        .as(MeanModel.class));
    }

    // Each model has two classes, whose means are 3 and 9.
    @Test
    void aValueIsJudgedWithoutTheOtherRows() {
        for (String term : List.of("flag", "I(flag == \"TRUE\")", "I(2 * flag)")) {
            for (Object yes : List.of(true, "true", "TRUE")) {
                Fixtures.assertClose(
                        tariffOf("loss ~ " + term, "flag", "TRUE", "TRUE", "FALSE", "FALSE")
                                .quote(Map.of("flag", yes))
                                .premium(),
                        3,
                        1e-9);
            }
        }
        Tariff byCode = tariffOf("loss ~ I(dept == 1)", "dept", "01", "1", "75", "2A");
        Fixtures.assertClose(byCode.quote(Map.of("dept", "01")).premium(), 3, 1e-9);
        Fixtures.assertClose(byCode.quote(Map.of("dept", "2A")).premium(), 9, 1e-9);
    }

    @Test
    void aColumnMustHoldWhatItHeldInTheFit() {
        for (String term : List.of("age", "band(age, 40)", "I(age == 20)")) {
            Tariff byAge = tariffOf("loss ~ " + term, "age", "20", "20", "60", "60");
            for (Object wrong : List.of(LocalDate.of(2005, 1, 1), true, "n", "twenty")) {
                assertThatThrownBy(() -> byAge.quote(Map.of("age", wrong))).hasMessageContaining("is not a number");
            }
        }
        Tariff byDate = tariffOf("loss ~ start", "start", "2020-01-01", "2020-01-01", "2021-01-01", "2021-01-01");
        Fixtures.assertClose(
                byDate.quote(Map.of("start", LocalDate.of(2021, 1, 1))).premium(), 9, 1e-9);
        assertThatThrownBy(() -> byDate.quote(Map.of("start", 20210101)))
                .hasMessageContaining("\"20210101\" is not a date");
        assertThatThrownBy(() -> byDate.predict(Table.of(Column.ofNumbers("start", 44197))))
                .hasMessageContaining("\"44197\" is not a date");
    }
}
