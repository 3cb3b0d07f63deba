package io.ratesmith.spark.internal;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.internal.SQLConf;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.MapType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;

/** The columns of a dataset, and how each that is used becomes a column of a table. */
record TableShape(List<String> names, List<DataType> types, List<Reading> readings) implements Serializable {
    static final String TIME_ZONE = "spark.sql.session.timeZone";
    static final String OFFSET = "Z|[-+]\\d\\d:\\d\\d";

    /** A name finds its column in any case, as in a table. */
    static TableShape of(StructType schema, Set<String> used) {
        return new TableShape(
                List.of(schema.fieldNames()),
                Stream.of(schema.fields()).map(StructField::dataType).toList(),
                Stream.of(schema.fields())
                        .map(field -> used.stream().anyMatch(field.name()::equalsIgnoreCase)
                                ? reading(field)
                                : Reading.UNUSED)
                        .toList());
    }

    static Reading reading(StructField field) {
        DataType type = field.dataType();
        if (type instanceof StructType
                || type instanceof ArrayType
                || type instanceof MapType
                || type.equals(DataTypes.BinaryType)) {
            throw new InputException(
                    Reason.BAD_CELL,
                    Place.of("column " + Words.quoted(field.name())),
                    "its type is " + type.simpleString(),
                    "Make it a number, text, a date or a boolean");
        } else if (Set.of(DataTypes.ByteType, DataTypes.ShortType, DataTypes.IntegerType)
                .contains(type)) {
            return Reading.INT;
        } else if (type.equals(DataTypes.LongType)) {
            return Reading.LONG;
        }
        return type.equals(DataTypes.DoubleType) ? Reading.DOUBLE : Reading.TEXT;
    }

    /** The dataset with plain names, since Spark would read a dot or a backtick in a name as syntax. */
    static Dataset<Row> byPosition(Dataset<Row> data) {
        return data.toDF(IntStream.range(0, data.columns().length)
                .mapToObj(TableShape::nameAt)
                .toArray(String[]::new));
    }

    static String nameAt(int position) {
        return "c" + position;
    }

    int[] used() {
        return IntStream.range(0, names.size())
                .filter(position -> readings.get(position) != Reading.UNUSED)
                .toArray();
    }

    /** The used columns. Spark copies each row once more for a cast or a new name, so there is none that is not needed. */
    Dataset<Row> select(Dataset<Row> data) {
        if (names.stream().map(name -> name.toLowerCase(Locale.ROOT)).distinct().count() < names.size()) {
            return byPosition(data).select(columns());
        }
        return data.select(Arrays.stream(used())
                .mapToObj(position -> read(
                        data.col("`" + names.get(position).replace("`", "``") + "`"),
                        types.get(position),
                        readings.get(position)))
                .toArray(org.apache.spark.sql.Column[]::new));
    }

    /** The same of a dataset that is named by position. */
    org.apache.spark.sql.Column[] columns() {
        return Arrays.stream(used())
                .mapToObj(
                        position -> read(functions.col(nameAt(position)), types.get(position), readings.get(position)))
                .toArray(org.apache.spark.sql.Column[]::new);
    }

    /** As from a Parquet file, a boolean is TRUE or FALSE, and a timestamp at midnight is a date. */
    static org.apache.spark.sql.Column read(org.apache.spark.sql.Column column, DataType type, Reading reading) {
        org.apache.spark.sql.Column cast = type.equals(reading.type()) ? column : column.cast(reading.type());
        if (type.equals(DataTypes.TimestampType) || type.equals(DataTypes.TimestampNTZType)) {
            // In a zone that no one chose, the offset goes along, so that a midnight elsewhere is read as on one
            // machine.
            boolean withOffset = type.equals(DataTypes.TimestampType) && !hasChosenZone();
            org.apache.spark.sql.Column text =
                    withOffset ? functions.concat(cast, functions.date_format(column, "XXX")) : cast;
            return functions.regexp_replace(text, " 00:00:00(?:" + OFFSET + ")?$", "");
        }
        return type.equals(DataTypes.BooleanType) ? functions.upper(cast) : cast;
    }

    /** Whether the session's time zone has been set, and is not just that of the machine. */
    static boolean hasChosenZone() {
        return SQLConf.get().contains(TIME_ZONE);
    }

    List<String> spelled() {
        return Arrays.stream(used())
                .filter(position -> readings.get(position) != Reading.DOUBLE)
                .mapToObj(names::get)
                .toList();
    }

    /** Floats, decimals, dates and booleans are read from their text, as they would be from a file. */
    enum Reading {
        UNUSED,
        DOUBLE,
        INT,
        LONG,
        TEXT;

        boolean isWhole() {
            return this == INT || this == LONG;
        }

        private DataType type() {
            return switch (this) {
                case DOUBLE -> DataTypes.DoubleType;
                case INT -> DataTypes.IntegerType;
                case LONG -> DataTypes.LongType;
                case TEXT, UNUSED -> DataTypes.StringType;
            };
        }
    }
}
