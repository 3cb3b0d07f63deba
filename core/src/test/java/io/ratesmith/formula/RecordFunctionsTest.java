package io.ratesmith.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.design.ColumnKinds;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The functions of dates and text, rounding, and choices. The expected values are those of R 4.2. */
class RecordFunctionsTest {
    private static final Table POLICIES = Table.of(
            cells("born", "2000-02-29,2000-02-29,1973-05-27,"),
            cells("from", "2021-02-28,2021-03-01,1970-06-01,2024-12-31"),
            cells("postcode", "07128,75001,,13001"),
            cells("town", " Napoli ,straße,NA,Åre"),
            cells("zone", "A,,B,C"),
            cells("power", "5.0,NA,7.5,1"));

    private static Column cells(String name, String cells) {
        return Column.ofTexts(name, List.of(cells.split(",", -1)));
    }

    private static String shown(Column column) {
        return IntStream.range(0, column.size()).mapToObj(column::text).collect(Collectors.joining("|"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            year(born); NUMBER; 2000|2000|1973|
            month(from); NUMBER; 2|3|6|12
            days_between(born, from); NUMBER; 7670|7671|-1091|
            years_between(born, from); NUMBER; 20|21|-2|
            years_between(from, to="2025-01-01"); NUMBER; 3|3|54|0
            pmin(born, from); DATE; 2000-02-29|2000-02-29|1970-06-01|
            coalesce(born, from); DATE; 2000-02-29|2000-02-29|1973-05-27|2024-12-31
            ifelse(power > 2, from, date("2020-01-01")); DATE; 2021-02-28||1970-06-01|2020-01-01
            pmin(born, from) > 10000; FLAG; TRUE|TRUE|FALSE|
            substr(postcode, 1, 2); TEXT; 07|75||13
            substr(town, 4, 9); TEXT; oli|aße||
            toupper(town); TEXT; NAPOLI|STRAßE||ÅRE
            coalesce(toupper(substr(town, 1, 2)), "none"); TEXT; NA|ST|none|ÅR
            trimws(town); TEXT; Napoli|straße||Åre
            paste0(zone, " ", power); TEXT; A 5||B 7.5|C 1
            ifelse(power > 2, "Y", "N"); TEXT; Y||Y|N
            2 * ifelse(power > 2, "Y", "N"); NUMBER; 2||2|0
            -I(ifelse(power > 2, "Y", "N")); NUMBER; -1||-1|0
            coalesce(zone, town); TEXT; A|straße|B|C
            coalesce(power, 0); NUMBER; 5|0|7.5|1
            coalesce(postcode, 99); CODE; 07128|75001|99|13001
            round(power); NUMBER; 5||8|1
            """)
    void aFunctionGivesItsKindAndKeepsItInAnyRows(String text, Column.Kind kind, String expected) {
        Column result = Expression.parse(text).evaluate(POLICIES);
        assertThat(shown(result)).isEqualTo(expected);
        assertThat(result.kind()).isEqualTo(kind);
        if (kind == Column.Kind.TEXT) {
            Column last = Table.of(result.named("x")).select(new int[] {3}).column("x");
            assertThat(last.kind()).isEqualTo(kind);
            assertThat(last.isMostlyNumbers()).isFalse();
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "0; 0 0 0 2 -2 3 1 -0 1235 1250 1350 25000 123456789012 5000000000000002.0",
                "1; 0.1 0.2 0.3 2.5 -2.5 2.7 1 -0.3 1234.6 1250 1350 25000 123456789012.3 5000000000000002.0",
                "2; 0.15 0.25 0.35 2.5 -2.5 2.67 1 -0.28 1234.57 1250 1350 25000 123456789012.35 5000000000000002.0",
                "-2; 0 0 0 0 -0 0 0 -0 1200 1200 1400 25000 123456789000 5000000000000000.0",
                "-4; 0 0 0 0 -0 0 0 -0 0 0 0 20000 123456790000 5000000000000000.0",
                "5; 0.15 0.25 0.35 2.5 -2.5 2.675 1.005 -0.285 1234.567 1250 1350 25000 123456789012.34567 5000000000000002.0",
            })
    void roundingIsThatOfR(int digits, String expected) {
        Table table = Table.of(Column.ofNumbers(
                "x",
                0.15,
                0.25,
                0.35,
                2.5,
                -2.5,
                2.675,
                1.005,
                -0.285,
                1234.567,
                1250,
                1350,
                25000,
                123456789012.345678,
                5e15 + 2));
        Call call = (Call) Expression.parse("round(x, digits=" + digits + ")");
        double[] ofR = Arrays.stream(expected.split(" "))
                .mapToDouble(number -> Double.parseDouble(number) + 0.0)
                .toArray();
        assertThat(call.numbers(table).numbers()).containsExactly(ofR);
        assertThat(((ExportForm.Rewritten) Functions.ROUND.form())
                        .at(call)
                        .numbers(table)
                        .numbers())
                .containsExactly(ofR);
    }

    @Property(tries = 300, seed = "1")
    void completedYearsAreThoseOfTheCalendar(
            @ForAll @IntRange(min = -20_000, max = 20_000) int day,
            @ForAll @IntRange(min = -50, max = 50) int years,
            @ForAll @IntRange(min = -2, max = 2) int days) {
        LocalDate from = LocalDate.ofEpochDay(day);
        LocalDate to = from.plusYears(years).plusDays(days);
        Expression age = Expression.parse("years_between(a, b)");
        double expected = (double) ChronoUnit.YEARS.between(from, to);
        assertThat(age.evaluate(Table.of(cells("a", from.toString()), cells("b", to.toString())))
                        .number(0))
                .isEqualTo(expected);
        PolicyEvaluator quick = new PolicyEvaluator(Map.of("a", Column.Kind.DATE, "b", Column.Kind.DATE));
        assertThat(quick.compile(age).of(Map.of("a", from, "b", to.toString()))).isEqualTo(expected);
    }

    @Test
    void theFitSettlesWhatIsReadAsText() {
        Expression district = Expression.parse("substr(postcode, 1, 2)");
        Table corsica =
                ColumnKinds.of(district, POLICIES).checked(Table.of(cells("postcode", "2A004")), Notices.of(true));
        assertThat(shown(district.evaluate(corsica))).isEqualTo("2A");

        Expression place = Expression.parse("coalesce(zone, town)");
        Table digits = ColumnKinds.of(place, POLICIES)
                .checked(Table.of(cells("zone", "1.10"), cells("town", "2")), Notices.of(true));
        assertThat(shown(place.evaluate(digits))).isEqualTo("1.10");
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            year(power); `serial-dates`
            month(zone); Write it like 2017-02-01
            year(born + 1); A sum with a date is a number
            years_between(to=born, from=from); in the order from, to
            substr(zone, 0, 2); whole numbers from 1
            substr(zone, 3, 2); not a length
            coalesce(zone, power); is not a number
            """)
    void aRefusalSaysWhatToDo(String text, String words) {
        assertThat(catchThrowableOfType(
                        InputException.class, () -> Expression.parse(text).evaluate(POLICIES)))
                .hasMessageContaining(words);
    }
}
