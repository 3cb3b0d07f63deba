package io.ratesmith.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Dates, amounts and codes, as the programs that export them spell them. */
class SpellingsTest {
    @TempDir
    Path folder;

    private final List<String> said = new ArrayList<>();

    /** The column of these cells, which are separated by tildes. The settings are keys and values in turn. */
    private Column column(String cells, String... settings) throws IOException {
        StringBuilder text = new StringBuilder("id,x\n");
        for (String cell : cells.split("~", -1)) {
            text.append("a,")
                    .append(cell.contains(",") ? '"' + cell + '"' : cell)
                    .append('\n');
        }
        Dialect dialect = Dialect.DETECT.reporting(said::add);
        for (int i = 0; i < settings.length; i += 2) {
            dialect = dialect.with(settings[i], settings[i + 1]);
        }
        return Tables.read(Files.writeString(folder.resolve("a.csv"), text), dialect)
                .column("x");
    }

    static List<String> days(Column column) {
        assertThat(column.kind()).isEqualTo(Column.Kind.DATE);
        return Arrays.stream(column.numbers())
                .mapToObj(day -> LocalDate.ofEpochDay((long) day).toString())
                .toList();
    }

    static List<String> levels(Column column) {
        return IntStream.range(0, column.size())
                .mapToObj(row -> column.entryLevel(column.entry(row)))
                .toList();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "26MAY2020",
                "26may20",
                "26MAY2020:09:30:00",
                "26MAY20:23:59:59.123",
                "26-MAY-20",
                "26-MAY-20 09.30.00.000000000 PM",
                "26-MAY-20 12.00.00.000000 AM +02:00",
                "26-MAY-2020 09.30.00 AM EUROPE/BERLIN",
                "May 26 2020 12:00AM",
                "May 26 2020  9:30:00:000PM",
                "2020-05-26 09:30:00.0000000 +02:00",
                "2020-05-26 00:00:00+02",
                "2020-05-26-09.30.00.000000",
                "2020-05-26T00:00:00.000Z",
                "2020-05-26 00:00:00 UTC",
                "2020-05-26 09:30:00 CEST",
                "2020-05-26T00:00+02:00[Europe/Berlin]",
                "2020-05-26T23:30:00-05:00",
                "5/26/2020 9:30",
                "5/26/20",
                "26/05/20",
                "26.05.20",
                "26.05.2020 09:30:00",
                "26. 5. 2020",
                "Tuesday, May 26, 2020",
                "26th May 2020",
                "26. Mai 2020",
                "26-maj-2020",
                "26 Mayıs 2020",
                "26 de mayo de 2020",
                "2020-May-26"
            })
    void aDateIsRead(String cell) throws IOException {
        assertThat(days(column(cell))).containsExactly("2020-05-26");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"1.2.10~1.2.11", "R 24~R 11", "TL1~TL2", "TOP 100~ALL 200", "12ABC34~13ABC34", "18-25~26-35"})
    void aCodeIsLeftAlone(String cells) throws IOException {
        assertThat(levels(column(cells))).containsExactly(cells.split("~", -1));
    }

    @Test
    void twoDigitYearsFollowARuleThatIsSaid() throws IOException {
        assertThat(days(column("31DEC29~01JAN30"))).containsExactly("2029-12-31", "1930-01-01");
        assertThat(said).singleElement().asString().contains("column \"x\"", "1930 to 2029", "`century-start`");
        assertThat(days(column("31DEC49~01JAN50", "century-start", "1950")))
                .containsExactly("2049-12-31", "1950-01-01");
    }

    @Test
    void aYearThatMayComeFirstIsAskedFor() throws IOException {
        String swedish = "19-05-02~20-11-28";
        assertThatThrownBy(() -> column(swedish).kind()).hasMessageContainingAll("line 2", "`dates: year-first`");
        assertThat(days(column(swedish, "dates", "year-first"))).containsExactly("2019-05-02", "2020-11-28");
        assertThat(days(column(swedish, "dates", "day-first"))).containsExactly("2002-05-19", "2028-11-20");
    }

    @ParameterizedTest
    @CsvSource({
        "2020-01-14T23:00:00Z~2020-07-14T22:00:00Z,2020-01-15,2020-07-15,begins then",
        "2020-01-15T00:00:00Z~2020-07-14T23:00:00Z,2020-01-15,2020-07-15,begins then",
        "2020-01-15T05:00:00Z~2020-07-15T04:00:00Z,2020-01-15,2020-07-15,day there",
        "2020-01-15T23:59:59Z~2020-07-15T08:12:00Z,2020-01-15,2020-07-15,day there",
        "2020-01-14 23:00:00~2020-07-14 22:00:00,2020-01-14,2020-07-14,the day that is written"
    })
    void aTimeThatMayBelongToAnotherDayIsRemarkedOn(String cells, String first, String second, String remark)
            throws IOException {
        Column column = column(cells);
        assertThat(days(column)).containsExactly(first, second);
        assertThat(days(Table.of(column).select(1).column("x"))).containsExactly(second);
        assertThat(column.remarkOnDays()).get().asString().contains(remark);
    }

    @Test
    void aTimeZoneSettlesTheDay() throws IOException {
        Column column = column("2020-01-14T23:30:00Z~2020-07-14T21:59:00Z", "time-zone", "Europe/Berlin");
        assertThat(days(column)).containsExactly("2020-01-15", "2020-07-14");
        assertThat(column.remarkOnDays()).isEmpty();
    }

    @Test
    void aTimeIsWrittenAgain() throws IOException {
        assertThat(column("26MAY2020:21:30:05").text(0)).isEqualTo("2020-05-26T21:30:05");
    }

    @ParameterizedTest
    @CsvSource({"43977,excel", "43977.75,excel", "42515,excel-1904", "22061,sas", "20200526,excel", "26.05.2020,excel"})
    void serialDatesAreReadOnRequest(String cell, String system) throws IOException {
        assertThat(days(column(cell, "serial-dates", "other, X", "serial-system", system)))
                .containsExactly("2020-05-26");
        assertThat(said.get(0)).contains("no column \"other\"");
    }

    @Test
    void aNumberIsNoDateUnasked() throws IOException {
        assertThat(column("43977").numbers()).containsExactly(43977);
        assertThat(days(column("59~61", "serial-dates", "x"))).containsExactly("1900-02-28", "1900-03-01");
        assertThatThrownBy(() -> column("43977~0", "serial-dates", "x").kind())
                .hasMessageContainingAll("line 3", "no day");
    }

    @Test
    void anApplicationsTimestampsAreDays() {
        record Policy(Timestamp jdbc, Instant instant, ZonedDateTime zoned, Date old) {}
        Timestamp local = Timestamp.valueOf("2020-05-26 09:30:00");
        ZonedDateTime midnight = ZonedDateTime.parse("2020-05-26T00:00+02:00[Europe/Berlin]");
        Table table = ObjectTables.of(
                Policy.class, List.of(new Policy(local, midnight.toInstant(), midnight, new Date(local.getTime()))));
        assertThat(table.columns())
                .allSatisfy(column -> assertThat(days(column)).containsExactly("2020-05-26"));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "R$ 11.138,50|11138.5",
                "US$11,138.50|11138.5",
                "-A$ 5|-5",
                "11 138,50 zł|11138.5",
                "11 138 Kč|11138",
                "PLN 11138|11138",
                "11138.50 JPY|11138.5",
                "₹1,11,138.50|111138.5",
                "Rs. 11,138.50|11138.5",
                "Rp11.138|11138",
                "R$ 11.138|11138",
                "$11,138|11138",
                "11,138 €|11138",
                "Fr. 11'138.–|11138",
                "11.138,- €|11138",
                "11 138:-|11138",
                "11138円|11138",
                "１２．５|12.5",
                "(HK$1,000.25)|-1000.25",
                "1.234,50-|-1234.5",
                "KWD 11.138~KWD 0.5|11.138"
            })
    void anAmountIsRead(String cells, double expected) throws IOException {
        Column column = column(cells);
        assertThat(column.kind()).isEqualTo(Column.Kind.NUMBER);
        assertThat(column.number(0)).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "$11,138|is taken as 11138",
                "€1.659|is taken as 1.659",
                "$5~€5|no rate of exchange",
                "R 250|taken for a currency"
            })
    void whatIsAssumedOfAnAmountIsSaid(String cells, String words) throws IOException {
        assertThat(column(cells).kind()).isEqualTo(Column.Kind.NUMBER);
        assertThat(said).singleElement().asString().contains(words);
    }

    @ParameterizedTest
    @ValueSource(strings = {"200k€", "400 k€", "1.2M$", "3 Md€", "T€ 50", "2 bn$", "5k€~900€"})
    void aMultiplierIsNotTakenForACurrency(String cells) throws IOException {
        assertThat(column(cells).number(0)).isNaN();
    }

    @Test
    void quotedCodesKeepTheirSpellingAndQuotedNumbersTheirValue() throws IOException {
        Column codes = column("\"1.1\"~\"1.10\"~\"2\"");
        assertThat(levels(codes)).containsExactly("1.1", "1.10", "2");
        assertThat(levels(Table.of(codes).select(1).column("x"))).containsExactly("1.10");
        assertThat(codes.numbers()).containsExactly(1.1, 1.1, 2);
        assertThat(levels(column("\"1.1\"~\"1.10\"", "decimal", "comma"))).containsExactly("1.1", "1.10");
        assertThat(levels(column("\"1.0\"~\"2.0\""))).containsExactly("1", "2");
        assertThat(levels(column("\"10\"~\"1E1\""))).containsExactly("10", "1E1");
        assertThat(levels(column("1.1~1.10"))).containsExactly("1.1", "1.1");
    }

    @ParameterizedTest
    @ValueSource(strings = {"b.csv", "b.parquet"})
    void codesSurviveWriting(String name) throws IOException {
        Tables.write(Table.of(column("\"1.1\"~\"1.10\"")), folder.resolve(name));
        assertThat(levels(Tables.read(folder.resolve(name)).column("x"))).containsExactly("1.1", "1.10");
    }
}
