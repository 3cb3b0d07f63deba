package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.Input;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.Tariff;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * What sets a tariff's base rate, beside its models.
 *
 * @param excess the factor that spreads the cost above the cap
 * @param balance the factor that brings the total to a target
 * @param baseLevels by term, the level that the rate table shows with the relativity 1; by column, the reference value
 */
public record Scale(double excess, double balance, Map<String, String> baseLevels) {
    /** The scale of one peril, with those of a study's base levels that its models have. */
    public static Scale of(double excess, Map<String, String> baseLevels, Collection<MeanModel> models) {
        Map<String, String> own = new LinkedHashMap<>(baseLevels);
        own.keySet()
                .retainAll(models.stream()
                        .flatMap(Predictors::of)
                        .flatMap(model -> new Rebasing(model.terms(), baseLevels).usedKeys().stream())
                        .toList());
        return new Scale(excess, 1, Collections.unmodifiableMap(own));
    }

    /** Refuses a base level that no peril of a tariff has. */
    public static void requireAll(Map<String, String> baseLevels, Tariff tariff) {
        baseLevels.forEach((name, level) -> {
            if (!tariff.baseLevels().containsKey(name)) {
                throw unknown(name, level, tariff.terms());
            }
        });
    }

    private static InputException unknown(String name, String level, List<Term> terms) {
        Set<String> labels = new LinkedHashSet<>();
        Set<String> numbers = new LinkedHashSet<>();
        Set<String> names = new LinkedHashSet<>();
        for (Term term : terms) {
            if (term.levels().size() > 1) {
                names.add(term.name());
                if (term.name().equals(name)) {
                    term.levels().forEach(line -> labels.add(line.label()));
                }
            }
            term.inputs().stream()
                    .filter(input -> input instanceof Input.Numeric && !Rebasing.isOffset(term))
                    .forEach(input -> numbers.addAll(input.expression().columns()));
        }
        if (!labels.isEmpty()) {
            return new InputException(
                    Reason.UNKNOWN_NAME,
                    Place.of("rebase"),
                    name + " has no level " + Words.quoted(level),
                    Words.choices(level, labels));
        }
        if (numbers.contains(name)) {
            return new InputException(
                    Reason.BAD_SETTING,
                    Place.of("rebase"),
                    Words.quoted(level) + " is no reference value for " + name,
                    "Give a number, or a date like 2020-01-01, for it and for every column that shares a term with it");
        }
        names.addAll(numbers);
        return new InputException(
                Reason.UNKNOWN_NAME,
                Place.of("rebase"),
                "there is no term " + Words.quoted(name),
                Words.choices(name, names));
    }

    public static Scale load(Node saved) {
        return new Scale(
                saved.get("excess_factor").asNumber(),
                saved.get("balance_factor").asNumber(),
                levels(saved.get("base_levels")));
    }

    public static Map<String, String> levels(Node byTerm) {
        Map<String, String> levels = new LinkedHashMap<>();
        byTerm.asFields().forEach((term, level) -> levels.put(term, level.asSpelled()));
        return Collections.unmodifiableMap(levels);
    }

    Scale balancedBy(double factor) {
        return new Scale(excess, factor, baseLevels);
    }

    public Node save() {
        Node.Builder levels = Node.builder();
        baseLevels.forEach(levels::put);
        return Node.builder()
                .put("excess_factor", excess)
                .put("balance_factor", balance)
                .put("base_levels", levels.build())
                .build();
    }
}
