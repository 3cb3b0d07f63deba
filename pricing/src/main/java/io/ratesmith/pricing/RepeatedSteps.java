package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.pricing.internal.records.PreparedRecords;
import io.ratesmith.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Takes other policies through the steps of the study that made a tariff, but for its condition and its hold-out. */
record RepeatedSteps(Node provenance, Derivation derivation) {
    Table apply(Table policies, Optional<Table> claimRows, Optional<LocalDate> until, Notices notices) {
        Optional<Claims> shared =
                provenance.find("claims").flatMap(claims -> claims.find("join")).map(Claims::load);
        List<PerilClaims> saved = provenance
                .find("perils")
                .map(all -> all.asList().stream().map(PerilClaims::load).toList())
                .orElseGet(() -> shared.stream()
                        .map(claims -> new PerilClaims("", Optional.empty(), claims))
                        .toList());
        if (claimRows.isPresent()
                && saved.stream().allMatch(peril -> peril.claims().key().isEmpty())) {
            throw new InputException(
                    Reason.UNSUPPORTED, "this tariff was made without a file of claims", "Leave it out");
        }
        boolean isDated = provenance.find("period").isPresent();
        // Before a period, the look-ups run alone, as in the study: a derived column may read the year.
        Table table = new Derivation(derivation.lookups(), isDated ? List.of() : derivation.derived())
                .completeWherePossible(policies, notices);
        Optional<CoverPeriod> period = provenance
                .find("period")
                .map(CoverPeriod::load)
                .filter(dates -> table.has(dates.start())
                        && table.has(dates.end())
                        && !table.columnNames().contains(CoverPeriod.EXPOSURE))
                .map(dates -> ending(dates, policies, until, notices));
        if (isDated && period.isEmpty()) {
            return new RepeatedSteps(provenance.pick("claims", "perils", "duplicates"), derivation)
                    .apply(policies, claimRows, until, notices);
        }
        List<DerivedColumn> derived = period.isPresent() ? derivableAfterPeriod(table) : List.of();
        Predicate<String> isThere = name -> table.has(name)
                || derived.stream().anyMatch(column -> column.name().equalsIgnoreCase(name));
        boolean hasClaims = claimRows.isPresent()
                || saved.stream()
                        .allMatch(peril -> peril.claims()
                                        .count()
                                        .filter(count -> reads(count, isThere))
                                        .isPresent()
                                && reads(peril.claims().amount(), isThere)
                                && !hasBeenCapped(table, peril));
        List<PerilClaims> claims = hasClaims ? saved : List.of();
        if (period.isEmpty() && claims.isEmpty()) {
            return table;
        }
        Preparation steps = new Preparation(
                provenance.find("duplicates").isPresent(),
                new Derivation(List.of(), derived),
                period,
                shared,
                claims,
                Optional.empty(),
                Optional.empty());
        return PreparedRecords.toJudge(steps, table, claimRows, notices);
    }

    private static boolean reads(String columnOrExpression, Predicate<String> isThere) {
        return Expression.ofColumnOrText(columnOrExpression, isThere).columns().stream()
                .allMatch(isThere);
    }

    // Both added columns are there, and under other names than those that they are made from, or beside those.
    private static boolean hasBeenCapped(Table table, PerilClaims peril) {
        Claims settings = peril.claims();
        return Stream.of(Claims.COUNT, Claims.AMOUNT)
                .map(name -> PerilClaims.column(name, peril.name()))
                .allMatch(added -> {
                    boolean isSource = added.equals(settings.amount())
                            || settings.count().orElseThrow().equals(added);
                    return table.columnNames().contains(isSource ? added + "_input" : added);
                });
    }

    private List<DerivedColumn> derivableAfterPeriod(Table table) {
        Set<String> known = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        known.addAll(table.columnNames());
        known.addAll(List.of(CoverPeriod.EXPOSURE, CoverPeriod.YEAR, "TRUE", "FALSE"));
        List<DerivedColumn> derivable = new ArrayList<>();
        for (DerivedColumn column : derivation.derived()) {
            if (known.containsAll(column.definition().columns()) && known.add(column.name())) {
                derivable.add(column);
            }
        }
        return derivable;
    }

    // The study's last day would cut next year's policies off, so it holds for the study's own file alone.
    private CoverPeriod ending(CoverPeriod period, Table policies, Optional<LocalDate> until, Notices notices) {
        String hash = policies.source().sha256();
        if (until.isPresent()) {
            return period.until(until.get());
        } else if (period.lastDay().isEmpty()
                || (!hash.isEmpty()
                        && provenance.find("input_sha256").map(Node::asText).equals(Optional.of(hash)))) {
            return period;
        }
        notices.warn(
                Reason.DOUBTFUL_EXPOSURE,
                Place.ofFile(policies.source().name()),
                "the study counted the days until " + period.lastDay().get()
                        + ", but these are other policies, so each record counts to its end",
                "If their claims are known only up to some day, give it as `until`");
        return period.withoutUntil();
    }
}
