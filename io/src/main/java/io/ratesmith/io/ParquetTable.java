package io.ratesmith.io;

import blue.strategic.parquet.ParquetReader;
import blue.strategic.parquet.ParquetWriter;
import io.ratesmith.InputException;
import io.ratesmith.internal.Numerals;
import io.ratesmith.internal.Words;
import io.ratesmith.table.Column;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.temporal.JulianFields;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** Reads and writes flat Parquet files, without Hadoop. */
final class ParquetTable {
    private ParquetTable() {}

    static Grid read(Payload payload) throws IOException {
        try (ParquetFileReader reader = ParquetFileReader.open(
                ParquetReader.makeInputFile(payload.seekable().toFile()),
                ParquetReadOptions.builder().usePageChecksumVerification().build())) {
            MessageType schema = reader.getFileMetaData().getSchema();
            Grid.requireWidth(payload.name(), schema.getFieldCount());
            for (Type field : schema.getFields()) {
                if (!field.isPrimitive() || field.isRepetition(Type.Repetition.REPEATED)) {
                    throw new InputException(
                            payload.name(),
                            "column " + Words.quoted(field.getName()) + " is nested",
                            "Save flat columns");
                }
            }
            if (reader.getRecordCount() == 0 || schema.getFieldCount() == 0) {
                throw new InputException(payload.name(), "the file has no rows", "Check how it was written");
            }
            List<CellDictionary> cells = Stream.generate(CellDictionary::new)
                    .limit(schema.getFieldCount())
                    .toList();
            for (PageReadStore pages = reader.readNextRowGroup(); pages != null; pages = reader.readNextRowGroup()) {
                ColumnReadStoreImpl store = new ColumnReadStoreImpl(
                        pages,
                        new GroupRecordConverter(schema).getRootConverter(),
                        schema,
                        reader.getFileMetaData().getCreatedBy());
                for (int i = 0; i < cells.size(); i++) {
                    collect(store.getColumnReader(schema.getColumns().get(i)), pages.getRowCount(), cells.get(i));
                }
            }
            List<Column> columns = IntStream.range(0, cells.size())
                    .mapToObj(i -> cells.get(i).toColumn(schema.getFieldName(i)))
                    .toList();
            return new Grid(columns, payload.source(), row -> row + 1, true, false);
        } catch (InputException ours) {
            throw ours;
        } catch (RuntimeException | LinkageError broken) {
            throw new InputException(
                    payload.name(),
                    "this Parquet file is damaged, or packed in a way that cannot be read",
                    "Save it again, with snappy, zstd or no compression");
        }
    }

    private static void collect(ColumnReader values, long rows, CellDictionary cells) {
        ColumnDescriptor column = values.getDescriptor();
        boolean decimal = column.getPrimitiveType().getLogicalTypeAnnotation()
                        instanceof LogicalTypeAnnotation.DecimalLogicalTypeAnnotation scaled
                && scaled.getScale() == 3;
        for (long row = 0; row < rows; row++, values.consume()) {
            boolean missing = values.getCurrentDefinitionLevel() < column.getMaxDefinitionLevel();
            String text = missing ? "" : text(values, column.getPrimitiveType());
            byte[] bytes = (decimal && !missing ? Notation.unmistakable(Numerals.parse(text)) : text)
                    .getBytes(StandardCharsets.UTF_8);
            cells.add(bytes, 0, bytes.length);
        }
    }

    // Parquet's own printing knows dates, decimals and unsigned numbers.
    private static String text(ColumnReader values, PrimitiveType type) {
        return switch (type.getPrimitiveTypeName()) {
            case BOOLEAN -> values.getBoolean() ? "TRUE" : "FALSE";
            case DOUBLE -> Notation.unmistakable(values.getDouble());
            case FLOAT -> // Widened, the float 0.7 would fall below a cut at 0.7.
                Notation.unmistakable(Double.parseDouble(Float.toString(values.getFloat())));
            case INT32 -> type.stringifier().stringify(values.getInteger());
            case INT64 -> type.stringifier().stringify(values.getLong());
            case BINARY ->
                type.getLogicalTypeAnnotation() == null
                        ? values.getBinary().toStringUsingUTF8()
                        : type.stringifier().stringify(values.getBinary());
            case FIXED_LEN_BYTE_ARRAY -> type.stringifier().stringify(values.getBinary());
            case INT96 -> timestamp(values.getBinary().toByteBuffer().slice().order(ByteOrder.LITTLE_ENDIAN));
        };
    }

    // Spark's timestamps: the nanosecond of the day, and then the Julian day.
    private static String timestamp(ByteBuffer bytes) {
        LocalDate day = LocalDate.EPOCH.with(JulianFields.JULIAN_DAY, bytes.getInt(Long.BYTES));
        return bytes.getLong(0) == 0
                ? day.toString()
                : day.atTime(LocalTime.ofNanoOfDay(bytes.getLong(0))).toString();
    }

    /** Number columns become doubles, and all others text. */
    static Content of(List<Column> columns) {
        if (columns.stream().map(Column::name).distinct().count() < columns.size()) {
            throw new InputException(
                    "two columns have the same name, which Parquet cannot hold", "Rename one, or write CSV");
        }
        MessageType schema = new MessageType(
                "table",
                columns.stream()
                        .<Type>map(column -> column.kind() == Column.Kind.NUMBER
                                ? Types.optional(PrimitiveTypeName.DOUBLE).named(column.name())
                                : Types.optional(PrimitiveTypeName.BINARY)
                                        .as(LogicalTypeAnnotation.stringType())
                                        .named(column.name()))
                        .toList());
        return stream -> {
            Path draft = Files.createTempFile("ratesmith", ".parquet");
            try {
                write(columns, schema, draft);
                Files.copy(draft, stream);
            } finally {
                Files.deleteIfExists(draft);
            }
        };
    }

    private static void write(List<Column> columns, MessageType schema, Path file) throws IOException {
        try (ParquetWriter<Integer> writer = ParquetWriter.writeFile(schema, file.toFile(), (row, values) -> {
            for (Column column : columns) {
                if (column.kind() != Column.Kind.NUMBER && !column.text(row).isEmpty()) {
                    values.write(column.name(), column.text(row));
                } else if (column.kind() == Column.Kind.NUMBER && !Double.isNaN(column.number(row))) {
                    values.write(column.name(), column.number(row));
                }
            }
        })) {
            for (int row = 0; row < columns.get(0).size(); row++) {
                writer.write(row);
            }
        }
    }
}
