package io.ratesmith.io.internal.read;

import io.ratesmith.internal.cells.Storage;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The fast path for the commonest table: UTF-8, a line per row, and no quotes. It reads bytes straight into columns,
 * and gives up at anything else, which FastCSV then reads or finds fault with.
 */
final class PlainCsv {
    private static final int BUFFER = 1 << 18;
    private static final int GIVE_UP = -1;

    private final byte separator;
    private final byte[] buffer = new byte[BUFFER + 1];
    private final boolean[] ordinary = new boolean[256];
    private List<String> names = List.of();
    private CellDictionary[] columns = new CellDictionary[0];
    private int rows;

    PlainCsv(char separator) {
        this.separator = (byte) separator;
        for (int character = 1; character < 128; character++) {
            ordinary[character] = character != separator && "\"\r\n".indexOf(character) < 0;
        }
    }

    /** The columns, whose row i is on line i + 2; or empty if the table is not plain. */
    Optional<List<RawColumn>> read(InputStream stream) throws IOException {
        int kept = 0;
        for (boolean more = true; more; ) {
            int filled = kept + stream.readNBytes(buffer, kept, BUFFER - kept);
            more = filled == BUFFER;
            if (!more && filled > 0 && buffer[filled - 1] != '\n') {
                buffer[filled++] = '\n';
            }
            int end = filled;
            while (end > 0 && buffer[end - 1] != '\n') {
                end--;
            }
            if ((more && end == 0) || !readLines(end)) {
                return Optional.empty();
            }
            kept = filled - end;
            System.arraycopy(buffer, end, buffer, 0, kept);
        }
        return Optional.of(IntStream.range(0, columns.length)
                        .mapToObj(column -> RawColumn.of(columns[column].toColumn(names.get(column)), Storage.BARE))
                        .toList())
                .filter(table -> rows > 0);
    }

    private boolean readLines(int end) {
        int at = columns.length == 0 && end > 0 ? header() : 0;
        for (; at != GIVE_UP && at < end; rows++) {
            at = line(at);
        }
        return at != GIVE_UP;
    }

    private int header() {
        int end = 0;
        while (buffer[end] != '\n') {
            end++;
        }
        String line = new String(buffer, 0, end > 0 && buffer[end - 1] == '\r' ? end - 1 : end, StandardCharsets.UTF_8);
        names = Stream.of(line.split(Pattern.quote(Character.toString(separator)), -1))
                .map(ColumnCollector::columnName)
                .toList();
        if (names.size() < 2
                || names.size() > Grid.MOST_COLUMNS
                || names.lastIndexOf("") > 0
                || line.startsWith("sep=")
                || line.chars().anyMatch(character -> "\"\r\uFFFD\0;\t|".indexOf(character) >= 0)) {
            return GIVE_UP;
        }
        columns = Stream.generate(CellDictionary::new).limit(names.size()).toArray(CellDictionary[]::new);
        return end + 1;
    }

    // Reads one row, and says where the next starts.
    private int line(int start) {
        int first = start;
        while (buffer[first] == separator || buffer[first] == ' ' || buffer[first] == '\t') {
            first++;
        }
        int at = buffer[first] == '\r' || buffer[first] == '\n' ? GIVE_UP : start;
        for (int column = 0; column < columns.length && at != GIVE_UP; column++) {
            int from = at;
            long key = 0;
            byte next = buffer[at++];
            while (ordinary[next & 0xFF]) {
                key = key << Byte.SIZE | next;
                next = buffer[at++];
            }
            if (next == (column == columns.length - 1 ? '\n' : separator) && at - from <= Long.BYTES + 1) {
                columns[column].addPacked(key);
            } else {
                at = anyCell(column, from);
            }
        }
        return at;
    }

    // A cell that is long, is not ASCII, or ends in CR LF.
    private int anyCell(int column, int from) {
        int end = from;
        boolean ascii = true;
        for (; ordinary[buffer[end] & 0xFF] || buffer[end] < 0; end++) {
            ascii &= buffer[end] > 0;
        }
        int last = column == columns.length - 1 && buffer[end] == '\r' ? end + 1 : end;
        if (buffer[last] != (column == columns.length - 1 ? '\n' : separator)
                || end - from > Grid.LONGEST_CELL
                || (!ascii && new String(buffer, from, end - from, StandardCharsets.UTF_8).indexOf('\uFFFD') >= 0)) {
            return GIVE_UP;
        }
        columns[column].add(buffer, from, end - from);
        return last + 1;
    }
}
