package io.ratesmith.io.internal.write;

import io.ratesmith.Node;
import io.ratesmith.internal.cells.NumberForm;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.io.internal.SpreadsheetText;
import io.ratesmith.table.Column;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import tools.jackson.core.io.NumberOutput;

/** A table on its way to CSV in UTF-8. */
public record CsvOutput(List<Field> fields, int rows) {
    private static final int MOST_CACHED_TEXTS = 1 << 16;

    /** One column. */
    public record Field(String name, Cells cells) {
        public static Field of(Column column) {
            boolean isText = column.storage() == Storage.TEXT || column.storage() == Storage.LABELS;
            if (column.entryCount() > MOST_CACHED_TEXTS) {
                return new Field(
                        column.name(),
                        isFirst -> row -> encode(SpreadsheetText.guard(column.text(row)), isFirst, isText));
            }
            String[] texts = new String[column.entryCount()];
            Arrays.setAll(texts, entry -> SpreadsheetText.guard(column.entryText(entry)));
            int[] entries = column.codes().ofRow();
            return new Field(column.name(), isFirst -> {
                byte[][] encoded = new byte[texts.length][];
                Arrays.setAll(encoded, entry -> encode(texts[entry], isFirst, isText));
                return row -> encoded[entries[row]];
            });
        }

        public static Field of(String name, double[] values) {
            return new Field(name, isFirst -> new Numbers(values));
        }

        public static Field of(String key, List<Node> records) {
            return new Field(
                    key,
                    isFirst -> row -> encode(cell(records.get(row).find(key).orElse(Node.nothing())), isFirst, true));
        }

        private static String cell(Node value) {
            return switch (value.shape()) {
                case NOTHING -> "";
                case NUMBER -> Numerals.exact(value.asNumber());
                case FLAG, TEXT, LIST, FIELDS -> SpreadsheetText.guard(value.toString());
            };
        }
    }

    /** The cells of a column. */
    @FunctionalInterface
    public interface Cells {
        /** The bytes of each row's cell, for one pass. The first column has a rule of its own for quotes. */
        IntFunction<byte[]> encoded(boolean isFirst);
    }

    public void writeTo(OutputStream stream) throws IOException {
        CsvBytes lines = new CsvBytes(stream);
        List<IntFunction<byte[]>> columns = new ArrayList<>();
        for (Field field : fields) {
            lines.add(CsvBytes.encode(SpreadsheetText.guard(field.name()), columns.isEmpty(), false));
            columns.add(field.cells().encoded(columns.isEmpty()));
        }
        lines.endLine();
        for (int row = 0; row < rows; row++) {
            writeRow(columns, row, lines);
        }
        lines.flush();
    }

    private static void writeRow(List<IntFunction<byte[]>> columns, int row, CsvBytes lines) throws IOException {
        for (int column = 0; column < columns.size(); column++) {
            lines.add(columns.get(column).apply(row));
        }
        lines.endLine();
    }

    // In a column of text, a cell such as 1.10 is a code, which needs quotes to be read as one again.
    private static byte[] encode(String cell, boolean isFirst, boolean isText) {
        return CsvBytes.encode(cell, isFirst, isText && isCode(cell));
    }

    private static boolean isCode(String cell) {
        if (Double.isNaN(Numerals.parse(cell))) {
            return false;
        }
        NumberForm form = NumberForm.of(cell);
        return form == NumberForm.CODE || form == NumberForm.PADDED_WHOLE;
    }

    /** Computed numbers. The records of one policy follow each other, and often share a result. */
    private static final class Numbers implements IntFunction<byte[]> {
        private final double[] values;
        private double previous = Double.NaN;
        private byte[] encoded = new byte[0];

        Numbers(double[] values) {
            this.values = values;
        }

        @Override
        public byte[] apply(int row) {
            if (Double.compare(values[row], previous) != 0) {
                previous = values[row];
                String text = Double.isNaN(previous) ? "" : NumberOutput.toString(previous, true);
                encoded = text.getBytes(StandardCharsets.ISO_8859_1);
            }
            return encoded;
        }
    }
}
