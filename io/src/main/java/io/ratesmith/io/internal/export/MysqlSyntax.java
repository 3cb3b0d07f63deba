package io.ratesmith.io.internal.export;

import io.ratesmith.formula.ExportForm.Database;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;

/** MariaDB 10.4.5, MySQL 8.0.17, or later. */
public final class MysqlSyntax extends SqlSyntax {
    @Override
    Database database() {
        return Database.MYSQL;
    }

    @Override
    String name(String column) {
        return quoted(column, '`');
    }

    // The meaning of a backslash depends on sql_mode, and the client drops some control characters.
    @Override
    String literal(String text) {
        if (text.chars().anyMatch(character -> character == '\\' || Character.isISOControl(character))) {
            return "X'" + HexFormat.of().formatHex(text.getBytes(StandardCharsets.UTF_8)) + "'";
        }
        boolean isAscii = StandardCharsets.US_ASCII.newEncoder().canEncode(text);
        return (isAscii ? "" : "_utf8mb4") + super.literal(text);
    }

    private static String characters(String source) {
        return "CONVERT(" + source + " USING utf8mb4)";
    }

    @Override
    String text(String source) {
        return "REGEXP_REPLACE(REPLACE(" + characters(source)
                + ", _utf8mb4 X'C2A0', ' '), '^[[:space:]]+|[[:space:]]+$', '')";
    }

    // The usual collations take north for North, and A for Å.
    @Override
    String exactly(String text) {
        return "CAST(" + text + " AS BINARY)";
    }

    @Override
    String isNumber(String source) {
        return characters(source) + " REGEXP " + literal(Cells.NUMBER_PATTERN);
    }

    // The text of a FLOAT has only six digits. It is taken where it gives that FLOAT back, and the FLOAT itself if not.
    @Override
    String number(String source) {
        String text = characters(source);
        return "CAST(IF(CAST(" + text + " AS FLOAT) = " + source + ", " + text + ", " + source + " + 0E0) AS DOUBLE)";
    }

    @Override
    String hasDigit(String source) {
        return characters(source) + " REGEXP '[0-9]'";
    }

    @Override
    String isCode(String text) {
        return text + " REGEXP " + literal(Cells.CODE_PATTERN);
    }

    @Override
    String isDate(String source) {
        return "TRIM(" + characters(source) + ") REGEXP " + literal(Cells.DATE_PATTERN);
    }

    @Override
    String joined(List<String> texts) {
        return "CONCAT(" + String.join(", ", texts) + ")";
    }

    // A literal in hexadecimal would turn the whole result into bytes.
    @Override
    String characterLiteral(String text) {
        return characters(literal(text));
    }

    @Override
    String digits(String number) {
        return characters("CAST(" + number + " AS SIGNED)");
    }

    @Override
    String day(String source) {
        return "CAST(DATEDIFF(LEFT(TRIM(" + characters(source) + "), " + Cells.DATE_LENGTH
                + "), '1970-01-01') AS DOUBLE)";
    }
}
