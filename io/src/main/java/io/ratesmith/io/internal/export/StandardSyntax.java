package io.ratesmith.io.internal.export;

import io.ratesmith.formula.ExportForm.Database;
import java.util.Optional;
import java.util.StringJoiner;

/** SQL without patterns or date functions, on which databases differ. H2, PostgreSQL and SQLite all run it. */
public final class StandardSyntax extends SqlSyntax {
    private static final String DIGITS = "0123456789";

    @Override
    Database database() {
        return Database.STANDARD;
    }

    @Override
    String name(String column) {
        return quoted(column, '"');
    }

    @Override
    String constant(double number) {
        return "CAST(" + number + " AS DOUBLE PRECISION)";
    }

    private static String characters(String source) {
        return "CAST(" + source + " AS VARCHAR(4000))";
    }

    @Override
    String text(String source) {
        return "LTRIM(RTRIM(REPLACE(" + characters(source) + ", '\u00A0', ' '), ' \t'), ' \t')";
    }

    // Only a number's own characters; a digit at the end or before a last point; a sign only first or after the e.
    @Override
    String isNumber(String source) {
        String text = "LOWER(TRIM(" + characters(source) + "))";
        String signed = "REPLACE(" + text + ", '+', '-')";
        return "LTRIM(" + text + ", '" + DIGITS + "+-.e') = ''"
                + " AND RTRIM(" + text + ", '.') <> RTRIM(RTRIM(" + text + ", '.'), '" + DIGITS + "')"
                + " AND LTRIM(" + text + ", '+-.') NOT LIKE 'e%'"
                + " AND REPLACE(" + signed + ", 'e-', 'e') NOT LIKE '%_-%'"
                + " AND REPLACE(" + signed + ", 'e-', 'e') NOT LIKE '%e___%'"
                + " AND REPLACE(" + text + ", 'e', '.') NOT LIKE '%.%.%.%'"
                + " AND " + text + " NOT LIKE '%.%.%' AND " + text + " NOT LIKE '%e%e%' AND " + text
                + " NOT LIKE '%e%.%'";
    }

    @Override
    String number(String source) {
        return "CAST(TRIM(" + characters(source) + ") AS DOUBLE PRECISION)";
    }

    @Override
    String hasDigit(String source) {
        StringJoiner any = new StringJoiner(" OR ", "(", ")");
        DIGITS.chars().forEach(digit -> any.add(characters(source) + " LIKE '%" + (char) digit + "%'"));
        return any.toString();
    }

    @Override
    String booleanAsDigit(String source) {
        return wordAsDigit(characters(source));
    }

    // SQLite does so with a name in double quotes. An expression does not know its table, and so cannot qualify the
    // name.
    @Override
    Optional<String> isPresent(String column) {
        return Optional.of("COALESCE(" + characters(name(column)) + ", '') <> " + literal(column));
    }

    @Override
    String isCode(String text) {
        return "LTRIM(" + text + ", '" + DIGITS + "') = '' AND (" + text + " LIKE '0_%' OR " + text + " LIKE '"
                + "_".repeat(Cells.LONGEST_NUMBER + 1) + "%')";
    }

    private static String trimmedPart(String source, int from, int length) {
        return "SUBSTRING(TRIM(" + characters(source) + "), " + from + ", " + length + ")";
    }

    @Override
    String isDate(String source) {
        String date = trimmedPart(source, 1, Cells.DATE_LENGTH);
        // A leap year's last two digits are a multiple of 4; or, if those are 00, its first two.
        StringJoiner fourfold = new StringJoiner("', '", "('", "')");
        for (int year = 4; year < 100; year += 4) {
            fourfold.add((year < 10 ? "0" : "") + year);
        }
        return date + " LIKE '____-__-__' AND " + date + " NOT LIKE '%-%-%-%' AND LTRIM(" + date + ", '" + DIGITS
                + "-') = ''"
                + " AND " + trimmedPart(source, Cells.DATE_LENGTH + 1, 1) + " IN ('', ' ', 'T')"
                + " AND " + trimmedPart(source, 6, 2) + " BETWEEN '01' AND '12' AND " + trimmedPart(source, 9, 2)
                + " BETWEEN '01' AND '31'"
                + " AND " + trimmedPart(source, 6, 5) + " NOT IN ('02-30', '02-31', '04-31', '06-31', '09-31', '11-31')"
                + " AND (" + trimmedPart(source, 6, 5) + " <> '02-29' OR " + trimmedPart(source, 3, 2) + " IN "
                + fourfold
                + " OR (" + trimmedPart(source, 3, 2) + " = '00' AND " + trimmedPart(source, 1, 2) + " IN " + fourfold
                + "))";
    }

    // 365 × year + leap days so far + day of the year. January and February come before their year's leap day.
    @Override
    String day(String source) {
        String year = "CAST(" + trimmedPart(source, 1, 4) + " AS DOUBLE PRECISION)";
        String month = "CAST(" + trimmedPart(source, 6, 2) + " AS DOUBLE PRECISION)";
        String leapYear = "(" + year + " + FLOOR((" + month + " - 3) / 12))";
        StringBuilder daysBefore = new StringBuilder("CASE " + month);
        for (int i = 0; i < Cells.DAYS_BEFORE_MONTH.size(); i++) {
            daysBefore.append(" WHEN ").append(i + 1).append(" THEN ").append(Cells.DAYS_BEFORE_MONTH.get(i));
        }
        return "(365 * " + year + " + FLOOR(" + leapYear + " / 4) - FLOOR(" + leapYear + " / 100) + FLOOR(" + leapYear
                + " / 400) + " + daysBefore + " END + CAST(" + trimmedPart(source, 9, 2) + " AS DOUBLE PRECISION) - "
                + Cells.DAYS_TO_1970 + ")";
    }
}
