package io.ratesmith.pricing.internal.records;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.ClaimsAccount;
import io.ratesmith.pricing.PerilClaims;
import io.ratesmith.pricing.Preparation;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Deals the claims of a study out to its perils. */
final class StudyClaims {
    private final List<Losses> perils = new ArrayList<>();
    // The claims of each ledger, under the first peril that has a part in it.
    private final Map<String, Long> read = new HashMap<>();

    /** Opens the ledger that some keys describe, under a condition. */
    interface Ledgers {
        Ledger open(Claims settings, Optional<Condition> where);
    }

    StudyClaims(Preparation steps, Table rows, Ledgers ledgers, Departures departures, Notices notices) {
        Map<Node, List<PerilClaims>> byLedger = new LinkedHashMap<>();
        steps.perils()
                .forEach(peril -> byLedger.computeIfAbsent(peril.claims().origin(), unused -> new ArrayList<>())
                        .add(peril));
        for (List<PerilClaims> sharing : byLedger.values()) {
            Claims first = sharing.get(0).claims();
            Ledger ledger = ledgers.open(
                    first,
                    steps.claims()
                            .filter(shared ->
                                    shared.key().isPresent() == first.key().isPresent())
                            .flatMap(Claims::condition));
            read.put(sharing.get(0).name(), Math.round(ledger.held().totals(ledger.amounts().length)[2]));
            if (sharing.get(0).name().isEmpty()) {
                perils.add(new Losses("", first, ledger, notices));
            } else {
                deal(ledger, sharing, rows, departures, notices);
            }
        }
    }

    private void deal(Ledger ledger, List<PerilClaims> sharing, Table rows, Departures departures, Notices notices) {
        Table entries = ledger.entries().cells();
        @Nullable String[] perilOfEntry = new String[entries.rowCount()];
        for (PerilClaims peril : sharing) {
            IntStream chosen = peril.claims()
                    .condition()
                    .map(where -> Arrays.stream(Faults.within(peril.name(), () -> where.passing(entries, notices))))
                    .orElseGet(() -> IntStream.range(0, entries.rowCount()));
            int[] own = chosen.filter(entry -> ledger.rowOfEntry()[entry] >= 0).toArray();
            for (int entry : own) {
                if (perilOfEntry[entry] != null) {
                    throw new InputException(
                            Reason.BAD_SETTING,
                            entries.at(new int[] {entry}, ""),
                            "this claim belongs to both " + perilOfEntry[entry] + " and " + peril.name()
                                    + ", so it would be paid for twice",
                            "Give each peril's claims a where that the others' claims fail");
                }
                perilOfEntry[entry] = peril.name();
            }
            IntPredicate covered = peril.cover()
                    .map(rows::column)
                    .<IntPredicate>map(cover -> entry -> cover.number(ledger.rowOfEntry()[entry]) == 1)
                    .orElse(entry -> true);
            leave(
                    Cause.NOT_COVERED,
                    ledger,
                    Arrays.stream(own).filter(covered.negate()).toArray(),
                    "the policy lacks the cover " + peril.name() + " for ",
                    "Check the peril's cover",
                    departures,
                    notices);
            perils.add(new Losses(
                    peril.name(),
                    peril.claims(),
                    ledger.keeping(Arrays.stream(own).filter(covered).toArray(), peril.equals(sharing.get(0))),
                    notices));
        }
        int[] homeless = Arrays.stream(ledger.entriesOn(row -> true))
                .filter(entry -> perilOfEntry[entry] == null)
                .toArray();
        leave(
                Cause.NO_PERIL,
                ledger,
                homeless,
                "no peril takes ",
                "Add a peril for them, or leave them out with where under claims",
                departures,
                notices);
    }

    private static void leave(
            Cause cause,
            Ledger ledger,
            int[] entries,
            String what,
            String remedy,
            Departures departures,
            Notices notices) {
        departures.leave(cause, ledger.entries(), entries, ledger.held());
        if (entries.length > 0) {
            double[] lost = ledger.held().totals(entries);
            notices.warnOrRefuse(Diagnostic.of(
                    Reason.UNMATCHED_CLAIM,
                    ledger.entries().cells().at(entries, ""),
                    what + Words.count(Math.round(lost[2]), "claim") + ", worth " + Numerals.amount(lost[Amounts.COST])
                            + ", which no premium pays for",
                    remedy));
        }
    }

    List<Losses> perils() {
        return perils;
    }

    /** The policies with the number and the cost of their claims: of each peril, and of all. */
    Table addTo(Table policies) {
        int rows = policies.rowCount();
        Table table = policies;
        for (String name : perils.isEmpty() ? List.<String>of() : List.of(Claims.COUNT, Claims.AMOUNT)) {
            double[] total = new double[0];
            for (Losses peril : perils) {
                double[] own = name.equals(Claims.COUNT) ? peril.counts(rows) : peril.amounts(rows);
                total = total.length == 0 ? own : Vectors.plus(total, 1, own);
                table = peril.peril().isEmpty()
                        ? table
                        : with(table, Column.ofNumbers(PerilClaims.column(name, peril.peril()), own));
            }
            table = with(table, Column.ofNumbers(name, total));
        }
        return table;
    }

    // Where the policies carry their claims, a column of that name keeps its cells, under the name that an output gives
    // it.
    private Table with(Table policies, Column added) {
        String name = added.name();
        if (!policies.columnNames().contains(name)) {
            return policies.with(added);
        }
        if (perils.stream().allMatch(peril -> peril.settings().key().isPresent())) {
            throw ClaimsAccount.noRoom(Place.ofFile(policies.source().name()), name);
        }
        return policies.with(policies.column(name).named(name + "_input")).replacing(name, () -> added);
    }

    /** What became of the claims of all perils, given the fates of the policies. */
    Optional<ClaimsAccount> account(Fates policies, Departures departures, Notices notices) {
        List<ClaimsAccount> accounts = new ArrayList<>();
        perils.forEach(peril ->
                accounts.add(peril.account(policies, read.getOrDefault(peril.peril(), 0L), departures, notices)));
        return accounts.stream().reduce(ClaimsAccount::plus);
    }
}
