package io.ratesmith.pricing;

import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.table.Table;
import java.util.List;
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

    private Baseline(Comparer comparison, List<String> by, OptionalDouble cap) {
        this.comparison = comparison;
        this.by = by;
        this.cap = cap;
    }

    /** A column of the policies, which holds each one's premium per unit of exposure. */
    public static Baseline ofColumn(String current) {
        return new Baseline(
                (tariff, policies, scoring) -> Impact.of(tariff, current, policies, scoring),
                List.of(),
                OptionalDouble.empty());
    }

    /** The premiums of an older tariff. */
    public static Baseline ofTariff(Tariff old) {
        return new Baseline(
                (tariff, policies, scoring) -> Impact.of(tariff, old, policies, scoring),
                List.of(),
                OptionalDouble.empty());
    }

    /** With winners and losers by these columns or expressions. */
    public Baseline by(String... variables) {
        return new Baseline(comparison, List.of(variables), cap);
    }

    /** With what it would cost to limit every increase to a share, such as 0.1. */
    public Baseline cap(double largestIncrease) {
        return new Baseline(comparison, by, OptionalDouble.of(largestIncrease));
    }

    ImpactResult impactOf(Tariff tariff, Table policies, Scoring scoring) {
        return comparison.of(tariff, policies, scoring).result(by, cap);
    }

    private interface Comparer {
        Impact of(Tariff tariff, Table policies, Scoring scoring);
    }
}
