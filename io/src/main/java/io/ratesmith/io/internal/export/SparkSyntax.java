package io.ratesmith.io.internal.export;

import io.ratesmith.formula.ExportForm.Database;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/** Spark SQL 3.3 or later, in ANSI mode or not. */
public final class SparkSyntax extends SqlSyntax {
    /** Spark computes the key of a CASE again for each branch, so from this many on a map is used. */
    private static final int LONG_LIST = 4;

    @Override
    Database database() {
        return Database.SPARK;
    }

    @Override
    String name(String column) {
        return quoted(column, '`');
    }

    // Spark drops a doubled quote, and replaces ${name} by a setting before it parses.
    @Override
    String literal(String text) {
        return "'" + text.replace("\\", "\\\\").replace("'", "\\'").replace("${", "$\\{") + "'";
    }

    private static String characters(String source) {
        return "CAST(" + source + " AS STRING)";
    }

    // Bytes have no collation.
    @Override
    String text(String source) {
        return "BTRIM(REPLACE(CAST(CAST(" + characters(source)
                + " AS BINARY) AS STRING), '\\u00A0', ' '), ' \\t\\r\\n')";
    }

    @Override
    String isNumber(String source) {
        return characters(source) + " RLIKE " + literal(Cells.javaNumberPattern());
    }

    @Override
    String number(String source) {
        return "TRY_CAST(" + characters(source) + " AS DOUBLE)";
    }

    @Override
    String hasDigit(String source) {
        return characters(source) + " RLIKE '[0-9]'";
    }

    @Override
    String booleanAsDigit(String source) {
        return wordAsDigit(characters(source));
    }

    @Override
    String isCode(String text) {
        return text + " RLIKE " + literal(Cells.CODE_PATTERN);
    }

    @Override
    String isDate(String source) {
        return "TRIM(" + characters(source) + ") RLIKE " + literal(Cells.DATE_PATTERN);
    }

    @Override
    String day(String source) {
        return "CAST(UNIX_DATE(TRY_CAST(LEFT(TRIM(" + characters(source) + "), " + Cells.DATE_LENGTH
                + ") AS DATE)) AS DOUBLE)";
    }

    @Override
    Optional<String> search(String key, Map<String, String> constants) {
        if (constants.size() < LONG_LIST) {
            return Optional.empty();
        }
        StringJoiner pairs = new StringJoiner(", ");
        constants.forEach((listed, value) -> pairs.add(listed).add(value));
        return Optional.of("TRY_ELEMENT_AT(MAP(" + pairs + "), " + key + ")");
    }
}
