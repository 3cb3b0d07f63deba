package io.ratesmith.io.internal.read;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.table.Column;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.lifecycle.AfterTry;
import net.jqwik.api.lifecycle.BeforeTry;

class PlainTableProperties {
    private static final String LETTERS = "ab01.- +#!\t\u007Fğ€";
    private static final int WIDTH = 5;
    private static final int SMALL_BLOCK = 400;

    private Path file;

    @BeforeTry
    void makeFile() throws IOException {
        file = Files.createTempFile("plain", ".csv");
    }

    @AfterTry
    void deleteFile() throws IOException {
        Files.delete(file);
    }

    @Property(tries = 60, seed = "1")
    void anyBlocksAndThreadsGiveTheEntriesOfTheGeneralReader(
            @ForAll long seed,
            @ForAll @IntRange(min = 1, max = 6000) int rows,
            @ForAll @IntRange(min = SMALL_BLOCK, max = 30_000) int blockBytes,
            @ForAll @IntRange(min = 1, max = 4) int threads,
            @ForAll boolean endsInBreak)
            throws IOException {
        String text = String.join("", lines(new Random(seed), rows));
        Files.writeString(file, endsInBreak ? text : text.replaceFirst("\r?\n\\z", ""));

        assertSameAsGeneral(read(new Effort(threads, name -> true), blockBytes).orElseThrow());
    }

    @Property(tries = 30, seed = "2")
    void columnsThatAreReadLaterAreTheSame(@ForAll long seed, @ForAll @IntRange(max = 30) int expected)
            throws IOException {
        Files.writeString(file, String.join("", lines(new Random(seed), 300)));

        Effort effort = new Effort(2, name -> (expected >> (name.charAt(1) - '0') & 1) == 1);
        Grid part = read(effort, SMALL_BLOCK).orElseThrow();

        assertSameAsGeneral(part.whole().map(WholeGrid::grid).orElse(part));
    }

    @Property(tries = 100, seed = "3")
    void aFaultIsFoundInAnyBlockAndInAColumnThatIsNotRead(@ForAll long seed) throws IOException {
        List<String> faults = List.of(
                "a,b,c,d",
                "a,b,c,d,e,f",
                "a,b,c,d\na,b,c,d,e,f",
                "",
                ", ,\t,,",
                "a,b,\"c\",d,e",
                "a,b,c\rc,d,e",
                "a,b,c,d,e\r\r",
                "a,b,c\0,d,e",
                "a,b,\uFFFD,d,e");
        Random random = new Random(seed);
        List<String> lines = lines(random, 200);
        lines.add(1 + random.nextInt(lines.size()), faults.get(random.nextInt(faults.size())) + "\n");
        Files.writeString(file, String.join("", lines));

        assertThat(read(new Effort(2, "c0"::equals), SMALL_BLOCK + random.nextInt(SMALL_BLOCK)))
                .isEmpty();
    }

    @Example
    void anotherEncodingIsLeftToTheGeneralReader() throws IOException {
        Files.writeString(file, "a,b\n" + "1,x\n".repeat(500) + "2,é\n3,x\n", StandardCharsets.ISO_8859_1);

        assertThat(read(new Effort(1, "a"::equals), SMALL_BLOCK)).isEmpty();
    }

    @Example
    void aCellMayBeAsLongAsTheLimitAndNoLonger() throws IOException {
        String longest = "x".repeat(Grid.LONGEST_CELL);
        Files.writeString(file, "a,b\r\n" + longest + "," + longest + "\r\n1,2\r\n");
        assertSameAsGeneral(read(Effort.standard(), PlainCsv.BLOCK_BYTES).orElseThrow());
        assertThat(read(Effort.standard(), SMALL_BLOCK)).isEmpty();

        Files.writeString(file, "a,b\n1,2\n3," + longest + "x\n");
        assertThat(read(new Effort(1, "a"::equals), PlainCsv.BLOCK_BYTES)).isEmpty();
    }

    @Example
    void codesOutgrowOneByteAndThenTwo() throws IOException {
        StringBuilder text = new StringBuilder("slow,fast\n");
        for (int row = 0; row < 150_000; row++) {
            text.append(row / 64).append(',').append(row / 2).append('\n');
        }
        Files.writeString(file, text);

        Column fast = read(new Effort(3, name -> true), 100_000)
                .orElseThrow()
                .columns()
                .get(1)
                .cells();
        Column slow = read(new Effort(1, name -> true), 100_000)
                .orElseThrow()
                .columns()
                .get(0)
                .cells();

        assertThat(fast.codes().ofRow())
                .isEqualTo(IntStream.range(0, 150_000).map(row -> row / 2).toArray());
        assertThat(slow.codes().ofRow())
                .isEqualTo(IntStream.range(0, 150_000).map(row -> row / 64).toArray());
    }

    private Optional<Grid> read(Effort effort, int blockBytes) throws IOException {
        return PlainTable.read(new Payload(file), effort, blockBytes);
    }

    private void assertSameAsGeneral(Grid fast) throws IOException {
        ReadSettings settings = new ReadSettings(Map.of("separator", "comma", "header-line", "1"), line -> {});
        Grid general = TextTable.read(new Payload(file), settings, new HashSet<>());
        assertThat(fast.source()).isEqualTo(general.source());
        assertThat(fast.table().columnNames()).isEqualTo(general.table().columnNames());
        for (int index = 0; index < general.columns().size(); index++) {
            RawColumn ours = fast.columns().get(index);
            RawColumn theirs = general.columns().get(index);
            assertThat(ours.cells().codes().ofRow())
                    .isEqualTo(theirs.cells().codes().ofRow());
            assertThat(entries(ours)).isEqualTo(entries(theirs));
        }
    }

    private static List<String> entries(RawColumn column) {
        return IntStream.range(0, column.entryCount()).mapToObj(column::text).toList();
    }

    // Cells lie on both sides of eight bytes, some are empty, and lines end in either way.
    private static List<String> lines(Random random, int rows) {
        List<String> lines = new ArrayList<>(List.of("c0,c1,c2,c3,c4\n"));
        for (int row = 0; row < rows; row++) {
            StringJoiner line = new StringJoiner(",", "", random.nextBoolean() ? "\n" : "\r\n");
            for (int column = 0; column < WIDTH; column++) {
                StringBuilder cell = new StringBuilder(column == 1 ? "k" : "");
                int letters = column % 2 == 0 ? 2 : LETTERS.length();
                for (int left = random.nextInt(column == 1 ? 3 : 12); left > 0; left--) {
                    cell.append(LETTERS.charAt(random.nextInt(letters)));
                }
                line.add(cell);
            }
            lines.add(line.toString());
        }
        return lines;
    }
}
