package io.ratesmith.pricing.internal.records;

import io.ratesmith.Notices;
import io.ratesmith.formula.Condition;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.CoverPeriod;
import io.ratesmith.pricing.DerivedColumn;
import io.ratesmith.pricing.Preparation;
import io.ratesmith.table.Table;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * What is known of each record before its period and its claims: its own columns, and those derived from them alone. It
 * warns of nothing, since the same expressions are worked out again in their own steps.
 */
record RecordColumns(Preparation steps, Table records) {
    boolean gives(Collection<String> names) {
        return steps.derivation().withSources(names).stream()
                .allMatch(name -> !isAddedLater(name)
                        && (records.has(name)
                                || steps.derivation().derivedColumn(name).isPresent()
                                || List.of("TRUE", "FALSE").contains(name)));
    }

    private boolean isAddedLater(String name) {
        String plain = name.toLowerCase(Locale.ROOT);
        boolean ofPeriod = plain.equals(CoverPeriod.EXPOSURE) || plain.equals(CoverPeriod.YEAR);
        boolean ofClaims = plain.startsWith(Claims.COUNT) || plain.startsWith(Claims.AMOUNT);
        return (ofPeriod && steps.period().isPresent())
                || (ofClaims && !steps.perils().isEmpty());
    }

    Table with(Collection<String> names) {
        return DerivedColumn.addAll(steps.derivation().leadingTo(names).derived(), records, Notices.of(false));
    }

    /** The records that pass those parts of the study's condition that they can be tested on; empty if there are none. */
    Optional<int[]> passing() {
        return steps.where().stream()
                .flatMap(condition -> condition.conjuncts().stream())
                .filter(part -> gives(part.columns()))
                .reduce(Condition::and)
                .map(condition -> condition.passing(with(condition.columns()), Notices.of(false)));
    }
}
