package io.ratesmith.design;

import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/** Signs that a column of numbers holds something else. */
final class NumberChecks {
    // The days of 1900 to 2099, written as yyyymmdd.
    private static final int FIRST_COMPACT_DATE = 1900_01_01;
    private static final int LAST_COMPACT_DATE = 2099_12_31;

    private NumberChecks() {}

    /** A warning that a factor has one level for two spellings. */
    static Optional<String> ofFactor(Column column) {
        if (column.storage() == Storage.NUMBERS || column.kind() == Column.Kind.TEXT || column.keepsSpelling()) {
            return shownTwins(column)
                    .map(
                            both -> both
                                    + " are stored as the same number, so they are one level. If they are two codes, store them as text.");
        }
        return twins(column)
                .map(
                        both -> both
                                + " are the same number, so they are one level. If they are two codes, put the cells in quotes or store them as text.");
    }

    /** A warning that a slope is fitted to codes or to dates. */
    static Optional<String> ofSlope(Column column) {
        if (column.storage() == Storage.TEXT && column.keepsSpelling()) {
            return twins(column)
                    .map(
                            both -> both
                                    + " are text, but count as one number of a slope. If they are codes, write factor() around the column.");
        } else if (holdsCompactDates(column)) {
            return Optional.of(
                    "The numbers of " + column.name()
                            + " look like dates such as 20170201, but are fitted as numbers. If they are dates, name the column in `serial-dates`.");
        }
        return Optional.empty();
    }

    private static Optional<String> twins(Column column) {
        Map<Double, String> spellings = new HashMap<>();
        for (int entry = 0; entry < column.entryCount(); entry++) {
            double number = column.entryNumber(entry);
            String text = column.entryText(entry).strip();
            String earlier = Double.isNaN(number) ? null : spellings.putIfAbsent(number, text);
            if (earlier != null && !earlier.equals(text)) {
                return Optional.of(both(earlier, text, column));
            }
        }
        return Optional.empty();
    }

    // A workbook stores 1.1, and its formats may show that as 1.1 in one cell and as 1.10 in another.
    private static Optional<String> shownTwins(Column column) {
        Map<String, String> shown = new HashMap<>();
        for (int entry = 0; entry < column.entryCount(); entry++) {
            String original = column.entryOriginal(entry);
            if (Numerals.parse(original) == column.entryNumber(entry)) {
                String earlier = shown.putIfAbsent(column.entryLevel(entry), original);
                if (earlier != null && !earlier.equals(original)) {
                    return Optional.of(both(earlier, original, column));
                }
            }
        }
        return Optional.empty();
    }

    private static String both(String first, String second, Column column) {
        return "The cells " + Words.quoted(first) + " and " + Words.quoted(second) + " of " + column.name();
    }

    private static boolean holdsCompactDates(Column column) {
        int dates = 0;
        for (int entry = 0; entry < column.entryCount(); entry++) {
            double number = column.entryNumber(entry);
            if (isCompactDate(number)) {
                dates++;
            } else if (!Double.isNaN(number)) {
                return false;
            }
        }
        return dates > 1;
    }

    private static boolean isCompactDate(double number) {
        int digits = (int) number;
        int month = digits / 100 % 100;
        int day = digits % 100;
        return digits == number
                && digits >= FIRST_COMPACT_DATE
                && digits <= LAST_COMPACT_DATE
                && (month >= 1 && month <= 12)
                && (day >= 1 && day <= 31);
    }
}
