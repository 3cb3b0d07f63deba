package io.ratesmith.pricing.internal.price;

import io.ratesmith.Node;
import io.ratesmith.design.Term;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.RateOverride;
import io.ratesmith.pricing.Role;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/**
 * What stands between a peril's fitted models and its prices.
 *
 * @param controls the value at which each control variable is held
 * @param held those values, and the columns that follow from them alone
 * @param shifts what each model's linear predictor gains, so that the variables that are priced at their mean keep the total
 * @param keep the factor on the base rate that keeps the total under the overrides
 */
public record Judgement(
        Map<String, String> controls,
        Map<String, String> held,
        Map<Role, Double> shifts,
        List<RateOverride.Entry> overrides,
        double keep) {
    public static final Judgement NONE = new Judgement(Map.of(), Map.of(), Map.of(), List.of(), 1);

    public boolean isEmpty() {
        return controls.isEmpty() && overrides.isEmpty();
    }

    public Judgement withOverrides(List<RateOverride.Entry> entries, double factor) {
        return new Judgement(controls, held, shifts, List.copyOf(entries), factor);
    }

    /** The models without the terms of the control variables. */
    Map<Role, MeanModel> controlled(Map<Role, MeanModel> fitted) {
        Map<Role, MeanModel> models = new EnumMap<>(fitted);
        if (!controls.isEmpty()) {
            models.replaceAll((role, model) -> PricedModel.holding(model, held, shifts.getOrDefault(role, 0.0)));
        }
        return models;
    }

    /** The models as they price. Overrides scale the size of the loss, so they join the model of that. */
    public Map<Role, MeanModel> applyTo(Map<Role, MeanModel> fitted, Map<String, String> baseLevels) {
        Map<Role, MeanModel> models = controlled(fitted);
        if (!overrides.isEmpty()) {
            List<Term> terms = new Overrides(models, baseLevels, overrides).terms();
            models.computeIfPresent(
                    models.containsKey(Role.SEVERITY) ? Role.SEVERITY : Role.PURE_PREMIUM,
                    (role, model) -> PricedModel.adding(model, terms, Math.log(keep)));
        }
        return Collections.unmodifiableMap(models);
    }

    public Node save() {
        Node.Builder byRole = Node.builder();
        shifts.forEach((role, shift) -> byRole.put(role.key(), shift));
        return Node.builder()
                .put("control", cells(controls))
                .put("held", cells(held))
                .put("shifts", byRole.build())
                .put("overrides", overrides, RateOverride.Entry::save)
                .put("base_factor", keep)
                .build();
    }

    private static Node cells(Map<String, String> byColumn) {
        Node.Builder saved = Node.builder();
        byColumn.forEach(saved::put);
        return saved.build();
    }

    public static Judgement load(Node saved) {
        Map<Role, Double> shifts = new EnumMap<>(Role.class);
        for (Role role : Role.values()) {
            saved.get("shifts").find(role.key()).ifPresent(shift -> shifts.put(role, shift.asNumber()));
        }
        return new Judgement(
                Scale.levels(saved.get("control")),
                Scale.levels(saved.get("held")),
                shifts,
                saved.get("overrides").asList().stream()
                        .map(RateOverride.Entry::load)
                        .toList(),
                saved.get("base_factor").asNumber());
    }
}
