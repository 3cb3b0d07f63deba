package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.formula.ExportForm.Database;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** SQL Server 2022 or later. It is written from the documentation, and has never been run. */
public final class SqlServerSyntax extends SqlSyntax {
    private static final int DEEPEST_CASE = 10;
    private static final Pattern QUOTED_OR_CASE = Pattern.compile("'[^']*+'|\\[(?:[^]]|]])*+]|\\bCASE\\b|\\bEND\\b");

    @Override
    Database database() {
        return Database.SQLSERVER;
    }

    @Override
    String name(String column) {
        return "[" + column.replace("]", "]]") + "]";
    }

    // A backslash before a line break would join the lines.
    @Override
    String literal(String text) {
        return "N" + super.literal(text).replaceAll("\\\\(?=[\r\n])", "\\\\' + N'");
    }

    // The style 126 gives a date as 2017-02-01, and a FLOAT with 16 digits in place of 6.
    private static String characters(String source) {
        return "CONVERT(NVARCHAR(4000), " + source + ", 126) COLLATE Latin1_General_100_BIN2";
    }

    @Override
    String text(String source) {
        return "TRIM(N' ' + NCHAR(9) + NCHAR(10) + NCHAR(13) FROM REPLACE(" + characters(source)
                + ", NCHAR(160), N' '))";
    }

    // An empty text is cast to 0.
    @Override
    String isNumber(String source) {
        String text = characters(source);
        return text + " LIKE '%[0-9]%' AND " + text + " NOT LIKE '%[^-+.0-9eE ]%' AND ABS(TRY_CAST(" + text
                + " AS FLOAT)) < " + LARGEST;
    }

    // The six digits of a plain cast are taken where they give a REAL back.
    @Override
    String number(String source) {
        String full = "TRY_CAST(" + characters(source) + " AS FLOAT)";
        String brief = "CAST(" + source + " AS NVARCHAR(4000))";
        return "CASE WHEN ABS(CAST(TRY_CAST(" + brief + " AS REAL) AS FLOAT) - " + full + ") <= 1E-15 * ABS(" + full
                + ") THEN TRY_CAST(" + brief + " AS FLOAT) ELSE " + full + " END";
    }

    @Override
    String levelSource(String source) {
        return source;
    }

    @Override
    String hasDigit(String source) {
        return characters(source) + " LIKE '%[0-9]%'";
    }

    @Override
    String isCode(String text) {
        return text + " NOT LIKE '%[^0-9]%' AND (" + text + " LIKE '0_%' OR LEN(" + text + ") > " + Cells.LONGEST_NUMBER
                + ")";
    }

    private static String date(String source) {
        return "TRY_CONVERT(DATE, LEFT(LTRIM(" + characters(source) + "), " + Cells.DATE_LENGTH + "), 23)";
    }

    @Override
    String isDate(String source) {
        return "LTRIM(" + characters(source) + ") + N' ' LIKE '[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9][ T]%' AND "
                + date(source) + " IS NOT NULL";
    }

    @Override
    String joined(List<String> texts) {
        return "CONCAT(" + String.join(", ", texts) + ")";
    }

    @Override
    String day(String source) {
        return "CAST(DATEDIFF(DAY, CAST('19700101' AS DATE), " + date(source) + ") AS FLOAT)";
    }

    // A condition is no value here.
    @Override
    String isUnknown(String condition) {
        return "CASE WHEN " + condition + " THEN 0 WHEN NOT (" + condition + ") THEN 0 END IS NULL";
    }

    @Override
    void requireWithinLimits(String sql) {
        int depth = 0;
        for (Matcher found = QUOTED_OR_CASE.matcher(sql); found.find(); ) {
            if (found.group().equals("END")) {
                depth--;
            } else if (found.group().equals("CASE") && ++depth > DEEPEST_CASE) {
                throw new InputException(
                        Reason.LIMIT,
                        "the expression would nest CASE deeper than SQL Server's limit of " + DEEPEST_CASE,
                        "Compute the formula's nested expressions as columns of the data, or export the rating table as CSV");
            }
        }
    }
}
