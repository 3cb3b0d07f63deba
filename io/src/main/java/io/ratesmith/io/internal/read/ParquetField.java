package io.ratesmith.io.internal.read;

import io.ratesmith.internal.text.Numerals;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.time.temporal.JulianFields;
import java.util.Locale;
import java.util.function.Function;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveStringifier;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type.Repetition;

/**
 * A flat column of a Parquet file, and how its values are spelled. Its meaning is in its logical type, or in older
 * files in its converted type.
 *
 * @param leaf its position among the column chunks of a row group
 */
record ParquetField(SchemaElement element, int leaf) {
    String name() {
        return element.getName();
    }

    ColumnDescriptor descriptor() {
        boolean required = element.getRepetition_type() == FieldRepetitionType.REQUIRED;
        return new ColumnDescriptor(new String[] {name()}, physicalType(), 0, required ? 0 : 1);
    }

    private PrimitiveType physicalType() {
        PrimitiveTypeName type = element.getType() == Type.BYTE_ARRAY
                ? PrimitiveTypeName.BINARY
                : PrimitiveTypeName.valueOf(element.getType().name());
        return new PrimitiveType(Repetition.OPTIONAL, type, element.getType_length(), name());
    }

    private LogicalType logical() {
        return element.isSetLogicalType() ? element.getLogicalType() : new LogicalType();
    }

    private boolean was(ConvertedType type) {
        return element.getConverted_type() == type;
    }

    private boolean isDecimal() {
        return logical().isSetDECIMAL() || was(ConvertedType.DECIMAL);
    }

    private boolean isDate() {
        return logical().isSetDATE() || was(ConvertedType.DATE);
    }

    private boolean isTime() {
        return logical().isSetTIME() || was(ConvertedType.TIME_MILLIS) || was(ConvertedType.TIME_MICROS);
    }

    private boolean isTimestamp() {
        return logical().isSetTIMESTAMP() || was(ConvertedType.TIMESTAMP_MILLIS) || was(ConvertedType.TIMESTAMP_MICROS);
    }

    /** Whether it has the timestamps that Spark and Hive write by default, which are in UTC without saying so. */
    boolean isOldTimestamp() {
        return element.getType() == Type.INT96;
    }

    boolean holdsNumbers() {
        return switch (element.getType()) {
            case FLOAT, DOUBLE -> true;
            case INT32, INT64 -> !isDate() && !isTime() && !isTimestamp();
            case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> isDecimal() || logical().isSetFLOAT16();
            case BOOLEAN, INT96 -> false;
        };
    }

    /** Gives the current value of a reader as a cell. */
    Function<ColumnReader, String> speller() {
        return switch (element.getType()) {
            case BOOLEAN -> values -> values.getBoolean() ? "TRUE" : "FALSE";
            case DOUBLE -> values -> Numerals.exact(values.getDouble());
            // Widened, the float 0.7 would fall below a cut at 0.7.
            case FLOAT -> values -> Numerals.exact(Double.parseDouble(Float.toString(values.getFloat())));
            case INT32 -> ofWholeNumbers().compose(this::widened);
            case INT64 -> ofWholeNumbers().compose(ColumnReader::getLong);
            case INT96 -> values -> oldTimestamp(values.getBinary().toByteBuffer());
            case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> ofBytes();
        };
    }

    private boolean isUnsigned() {
        return logical().isSetINTEGER()
                ? !logical().getINTEGER().isIsSigned()
                : was(ConvertedType.UINT_32) || was(ConvertedType.UINT_64);
    }

    private long widened(ColumnReader values) {
        int value = values.getInteger();
        return value < 0 && isUnsigned() ? Integer.toUnsignedLong(value) : value;
    }

    private int scale() {
        return logical().isSetDECIMAL() ? logical().getDECIMAL().getScale() : element.getScale();
    }

    private Function<Long, String> ofWholeNumbers() {
        if (isDecimal()) {
            int scale = scale();
            return value -> BigDecimal.valueOf(value, scale).toPlainString();
        } else if (isDate()) {
            return value -> LocalDate.ofEpochDay(value).toString();
        } else if (isTimestamp()) {
            return logical().isSetTIMESTAMP()
                    ? clock(
                            "uuuu-MM-dd'T'",
                            logical().getTIMESTAMP().getUnit(),
                            logical().getTIMESTAMP().isIsAdjustedToUTC())
                    : clock(
                            "uuuu-MM-dd'T'",
                            was(ConvertedType.TIMESTAMP_MILLIS) ? ChronoUnit.MILLIS : ChronoUnit.MICROS,
                            true);
        } else if (isTime()) {
            return logical().isSetTIME()
                    ? clock(
                            "",
                            logical().getTIME().getUnit(),
                            logical().getTIME().isIsAdjustedToUTC())
                    : clock("", was(ConvertedType.TIME_MILLIS) ? ChronoUnit.MILLIS : ChronoUnit.MICROS, true);
        }
        return isUnsigned() ? Long::toUnsignedString : value -> Long.toString(value);
    }

    private static Function<Long, String> clock(String datePattern, TimeUnit unit, boolean universal) {
        ChronoUnit finer = unit.isSetMICROS() ? ChronoUnit.MICROS : ChronoUnit.NANOS;
        return clock(datePattern, unit.isSetMILLIS() ? ChronoUnit.MILLIS : finer, universal);
    }

    // This is how Parquet's own tools spell a time, and so how saved models may have it as a level.
    private static Function<Long, String> clock(String datePattern, ChronoUnit unit, boolean universal) {
        String fraction = switch (unit) {
            case MILLIS -> "SSS";
            case MICROS -> "SSSSSS";
            default -> "SSSSSSSSS";
        };
        DateTimeFormatter format = DateTimeFormatter.ofPattern(
                        datePattern + "HH:mm:ss." + fraction + (universal ? "Z" : ""), Locale.ROOT)
                .withZone(ZoneOffset.UTC);
        return value -> format.format(Instant.EPOCH.plus(value, unit));
    }

    // The nanosecond of the day, and then the Julian day.
    private static String oldTimestamp(ByteBuffer stored) {
        ByteBuffer bytes = stored.slice().order(ByteOrder.LITTLE_ENDIAN);
        LocalDate day = LocalDate.EPOCH.with(JulianFields.JULIAN_DAY, bytes.getInt(Long.BYTES));
        return day.atTime(LocalTime.MIDNIGHT).plusNanos(bytes.getLong(0)) + "Z";
    }

    private Function<ColumnReader, String> ofBytes() {
        if (isDecimal()) {
            int scale = scale();
            return values -> new BigDecimal(new BigInteger(values.getBinary().getBytes()), scale).toPlainString();
        } else if (element.getType() == Type.BYTE_ARRAY) {
            return values -> values.getBinary().toStringUsingUTF8();
        }
        PrimitiveType type = physicalType();
        if (logical().isSetUUID()) {
            type = type.withLogicalTypeAnnotation(LogicalTypeAnnotation.uuidType());
        } else if (logical().isSetFLOAT16()) {
            type = type.withLogicalTypeAnnotation(LogicalTypeAnnotation.float16Type());
        }
        PrimitiveStringifier printer = type.stringifier();
        return values -> printer.stringify(values.getBinary());
    }
}
