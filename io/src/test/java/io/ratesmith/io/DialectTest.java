package io.ratesmith.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tables as people save them. The JDK's own formatters write the numbers and dates. */
class DialectTest {
    private static final List<String> CITIES = List.of("İzmir", "Şırnak; old", "Ağrı, \"new\"", "Köln|Süd");

    @TempDir
    Path folder;

    private static <T> T oneOf(Random random, List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private Table read(String text, String... setting) throws IOException {
        Path file = Files.writeString(folder.resolve("book.csv"), text);
        return Tables.read(file, setting.length == 0 ? Dialect.DETECT : Dialect.DETECT.with(setting[0], setting[1]));
    }

    private static Function<List<String>, String> lineWriter(Random random, String separator) {
        String pad = oneOf(random, List.of("", " "));
        String end = oneOf(random, List.of("", separator)) + oneOf(random, List.of("\n", "\r\n"));
        return cells -> cells.stream()
                .map(cell -> cell.contains(separator) || cell.contains("\"")
                        ? '"' + cell.replace("\"", "\"\"") + '"'
                        : pad + cell + pad)
                .collect(Collectors.joining(separator, "", end));
    }

    private static Table saveAndRead(String text, String encoding, Random random) throws IOException {
        Path file = Files.createTempFile("table", ".txt");
        try (OutputStream stream = random.nextBoolean()
                ? Files.newOutputStream(file)
                : new GZIPOutputStream(Files.newOutputStream(file))) {
            stream.write(text.getBytes(encoding));
        }
        Table table = Tables.read(file);
        Files.delete(file);
        return table;
    }

    @Property(tries = 300, seed = "1")
    void everyDialectReadsBack(@ForAll long seed) throws IOException {
        Random random = new Random(seed);
        String separator = oneOf(random, List.of(",", ";", "\t", "|"));
        String encoding = oneOf(random, List.of("UTF-8", "UTF-16", "UTF-16LE", "windows-1254"));
        Locale locale = oneOf(random, List.of(Locale.US, Locale.GERMANY, Locale.forLanguageTag("tr")));
        DecimalFormatSymbols symbols = DecimalFormatSymbols.getInstance(locale);
        DecimalFormat money = new DecimalFormat(
                oneOf(random, List.of("0.00", "#,##0.00", "#,##0.00 €", "$#,##0.00;($#,##0.00)", "#,##0.00 TL")),
                symbols);
        DecimalFormat percent = new DecimalFormat(oneOf(random, List.of("0.0%", "%0.0", "0.0000")), symbols);
        DateTimeFormatter days = DateTimeFormatter.ofPattern(
                oneOf(
                        random,
                        List.of(
                                "uuuu-MM-dd",
                                "d.M.uuuu",
                                "dd/MM/uuuu",
                                "M/d/uuuu",
                                "uuuu/MM/dd",
                                "d-MMM-uuuu",
                                "dd.MM.uuuu 00:00")),
                Locale.US);
        List<String> flags = oneOf(
                random,
                List.of(
                        List.of("no", "yes"),
                        List.of("HAYIR", "EVET"),
                        List.of("Nej", "Ja"),
                        List.of("FALSCH", "WAHR")));
        Function<List<String>, String> line = lineWriter(random, separator);
        int rows = 4 + random.nextInt(80);
        double[] amounts = random.ints(rows, -100_000, 900_000_000)
                .mapToDouble(cents -> cents / 100.0)
                .toArray();
        double[] shares = random.ints(rows, 0, 1000)
                .mapToDouble(tenths -> tenths / 1000.0)
                .toArray();
        double[] dates =
                IntStream.range(0, rows).mapToDouble(row -> 17_010 + 11 * row).toArray();
        amounts[1] = Double.NaN;
        StringBuilder text = new StringBuilder(encoding.equals("UTF-8") && random.nextBoolean() ? "\uFEFF" : "");
        text.append(random.nextInt(4) == 0 ? "sep=" + separator + "\r\n" : "")
                .append(oneOf(random, List.of("", "Motor book\n\n", line.apply(List.of("Report", "", "", "", "", "")))))
                .append(line.apply(List.of("CİTY", "Code", "amount", "share", "start", "lapsed")));
        for (int row = 0; row < rows; row++) {
            String amount = row == 1 ? oneOf(random, List.of("", "NA", "#NV")) : money.format(amounts[row]);
            text.append(line.apply(List.of(
                            CITIES.get(row % 4),
                            "00" + row,
                            amount,
                            percent.format(shares[row]),
                            days.format(LocalDate.ofEpochDay((long) dates[row])),
                            flags.get(row % 2))))
                    .append(random.nextInt(30) == 0 ? line.apply(Collections.nCopies(6, "")) : "");
        }
        if (random.nextBoolean()) {
            text.append(line.apply(List.of(
                    "Toplam",
                    "",
                    money.format(Arrays.stream(amounts).filter(Double::isFinite).sum()),
                    "",
                    "",
                    "")));
        }
        Table table = saveAndRead(text.toString(), encoding, random);
        assertThat(table.column("amount").numbers()).as(text.toString()).isEqualTo(amounts);
        assertThat(table.column("share").numbers()).isEqualTo(shares);
        assertThat(table.column("start").numbers()).isEqualTo(dates);
        assertThat(table.column("lapsed").numbers()).startsWith(0, 1);
        assertThat(table.column("code").entryLevel(table.column("code").entry(3)))
                .isEqualTo("003");
        assertThat(IntStream.range(0, 4)
                        .mapToObj(row -> table.column("city").text(row).strip()))
                .containsExactlyElementsOf(CITIES);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "1.234#decimal#comma#1234",
                "1.234#decimal#point#1.234",
                "1,234#decimal#point#1234",
                "02/01/1970#dates#day-first#1",
                "02/01/1970#dates#month-first#31"
            })
    void aTwofoldColumnIsRefusedOnUseUntilItsFlagIsGiven(String cell, String key, String value, double expected)
            throws IOException {
        String text = "zone;x\nnorth;" + cell + "\n";
        Table unclear = read(text);
        assertThat(unclear.column("zone").kind()).isEqualTo(Column.Kind.TEXT);
        assertThatThrownBy(() -> unclear.select(0).column("x").numbers())
                .hasMessageContainingAll("line 2", cell, "`" + key + ": " + value + "`");
        assertThat(read(text, key, value).column("x").numbers()).containsExactly(expected);
    }

    @Test
    void otherColumnsSettleATwofoldOne() throws IOException {
        assertThat(read("x;y\n1.234;0,5\n").column("x").numbers()).containsExactly(1234);
        assertThat(read("x;y\n1.234;0.5\n").column("x").numbers()).containsExactly(1.234);
        assertThat(read("x,y\n1.234,5\n").column("x").numbers()).containsExactly(1.234);
        assertThatThrownBy(() -> read("x;y\n1,5;1\n2.5;1\n").column("x").numbers())
                .hasMessageContaining("line 3");
    }

    @Test
    void codesThatLookLikeAmountsStayAsTyped() throws IOException {
        Table table = read("account;plan\n123 456 789 012 345 678;TL1\n");
        assertThat(table.columns().stream().map(column -> column.text(0)))
                .containsExactly("123 456 789 012 345 678", "TL1");
    }

    @Test
    void totalsAreToldFromPolicies() throws IOException {
        String book = "cover,years,claims\npart,1,2\nglass,2,3\n";
        assertThat(read(book + "Total,3,5\n").rowCount()).isEqualTo(2);
        assertThat(read(book + ",3,5\n").rowCount()).isEqualTo(2);
        assertThat(read(book + ",1,1\n").rowCount()).isEqualTo(3);
        assertThat(read(book + "total,1,0\ntotal,4,5\n").rowCount()).isEqualTo(4);
        assertThatThrownBy(() -> read(book + "Total,7,1\n")).hasMessageContainingAll("line 4", "`totals: keep`");
        assertThat(read(book + "Total,7,1\n", "totals", "keep").rowCount()).isEqualTo(3);
    }

    @Test
    void oneLineSaysWhatWasDetected() throws IOException {
        Path file = Files.write(
                folder.resolve("b.csv"), "Bestand\nzone;jahre\nKöln;1,5\nBonn;2\nSumme;3,5\n".getBytes("windows-1252"));
        List<String> lines = new ArrayList<>();
        Tables.read(file, Dialect.DETECT.reporting(lines::add));
        assertThat(lines)
                .containsExactly(
                        "read " + file
                                + ": windows-1252, semicolons between cells, header on line 2, decimal commas, totals on line 5 left out");
    }

    @Test
    void readsAChosenSheet() throws IOException {
        Path file = folder.resolve("book.xlsx");
        try (OutputStream stream = Files.newOutputStream(file);
                Workbook workbook = new Workbook(stream, "test", "1.0")) {
            workbook.newWorksheet("Notes").value(0, 0, "none");
            Worksheet sheet = workbook.newWorksheet("Book");
            sheet.value(0, 0, "Motor");
            List<String> names = List.of("years", "start", "postcode", "typed");
            IntStream.range(0, 4).forEach(column -> sheet.value(2, column, names.get(column)));
            sheet.value(3, 0, 1.234);
            sheet.value(3, 1, LocalDate.of(2017, 2, 1));
            sheet.style(3, 1).format("dd/mm/yyyy").set();
            sheet.value(3, 2, 1067);
            sheet.style(3, 2).format("00000").set();
            sheet.value(3, 3, "2,5");
        }
        Table table = Tables.read(file, Dialect.DETECT.with("sheet", "Book"));
        assertThat(table.column("years").numbers()).containsExactly(1.234);
        assertThat(Stream.of("start", "postcode", "typed")
                        .map(name -> table.column(name).text(0)))
                .containsExactly("2017-02-01", "01067", "2.5");
        assertThat(table.place(0, "")).endsWith("line 4");
        assertThatThrownBy(() -> Tables.read(file, Dialect.DETECT.with("sheet", "Bok")))
                .hasMessageContaining("Book");
    }

    @Test
    void parquetReadsBack() throws IOException {
        Path file = folder.resolve("book.parquet");
        Tables.write(read("x,code,name\n1.234,007,=1+1\n,010,\n0.1,2,Köln\n"), file);
        Table table = Tables.read(file);
        assertThat(table.column("x").numbers()).isEqualTo(new double[] {1.234, Double.NaN, 0.1});
        assertThat(table.column("code").text(0)).isEqualTo("007");
        assertThat(IntStream.range(0, 3).mapToObj(table.column("name")::text)).containsExactly("=1+1", "", "Köln");
    }
}
