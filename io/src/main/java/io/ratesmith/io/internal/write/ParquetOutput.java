package io.ratesmith.io.internal.write;

import io.airlift.compress.snappy.SnappyCompressor;
import io.ratesmith.InputException;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.table.Column;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.column.values.ValuesWriter;
import org.apache.parquet.column.values.plain.PlainValuesWriter;
import org.apache.parquet.column.values.rle.RunLengthBitPackingHybridValuesWriter;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.Type;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.api.Binary;

/** Writes a table as Parquet, packed by snappy. Number columns become doubles, and all others text. */
public final class ParquetOutput {
    private static final byte[] MARK = "PAR1".getBytes(StandardCharsets.US_ASCII);
    // Each column of a row group is one page, so this keeps a page of doubles under the usual megabyte.
    private static final int GROUP_ROWS = 100_000;
    private static final int FIRST_BUFFER = 1 << 10;
    private static final int PAGE_BYTES = 1 << 20;

    private final OutputStream stream;
    private long position;

    private ParquetOutput(OutputStream stream) {
        this.stream = stream;
    }

    public static void write(List<Column> columns, OutputStream stream) throws IOException {
        if (columns.stream().map(Column::name).distinct().count() < columns.size()) {
            throw new InputException(
                    Reason.MISSING_COLUMN,
                    "two columns have the same name, which Parquet cannot hold",
                    "Rename one, or write CSV");
        }
        new ParquetOutput(stream).writeFile(columns);
    }

    private void writeFile(List<Column> columns) throws IOException {
        List<SchemaElement> fields = columns.stream().map(ParquetOutput::field).toList();
        int rows = columns.isEmpty() ? 0 : columns.get(0).size();
        append(MARK);
        List<RowGroup> groups = new ArrayList<>();
        for (int from = 0; from < rows; from += GROUP_ROWS) {
            int to = Math.min(rows, from + GROUP_ROWS);
            List<ColumnChunk> chunks = new ArrayList<>();
            long size = 0;
            for (int i = 0; i < columns.size(); i++) {
                ColumnMetaData chunk = writeChunk(columns.get(i), fields.get(i).getType(), from, to);
                chunks.add(new ColumnChunk(0).setMeta_data(chunk));
                size += chunk.getTotal_uncompressed_size();
            }
            groups.add(new RowGroup(chunks, size, to - from));
        }
        List<SchemaElement> schema = new ArrayList<>(fields);
        schema.add(0, new SchemaElement("table").setNum_children(fields.size()));
        ByteArrayOutputStream footer = new ByteArrayOutputStream();
        Util.writeFileMetaData(
                new FileMetaData(1, schema, rows, groups).setCreated_by("ratesmith version " + Ratesmith.version()),
                footer);
        append(footer.toByteArray());
        append(BytesUtils.intToBytes(footer.size()));
        append(MARK);
    }

    private static SchemaElement field(Column column) {
        SchemaElement field = new SchemaElement(column.name()).setRepetition_type(FieldRepetitionType.OPTIONAL);
        return holdsQuantities(column)
                ? field.setType(Type.DOUBLE)
                : field.setType(Type.BYTE_ARRAY)
                        .setConverted_type(ConvertedType.UTF8)
                        .setLogicalType(LogicalType.STRING(new StringType()));
    }

    // A column that is refused for use is only passed on.
    private static boolean holdsQuantities(Column column) {
        try {
            return column.kind() == Column.Kind.NUMBER && !mayHoldCodes(column);
        } catch (InputException refused) {
            return false;
        }
    }

    // As doubles, the codes 1.1 and 1.10 would merge. A model may know both, though these rows have only the text 1.1.
    private static boolean mayHoldCodes(Column column) {
        if (column.storage() == Storage.TEXT && column.keepsSpelling()) {
            return true;
        }
        Map<Double, String> spellings = new HashMap<>();
        for (int entry = 0; column.storage() != Storage.NUMBERS && entry < column.entryCount(); entry++) {
            String text = column.entryText(entry).strip();
            if (text.contains(".")
                    && !column.isEntryMissing(entry)
                    && !column.isEntryRespelled(entry)
                    && (column.storage() == Storage.TEXT
                            || !spellings
                                    .computeIfAbsent(column.entryNumber(entry), number -> text)
                                    .equals(text))) {
                return true;
            }
        }
        return false;
    }

    private ColumnMetaData writeChunk(Column column, Type type, int from, int to) throws IOException {
        byte[] page = page(column, type, from, to);
        SnappyCompressor snappy = new SnappyCompressor();
        byte[] room = new byte[snappy.maxCompressedLength(page.length)];
        byte[] packed = Arrays.copyOf(room, snappy.compress(page, 0, page.length, room, 0, room.length));
        CRC32 checksum = new CRC32();
        checksum.update(packed);
        ByteArrayOutputStream header = new ByteArrayOutputStream();
        Util.writePageHeader(
                new PageHeader(PageType.DATA_PAGE, page.length, packed.length)
                        .setCrc((int) checksum.getValue())
                        .setData_page_header(new DataPageHeader(to - from, Encoding.PLAIN, Encoding.RLE, Encoding.RLE)),
                header);
        long start = position;
        append(header.toByteArray());
        append(packed);
        return new ColumnMetaData(
                type,
                List.of(Encoding.PLAIN, Encoding.RLE),
                List.of(column.name()),
                CompressionCodec.SNAPPY,
                to - from,
                (long) header.size() + page.length,
                position - start,
                start);
    }

    // A bit for each row that says whether it has a value, and then the values.
    private static byte[] page(Column column, Type type, int from, int to) throws IOException {
        HeapByteBufferAllocator memory = HeapByteBufferAllocator.getInstance();
        try (ValuesWriter present = new RunLengthBitPackingHybridValuesWriter(1, FIRST_BUFFER, PAGE_BYTES, memory);
                ValuesWriter values = new PlainValuesWriter(FIRST_BUFFER, PAGE_BYTES, memory)) {
            for (int row = from; row < to; row++) {
                String text = type == Type.DOUBLE ? "" : column.text(row);
                boolean hasNumber = type == Type.DOUBLE && !Double.isNaN(column.number(row));
                present.writeInteger(hasNumber || !text.isEmpty() ? 1 : 0);
                if (hasNumber) {
                    values.writeDouble(column.number(row));
                } else if (!text.isEmpty()) {
                    values.writeBytes(Binary.fromString(text));
                }
            }
            ByteArrayOutputStream page = new ByteArrayOutputStream();
            BytesInput.concat(present.getBytes(), values.getBytes()).writeAllTo(page);
            return page.toByteArray();
        }
    }

    private void append(byte[] bytes) throws IOException {
        stream.write(bytes);
        position += bytes.length;
    }
}
