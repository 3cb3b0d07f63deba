package io.ratesmith.io.internal.export;

import io.ratesmith.formula.ExportForm.Database;
import io.ratesmith.internal.text.Numerals;

/** PostgreSQL 12 or later. */
public final class PostgresqlSyntax extends SqlSyntax {
    @Override
    Database database() {
        return Database.POSTGRESQL;
    }

    @Override
    String name(String column) {
        return quoted(column, '"');
    }

    // Here even 1E0 is a decimal.
    @Override
    String constant(double number) {
        return "FLOAT8 '" + Numerals.exact(number) + "'";
    }

    // A backslash in a plain literal depends on standard_conforming_strings.
    @Override
    String literal(String text) {
        return text.contains("\\") ? "E" + super.literal(text.replace("\\", "\\\\")) : super.literal(text);
    }

    // A cast keeps a collation that ignores case, under which patterns are refused too.
    private static String characters(String source) {
        return "CAST(" + source + " AS TEXT) COLLATE \"C\"";
    }

    @Override
    String text(String source) {
        return "BTRIM(REPLACE(" + characters(source) + ", CHR(160), ' '), E' \\t\\r\\n')";
    }

    @Override
    String isNumber(String source) {
        return characters(source) + " ~ " + literal(Cells.NUMBER_PATTERN);
    }

    @Override
    String number(String source) {
        return "CAST(CAST(" + source + " AS TEXT) AS FLOAT8)";
    }

    @Override
    String hasDigit(String source) {
        return characters(source) + " ~ '[0-9]'";
    }

    @Override
    String booleanAsDigit(String source) {
        return wordAsDigit(characters(source));
    }

    @Override
    String isCode(String text) {
        return text + " ~ " + literal(Cells.CODE_PATTERN);
    }

    // The text of a date follows DateStyle, and its JSON does not.
    private static String isoText(String source) {
        return "BTRIM(CAST(TO_JSON(" + source + ") AS TEXT), '\" ') COLLATE \"C\"";
    }

    @Override
    String isDate(String source) {
        return isoText(source) + " ~ " + literal(Cells.DATE_PATTERN);
    }

    @Override
    String dateDigits(String source) {
        return number("REPLACE(" + part(isoText(source), 1, Cells.DATE_LENGTH) + ", '-', '')");
    }

    @Override
    String day(String source) {
        return "CAST(CAST(LEFT(" + isoText(source) + ", " + Cells.DATE_LENGTH
                + ") AS DATE) - DATE '1970-01-01' AS FLOAT8)";
    }
}
