package io.ratesmith.pricing.internal.records;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.ClaimsAccount;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** The claims as the models see them: without the nil claims if the study says so, and capped. */
record Losses(Claims settings, Ledger ledger) {
    private boolean isNil(int entry) {
        return ledger.amounts()[entry] <= 0;
    }

    private boolean isDropped(int entry) {
        return settings.nilRule() != Claims.Nil.KEEP && isNil(entry);
    }

    // The cap limits the average of an entry's claims. A cost without a claim counts as one, and gets its own warning.
    private double excess(int entry) {
        double count = ledger.counts().applyAsDouble(entry);
        double excess = ledger.amounts()[entry] - settings.cap() * (count > 0 ? count : 1);
        return excess > 0 ? excess : 0;
    }

    private double capped(int entry) {
        double count = ledger.counts().applyAsDouble(entry);
        return Math.min(ledger.amounts()[entry], settings.cap() * (count > 0 ? count : 1));
    }

    /** The policies with the number and the cost of their claims. */
    Table addTo(Table policies) {
        Table table = policies;
        for (String added : List.of(Claims.COUNT, Claims.AMOUNT)) {
            // The policies' own column keeps its cells under the name that an output gives it.
            boolean isSource = settings.key().isEmpty();
            if (isSource && table.columnNames().contains(added)) {
                table = table.with(table.column(added).named(added + "_input"));
            } else {
                ClaimsAccount.requireRoom(
                        Place.ofFile(policies.source().name()),
                        name -> name.equals(added) && policies.columnNames().contains(name));
            }
            Column sums = sums(added, policies.rowCount(), added.equals(Claims.COUNT) ? ledger.counts() : this::capped);
            table = isSource ? table.replacing(added, () -> sums) : table.with(sums);
        }
        return table;
    }

    private Column sums(String name, int rows, IntToDoubleFunction ofEntry) {
        double[] sums = new double[rows];
        for (int entry : ledger.entriesOn(row -> true)) {
            if (!isDropped(entry)) {
                sums[ledger.rowOfEntry()[entry]] += ofEntry.applyAsDouble(entry);
            }
        }
        return Column.ofNumbers(name, sums);
    }

    /** Says what became of the claims, given the fates of the policies. */
    ClaimsAccount account(Fates policies, Departures departures, Notices notices) {
        Departures.Rows entries = ledger.entries();
        boolean isTable = settings.key().isPresent();
        int[] onLeavers = ledger.entriesOn(row -> !policies.stays(row));
        for (Cause cause : policies.leaving().keySet()) {
            departures.leave(
                    cause,
                    entries,
                    Arrays.stream(onLeavers)
                            .filter(entry -> policies.is(ledger.rowOfEntry()[entry], cause))
                            .toArray(),
                    ledger.held());
        }
        int[] used = ledger.entriesOn(policies::stays);
        int[] missing = Arrays.stream(used)
                .filter(entry ->
                        Double.isNaN(ledger.amounts()[entry]) && ledger.counts().applyAsDouble(entry) > 0)
                .toArray();
        if (missing.length > 0) {
            throw new InputException(
                    Reason.MISSING_VALUE,
                    entries.cells().at(missing, settings.amount()),
                    "a policy has claims but no amount",
                    "Fill it in, or derive coalesce(" + new Expression.Name(settings.amount())
                            + ", 0) as the amount if they cost nothing");
        }
        int[] nil = Arrays.stream(used).filter(this::isNil).toArray();
        int[] dropped = Arrays.stream(nil).filter(this::isDropped).toArray();
        int[] capped = Arrays.stream(used).filter(entry -> excess(entry) > 0).toArray();
        departures.leave(Cause.NIL_CLAIM, entries, dropped, ledger.held());
        departures.leave(Cause.CAP, entries, capped, Amounts.ofClaims(Amounts.NONE, this::excess));
        departures.detail(Cause.CAP, "of " + Numerals.amount(settings.cap()));
        int[] unmatched = ledger.unmatched();
        ClaimsAccount account = new ClaimsAccount(
                isTable
                        ? ledger.amounts().length
                        : count(IntStream.range(0, ledger.amounts().length).toArray()),
                count(used) - count(dropped),
                count(onLeavers),
                unmatched.length,
                cost(unmatched),
                count(nil) - count(dropped),
                count(capped),
                sum(capped, this::excess),
                cost(used) - cost(dropped));
        Place ofKey = entries.cells().at(unmatched, isTable ? entries.key().get(0) : "");
        return account.report(settings, ofKey, entries.cells().at(nil, settings.amount()), notices);
    }

    /** The factor on every pure premium that gives back what the study spreads, from the claims of some rows. */
    double spreadFactor(IntPredicate fitted) {
        int[] entries = ledger.entriesOn(fitted);
        int[] modelled =
                Arrays.stream(entries).filter(entry -> !isDropped(entry)).toArray();
        double whole = settings.nilRule() == Claims.Nil.SPREAD ? cost(entries) : cost(modelled);
        double part = settings.spreadsExcess() ? sum(modelled, this::capped) : cost(modelled);
        if (whole == part) {
            return 1;
        } else if (!(whole / part > 0)) {
            throw new InputException(
                    Reason.NIL_CLAIM,
                    Place.ofFile(ledger.entries().cells().source().name()),
                    "the claims cost " + Numerals.amount(whole) + " net of recoveries, so there is nothing to spread",
                    "Check the signs of the amounts, or write nil: drop");
        }
        return whole / part;
    }

    private long count(int[] entries) {
        return Math.round(sum(entries, ledger.counts()));
    }

    private double cost(int[] entries) {
        return sum(entries, entry -> ledger.amounts()[entry]);
    }

    private static double sum(int[] entries, IntToDoubleFunction ofEntry) {
        return Arrays.stream(entries)
                .mapToDouble(ofEntry)
                .filter(Double::isFinite)
                .sum();
    }
}
