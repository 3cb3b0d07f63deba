package io.ratesmith.pricing.internal.records;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.ClaimsAccount;
import io.ratesmith.pricing.results.TailExcess;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;

/** The claims of one peril as its models see them: without nil claims if the study says so, developed, trended and capped. */
final class Losses {
    private final String peril;
    private final Claims settings;
    private final Ledger ledger;
    // The day of each entry; none if the claims have no date.
    private final int[] days;

    Losses(String peril, Claims settings, Ledger ledger, Notices notices) {
        this.peril = peril;
        this.settings = settings;
        this.ledger = ledger;
        if (settings.date().isEmpty() && !settings.adjustment().isEmpty()) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "develop and trend need the date of each claim",
                    "Name its column under claims, as in date: occurred");
        }
        ClaimsTail.requireUsable(settings, peril);
        this.days = settings.date()
                .map(column -> Days.of(ledger.entries().cells(), column, notices))
                .orElse(new int[0]);
        settings.adjustment()
                .reportDoubtfulTrend(
                        Arrays.stream(days).filter(day -> day != Days.UNKNOWN).summaryStatistics(), notices);
    }

    String peril() {
        return peril;
    }

    Claims settings() {
        return settings;
    }

    private boolean isNil(int entry) {
        return ledger.amounts()[entry] <= 0;
    }

    private boolean isDropped(int entry) {
        return settings.nilRule() != Claims.Nil.KEEP && isNil(entry);
    }

    // NaN for an entry that lacks its date or its factor, which is refused if its policy is priced.
    private double developed(int entry) {
        if (settings.adjustment().isEmpty()) {
            return ledger.amounts()[entry];
        }
        return days[entry] == Days.UNKNOWN
                ? Double.NaN
                : ledger.amounts()[entry] * settings.adjustment().development(Days.yearOf(days[entry]));
    }

    private double trended(int entry) {
        return settings.adjustment().isEmpty()
                ? developed(entry)
                : developed(entry) * settings.adjustment().trend(days[entry]);
    }

    // The cap limits the average of an entry's claims. A cost without a claim counts as one, and gets its own warning.
    private double limit(int entry) {
        return settings.cap() * claimsOf(entry);
    }

    private double claimsOf(int entry) {
        double count = ledger.counts().applyAsDouble(entry);
        return count > 0 ? count : 1;
    }

    private double capped(int entry) {
        return Math.min(trended(entry), limit(entry));
    }

    private double excess(int entry) {
        return trended(entry) - capped(entry);
    }

    /** The number of claims in each row of the policies. */
    double[] counts(int rows) {
        return sums(rows, ledger.counts());
    }

    /** Their cost. */
    double[] amounts(int rows) {
        return sums(rows, this::capped);
    }

    private double[] sums(int rows, IntToDoubleFunction ofEntry) {
        double[] sums = new double[rows];
        for (int entry : modelled(row -> true)) {
            sums[ledger.rowOfEntry()[entry]] += ofEntry.applyAsDouble(entry);
        }
        return sums;
    }

    private int[] modelled(IntPredicate rows) {
        return Arrays.stream(ledger.entriesOn(rows))
                .filter(entry -> !isDropped(entry))
                .toArray();
    }

    /**
     * Says what became of the claims, given the fates of the policies.
     *
     * @param read the claims of the ledger, if no earlier peril has counted them
     */
    ClaimsAccount account(Fates policies, long read, Departures departures, Notices notices) {
        Departures.Rows entries = ledger.entries();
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
        requireAmounts(used);
        int[] kept = modelled(policies::stays);
        int[] nil = Arrays.stream(kept).filter(this::isNil).toArray();
        int[] capped = Arrays.stream(kept).filter(entry -> excess(entry) > 0).toArray();
        departures.leave(
                Cause.NIL_CLAIM,
                entries,
                Arrays.stream(used).filter(this::isDropped).toArray(),
                ledger.held());
        if (!settings.adjustment().factors().isEmpty()) {
            departures.change(Cause.DEVELOPMENT, new double[] {
                0, 0, 0, sum(kept, entry -> developed(entry) - ledger.amounts()[entry])
            });
        }
        if (settings.adjustment().to().isPresent()) {
            departures.change(Cause.TREND, new double[] {0, 0, 0, sum(kept, entry -> trended(entry) - developed(entry))
            });
        }
        departures.leave(Cause.CAP, entries, capped, Amounts.ofClaims(Amounts.NONE, this::excess));
        if (peril.isEmpty()) {
            departures.detail(Cause.CAP, "of " + Numerals.amount(settings.cap()));
        }
        int[] unmatched = ledger.unmatched();
        ClaimsAccount account = new ClaimsAccount(
                read,
                count(kept),
                count(onLeavers),
                unmatched.length,
                sum(unmatched, entry -> ledger.amounts()[entry]),
                count(nil),
                count(capped),
                sum(capped, this::excess),
                sum(kept, this::trended));
        Notices own = Notices.of(notices.isStrict());
        account.report(
                settings,
                entries.cells()
                        .at(
                                unmatched,
                                settings.key().map(key -> key.theirs().get(0)).orElse("")),
                entries.cells().at(nil, settings.amount()),
                own);
        own.diagnostics()
                .forEach(warning ->
                        notices.warn(warning.reason() == Reason.UNMATCHED_CLAIM ? warning : warning.within(peril)));
        return account;
    }

    private void requireAmounts(int[] used) {
        Table table = ledger.entries().cells();
        int[] missing = Arrays.stream(used)
                .filter(entry ->
                        Double.isNaN(ledger.amounts()[entry]) && ledger.counts().applyAsDouble(entry) > 0)
                .toArray();
        if (missing.length > 0) {
            throw new InputException(
                    Reason.MISSING_VALUE,
                    table.at(missing, settings.amount()),
                    "a policy has claims but no amount",
                    "Fill it in, or derive coalesce(" + new Expression.Name(settings.amount())
                            + ", 0) as the amount if they cost nothing");
        }
        int[] unadjusted = Arrays.stream(used)
                .filter(entry -> !Double.isNaN(ledger.amounts()[entry]) && Double.isNaN(developed(entry)))
                .toArray();
        if (unadjusted.length == 0) {
            return;
        }
        Place place = table.at(unadjusted, settings.date().orElseThrow());
        if (days[unadjusted[0]] == Days.UNKNOWN) {
            throw new InputException(
                    Reason.MISSING_VALUE,
                    place,
                    "a claim without a date cannot be developed or trended",
                    "Fill it in, or leave such claims out with where under claims");
        }
        int year = Days.yearOf(days[unadjusted[0]]);
        throw new InputException(
                Reason.BAD_SETTING,
                place,
                "develop has no factor for " + year,
                "Add it, as in " + year + ": 1 for claims that are settled");
    }

    /** The factor on every pure premium that gives back what the study spreads, from the claims of some rows. */
    double spreadFactor(IntPredicate fitted) {
        int[] modelled = modelled(fitted);
        double whole = wholeCost(fitted);
        if (settings.tailThreshold().isPresent()) {
            whole += tail(modelled).excess() - sum(modelled, this::excess);
        }
        double part = sum(modelled, settings.spreadsExcess() ? this::capped : this::trended);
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

    private double wholeCost(IntPredicate rows) {
        return sum(settings.nilRule() == Claims.Nil.SPREAD ? ledger.entriesOn(rows) : modelled(rows), this::trended);
    }

    private ClaimsTail tail(int[] entries) {
        return new ClaimsTail(
                settings,
                Arrays.stream(entries)
                        .mapToDouble(entry -> trended(entry) / claimsOf(entry))
                        .toArray(),
                Arrays.stream(entries).mapToDouble(this::claimsOf).toArray(),
                Place.ofFile(ledger.entries().cells().source().name()));
    }

    /** The tail behind that factor, if the study takes its excess from one. */
    Optional<TailExcess> tailExcess(IntPredicate fitted, Notices notices) {
        if (settings.tailThreshold().isEmpty()) {
            return Optional.empty();
        }
        int[] modelled = modelled(fitted);
        Notices own = Notices.of(notices.isStrict());
        TailExcess result = tail(modelled)
                .result(peril, sum(modelled, this::capped), sum(modelled, this::excess), wholeCost(fitted), own);
        own.diagnostics().forEach(warning -> notices.warn(warning.within(peril)));
        return Optional.of(result);
    }

    /** By the year of their date: the number of claims on some rows, and their cost developed and capped, but not trended. */
    SortedMap<Integer, double[]> byYear(IntPredicate rows) {
        SortedMap<Integer, double[]> years = new TreeMap<>();
        for (int entry : days.length == 0 ? new int[0] : modelled(rows)) {
            if (days[entry] != Days.UNKNOWN && !Double.isNaN(developed(entry))) {
                double[] sums = years.computeIfAbsent(Days.yearOf(days[entry]), year -> new double[2]);
                sums[0] += ledger.counts().applyAsDouble(entry);
                // The cap is in next year's money, so it is brought back by the trend.
                sums[1] += capped(entry) / settings.adjustment().trend(days[entry]);
            }
        }
        return years;
    }

    /** Whether a column of the policies holds the year of every claim on them. */
    boolean isInYearOf(Column years) {
        return Arrays.stream(ledger.entriesOn(row -> true))
                .allMatch(entry -> days[entry] == Days.UNKNOWN
                        || years.number(ledger.rowOfEntry()[entry]) == Days.yearOf(days[entry]));
    }

    private long count(int[] entries) {
        return Math.round(sum(entries, ledger.counts()));
    }

    private static double sum(int[] entries, IntToDoubleFunction ofEntry) {
        return Arrays.stream(entries)
                .mapToDouble(ofEntry)
                .filter(Double::isFinite)
                .sum();
    }
}
