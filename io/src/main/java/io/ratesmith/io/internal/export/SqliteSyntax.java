package io.ratesmith.io.internal.export;

import io.ratesmith.formula.ExportForm.Database;

/** SQLite 3.35 or later, with its mathematical functions. */
public final class SqliteSyntax extends SqlSyntax {
    private static final String JULIAN_DAY_OF_1970 = "2440587.5";

    // A name in double quotes that no column has is taken for text, without an error.
    @Override
    String name(String column) {
        return quoted(column, '`');
    }

    // The result of a function has no collation, and so is compared byte by byte.
    @Override
    String text(String source) {
        return "TRIM(REPLACE(" + source + ", CHAR(160), ' '), CHAR(32, 9, 10, 13))";
    }

    // The text of a REAL has only 15 digits.
    @Override
    String levelSource(String source) {
        return "IIF(TYPEOF(" + source + ") = 'real', " + source + ", " + text(source) + ")";
    }

    // A cast makes 0 of any text, but the comparison converts only text that is a number throughout.
    @Override
    String isNumber(String source) {
        return "CAST(" + source + " AS NUMERIC) = " + source + " AND ABS(" + number(source) + ") < " + LARGEST;
    }

    @Override
    String number(String source) {
        return "CAST(" + source + " AS REAL)";
    }

    @Override
    String hasDigit(String source) {
        return source + " GLOB '*[0-9]*'";
    }

    @Override
    String isCode(String text) {
        return text + " NOT GLOB '*[^0-9]*' AND (" + text + " GLOB '0?*' OR LENGTH(" + text + ") > "
                + Cells.LONGEST_NUMBER + ")";
    }

    private static String date(String source) {
        return "SUBSTR(TRIM(" + source + "), 1, " + Cells.DATE_LENGTH + ")";
    }

    // Adding no days turns 31 February into a day of March.
    @Override
    String isDate(String source) {
        return "DATE(" + date(source) + ", '+0 days') = " + date(source) + " AND SUBSTR(TRIM(" + source + "), "
                + (Cells.DATE_LENGTH + 1) + ", 1) IN ('', ' ', 'T')";
    }

    @Override
    String day(String source) {
        return "(JULIANDAY(" + date(source) + ") - " + JULIAN_DAY_OF_1970 + ")";
    }

    @Override
    Database database() {
        return Database.SQLITE;
    }
}
