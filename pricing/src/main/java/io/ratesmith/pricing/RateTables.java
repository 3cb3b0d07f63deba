package io.ratesmith.pricing;

import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import io.ratesmith.spi.Link;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Lays a tariff out as rate tables. */
final class RateTables {
    private RateTables() {}

    static List<Rate> of(Tariff tariff) {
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
                        .forEach(effect ->
                                add(rates, role, model.link(), effect.term().name(), effect));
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
        List<Effect> leading = effects.values().iterator().next();
        List<Effect> unpaired = new ArrayList<>(effects.getOrDefault(Role.SEVERITY, List.of()));
        for (Effect effect : leading) {
            Optional<Effect> partner =
                    unpaired.stream().filter(other -> sameLevels(effect, other)).findFirst();
            partner.ifPresent(unpaired::remove);
            add(
                    rates,
                    Role.PURE_PREMIUM,
                    link,
                    effect.term().name(),
                    partner.map(other -> new Effect(effect.term(), sum(effect, other)))
                            .orElse(effect));
        }
        for (Effect effect : unpaired) {
            String name = effect.term().name();
            boolean taken =
                    leading.stream().anyMatch(other -> other.term().name().equals(name));
            List<Effect.Line> lines = effect.lines().stream()
                    .map(line -> new Effect.Line(line.level(), Double.NaN, line.estimate()))
                    .toList();
            add(rates, Role.PURE_PREMIUM, link, taken ? name + " (severity)" : name, new Effect(effect.term(), lines));
        }
        return rates;
    }

    private static boolean sameLevels(Effect first, Effect second) {
        if (first.term().isCategorical()) {
            return first.term().save().equals(second.term().save());
        }
        return first.term().name().equals(second.term().name()) && labels(first).equals(labels(second));
    }

    private static List<String> labels(Effect effect) {
        return effect.lines().stream().map(Effect.Line::level).toList();
    }

    // A level on which severity had no data counts as 0 there, so its interval is unknown.
    private static List<Effect.Line> sum(Effect first, Effect second) {
        return IntStream.range(0, first.lines().size())
                .mapToObj(i -> {
                    Effect.Line line = first.lines().get(i);
                    return new Effect.Line(
                            line.level(),
                            line.volume(),
                            line.estimate().plus(second.lines().get(i).estimate()));
                })
                .toList();
    }

    private static void add(List<Rate> rates, Role role, Link link, String term, Effect effect) {
        for (int level = 0; level < effect.lines().size(); level++) {
            Effect.Line line = effect.lines().get(level);
            rates.add(new Rate(
                    role,
                    link,
                    term,
                    line.level(),
                    line.volume(),
                    line.estimate(),
                    effect.term().details(level)));
        }
    }
}
