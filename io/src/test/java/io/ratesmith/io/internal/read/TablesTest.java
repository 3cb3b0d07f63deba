package io.ratesmith.io.internal.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.io.Outputs;
import io.ratesmith.io.Tables;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TablesTest {
    private static List<List<String>> cells(Table table) {
        return table.columns().stream()
                .map(column ->
                        IntStream.range(0, column.size()).mapToObj(column::text).toList())
                .toList();
    }

    private static Table random(long seed, int rows, String alphabet) {
        Random random = new Random(seed);
        return Table.of(IntStream.range(0, 3)
                .mapToObj(column -> Column.ofTexts(
                        "c" + column,
                        Stream.generate(() -> (column == 2 ? "x" : "")
                                        + random.ints(random.nextInt(3 + 5 * column), 0, alphabet.length())
                                                .mapToObj(at -> alphabet.substring(at, at + 1))
                                                .collect(Collectors.joining()))
                                .limit(rows)
                                .toList()))
                .toList());
    }

    @Property(tries = 12, seed = "1")
    void theFastPathEqualsFastCsv(
            @ForAll long seed, @ForAll @IntRange(min = 1, max = 40_000) int rows, @ForAll boolean windows)
            throws IOException {
        Path file = Files.createTempFile("table", ".csv");
        Table table = random(seed, rows, "abc0123. ;ğ");
        Tables.write(table, file);
        // The writer quotes codes such as 1.10, and the fast path takes no quotes.
        String text = Files.readString(file).replace("\"", "");
        Files.writeString(file, windows ? "\uFEFF" + text.replace("\n", "\r\n") : text.substring(0, text.length() - 1));
        Table fast = PlainTable.read(new Payload(file), Effort.standard())
                .orElseThrow()
                .table();
        Table general = TextTable.read(
                        new Payload(file), new ReadSettings(Map.of("separator", "comma"), line -> {}), new HashSet<>())
                .table();
        Files.delete(file);
        assertThat(cells(fast)).isEqualTo(cells(general)).isEqualTo(cells(table));
        assertThat(fast.source()).isEqualTo(general.source());
        assertThat(fast.place(rows - 1, "c0")).isEqualTo(general.place(rows - 1, "c0"));
    }

    @Property(tries = 30, seed = "2")
    void anyTextReadsBack(@ForAll long seed) throws IOException {
        Path file = Files.createTempFile("table", ".csv");
        Table table = random(seed, 50, "a1,\"\n=+-@ İ");
        Tables.write(table, file);
        Table read = Tables.read(file);
        Files.delete(file);
        assertThat(cells(read)).isEqualTo(cells(table));
    }

    @Test
    void aFailedWriteLeavesAllEarlierFiles(@TempDir Path folder) throws IOException {
        Path first = Files.writeString(folder.resolve("first"), "old");
        assertThatThrownBy(() -> {
                    try (Outputs outputs = Outputs.beside(List.of())) {
                        outputs.write(first, stream -> stream.write('x'));
                        outputs.write(folder.resolve("second"), stream -> {
                            throw new IOException("No space left on device");
                        });
                        outputs.commit();
                    }
                })
                .isInstanceOf(InputException.class)
                .hasMessageContaining("No space left");
        assertThat(first).hasContent("old");
        assertThat(folder.toFile().list()).containsExactly("first");
    }
}
