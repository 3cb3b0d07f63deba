package io.ratesmith.pricing.internal.records;

import io.ratesmith.Diagnostic;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Finds the records of one policy that cover the same days, whose exposure would count twice. */
final class Overlaps {
    private final Table records;
    private final List<String> key;
    private final KeyColumns keys;
    private final int[] first;
    private final int[] end;
    // For each record that a later one begins in, the earliest such.
    private final SortedMap<Integer, Integer> successors = new TreeMap<>();
    // Each stretch of days that an earlier record covers already, as its first day and its end.
    private final List<int[]> repeats = new ArrayList<>();
    // Each stretch that a record covers after a later one has ended, which a trim leaves bare: its first day, its end,
    // and that later record.
    private final List<int[]> remainders = new ArrayList<>();

    Overlaps(Table records, List<String> key, int[] first, int[] end, Fates fates) {
        this.records = records;
        this.key = key;
        this.keys = KeyColumns.of(records, key);
        this.first = first;
        this.end = end;
        int[] earlier = keys.earlierRows();
        BitSet done = new BitSet(earlier.length);
        for (int last = earlier.length - 1; last >= 0; last--) {
            if (done.get(last) || earlier[last] < 0) {
                continue;
            }
            // Files usually list a policy's records in order, and then there is nothing to sort.
            boolean inOrder = true;
            for (int record = last; earlier[record] >= 0; record = earlier[record]) {
                done.set(earlier[record]);
                inOrder &= fates.isWanted(record) && end[earlier[record]] <= first[record];
            }
            if (!inOrder) {
                compare(IntStream.iterate(last, record -> record >= 0, record -> earlier[record])
                        .filter(fates::isWanted));
            }
        }
    }

    private void compare(IntStream ofOnePolicy) {
        long[] byStart = ofOnePolicy
                .mapToLong(record -> (long) first[record] << Integer.SIZE | record)
                .sorted()
                .toArray();
        int reach = Integer.MIN_VALUE;
        for (int i = 1; i < byStart.length; i++) {
            int before = (int) byStart[i - 1];
            int record = (int) byStart[i];
            reach = Math.max(reach, end[before]);
            if (first[record] < reach && keys.isSame(record, keys, before)) {
                repeats.add(new int[] {first[record], Math.min(reach, end[record])});
                if (first[record] < end[before]) {
                    successors.put(before, record);
                }
                int next = i + 1 < byStart.length ? first[(int) byStart[i + 1]] : Integer.MAX_VALUE;
                if (end[record] < Math.min(reach, next)) {
                    remainders.add(new int[] {end[record], Math.min(reach, next), record});
                }
            }
        }
    }

    /** For each record, the day on which the next of its policy begins, if that is before its end. */
    IntUnaryOperator nextStarts() {
        return record -> {
            Integer next = successors.get(record);
            return next == null ? Integer.MAX_VALUE : first[next];
        };
    }

    private static double years(List<int[]> stretches, int limit) {
        return stretches.stream()
                .filter(days -> days[0] < limit)
                .mapToDouble(days -> Days.years(days[0], Math.min(limit, days[1])))
                .sum();
    }

    /** Warns of the days before a limit that a trim leaves without any record. */
    void reportRemainders(int limit, Notices notices) {
        int[] rows = remainders.stream()
                .filter(days -> days[0] < limit)
                .mapToInt(days -> days[2])
                .sorted()
                .toArray();
        if (rows.length > 0) {
            notices.warnOrRefuse(
                    Diagnostic.of(
                            Reason.OVERLAPPING_COVER,
                            records.at(rows, key.get(0)),
                            "an earlier record of the policy outlasts " + Words.count(rows.length, "record")
                                    + ". The trim takes the policy to end with the later record, so an exposure of "
                                    + Numerals.rounded(years(remainders, limit), 4) + " leaves with its claims",
                            "If the earlier record goes on afterwards, give the rest of it a record of its own, and end it where the later one begins"));
        }
    }

    /** Warns of the days before a limit that count twice. */
    void report(int limit, Notices notices) {
        double years = years(repeats, limit);
        if (years == 0) {
            return;
        }
        int[] rows = successors.entrySet().stream()
                .filter(pair -> first[pair.getValue()] < limit)
                .flatMapToInt(pair -> IntStream.of(pair.getKey(), pair.getValue()))
                .distinct()
                .toArray();
        notices.warnOrRefuse(
                Diagnostic.of(
                        Reason.OVERLAPPING_COVER,
                        records.at(rows, key.get(0)),
                        "records of one policy overlap, as those of " + Words.quoted(keys.describe(rows[0]))
                                + " do from " + Days.text(first[rows[1]]) + ". So an exposure of "
                                + Numerals.rounded(years, 4) + " counts twice",
                        "Correct the dates, or end each record where the next begins with the period's overlaps: trim. If they are different risks, add the column that tells them apart to the key"));
    }
}
