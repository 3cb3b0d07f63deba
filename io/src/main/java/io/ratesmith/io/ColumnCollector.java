package io.ratesmith.io;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.RecordType;
import io.ratesmith.InputException;
import io.ratesmith.internal.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Takes the fields of a text table from the parser, straight into columns. The first record is the header. */
final class ColumnCollector extends CsvCallbackHandler<Boolean> {
    private final String file;
    private final List<String> names = new ArrayList<>();
    private final byte[] scratch = new byte[64];
    private CellDictionary[] columns = new CellDictionary[0];
    private int[] lines = new int[1024];
    private int rows;
    private int line;
    private int fields;

    ColumnCollector(String file) {
        this.file = file;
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
    }

    @Override
    protected void addField(char[] buffer, int offset, int length, boolean quoted) {
        if (fields < columns.length) {
            addCell(buffer, offset, length);
        } else if (columns.length == 0) {
            names.add(columnName(new String(buffer, offset, length)));
        }
        fields++;
    }

    private void addCell(char[] buffer, int offset, int length) {
        int ascii = 0;
        for (; ascii < Math.min(length, scratch.length) && buffer[offset + ascii] < 128; ascii++) {
            scratch[ascii] = (byte) buffer[offset + ascii];
        }
        byte[] bytes = ascii == length ? scratch : new String(buffer, offset, length).getBytes(StandardCharsets.UTF_8);
        columns[fields].add(bytes, 0, ascii == length ? length : bytes.length);
    }

    static String columnName(String cell) {
        return SpreadsheetText.unguard(cell.replace("\uFEFF", "").strip());
    }

    @Override
    protected void setComment(char[] buffer, int offset, int length) {}

    @Override
    protected void setEmpty() {}

    @Override
    protected Boolean buildRecord() {
        if (fields == 0) {
            return true;
        }
        if (columns.length == 0) {
            requireCommas();
            columns = Stream.generate(CellDictionary::new).limit(fields).toArray(CellDictionary[]::new);
        } else if (fields != columns.length) {
            throw new InputException(
                    file + ", line " + line,
                    "this row has " + Words.count(fields, "cell") + ", but the header has " + columns.length,
                    "Start the file with its header, and put quotes around a cell that holds a comma");
        } else {
            if (rows == lines.length) {
                lines = Arrays.copyOf(lines, rows * 2);
            }
            lines[rows++] = line;
        }
        return true;
    }

    private void requireCommas() {
        if (fields == 1 && names.get(0).chars().anyMatch(character -> ";\t|".indexOf(character) >= 0)) {
            throw new InputException(
                    file + ", line " + line,
                    "the header is not separated by commas",
                    "Save the file as CSV with commas between cells and a point in numbers");
        }
    }

    Table toTable(Source source) {
        if (rows == 0) {
            throw new InputException(file, "the file has no rows", "Give a header line, and then a line for each row");
        }
        int[] lineOfRow = lines;
        List<Column> done = new ArrayList<>();
        for (int column = 0; column < columns.length; column++) {
            done.add(columns[column].toColumn(names.get(column)));
        }
        return Table.of(done, source, row -> lineOfRow[row]);
    }
}
