package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.io.internal.FileFaults;
import io.ratesmith.io.internal.SpreadsheetText;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Decides which columns of a plain CSV file are read at once, and reads the others if they are ever asked for. */
final class PlainTable {
    private final Payload payload;
    private final List<String> names;
    private final Effort effort;
    private final int blockBytes;

    private PlainTable(Payload payload, List<String> names, Effort effort, int blockBytes) {
        this.payload = payload;
        this.names = names;
        this.effort = effort;
        this.blockBytes = blockBytes;
    }

    /** The commonest table, read at speed; empty if the file is anything else. */
    static Optional<Grid> read(Payload payload, Effort effort) throws IOException {
        return read(payload, effort, PlainCsv.BLOCK_BYTES);
    }

    static Optional<Grid> read(Payload payload, Effort effort, int blockBytes) throws IOException {
        String[] lines;
        try (InputStream stream = payload.raw()) {
            lines = new String(stream.readNBytes(2 * PlainLines.LONGEST_LINE), StandardCharsets.UTF_8).split("\n", 3);
        }
        String header = lines[0].endsWith("\r") ? lines[0].substring(0, lines[0].length() - 1) : lines[0];
        List<String> names = Arrays.stream(header.split(",", -1))
                .map(ColumnCollector::columnName)
                .toList();
        if (lines.length < 2 || !isPlain(header, names)) {
            return Optional.empty();
        }
        PlainTable table = new PlainTable(payload, names, effort, blockBytes);
        return table.readColumns(table.neededAtOnce(lines[1]));
    }

    private static boolean isPlain(String header, List<String> names) {
        return names.size() >= 2
                && names.size() <= Grid.MOST_COLUMNS
                && names.lastIndexOf("") <= 0
                && header.getBytes(StandardCharsets.UTF_8).length < PlainLines.LONGEST_LINE
                && !header.startsWith("sep=")
                && header.chars().noneMatch(character -> "\"\r\uFFFD\0;\t|".indexOf(character) >= 0);
    }

    // The expected columns, and those that have a say in what is reported of the file or in whether it ends in totals.
    private int[] neededAtOnce(String firstLine) throws IOException {
        String end = new String(payload.lastBytes(PlainLines.LONGEST_LINE + 1), StandardCharsets.UTF_8);
        String[] first = firstLine.split(",", -1);
        String[] last = end.substring(end.lastIndexOf('\n', end.length() - 2) + 1)
                .replace("\r", "")
                .replace("\n", "")
                .split(",", -1);
        int[] needed = IntStream.range(0, names.size())
                .filter(column -> effort.isExpected().test(names.get(column))
                        || (column < first.length && Respelling.mayHaveNotation(first[column]))
                        || (column < last.length && TotalsRow.maySignal(SpreadsheetText.unguard(last[column]))))
                .toArray();
        // A grid counts its rows by a column.
        return needed.length > 0 ? needed : new int[] {0};
    }

    private Optional<Grid> readColumns(int[] chosen) throws IOException {
        Optional<Grid> grid = new PlainCsv(payload, names, chosen, effort.threads()).read(blockBytes);
        if (chosen.length == names.size()) {
            return grid;
        }
        return grid.map(part -> part.partOf(new WholeGrid(names, chosen, () -> completed(part, chosen))));
    }

    private Grid completed(Grid part, int[] chosen) {
        int[] others = IntStream.range(0, names.size())
                .filter(column -> Arrays.binarySearch(chosen, column) < 0)
                .toArray();
        Grid rest;
        try {
            rest = new PlainCsv(payload, names, others, effort.threads())
                    .read(blockBytes)
                    .filter(again -> again.source().equals(part.source()))
                    .orElseThrow(() -> new InputException(
                            Reason.FILE_ACCESS,
                            Place.ofFile(payload.name()),
                            "the file changed while it was in use",
                            "Run this again once the file is whole"));
        } catch (IOException failure) {
            throw FileFaults.reading(payload.file(), failure);
        }
        List<RawColumn> all = new ArrayList<>(rest.columns());
        for (int index = 0; index < chosen.length; index++) {
            all.add(chosen[index], part.columns().get(index));
        }
        return new Grid(all, part.source(), part.lineOfRow(), part.format());
    }
}
