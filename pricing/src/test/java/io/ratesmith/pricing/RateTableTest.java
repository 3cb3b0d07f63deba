package io.ratesmith.pricing;

import static io.ratesmith.testsupport.Fixtures.BOOK;
import static io.ratesmith.testsupport.Fixtures.RATESMITH;
import static io.ratesmith.testsupport.Fixtures.assertClose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.formula.Condition;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import io.ratesmith.testsupport.Fixtures;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A rate table must give the premiums of its tariff when it is read as the manual says. */
class RateTableTest {
    private static final Table POLICIES =
            Condition.parse("zone != \"isle\"").filter(Islands.portfolio(2), Notices.of(false));

    private static double relativity(Tariff tariff, String term, String level) {
        return line(tariff, term, level).relativity();
    }

    private static Rate line(Tariff tariff, String term, String level) {
        List<Rate> found = tariff.rates().stream()
                .filter(rate -> rate.model() == Role.PURE_PREMIUM
                        && rate.term().equals(term)
                        && rate.level().equals(level))
                .toList();
        assertThat(found).as(term + " " + level).hasSize(1);
        return found.get(0);
    }

    private static double premium(Tariff tariff, String zone, int age, int year) {
        Map<String, Object> policy = Map.of("zone", zone, "garage", "none", "age", age, "year", year);
        Quote quote = tariff.quote(policy);
        double product = quote.baseRate();
        for (Quote.Relativity relativity : quote.relativities()) {
            product *= relativity.value();
        }
        Table row = Table.of(
                Column.ofTexts("zone", List.of(zone)),
                Column.ofTexts("garage", List.of("none")),
                Column.ofNumbers("age", age),
                Column.ofNumbers("year", year));
        double predicted = tariff.predict(row).values()[0];
        assertClose(new double[] {quote.premium(), product}, new double[] {predicted, predicted}, 1e-7);
        return predicted;
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "year",
                "year + I(year^2)",
                "log(year)",
                "zone * year",
                "zone / year",
                "age * year",
                "s(year, k=4)",
                "band(year, 2020, 2022)",
                "factor(year)"
            })
    void aReferenceValuePutsTheBaseRateThere(String terms) {
        Study study = Islands.study("zone + age + " + terms, "year");
        Tariff plain = study.price(RATESMITH, POLICIES).tariff();
        Analysis rebased = study.rebase("year", "2019").rebase("age", "40").price(RATESMITH, POLICIES);
        double atReference = plain.predict(Table.of(
                        Column.ofTexts("zone", List.of("north")),
                        Column.ofNumbers("age", 40),
                        Column.ofNumbers("year", 2019)))
                .values()[0];
        assertClose(rebased.tariff().baseRate(), atReference, 1e-7);
        assertClose(relativity(rebased.tariff(), Rate.BASE, ""), atReference, 1e-7);
        assertClose(
                relativity(rebased.tariff(), "zone", "west"),
                premium(rebased.tariff(), "west", 40, 2019) / atReference,
                1e-7);
        assertThat(premium(rebased.tariff(), "south", 31, 2022)).isPositive();
        assertThat(rebased.premiums().values())
                .isEqualTo(plain.predict(POLICIES).values());
        assertThat(rebased.warnings()).noneMatch(warning -> warning.contains("rebase"));
    }

    @Test
    void aSlopeIsCountedFromItsReference() {
        Tariff tariff = Islands.study("zone * year", "year")
                .rebase("year", "2020")
                .price(RATESMITH, POLICIES)
                .tariff();
        double perYear = relativity(tariff, "year", "per unit from 2020")
                * relativity(tariff, "zone:year", "west : per unit from 2020");
        assertClose(
                tariff.baseRate() * relativity(tariff, "zone", "west") * perYear * perYear,
                premium(tariff, "west", 40, 2022),
                1e-9);
    }

    @Test
    void aBaseRateFarFromTheDataComesWithTheKeyThatMendsIt() {
        assertThat(Islands.study("year", "1").price(RATESMITH, POLICIES).warnings())
                .singleElement()
                .asString()
                .contains("rebase: {year: 2020}");
        assertThat(Islands.study("age", "age").price(RATESMITH, POLICIES).warnings())
                .isEmpty();
        assertThat(Fixtures.fit(ModelSpec.of("claims ~ year").family("poisson"), POLICIES)
                        .warnings())
                .singleElement()
                .asString()
                .contains("base rate", "year");
    }

    @ParameterizedTest
    @ValueSource(strings = {"zone / year", "zone * year"})
    void soDoesAYearInsideAnInteraction(String terms) {
        assertThat(Islands.study(terms, "1").price(RATESMITH, POLICIES).warnings())
                .singleElement()
                .asString()
                .contains("rebase: {year: 2020}");
        assertThat(Fixtures.fit(ModelSpec.of("claims ~ " + terms).family("poisson"), POLICIES)
                        .warnings())
                .singleElement()
                .asString()
                .contains("base rate");
    }

    @Test
    void aPolynomialIsListedByValueFromItsReference() {
        Tariff tariff = Islands.study("year + I(year^2) + I(year^3)", "1")
                .rebase("year", "2019")
                .price(RATESMITH, POLICIES)
                .tariff();
        assertClose(relativity(tariff, "year", "2019"), 1, 1e-12);
        // The three effects are near 1e9 each, so their sum keeps seven decimals.
        double predicted =
                tariff.predict(Table.of(Column.ofNumbers("year", 2022))).values()[0];
        assertClose(tariff.baseRate() * relativity(tariff, "year", "2022"), predicted, 1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"I(zone == \"west\")", "group(zone, away=c(\"south\", \"west\"), base=\"north\")"})
    void aBaseLevelHoldsForEveryTermOfItsColumn(String severity) {
        Tariff tariff = Islands.study("zone", severity)
                .rebase("zone", "west")
                .price(RATESMITH, POLICIES)
                .tariff();
        assertClose(relativity(tariff, "zone", "west"), 1, 1e-12);
        assertClose(tariff.baseRate(), premium(tariff, "west", 40, 2020), 1e-12);
    }

    @Test
    void aDateHasAReferenceToo() {
        List<String> days = Arrays.stream(POLICIES.column("year").numbers())
                .mapToObj(year -> (int) year + "-01-01")
                .toList();
        Table dated = POLICIES.with(Column.ofTexts("start", days));
        Tariff tariff = Islands.study("start", "1")
                .rebase("start", "2020-07-01")
                .price(RATESMITH, dated)
                .tariff();
        assertClose(
                tariff.baseRate(),
                tariff.quote(Map.of("start", LocalDate.of(2020, 7, 1))).premium(),
                1e-10);
        assertThat(relativity(tariff, "start", "per unit from 2020-07-01")).isPositive();
    }

    @ParameterizedTest
    @CsvSource({
        "year, recent, is no reference value",
        "zone:year, 2020, with * in place of",
        "log(year), 0, has no value"
    })
    void aReferenceThatCannotHoldIsRefused(String terms, String value, String message) {
        assertThatThrownBy(() -> Islands.study(terms, "1").rebase("year", value).price(RATESMITH, POLICIES))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @Test
    void anOffsetHasNoRelativity() {
        Tariff tariff = Islands.study("zone", "offset(log(age))")
                .price(RATESMITH, POLICIES)
                .tariff();
        assertThat(tariff.rates())
                .filteredOn(rate -> rate.term().startsWith("offset"))
                .hasSize(2)
                .allMatch(rate -> Double.isNaN(rate.relativity()));
        assertClose(premium(tariff, "north", 30, 2020), 30 * tariff.baseRate(), 1e-12);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "band(age, 30) | band(age, 45) | age | 45 and over | north | 50",
                "s(age) | band(age, 45) | s(age) | 50 | north | 50",
                "band(age, 45) | s(age) | s(age) | 50 | north | 50",
                "s(age) | log(age) + I(age > 60) | s(age) | 62 | north | 62",
                "zone | zone - 1 | zone | west | west | 40",
                "zone | factor(zone, base=\"south\") | zone | west | west | 40",
                "group(zone, away=c(\"south\", \"west\")) | zone | zone | west | west | 40",
                "I(zone == \"west\") | zone | zone | west | west | 40"
            })
    void aVariablesRowHoldsWhatBothModelsSayOfIt(
            String frequency, String severity, String term, String level, String zone, int age) {
        Tariff tariff =
                Islands.study(frequency, severity).price(RATESMITH, POLICIES).tariff();
        assertClose(tariff.baseRate() * relativity(tariff, term, level), premium(tariff, zone, age, 2020), 1e-10);
        assertThat(tariff.rates())
                .filteredOn(rate -> rate.model() == Role.PURE_PREMIUM)
                .extracting(Rate::term)
                .containsOnly(Rate.BASE, term);
        assertThat(line(tariff, term, level).effect().stdError()).isPositive();
    }

    @Test
    void aSlopeBesideBandsIsALineOfTheSameTable() {
        Tariff tariff =
                Islands.study("band(age, 45)", "age").price(RATESMITH, POLICIES).tariff();
        double table = relativity(tariff, "age", "45 and over") * Math.pow(relativity(tariff, "age", "per unit"), 50);
        assertClose(tariff.baseRate() * table, premium(tariff, "north", 50, 2020), 1e-10);
    }

    @Test
    void theRateTableReproducesThePremiums() {
        Analysis analysis = Study.of(Map.of(
                        Role.FREQUENCY,
                                ModelSpec.of("claims ~ s(age, bs=ss) + zone")
                                        .family("poisson")
                                        .exposure("years"),
                        Role.SEVERITY,
                                ModelSpec.of("loss ~ s(age) + s(value, k=5)")
                                        .family("gamma")
                                        .exposure("claims")))
                .price(Fixtures.RATESMITH, BOOK);
        Map<String, Double> rates = analysis.tariff().rates().stream()
                .filter(rate -> rate.model() == Role.PURE_PREMIUM)
                .collect(Collectors.toMap(rate -> rate.term() + rate.level(), Rate::relativity));
        double[] looked = IntStream.range(0, BOOK.rowCount())
                .mapToDouble(row -> rates.get("(base)")
                        * rates.get("s(age)" + BOOK.column("age").text(row))
                        * rates.get("s(value)" + BOOK.column("value").text(row))
                        * rates.get("zone" + BOOK.column("zone").text(row)))
                .toArray();
        assertClose(looked, analysis.premiums().values(), 1e-10);
        // Smooths are centred over the rows.
        assertThat(IntStream.range(0, BOOK.rowCount())
                        .mapToDouble(row -> analysis.tariff()
                                .models()
                                .get(Role.FREQUENCY)
                                .effects()
                                .get(0)
                                .lines()
                                .get((int) BOOK.column("age").number(row) - 18)
                                .estimate()
                                .value())
                        .average()
                        .orElseThrow())
                .isCloseTo(0, within(1e-10));
    }
}
