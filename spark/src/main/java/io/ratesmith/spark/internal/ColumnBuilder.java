package io.ratesmith.spark.internal;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.numbers.KeyIndex;
import io.ratesmith.table.Column;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;

/** Codes one column. Each cell first becomes a key of 64 bits, and a stretch of keys is then numbered in one loop. */
final class ColumnBuilder {
    private static final int STRETCH = 1024;
    // The key of no text, and of no number but the least long.
    private static final long MISSING = Long.MIN_VALUE;
    private static final Pattern OFFSET = Pattern.compile("(?:" + TableShape.OFFSET + ")$");

    private final TableShape.Reading reading;
    private final KeyIndex keys = new KeyIndex(STRETCH);
    private final Map<UTF8String, Integer> longTexts = new LinkedHashMap<>();
    private final List<int[]> stretches = new ArrayList<>();
    private final long[] pending = new long[STRETCH];
    private int pendingCount;

    ColumnBuilder(TableShape.Reading reading) {
        this.reading = reading;
    }

    void add(InternalRow row, int column) {
        if (row.isNullAt(column)) {
            add(MISSING);
        } else if (reading == TableShape.Reading.TEXT) {
            add(keyOf(row, column));
        } else if (reading == TableShape.Reading.INT) {
            add(row.getInt(column));
        } else {
            add(reading == TableShape.Reading.LONG ? whole(row.getLong(column)) : keyOf(row.getDouble(column)));
        }
    }

    void add(@Nullable Object cell) {
        if (cell instanceof String text) {
            add(keyOf(UTF8String.fromString(text)));
        } else if (cell instanceof Number number && reading.isWhole()) {
            add(whole(number.longValue()));
        } else {
            add(cell instanceof Double number ? keyOf(number) : MISSING);
        }
    }

    private void add(long key) {
        pending[pendingCount++] = key;
        if (pendingCount == STRETCH) {
            flush();
        }
    }

    private void flush() {
        int[] codes = new int[pendingCount];
        for (int i = 0; i < codes.length; i++) {
            codes[i] = keys.add(pending[i]);
        }
        stretches.add(codes);
        pendingCount = 0;
    }

    private static long whole(long number) {
        if (number == MISSING) {
            throw new InputException(
                    Reason.OUT_OF_RANGE,
                    "a cell holds " + number + ", the least long",
                    "Make it null if it marks a missing value, or cast the column to text");
        }
        return number;
    }

    // Adding 0 turns -0, whose bits mark a missing cell, into 0.
    private static long keyOf(double number) {
        return Double.doubleToLongBits(number + 0.0);
    }

    // Making a UTF8String costs more than all else here, so a short text is read from the row's own bytes.
    private long keyOf(InternalRow row, int column) {
        if (row instanceof UnsafeRow bytes) {
            long offsetAndSize = bytes.getLong(column);
            int size = (int) offsetAndSize;
            if (size > 0 && size < Long.BYTES) {
                long word = Platform.getLong(
                        bytes.getBaseObject(), bytes.getBaseOffset() + (offsetAndSize >> Integer.SIZE));
                long prefix = ByteOrder.nativeOrder().equals(ByteOrder.LITTLE_ENDIAN) ? Long.reverseBytes(word) : word;
                return (prefix & (-1L << (Byte.SIZE * (Long.BYTES - size)))) | size;
            }
        }
        return keyOf(row.getUTF8String(column));
    }

    // The last byte of a key is the length of up to seven bytes before it, or 8 after the number of a longer text.
    private long keyOf(UTF8String text) {
        if (text.numBytes() < Long.BYTES) {
            return text.getPrefix() | text.numBytes();
        }
        Integer number = longTexts.get(text);
        if (number == null) {
            number = longTexts.size();
            // Spark reuses the bytes of its rows.
            longTexts.put(text.copy(), number);
        }
        return ((long) number << Byte.SIZE) | Long.BYTES;
    }

    Column build(String name, DataType type) {
        flush();
        int[] codes = new int[(stretches.size() - 1) * STRETCH + stretches.get(stretches.size() - 1).length];
        for (int i = 0; i < stretches.size(); i++) {
            System.arraycopy(stretches.get(i), 0, codes, i * STRETCH, stretches.get(i).length);
        }
        if (reading == TableShape.Reading.DOUBLE) {
            return Column.ofCodes(name, codes, Collections.nCopies(keys.size(), ""))
                    .map(
                            Column.Kind.NUMBER,
                            entry ->
                                    keys.key(entry) == MISSING ? Double.NaN : Double.longBitsToDouble(keys.key(entry)));
        }
        List<UTF8String> longer = List.copyOf(longTexts.keySet());
        List<String> texts = IntStream.range(0, keys.size())
                .mapToObj(entry -> text(keys.key(entry), longer))
                .toList();
        List<String> originals = type.equals(DataTypes.TimestampType)
                ? texts.stream()
                        .map(text -> OFFSET.matcher(text).replaceFirst(""))
                        .toList()
                : null;
        return Column.ofCodes(
                name, codes, texts, type instanceof NumericType ? Storage.NUMBERS : Storage.TEXT, originals);
    }

    private String text(long key, List<UTF8String> longer) {
        if (key == MISSING || reading.isWhole()) {
            return key == MISSING ? "" : Long.toString(key);
        }
        int size = (byte) key;
        return size == Long.BYTES
                ? longer.get((int) (key >>> Byte.SIZE)).toString()
                : new String(ByteBuffer.allocate(Long.BYTES).putLong(key).array(), 0, size, StandardCharsets.UTF_8);
    }
}
