package io.ratesmith.pricing.internal.records;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.ClaimsAccount;
import io.ratesmith.pricing.Derivation;
import io.ratesmith.pricing.DerivedColumn;
import io.ratesmith.pricing.PerilClaims;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Deals the entries of one ledger out to the perils that share it. */
final class PerilDealing {
    private final Ledger ledger;
    private final Claims ofLedger;
    private final Departures departures;
    private final Notices notices;
    private final List<Hand> hands = new ArrayList<>();
    private final BitSet dealt = new BitSet();

    /** The entries that a peril took, and the columns that its amount reads. */
    private record Hand(String peril, BitSet entries, Set<String> money) {}

    PerilDealing(Ledger ledger, Claims ofLedger, Departures departures, Notices notices) {
        this.ledger = ledger;
        this.ofLedger = ofLedger;
        this.departures = departures;
        this.notices = notices;
    }

    /** The claims of one more peril, on those rows of the policies that have its cover. */
    Losses take(PerilClaims peril, Table rows) {
        Claims settings = peril.claims();
        List<DerivedColumn> further = settings.derived().stream()
                .filter(column -> settings.key().isPresent()
                        && ofLedger.derived().stream()
                                .noneMatch(other -> other.name().equals(column.name())
                                        && other.definition().equals(column.definition())))
                .toList();
        Table entries = Faults.within(
                peril.name(),
                () -> DerivedColumn.addAll(further, ledger.entries().cells(), notices));
        int[] own = settings.condition()
                .map(where -> Arrays.stream(Faults.within(peril.name(), () -> where.passing(entries, notices))))
                .orElseGet(() -> IntStream.range(0, entries.rowCount()))
                .filter(entry -> ledger.rowOfEntry()[entry] >= 0)
                .toArray();
        Expression amount = Expression.ofColumnOrText(settings.amount(), entries::has);
        Derivation made = new Derivation(
                List.of(),
                Stream.concat(ofLedger.derived().stream(), further.stream()).toList());
        Hand hand = new Hand(peril.name(), new BitSet(), made.withSources(amount.columns()));
        Arrays.stream(own).forEach(hand.entries::set);
        requireOwnMoney(hand, entries);
        Ledger valued = valued(entries, settings.amount(), amount, own);
        hands.add(hand);
        dealt.or(hand.entries);

        IntPredicate covered = peril.cover()
                .map(rows::column)
                .<IntPredicate>map(cover -> entry -> cover.number(ledger.rowOfEntry()[entry]) == 1)
                .orElse(entry -> true);
        leave(
                Cause.NOT_COVERED,
                valued,
                Arrays.stream(own).filter(covered.negate()).toArray(),
                "the policy lacks the cover " + peril.name() + " for ",
                "Check the peril's cover");
        return new Losses(
                peril.name(),
                settings,
                valued.keeping(Arrays.stream(own).filter(covered).toArray(), hands.size() == 1),
                notices);
    }

    // One row may hold the amounts of several perils, if each has columns of its own.
    private void requireOwnMoney(Hand hand, Table entries) {
        for (Hand earlier : hands) {
            int[] both = hand.entries.stream().filter(earlier.entries::get).toArray();
            if (both.length > 0 && hand.money.stream().anyMatch(earlier.money::contains)) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        entries.at(new int[] {both[0]}, ""),
                        "this claim belongs to both " + earlier.peril + " and " + hand.peril
                                + ", so it would be paid for twice",
                        "Give each peril's claims a where that the others' claims fail");
            }
        }
    }

    // The ledger has counted each entry once, at its own amount. What a peril makes of it gets a line.
    private Ledger valued(Table entries, String name, Expression amount, int[] own) {
        double[] amounts = ledger.amounts().clone();
        if (!name.equals(ofLedger.amount())) {
            double[] given = amount.numbers(entries).numbers();
            int[] missing = Arrays.stream(own)
                    .filter(entry -> Double.isNaN(given[entry]))
                    .toArray();
            if (missing.length > 0) {
                throw ClaimsAccount.missingAmount(entries.at(missing, name));
            }
            Arrays.stream(own).forEach(entry -> amounts[entry] = given[entry]);
        }
        BitSet counted = (BitSet) dealt.clone();
        Amounts leaving = Amounts.ofClaims(
                entry -> counted.get(entry) ? -1 : 0,
                entry -> (counted.get(entry) ? 0 : ledger.amounts()[entry]) - amounts[entry]);
        departures.leave(
                Cause.PERIL_AMOUNT,
                ledger.entries(),
                Arrays.stream(own).filter(leaving::isAny).toArray(),
                leaving);
        return new Ledger(
                new Departures.Rows(entries, ledger.entries().key()),
                ledger.counts(),
                amounts,
                ledger.rowOfEntry(),
                ledger.unmatched());
    }

    /** Lets the entries leave that no peril has taken. */
    void finish() {
        leave(
                Cause.NO_PERIL,
                ledger,
                Arrays.stream(ledger.entriesOn(row -> true))
                        .filter(entry -> !dealt.get(entry))
                        .toArray(),
                "no peril takes ",
                "Add a peril for them, or leave them out with where under claims");
    }

    private void leave(Cause cause, Ledger from, int[] entries, String what, String remedy) {
        departures.leave(cause, from.entries(), entries, from.held());
        if (entries.length > 0) {
            double[] lost = from.held().totals(entries);
            notices.warnOrRefuse(Diagnostic.of(
                    Reason.UNMATCHED_CLAIM,
                    from.entries().cells().at(entries, ""),
                    what + Words.count(Math.round(lost[2]), "claim") + ", worth " + Numerals.amount(lost[Amounts.COST])
                            + ", which no premium pays for",
                    remedy));
        }
    }
}
