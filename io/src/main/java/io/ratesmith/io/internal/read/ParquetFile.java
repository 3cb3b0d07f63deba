package io.ratesmith.io.internal.read;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.ParquetDecodingException;
import org.apache.parquet.io.api.PrimitiveConverter;

/** One Parquet file: the columns that its footer lists, and their cells. */
final class ParquetFile {
    // The file ends with its footer, the footer's length, and this mark.
    private static final String MARK = "PAR1";
    private static final int TAIL = Integer.BYTES + MARK.length();

    private final FileChannel channel;
    private final FileMetaData footer;
    private final List<ParquetField> fields = new ArrayList<>();
    private final List<String> nested = new ArrayList<>();

    ParquetFile(FileChannel channel) throws IOException {
        this.channel = channel;
        byte[] tail = bytes(channel.size() - TAIL, TAIL);
        if (!new String(tail, StandardCharsets.ISO_8859_1).endsWith(MARK)) {
            throw new EOFException();
        }
        int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
        footer = Util.readFileMetaData(new ByteArrayInputStream(bytes(channel.size() - TAIL - length, length)));
        listColumns();
    }

    // The schema is a tree, listed from its root down. Each leaf has a chunk in every row group.
    private void listColumns() {
        Iterator<SchemaElement> schema = footer.getSchema().iterator();
        int columns = schema.next().getNum_children();
        int leaves = 0;
        for (int column = 0; column < columns; column++) {
            SchemaElement top = schema.next();
            if (isLeaf(top) && top.getRepetition_type() != FieldRepetitionType.REPEATED) {
                fields.add(new ParquetField(top, leaves));
            } else {
                nested.add(top.getName());
            }
            leaves += isLeaf(top) ? 1 : 0;
            long unvisited = top.getNum_children();
            while (unvisited > 0) {
                SchemaElement inner = schema.next();
                leaves += isLeaf(inner) ? 1 : 0;
                unvisited += inner.getNum_children() - 1;
            }
        }
    }

    private static boolean isLeaf(SchemaElement element) {
        return element.isSetType() && element.getNum_children() == 0;
    }

    List<ParquetField> fields() {
        return fields;
    }

    /** The names of the lists, maps and structures, which are not read. */
    List<String> nested() {
        return nested;
    }

    long rowCount() {
        return footer.getRow_groups().stream().mapToLong(RowGroup::getNum_rows).sum();
    }

    /** Gives every cell of a column, with empty text for a null. */
    void read(ParquetField field, Consumer<String> cells) throws IOException {
        ColumnDescriptor descriptor = field.descriptor();
        Function<ColumnReader, String> speller = field.speller();
        for (RowGroup group : footer.getRow_groups()) {
            if (group.getNum_rows() == 0) {
                continue;
            }
            ColumnMetaData chunk = group.getColumns().get(field.leaf()).getMeta_data();
            if (chunk.getNum_values() != group.getNum_rows()
                    || !chunk.getPath_in_schema().equals(List.of(field.name()))) {
                throw new ParquetDecodingException("a chunk does not fit the schema");
            }
            ColumnReader values = new ColumnReaderImpl(descriptor, pages(chunk), new PrimitiveConverter() {}, null);
            for (long row = 0; row < group.getNum_rows(); row++) {
                boolean missing = values.getCurrentDefinitionLevel() < descriptor.getMaxDefinitionLevel();
                cells.accept(missing ? "" : speller.apply(values));
                values.consume();
            }
        }
    }

    // Some programs give the offset 0 for a dictionary that is not there.
    private ParquetPages pages(ColumnMetaData chunk) throws IOException {
        long dictionary = chunk.getDictionary_page_offset();
        long start = dictionary > 0 ? Math.min(dictionary, chunk.getData_page_offset()) : chunk.getData_page_offset();
        return new ParquetPages(chunk, bytes(start, chunk.getTotal_compressed_size()));
    }

    private byte[] bytes(long start, long length) throws IOException {
        if (start < 0 || length < 0 || length > channel.size() - start) {
            throw new EOFException();
        }
        ByteBuffer buffer = ByteBuffer.allocate(Math.toIntExact(length));
        while (buffer.hasRemaining()) {
            if (channel.read(buffer, start + buffer.position()) < 0) {
                throw new EOFException();
            }
        }
        return buffer.array();
    }
}
