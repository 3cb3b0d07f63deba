package io.ratesmith.pricing.internal.price;

import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.Rate;
import io.ratesmith.pricing.RateOverride;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.Role;
import io.ratesmith.spi.Link;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The rate tables of one peril. */
public final class RateTables {
    private final RatedPeril peril;
    private final Map<Role, MeanModel> models;
    private final Map<String, String> baseLevels;
    private final List<Rate> rates = new ArrayList<>();

    private RateTables(RatedPeril peril) {
        this.peril = peril;
        this.models = peril.judgement().controlled(peril.models());
        this.baseLevels = peril.scale().baseLevels();
    }

    /** That of the pure premium where all models multiply, then that of each model. Overrides show in the first alone. */
    public static List<Rate> of(RatedPeril peril) {
        RateTables tables = new RateTables(peril);
        boolean multiplies = tables.models.values().stream().allMatch(Predictors::multiplies);
        if (multiplies) {
            tables.addProduct();
        }
        if (!multiplies || tables.models.size() > 1) {
            tables.models.forEach(tables::addModel);
        }
        return tables.rates;
    }

    private void addModel(Role role, MeanModel model) {
        addPredictor(role, "", model);
        Predictors.atRisk(model).ifPresent(share -> addPredictor(role, MeanModel.Further.ZERO.key() + ": ", share));
    }

    private void addPredictor(Role role, String prefix, MeanModel model) {
        Effect.Line base = new Effect.Line("", Double.NaN, model.base(baseLevels));
        add(role, model.link(), prefix + Rate.BASE, base, Map.of(), "");
        for (Effect effect : model.effects(baseLevels)) {
            for (int line = 0; line < effect.lines().size(); line++) {
                add(
                        role,
                        model.link(),
                        prefix + effect.term().name(),
                        effect.lines().get(line),
                        effect.term().details(line),
                        "");
            }
        }
    }

    // Frequency and severity are estimated independently, so their variances add.
    private void addProduct() {
        double scale = Math.log(peril.factor() * peril.judgement().keep());
        Estimate base = models.values().stream()
                .map(this::logBaseRate)
                .reduce(new Estimate(scale, 0, scale, scale), Estimate::plus);
        Link link = peril.lead().link();
        add(Role.PURE_PREMIUM, link, Rate.BASE, new Effect.Line("", Double.NaN, base), Map.of(), "");
        Overrides overrides =
                new Overrides(models, baseLevels, peril.judgement().overrides());
        for (PurePremiumEffects.Named table : overrides.tables()) {
            for (int position = 0; position < table.lines().size(); position++) {
                Effect.Line line = table.lines().get(position);
                Map<String, Double> details =
                        new LinkedHashMap<>(table.details().apply(position));
                Optional<RateOverride.Entry> override = overrides.of(table, position);
                if (override.isPresent()) {
                    details.put(Rate.FITTED, Math.exp(line.estimate().value()));
                    line = new Effect.Line(
                            line.level(),
                            line.volume(),
                            Estimate.withoutError(Math.log(override.get().relativity())));
                }
                add(
                        Role.PURE_PREMIUM,
                        link,
                        table.name(),
                        line,
                        details,
                        override.map(RateOverride.Entry::why).orElse(""));
            }
        }
    }

    // The errors of the count and of its excess zeros are far from independent, so their product is given none.
    private Estimate logBaseRate(MeanModel model) {
        Estimate base = model.base(baseLevels);
        return Predictors.atRisk(model)
                .map(share -> Estimate.withoutError(
                        base.value() + Math.log(share.link().mean(share.base().value()))))
                .orElse(base);
    }

    private void add(Role role, Link link, String term, Effect.Line line, Map<String, Double> details, String why) {
        rates.add(new Rate(role, link, term, line.level(), line.volume(), line.estimate(), details, peril.name(), why));
    }
}
