package io.ratesmith.pricing.internal.records;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Dates as days since 1970, and the calendar years that they fall in. */
final class Days {
    /** Stands for an empty cell. */
    static final int UNKNOWN = Integer.MIN_VALUE;

    private static final int LAST_YEAR = 10_000;
    private static final int COMMON_YEAR = 365;
    private static final double MEAN_YEAR = 365.2425;
    private static final int[] NEW_YEARS_DAYS = IntStream.rangeClosed(0, LAST_YEAR + 1)
            .map(year -> (int) LocalDate.of(year, 1, 1).toEpochDay())
            .toArray();

    private Days() {}

    /** The day in each row of a column, which must hold dates. */
    static int[] of(Table table, String name, Notices notices) {
        Column column = table.column(name);
        if (column.kind() != Column.Kind.DATE) {
            int[] others = column.rowsWhere(entry -> !column.isEntryMissing(entry)
                    && Column.ofTexts(name, List.of(column.entryText(entry))).kind() != Column.Kind.DATE);
            if (others.length > 0) {
                throw new InputException(
                        Reason.BAD_CELL,
                        table.at(others, column.name()),
                        Words.quoted(column.text(others[0])) + " is not a date",
                        "Write it like 2017-02-01. For a spreadsheet's day numbers, give `serial-dates`");
            }
        }
        column.remarkOnDays()
                .ifPresent(remark ->
                        notices.warn(Reason.AMBIGUOUS_DATA, Place.NOWHERE, remark.replaceFirst("\\.$", ""), ""));
        int[] ofEntry = new int[column.entryCount()];
        Arrays.setAll(
                ofEntry, entry -> Double.isNaN(column.entryNumber(entry)) ? UNKNOWN : (int) column.entryNumber(entry));
        return column.codes().recode(ofEntry, ofEntry.length).ofRow();
    }

    static int yearOf(int day) {
        int year = Math.max(0, (int) ((day - NEW_YEARS_DAYS[0]) / MEAN_YEAR));
        if (day < NEW_YEARS_DAYS[year]) {
            return year - 1;
        }
        return day < NEW_YEARS_DAYS[year + 1] ? year : year + 1;
    }

    static int firstOf(int year) {
        return NEW_YEARS_DAYS[year];
    }

    /** The years from a first day up to, but not including, an end: each day counts as a share of its calendar year. */
    static double years(int first, int end) {
        if (end < first) {
            return -years(end, first);
        }
        // Days are counted before they are divided, so that a whole year is exactly 1.
        int common = 0;
        int leap = 0;
        for (int year = yearOf(first); firstOf(year) < end; year++) {
            int days = Math.min(end, firstOf(year + 1)) - Math.max(first, firstOf(year));
            if (firstOf(year + 1) - firstOf(year) == COMMON_YEAR) {
                common += days;
            } else {
                leap += days;
            }
        }
        return (double) common / COMMON_YEAR + (double) leap / (COMMON_YEAR + 1);
    }

    static String text(int day) {
        return LocalDate.ofEpochDay(day).toString();
    }
}
