package io.ratesmith.pricing.internal.judging;

import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.results.ImpactResult;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Sets the relativities of a new tariff beside those of an old one. */
public final class RelativityChanges {
    private RelativityChanges() {}

    /** The lines of the pure premium that both have, by peril, term and level. */
    public static List<ImpactResult.Relativity> of(Tariff tariff, Tariff old) {
        Map<List<String>, Map<String, Rate>> before = tables(old);
        List<ImpactResult.Relativity> lines = new ArrayList<>();
        tables(tariff).forEach((table, levels) -> {
            Map<String, Rate> olds = before.getOrDefault(table, Map.of());
            // Two tables compare only on one base: that of the new one, or else its largest level that both have.
            double scale = levels.size() == 1
                    ? 1
                    : levels.values().stream()
                            .filter(rate -> olds.containsKey(rate.level()))
                            .max(Comparator.comparing((Rate rate) -> rate.relativity() == 1)
                                    .thenComparing(rate -> Double.isNaN(rate.volume()) ? 0 : rate.volume()))
                            .map(base -> base.relativity()
                                    / Objects.requireNonNull(olds.get(base.level()))
                                            .relativity())
                            .orElse(1.0);
            levels.forEach((level, rate) -> {
                Rate earlier = olds.get(level);
                if (earlier != null) {
                    lines.add(new ImpactResult.Relativity(
                            rate.peril(),
                            rate.term(),
                            level,
                            rate.volume(),
                            scale * earlier.relativity(),
                            rate.relativity()));
                }
            });
        });
        return List.copyOf(lines);
    }

    private static Map<List<String>, Map<String, Rate>> tables(Tariff tariff) {
        Map<List<String>, Map<String, Rate>> tables = new LinkedHashMap<>();
        for (Rate rate : tariff.rates()) {
            if (rate.model() == Role.PURE_PREMIUM
                    && !rate.term().equals(Rate.BASE)
                    && Double.isFinite(rate.relativity())) {
                tables.computeIfAbsent(List.of(rate.peril(), rate.term()), unused -> new LinkedHashMap<>())
                        .put(rate.level(), rate);
            }
        }
        return tables;
    }
}
