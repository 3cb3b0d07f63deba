package io.ratesmith.pricing.internal.records;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.CoverPeriod;
import io.ratesmith.pricing.CoverPeriod.Rule;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** The days that each dated record covers, and the rows that a study makes of them. */
final class Cover {
    // Systems write such a year in place of an end that is not known.
    private static final int FIRST_OPEN_YEAR = 2900;
    private static final int MOST_DAYS = 36_525;

    private final CoverPeriod period;
    private final Departures.Rows records;
    private final Fates fates;
    private final Departures departures;
    // The first day without cover for any record, and each record's first day with cover and first day without.
    private final int limit;
    private final int[] first;
    private final int[] end;
    // Each record's first row, and after them the number of rows.
    private final int[] firstRows;
    // The records that have an end of their own beyond the limit, and the exposure that they lose.
    private final int[] cutShort;
    private final double yearsCut;

    /**
     * Settles the cover of each record. One that has none gets its fate, and keeps its dates as they were read.
     *
     * @param policies the same records, with the columns that name their policies
     */
    Cover(
            CoverPeriod period,
            Departures.Rows records,
            Departures.Rows policies,
            Fates fates,
            Departures departures,
            Notices notices) {
        this.period = period;
        this.records = records;
        this.fates = fates;
        this.departures = departures;
        this.limit = period.lastDay().map(day -> (int) day.toEpochDay() + 1).orElse(Integer.MAX_VALUE);
        this.first = Days.of(records.cells(), period.start(), notices);
        this.end = Days.of(records.cells(), period.end(), notices);
        settleEnds(notices);
        departures.read(new Amounts(Amounts.NONE, this::years, Amounts.NONE, Amounts.NONE).totals(first.length));
        if (!policies.key().isEmpty()) {
            Overlaps overlaps = new Overlaps(policies.cells(), policies.key(), first, end, fates);
            if (period.has(Rule.TRIM_OVERLAPS)) {
                overlaps.reportRemainders(limit, notices);
                shorten(Cause.OVERLAP, overlaps.nextStarts());
            } else {
                overlaps.report(limit, notices);
            }
        } else if (period.has(Rule.TRIM_OVERLAPS)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "overlaps cannot be trimmed without knowing the records of one policy",
                    "Give the period a key, as in key: policy_id");
        }
        period.lastDay().ifPresent(day -> departures.detail(Cause.AFTER_UNTIL, day.toString()));
        period.lastDay().ifPresent(day -> departures.detail(Cause.CLAIM_AFTER_UNTIL, day.toString()));
        this.cutShort = recordsWhere(record -> fates.isWanted(record) && first[record] < limit && limit < end[record]);
        this.yearsCut = Arrays.stream(cutShort)
                .mapToDouble(record -> Days.years(limit, end[record]))
                .sum();
        shorten(Cause.AFTER_UNTIL, record -> limit);
        this.firstRows = new int[first.length + 1];
        for (int record = 0; record < first.length; record++) {
            firstRows[record + 1] = firstRows[record]
                    + (isSplit(record) ? Days.yearOf(end[record] - 1) - Days.yearOf(first[record]) + 1 : 1);
        }
    }

    private void settleEnds(Notices notices) {
        int openFrom = Days.firstOf(FIRST_OPEN_YEAR);
        IntPredicate isOpen =
                record -> first[record] != Days.UNKNOWN && (end[record] == Days.UNKNOWN || end[record] >= openFrom);
        int[] open = limit == Integer.MAX_VALUE ? recordsWhere(isOpen) : new int[0];
        if (open.length > 0) {
            throw new InputException(
                    Reason.MISSING_VALUE,
                    records.cells().at(open, period.end()),
                    "there is no end in " + Words.count(open.length, "record"),
                    "Give the last day that counts as the period's `until`, which ends the open records");
        }
        int lastDay = period.has(Rule.LAST_DAY_COVERED) ? 1 : 0;
        for (int record = 0; record < first.length; record++) {
            if (first[record] == Days.UNKNOWN) {
                fates.leave(record, Cause.NO_START);
                continue;
            }
            boolean wasOpen = isOpen.test(record);
            end[record] = wasOpen ? Math.max(limit, first[record]) : end[record] + lastDay;
            if (end[record] < first[record] || end[record] - first[record] > MOST_DAYS) {
                fates.leave(record, Cause.BAD_DATES);
            } else if (end[record] == first[record]) {
                fates.leave(record, wasOpen ? Cause.AFTER_UNTIL : Cause.NO_COVER);
            }
        }
        int[] unstarted = recordsWhere(record -> fates.is(record, Cause.NO_START));
        if (unstarted.length > 0) {
            notices.setAside(
                    Reason.MISSING_VALUE,
                    records.cells().at(unstarted, period.start()),
                    "the start is missing in " + Words.count(unstarted.length, "record"),
                    "They are left out");
        }
    }

    // Ends each record no later than some day. One that keeps no day leaves whole.
    private void shorten(Cause cause, IntUnaryOperator latestEnd) {
        int[] cut = recordsWhere(record -> fates.stays(record) && end[record] > latestEnd.applyAsInt(record));
        int[] shortened = Arrays.stream(cut)
                .filter(record -> latestEnd.applyAsInt(record) > first[record])
                .toArray();
        double[] lost = new double[shortened.length];
        for (int i = 0; i < lost.length; i++) {
            int record = shortened[i];
            int newEnd = latestEnd.applyAsInt(record);
            lost[i] = Days.years(newEnd, end[record]);
            end[record] = newEnd;
        }
        Arrays.stream(cut)
                .filter(record -> end[record] > latestEnd.applyAsInt(record))
                .forEach(record -> fates.leave(record, cause));
        departures.leave(
                cause,
                records,
                shortened,
                new Amounts(
                        Amounts.NONE,
                        record -> lost[Arrays.binarySearch(shortened, record)],
                        Amounts.NONE,
                        Amounts.NONE));
    }

    private int[] recordsWhere(IntPredicate test) {
        return IntStream.range(0, first.length).filter(test).toArray();
    }

    private double years(int record) {
        return first[record] == Days.UNKNOWN ? Double.NaN : Days.years(first[record], end[record]);
    }

    private boolean isSplit(int record) {
        return period.has(Rule.SPLIT_BY_YEAR) && fates.stays(record);
    }

    /** The record of each row. */
    int[] recordOfRow() {
        int[] ofRow = new int[firstRows[first.length]];
        for (int record = 0; record < first.length; record++) {
            Arrays.fill(ofRow, firstRows[record], firstRows[record + 1], record);
        }
        return ofRow;
    }

    /** The rows, with their exposure and any year. */
    Table rows(int[] recordOfRow) {
        boolean splits = period.has(Rule.SPLIT_BY_YEAR);
        Table table = splits ? records.cells().select(recordOfRow) : records.cells();
        for (String added : splits ? List.of(CoverPeriod.EXPOSURE, CoverPeriod.YEAR) : List.of(CoverPeriod.EXPOSURE)) {
            if (table.columnNames().contains(added)) {
                throw new InputException(
                        Reason.MISSING_COLUMN,
                        Place.ofFile(table.source().name()),
                        "the policies already have the column " + Words.quoted(added) + ", which the period would add",
                        "Rename it, or take period out of the study");
            }
        }
        double[] values = new double[recordOfRow.length];
        Arrays.setAll(values, row -> exposure(recordOfRow[row], row));
        table = table.with(Column.ofNumbers(CoverPeriod.EXPOSURE, values));
        if (!splits) {
            return table;
        }
        if (recordOfRow.length > first.length) {
            departures.change(Cause.SPLIT, new double[] {recordOfRow.length - first.length, 0, 0, 0});
        }
        Arrays.setAll(
                values, row -> first[recordOfRow[row]] == Days.UNKNOWN ? Double.NaN : year(recordOfRow[row], row));
        return table.with(Column.ofNumbers(CoverPeriod.YEAR, values));
    }

    private int year(int record, int row) {
        return Days.yearOf(first[record]) + row - firstRows[record];
    }

    private double exposure(int record, int row) {
        if (!isSplit(record)) {
            return years(record);
        }
        int year = year(record, row);
        int begins = Days.firstOf(year);
        int ends = Days.firstOf(year + 1);
        return (double) (Math.min(end[record], ends) - Math.max(first[record], begins)) / (ends - begins);
    }

    /** The row of a record that covers a day; or -1. */
    int rowCovering(int record, int day) {
        if (!fates.stays(record) || day < first[record] || day >= end[record]) {
            return -1;
        }
        return firstRows[record] + (isSplit(record) ? Days.yearOf(day) - Days.yearOf(first[record]) : 0);
    }

    /** The exposure of some rows in each calendar year. */
    Map<Integer, Double> exposureByYear(IntPredicate rows) {
        Map<Integer, Double> years = new HashMap<>();
        for (int record = 0; record < first.length; record++) {
            if (!fates.stays(record)) {
                continue;
            }
            for (int year = Days.yearOf(first[record]); Days.firstOf(year) < end[record]; year++) {
                int from = Math.max(first[record], Days.firstOf(year));
                if (rows.test(rowCovering(record, from))) {
                    years.merge(year, Days.years(from, Math.min(end[record], Days.firstOf(year + 1))), Double::sum);
                }
            }
        }
        return years;
    }

    /** Warns that records lose cover after the last day, though claims without a date cannot leave with it. */
    void reportUndatedClaims(Notices notices) {
        if (cutShort.length > 0) {
            notices.warn(
                    Reason.DOUBTFUL_EXPOSURE,
                    records.cells().at(cutShort, period.end()),
                    "the period's last day cuts an exposure of " + Numerals.rounded(yearsCut, 4) + " from "
                            + Words.count(cutShort.length, "record")
                            + ", but their claims have no date, so all of them count",
                    "If any happened after that day, the premiums are too high: give the day up to which they are counted as `until`, or join dated claims");
        }
    }

    boolean isAfterLastDay(int day) {
        return day >= limit;
    }

    /** The refusal of some rows whose dates cannot be right. */
    InputException impossibleDates(Table rows, int[] bad, int record) {
        String start = new Expression.Name(period.start()).toString();
        boolean reversed = end[record] < first[record];
        String condition = reversed ? CoverPeriod.EXPOSURE + " >= 0" : CoverPeriod.EXPOSURE + " < 100";
        String cause = reversed
                ? "the end lies before the start, " + Days.text(first[record])
                : "the record runs for more than a hundred years from its " + start + ", " + Days.text(first[record]);
        return new InputException(
                Reason.OUT_OF_RANGE,
                rows.at(bad, period.end()),
                cause,
                "Correct the dates, or leave such records out with `where: " + condition + "`");
    }
}
