package io.ratesmith.pricing.internal.price;

import io.ratesmith.Diagnostic;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.Commercial;
import io.ratesmith.pricing.Derivation;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;

/** Reports doubts about the columns that a tariff reads beside its models: the covers and the current premium. */
final class PolicyCheck {
    private PolicyCheck() {}

    static void report(Tariff tariff, Table policies, Notices notices) {
        for (RatedPeril peril : tariff.ratedPerils()) {
            peril.cover().ifPresent(cover -> reportUndecided(peril.name(), cover, tariff, policies, notices));
        }
        tariff.commercial().flatMap(Commercial::current).ifPresent(current -> reportResult(current, policies, notices));
    }

    private static void reportUndecided(String peril, String cover, Tariff tariff, Table policies, Notices notices) {
        Column flags = new Expression.Name(cover).numbers(policies);
        int[] rows = flags.rowsWhere(entry -> !Double.isFinite(flags.entryNumber(entry)));
        if (rows.length == 0) {
            return;
        }
        Derivation steps = tariff.derivation();
        List<String> empty = steps.withSources(List.of(cover)).stream()
                .filter(name -> policies.has(name) && steps.derivedColumn(name).isEmpty())
                .filter(name -> !name.equalsIgnoreCase(cover) && isEmptyInAny(policies.column(name), rows))
                .toList();
        notices.setAside(
                Reason.MISSING_VALUE,
                policies.at(rows, empty.size() == 1 ? empty.get(0) : ""),
                "the cover of " + peril + " cannot be decided in " + Words.count(rows.length, "row") + ", for want of "
                        + (empty.isEmpty() ? "a value that it reads" : Words.list(empty)),
                rows.length == 1 ? "Its result is left empty" : "Their result is left empty");
    }

    private static boolean isEmptyInAny(Column column, int[] rows) {
        return Arrays.stream(rows).anyMatch(row -> column.isEntryMissing(column.entry(row)));
    }

    // Scoring keeps an input with the name of a result as NAME_input, so the limits would start from the last result.
    private static void reportResult(String current, Table policies, Notices notices) {
        String kept = current + "_input";
        if (policies.has(current) && policies.has(kept)) {
            notices.warnOrRefuse(Diagnostic.of(
                    Reason.AMBIGUOUS_DATA,
                    Place.of(policies.source().name(), policies.source().name(), current),
                    "the renewal limits start from " + Words.quoted(current)
                            + ", which looks like an earlier result, since " + Words.quoted(kept) + " is there too",
                    "Price the original policies; or, if the limits should start from it, remove "
                            + Words.quoted(kept)));
        }
    }
}
