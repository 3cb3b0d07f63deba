package io.ratesmith.pricing.internal.records;

import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.design.Frame;
import io.ratesmith.formula.Condition;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.ClaimsAccount;
import io.ratesmith.pricing.DerivedColumn;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The claims of a study, each with the row of the policies that it belongs to. Where the policies carry their own claims,
 * each of their rows is an entry that stands for all of its claims.
 *
 * @param counts the claims that each entry stands for
 * @param amounts their cost as read
 * @param rowOfEntry -1 for an entry that has left the study
 * @param unmatched the entries that found no row, and should have
 */
record Ledger(
        Departures.Rows entries, IntToDoubleFunction counts, double[] amounts, int[] rowOfEntry, int[] unmatched) {
    /** Of a table of claims. */
    static Ledger ofTable(
            Claims settings,
            Optional<Condition> where,
            Table asRead,
            ClaimMatcher matcher,
            Departures departures,
            Notices notices) {
        Table table = DerivedColumn.addAll(settings.derived(), asRead, notices);
        Departures.Rows entries =
                new Departures.Rows(table, settings.key().orElseThrow().theirs());
        Fates fates = new Fates(table.rowCount());
        int[] repeated = Duplicates.in(asRead);
        if (settings.dropsDuplicates()) {
            Arrays.stream(repeated).forEach(claim -> fates.leave(claim, Cause.DUPLICATE_CLAIM));
        }
        filter(where, table, fates, departures, notices);
        double[] amounts = Expression.ofColumnOrText(settings.amount(), table::has)
                .numbers(table)
                .numbers();
        int[] missing = Arrays.stream(fates.staying())
                .filter(claim -> Double.isNaN(amounts[claim]))
                .toArray();
        if (missing.length > 0) {
            throw ClaimsAccount.missingAmount(table.at(missing, settings.amount()));
        }
        int[] rowOfClaim = matcher.match(table, fates, notices);
        Duplicates.report(
                table,
                Arrays.stream(repeated).filter(fates::stays).toArray(),
                "claim",
                "write duplicates: drop under claims",
                notices);

        Amounts held = Amounts.ofClaims(Amounts.ONE, claim -> amounts[claim]);
        departures.read(held.totals(amounts.length));
        Map<Cause, int[]> leaving = fates.leaving();
        leaving.forEach((cause, claims) -> departures.leave(cause, entries, claims, held));
        for (Cause cause : List.of(Cause.UNDATED_CLAIM, Cause.CLAIM_OUTSIDE_COVER)) {
            int[] claims = leaving.getOrDefault(cause, new int[0]);
            if (claims.length > 0) {
                String lost = Words.count(claims.length, "claim") + ", worth "
                        + Numerals.amount(Vectors.sum(Vectors.select(amounts, claims)));
                notices.setAside(
                        Reason.UNMATCHED_CLAIM,
                        table.at(claims, settings.date().orElseThrow()),
                        cause == Cause.UNDATED_CLAIM
                                ? "the date is missing for " + lost
                                : "no record of the policy covers the date of " + lost,
                        "They are not in the tariff");
            }
        }
        return new Ledger(
                entries, Amounts.ONE, amounts, rowOfClaim, leaving.getOrDefault(Cause.UNMATCHED_CLAIM, new int[0]));
    }

    /** Of policies that carry their own claims. */
    static Ledger ofColumns(
            Claims settings,
            Optional<Condition> where,
            Departures.Rows policies,
            Departures departures,
            Notices notices) {
        Table table = policies.cells();
        Column counts = Frame.volumeOf(
                Optional.of(Expression.ofColumnOrText(settings.count().orElseThrow(), table::has)), table);
        double[] amounts = Expression.ofColumnOrText(settings.amount(), table::has)
                .numbers(table)
                .numbers();
        // Files often leave the amount of a policy without claims empty.
        Arrays.setAll(amounts, row -> Double.isNaN(amounts[row]) && counts.number(row) == 0 ? 0 : amounts[row]);
        Fates fates = new Fates(table.rowCount());
        filter(where, table, fates, departures, notices);
        Amounts held = Amounts.ofClaims(counts::number, row -> amounts[row]);
        departures.read(held.totals(amounts.length));
        IntPredicate isEntry = row -> counts.number(row) != 0 || amounts[row] != 0;
        fates.leaving()
                .forEach((cause, rows) -> departures.leave(
                        cause, policies, Arrays.stream(rows).filter(isEntry).toArray(), held));
        int[] rowOfEntry = new int[amounts.length];
        Arrays.setAll(rowOfEntry, row -> fates.stays(row) && isEntry.test(row) ? row : -1);
        return new Ledger(policies, counts::number, amounts, rowOfEntry, new int[0]);
    }

    private static void filter(
            Optional<Condition> where, Table table, Fates fates, Departures departures, Notices notices) {
        where.ifPresent(condition -> {
            fates.leaveAllBut(
                    Arrays.stream(Faults.within("the claims", () -> condition.rows(table, notices))),
                    Cause.CLAIM_FILTER);
            departures.detail(Cause.CLAIM_FILTER, condition.toString());
        });
    }

    /** The entries whose row passes a test. */
    int[] entriesOn(IntPredicate row) {
        return IntStream.range(0, rowOfEntry.length)
                .filter(entry -> rowOfEntry[entry] >= 0 && row.test(rowOfEntry[entry]))
                .toArray();
    }

    /** The same with only some entries. The unmatched ones stay with the first part of a ledger. */
    Ledger keeping(int[] some, boolean isFirst) {
        int[] rows = new int[rowOfEntry.length];
        Arrays.fill(rows, -1);
        Arrays.stream(some).forEach(entry -> rows[entry] = rowOfEntry[entry]);
        return new Ledger(entries, counts, amounts, rows, isFirst ? unmatched : new int[0]);
    }

    /** What each entry holds, as read. */
    Amounts held() {
        return Amounts.ofClaims(counts, entry -> amounts[entry]);
    }
}
