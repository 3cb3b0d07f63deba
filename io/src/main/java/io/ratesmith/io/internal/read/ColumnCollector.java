package io.ratesmith.io.internal.read;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.RecordType;
import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.internal.SpreadsheetText;
import io.ratesmith.table.Source;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** Takes the cells of a table straight into columns. It skips titles, empty rows and trailing separators. */
final class ColumnCollector extends CsvCallbackHandler<Boolean> {
    private final String file;
    private final char separator;
    private final int headerLine;
    private final BitSet quotedNumbers = new BitSet();
    private final List<String> names = new ArrayList<>();
    private final byte[] scratch = new byte[64];

    // A row's leading blank cells wait here, until another cell shows that the row is not empty.
    private final List<String> blanks = new ArrayList<>();
    private CellDictionary[] columns = new CellDictionary[0];
    private int named;
    private int[] lines = new int[1024];
    private int rows;
    private int line;
    private int fields;
    private int reach;

    ColumnCollector(String file, char separator, int headerLine) {
        this.separator = separator;
        this.file = file;
        this.headerLine = headerLine;
    }

    static String columnName(String cell) {
        return SpreadsheetText.unguard(
                cell.replace("\uFEFF", "").replace('\u00A0', ' ').strip());
    }

    int line() {
        return line;
    }

    @Override
    protected RecordType getRecordType() {
        return fields == 0 ? RecordType.EMPTY : RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
        return fields;
    }

    @Override
    protected void beginRecord(long startingLine) {
        line = Math.toIntExact(startingLine);
        fields = 0;
        reach = 0;
        blanks.clear();
    }

    @Override
    protected void addField(char[] buffer, int offset, int length, boolean quoted) {
        if (length > Grid.LONGEST_CELL) {
            throw new InputException(
                    Reason.LIMIT,
                    Place.of(place() + ", column " + (fields + 1), file, "", line),
                    "this cell is past the limit of 32,767 characters",
                    "Look for a quote that is never closed");
        }
        boolean blank = true;
        for (int i = 0; blank && i < length; i++) {
            blank = buffer[offset + i] <= ' ';
        }
        if (columns.length == 0) {
            addName(new String(buffer, offset, length));
        } else if (fields < columns.length && blank && reach == 0) {
            blanks.add(new String(buffer, offset, length));
        } else if (fields < columns.length) {
            for (int i = 0; reach == 0 && i < blanks.size(); i++) {
                addCell(i, blanks.get(i).toCharArray(), 0, blanks.get(i).length());
            }
            addCell(fields, buffer, offset, length);
            if (quoted && !quotedNumbers.get(fields) && isQuotedByChoice(buffer, offset, length)) {
                quotedNumbers.set(fields);
            }
        }
        fields++;
        reach = blank ? reach : fields;
    }

    // Quotes mark a number as text, unless it holds the separator and so needs them.
    private boolean isQuotedByChoice(char[] buffer, int offset, int length) {
        boolean hasDigit = false;
        for (int at = offset; at < offset + length; at++) {
            if (buffer[at] == separator) {
                return false;
            }
            hasDigit |= Character.isDigit(buffer[at]);
        }
        return hasDigit;
    }

    private void addName(String cell) {
        if (line >= headerLine) {
            names.add(columnName(cell));
            Grid.requireWidth(place(), cell.isBlank() ? 0 : names.size());
        }
    }

    private void addCell(int column, char[] buffer, int offset, int length) {
        int ascii = 0;
        for (; ascii < Math.min(length, scratch.length) && buffer[offset + ascii] < 128; ascii++) {
            scratch[ascii] = (byte) buffer[offset + ascii];
        }
        byte[] bytes = ascii == length ? scratch : new String(buffer, offset, length).getBytes(StandardCharsets.UTF_8);
        columns[column].add(bytes, 0, ascii == length ? length : bytes.length);
    }

    @Override
    protected void setComment(char[] buffer, int offset, int length) {}

    @Override
    protected void setEmpty() {}

    @Override
    protected Boolean buildRecord() {
        if (columns.length == 0) {
            named = line < headerLine ? 0 : reach;
            names.subList(named, names.size()).clear();
            columns = Stream.generate(CellDictionary::new).limit(named).toArray(CellDictionary[]::new);
        } else if (reach > 0) {
            if (fields < named || reach > named) {
                throw new InputException(
                        Reason.DAMAGED_FILE,
                        Place.ofLine(file, line),
                        "this row has " + Words.count(fields < named ? fields : reach, "cell") + ", but the header has "
                                + named,
                        "Put quotes around a cell that holds the separator, name every column, and remove notes below the table; or give `separator` or `header-line`");
            }
            lines = rows == lines.length ? Arrays.copyOf(lines, rows * 2) : lines;
            lines[rows++] = line;
        }
        return true;
    }

    private String place() {
        return file + ", line " + line;
    }

    Grid toGrid(Source source) {
        if (rows == 0) {
            throw Grid.noRows(file);
        }
        List<RawColumn> done = new ArrayList<>();
        for (int column = 0; column < named; column++) {
            Storage storage = quotedNumbers.get(column) ? Storage.TEXT : Storage.BARE;
            done.add(RawColumn.of(columns[column].toColumn(names.get(column)), storage));
        }
        int[] lineOfRow = lines;
        return new Grid(
                done, source, row -> lineOfRow[row], separator == ',' ? Grid.Format.CSV : Grid.Format.OTHER_TEXT);
    }
}
