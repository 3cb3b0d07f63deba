package io.ratesmith.pricing;

import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.table.Table;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * The premiums in force, against which a study measures its impact. Immutable.
 *
 * <pre>{@code study.impact(Baseline.ofColumn("current_premium").by("zone").cap(0.1))}</pre>
 */
public final class Baseline {
    private final Comparer comparison;
    private final List<String> by;
    private final OptionalDouble cap;
    private final Optional<Lapses> lapses;

    private record Lapses(MeanModel model, String change) {}

    private Baseline(Comparer comparison, List<String> by, OptionalDouble cap, Optional<Lapses> lapses) {
        this.lapses = lapses;
        this.comparison = comparison;
        this.by = by;
        this.cap = cap;
    }

    private Baseline(Comparer comparison) {
        this(comparison, List.of(), OptionalDouble.empty(), Optional.empty());
    }

    /** A column of the policies, or an expression, which holds each one's premium per unit of exposure. */
    public static Baseline ofColumn(String current) {
        return new Baseline((tariff, policies, scoring) -> Impact.of(tariff, current, policies, scoring));
    }

    /** Such a column for each peril, by the peril's name. */
    public static Baseline ofColumns(Map<String, String> byPeril) {
        Map<String, String> current = new LinkedHashMap<>(byPeril);
        return new Baseline((tariff, policies, scoring) -> Impact.of(tariff, current, policies, scoring));
    }

    /** The premiums of an older tariff. */
    public static Baseline ofTariff(Tariff old) {
        return new Baseline((tariff, policies, scoring) -> Impact.of(tariff, old, policies, scoring));
    }

    /** With winners and losers by these columns or expressions. */
    public Baseline by(String... variables) {
        return new Baseline(comparison, List.of(variables), cap, lapses);
    }

    /** With what it would cost to limit every increase to a share, such as 0.1. */
    public Baseline cap(double largestIncrease) {
        return new Baseline(comparison, by, OptionalDouble.of(largestIncrease), lapses);
    }

    /** With the policies, premium and margin that remain under a lapse model, which reads the change in price from a column. */
    public Baseline lapses(MeanModel model, String change) {
        return new Baseline(comparison, by, cap, Optional.of(new Lapses(model, change)));
    }

    ImpactResult impactOf(Tariff tariff, Table policies, Scoring scoring) {
        Impact impact = comparison.of(tariff, policies, scoring);
        return lapses.map(given -> impact.result(by, cap, given.model, given.change))
                .orElseGet(() -> impact.result(by, cap));
    }

    private interface Comparer {
        Impact of(Tariff tariff, Table policies, Scoring scoring);
    }
}
