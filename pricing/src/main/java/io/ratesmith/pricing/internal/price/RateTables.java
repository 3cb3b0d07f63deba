package io.ratesmith.pricing.internal.price;

import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.spi.Link;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Lays a tariff out as rate tables. */
public final class RateTables {
    private RateTables() {}

    public static List<Rate> of(Tariff tariff) {
        Map<Role, List<Effect>> effects = new EnumMap<>(Role.class);
        tariff.models().forEach((role, model) -> effects.put(role, model.effects(tariff.baseLevels())));
        List<Rate> rates = new ArrayList<>();
        boolean multiplies =
                tariff.models().values().stream().allMatch(model -> model.link().isMultiplicative());
        if (multiplies) {
            rates.addAll(product(tariff, effects));
        }
        if (!multiplies || tariff.models().size() > 1) {
            tariff.models().forEach((role, model) -> {
                rates.add(new Rate(
                        role, model.link(), Rate.BASE, "", Double.NaN, model.base(tariff.baseLevels()), Map.of()));
                effects.getOrDefault(role, List.of())
                        .forEach(effect -> add(
                                rates,
                                role,
                                model.link(),
                                new PurePremiumEffects.Named(
                                        effect.term().name(), effect.lines(), effect.term()::details)));
            });
        }
        return rates;
    }

    // Frequency and severity are estimated independently, so their variances add.
    private static List<Rate> product(Tariff tariff, Map<Role, List<Effect>> effects) {
        double excess = Math.log(tariff.factor());
        Estimate base = tariff.models().values().stream()
                .map(model -> model.base(tariff.baseLevels()))
                .reduce(new Estimate(excess, 0, excess, excess), Estimate::plus);
        Link link = tariff.lead().link();
        List<Rate> rates =
                new ArrayList<>(List.of(new Rate(Role.PURE_PREMIUM, link, Rate.BASE, "", Double.NaN, base, Map.of())));
        for (PurePremiumEffects.Named table : PurePremiumEffects.of(tariff, effects)) {
            add(rates, Role.PURE_PREMIUM, link, table);
        }
        return rates;
    }

    private static void add(List<Rate> rates, Role role, Link link, PurePremiumEffects.Named table) {
        for (int level = 0; level < table.lines().size(); level++) {
            Effect.Line line = table.lines().get(level);
            rates.add(new Rate(
                    role,
                    link,
                    table.name(),
                    line.level(),
                    line.volume(),
                    line.estimate(),
                    table.details().apply(level)));
        }
    }
}
