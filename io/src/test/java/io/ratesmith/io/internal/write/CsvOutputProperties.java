package io.ratesmith.io.internal.write;

import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.ratesmith.io.internal.write.CsvOutput.Field;
import io.ratesmith.table.Column;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class CsvOutputProperties {
    private static final String LETTERS = "a#,\"\n ;'ğ\uD83D";
    private static final int LONG_CELL = 200_000;

    @Property(tries = 60, seed = "1")
    void theBytesAreThoseOfFastCsv(
            @ForAll long seed, @ForAll @IntRange(max = 4) int width, @ForAll @IntRange(max = 8000) int rows)
            throws IOException {
        Random random = new Random(seed);
        List<List<String>> columns = new ArrayList<>();
        List<Field> fields = new ArrayList<>();
        for (int column = 0; column < width; column++) {
            List<String> cells = new ArrayList<>();
            for (int line = 0; line <= rows; line++) {
                cells.add(cell(random));
            }
            columns.add(cells);
            fields.add(Field.of(Column.ofTexts(cells.get(0), cells.subList(1, rows + 1))));
        }

        ByteArrayOutputStream expected = new ByteArrayOutputStream();
        try (CsvWriter writer =
                CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(expected, StandardCharsets.UTF_8)) {
            for (int line = 0; line <= rows; line++) {
                int current = line;
                writer.writeRecord(
                        columns.stream().map(cells -> cells.get(current)).toList());
            }
        }

        assertThat(written(fields, rows)).isEqualTo(expected.toString(StandardCharsets.UTF_8));
    }

    @Example
    void repeatedAndMissingNumbersAndCodesKeepTheirSpelling() throws IOException {
        Field codes = Field.of(Column.ofTexts("code", List.of("1.10", "1.1", "2.0", "2", "a\rb", "x")));
        Field numbers = Field.of("value", new double[] {Double.NaN, 0.0, -0.0, 0.1, 0.1, Double.NaN});

        assertThat(written(List.of(codes, numbers), 6))
                .isEqualTo("code,value\n\"1.10\",\n1.1,0.0\n\"2.0\",-0.0\n2,0.1\n\"a\rb\",0.1\nx,\n");
    }

    private static String written(List<Field> fields, int rows) throws IOException {
        ByteArrayOutputStream stream = new ByteArrayOutputStream();
        new CsvOutput(fields, rows).writeTo(stream);
        return stream.toString(StandardCharsets.UTF_8);
    }

    private static String cell(Random random) {
        StringBuilder cell = new StringBuilder(random.nextInt(20_000) == 0 ? "a".repeat(LONG_CELL) : "");
        for (int left = random.nextInt(5); left > 0; left--) {
            cell.append(LETTERS.charAt(random.nextInt(LETTERS.length())));
        }
        return cell.toString();
    }
}
