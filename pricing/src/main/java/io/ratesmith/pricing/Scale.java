package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.design.Level;
import io.ratesmith.design.Term;
import io.ratesmith.internal.Numerals;
import io.ratesmith.internal.Words;
import io.ratesmith.model.MeanModel;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * What sets a tariff's base rate, beside its models.
 *
 * @param excess the factor that spreads the cost above the cap
 * @param balance the factor that brings the total to a target
 * @param baseLevels by term, the level that the rate table shows with the relativity 1
 */
record Scale(double excess, double balance, Map<String, String> baseLevels) {
    /** Refuses a base level that no model has. */
    static Scale of(double excess, Map<String, String> baseLevels, Collection<MeanModel> models) {
        baseLevels.forEach((name, level) -> {
            List<Term> terms = models.stream()
                    .flatMap(model -> model.terms().stream())
                    .filter(term -> term.levels().size() > 1)
                    .toList();
            List<String> labels = terms.stream()
                    .filter(term -> term.name().equals(name))
                    .flatMap(term -> term.levels().stream())
                    .map(Level::label)
                    .distinct()
                    .toList();
            if (labels.isEmpty()) {
                throw new InputException(
                        "rebase",
                        "there is no term " + Words.quoted(name),
                        Words.choices(
                                name, terms.stream().map(Term::name).distinct().toList()));
            } else if (!labels.contains(level)) {
                throw new InputException(
                        "rebase", name + " has no level " + Words.quoted(level), Words.choices(level, labels));
            }
        });
        return new Scale(excess, 1, baseLevels);
    }

    static Scale load(Node saved) {
        return new Scale(
                saved.get("excess_factor").asNumber(),
                saved.get("balance_factor").asNumber(),
                levels(saved.get("base_levels")));
    }

    static Map<String, String> levels(Node byTerm) {
        Map<String, String> levels = new LinkedHashMap<>();
        byTerm.asFields()
                .forEach((term, level) -> levels.put(
                        term, level.shape() == Node.Shape.NUMBER ? Numerals.exact(level.asNumber()) : level.asText()));
        return Collections.unmodifiableMap(levels);
    }

    Scale balancedBy(double factor) {
        return new Scale(excess, factor, baseLevels);
    }

    Node save() {
        Node.Builder levels = Node.builder();
        baseLevels.forEach(levels::put);
        return Node.builder()
                .put("excess_factor", excess)
                .put("balance_factor", balance)
                .put("base_levels", levels.build())
                .build();
    }
}
