package io.ratesmith.io.internal.write;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import io.ratesmith.Node;
import io.ratesmith.internal.cells.NumberForm;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.io.internal.SpreadsheetText;
import io.ratesmith.table.Column;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import tools.jackson.core.io.NumberOutput;

/** A table on its way to CSV in UTF-8. */
public record CsvOutput(List<Field> fields, int rows) {
    private static final int MOST_CACHED_TEXTS = 1 << 16;

    /**
     * One column.
     *
     * @param isText whether a cell such as 1.10 is a code, which needs quotes to be read as one again
     */
    public record Field(String name, IntFunction<String> cellOfRow, boolean isText) {
        public static Field of(Column column) {
            boolean isText = column.storage() == Storage.TEXT || column.storage() == Storage.LABELS;
            if (column.entryCount() > MOST_CACHED_TEXTS) {
                return new Field(column.name(), row -> SpreadsheetText.guard(column.text(row)), isText);
            }
            String[] texts = new String[column.entryCount()];
            Arrays.setAll(texts, entry -> SpreadsheetText.guard(column.entryText(entry)));
            return new Field(column.name(), row -> texts[column.entry(row)], isText);
        }

        public static Field of(String name, double[] values) {
            return new Field(
                    name, row -> Double.isNaN(values[row]) ? "" : NumberOutput.toString(values[row], true), false);
        }

        public static Field of(String key, List<Node> records) {
            return new Field(key, row -> cell(records.get(row).find(key).orElse(Node.nothing())), true);
        }

        private static String cell(Node value) {
            return switch (value.shape()) {
                case NOTHING -> "";
                case NUMBER -> Numerals.exact(value.asNumber());
                case FLAG, TEXT, LIST, FIELDS -> SpreadsheetText.guard(value.toString());
            };
        }
    }

    public void writeTo(OutputStream stream) throws IOException {
        CsvWriter writer = CsvWriter.builder()
                .lineDelimiter(LineDelimiter.LF)
                .quoteStrategy(new QuoteStrategy() {
                    @Override
                    public boolean quoteValue(int line, int column, String cell) {
                        return isCode(column, cell);
                    }
                })
                .build(stream, StandardCharsets.UTF_8);
        writer.writeRecord(fields.stream()
                .map(field -> SpreadsheetText.guard(field.name()))
                .toList());
        String[] record = new String[fields.size()];
        for (int row = 0; row < rows; row++) {
            for (int column = 0; column < record.length; column++) {
                record[column] = fields.get(column).cellOfRow().apply(row);
            }
            writer.writeRecord(record);
        }
        writer.flush();
    }

    private boolean isCode(int column, String cell) {
        if (!fields.get(column).isText() || Double.isNaN(Numerals.parse(cell))) {
            return false;
        }
        NumberForm form = NumberForm.of(cell);
        return form == NumberForm.CODE || form == NumberForm.PADDED_WHOLE;
    }
}
