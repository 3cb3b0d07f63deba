package io.ratesmith.pricing.internal.price;

import io.ratesmith.design.Input;
import io.ratesmith.pricing.Quote;
import io.ratesmith.pricing.RatingPlan;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One peril of a rating plan, laid out for a single policy. */
final class QuotedPeril {
    private final RatingPlan.Section section;
    private final InputReader[] readers;
    private final QuotedModel[] models;
    private final double baseRate;

    QuotedPeril(RatingPlan.Section section) {
        this.section = section;
        this.baseRate = section.peril().baseRate();
        Map<String, Column.Kind> kinds = new HashMap<>();
        section.parts().forEach(part -> kinds.putAll(part.model().columnKinds().byName()));
        // An input that several terms share is read once.
        List<Input> inputs = section.parts().stream()
                .flatMap(part -> part.tables().stream())
                .flatMap(table -> table.term().inputs().stream())
                .distinct()
                .toList();
        this.readers =
                inputs.stream().map(input -> new InputReader(input, kinds)).toArray(InputReader[]::new);
        this.models = section.parts().stream()
                .map(part ->
                        new QuotedModel(part, inputs, section.peril().scale().baseLevels()))
                .toArray(QuotedModel[]::new);
    }

    RatingPlan.Section section() {
        return section;
    }

    /** The inputs of a policy; null if one is not plain. */
    double @Nullable [] plainInputs(Map<String, ?> policy) {
        double[] inputs = new double[readers.length];
        for (int slot = 0; slot < inputs.length; slot++) {
            inputs[slot] = readers[slot].plain(policy);
            if (Double.isNaN(inputs[slot])) {
                return null;
            }
        }
        return inputs;
    }

    /** The inputs in a table of one row. */
    double[] inputsOf(Table policy) {
        Table asFitted = policy;
        for (RatingPlan.Part part : section.parts()) {
            part.model().columnKinds().check(policy);
            asFitted = part.model().columnKinds().asFitted(asFitted);
        }
        double[] inputs = new double[readers.length];
        for (int slot = 0; slot < inputs.length; slot++) {
            inputs[slot] = readers[slot].read(asFitted);
        }
        return inputs;
    }

    /** What each part gives, in their order. One is NaN where only a table can give its warning. */
    double[] means(double[] inputs) {
        double[] means = new double[models.length];
        for (int i = 0; i < means.length; i++) {
            means[i] = models[i].needsWarning(inputs) ? Double.NaN : models[i].mean(inputs);
        }
        return means;
    }

    /** Its pure premium, with the reasons for it. */
    Quote.Pure explained(double purePremium, double[] inputs) {
        List<Quote.Relativity> relativities = new ArrayList<>();
        for (int i = 0; i < models.length; i++) {
            if (section.parts().get(i).isFactor()) {
                relativities.addAll(models[i].relativities(inputs));
            }
        }
        return new Quote.Pure(section.peril().name(), baseRate, List.copyOf(relativities), purePremium);
    }
}
