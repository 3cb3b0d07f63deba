package io.ratesmith.pricing.internal.records;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.ClaimsAccount;
import io.ratesmith.pricing.PerilClaims;
import io.ratesmith.pricing.Preparation;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The claims of each peril of a study. */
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
            Optional<Claims> shared = steps.claims()
                    .filter(claims -> claims.key().isPresent() == first.key().isPresent());
            Claims ofLedger = shared.filter(claims -> claims.key().isPresent()).orElse(first);
            sharing.forEach(
                    peril -> requireSameRows(peril, ofLedger, steps.period().isPresent()));
            Ledger ledger = ledgers.open(ofLedger, shared.flatMap(Claims::condition));
            read.put(sharing.get(0).name(), Math.round(ledger.held().totals(ledger.amounts().length)[2]));
            if (sharing.get(0).name().isEmpty()) {
                perils.add(new Losses("", first, ledger, notices));
            } else {
                PerilDealing dealing = new PerilDealing(ledger, ofLedger, departures, notices);
                sharing.forEach(peril -> perils.add(dealing.take(peril, rows)));
                dealing.finish();
            }
        }
    }

    // The claims of a table find their policies once, for all perils.
    private static void requireSameRows(PerilClaims peril, Claims ofLedger, boolean isDated) {
        for (String key : isDated ? List.of("key", "duplicates", "date") : List.of("key", "duplicates")) {
            if (ofLedger.key().isPresent() && !peril.claims().agreesIn(key, ofLedger)) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        Place.of(peril.name()),
                        "its claims have their own " + key + ", but all perils share one table of claims",
                        "Give " + key + " under the study's claims alone");
            }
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
