package io.ratesmith.pricing.internal.price;

import io.ratesmith.formula.Expression;
import io.ratesmith.formula.PolicyEvaluator;
import io.ratesmith.internal.cells.CellWords;
import io.ratesmith.pricing.Derivation;
import io.ratesmith.pricing.DerivedColumn;
import io.ratesmith.pricing.LookupTable;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Makes the derived and looked-up values of one policy without a table, where they are plain numbers and exact keys. */
final class QuotedDerivation {
    private final List<Step> steps = new ArrayList<>();

    /** Adds some values to a policy, and says whether it could. */
    private interface Step {
        boolean addTo(Map<String, @Nullable Object> policy);
    }

    QuotedDerivation(Derivation derivation, Set<String> rated) {
        Set<String> needed = derivation.withSources(rated);
        // A look-up may have a held column in its key.
        derivation.derived().stream()
                .filter(column -> needed.contains(column.name())
                        && column.definition().columns().isEmpty())
                .forEach(column -> steps.add(computing(column)));
        for (LookupTable lookup : derivation.lookups()) {
            if (lookup.added().stream().anyMatch(needed::contains)) {
                steps.add(lookingUp(lookup));
            }
        }
        for (DerivedColumn column : derivation.derived()) {
            if (needed.contains(column.name())) {
                steps.add(computing(column));
            }
        }
    }

    private static Step lookingUp(LookupTable lookup) {
        Table table = lookup.table();
        Map<List<String>, Map<String, String>> byKey = new HashMap<>();
        for (int i = 0; i < table.rowCount(); i++) {
            int row = i;
            List<String> key = lookup.key().theirs().stream()
                    .map(name -> table.column(name).text(row))
                    .toList();
            Map<String, String> cells = new HashMap<>();
            lookup.added().forEach(name -> cells.put(name, table.column(name).text(row)));
            if (key.stream().noneMatch(cell -> CellWords.MISSING.contains(cell.strip()))) {
                byKey.put(key, cells);
            }
        }
        return policy -> {
            List<String> key = new ArrayList<>();
            lookup.key().ours().forEach(name -> key.add(PolicyEvaluator.cell(policy.get(name))));
            Map<String, String> cells = byKey.get(key);
            if (cells == null || lookup.added().stream().anyMatch(policy::containsKey)) {
                return false;
            }
            policy.putAll(cells);
            return true;
        };
    }

    private static Step computing(DerivedColumn column) {
        if (column.definition().columns().isEmpty()) {
            String cell = column.definition()
                    .evaluate(Table.of(Column.ofNumbers("", 0)))
                    .text(0);
            return policy -> {
                policy.put(column.name(), cell);
                return true;
            };
        }
        // A bare name hands a cell on as it is spelled, which a number would lose.
        boolean isComputed = column.definition() instanceof Expression.Call call
                && !call.function().equals("I");
        PolicyEvaluator.PolicyNumber number = new PolicyEvaluator(column.kinds().byName()).compile(column.definition());
        return policy -> {
            double value = isComputed && column.kind() == Column.Kind.NUMBER ? number.of(policy) : Double.NaN;
            return Double.isFinite(value) && policy.put(column.name(), value) == null;
        };
    }

    /** The policy with its further values; or no values at all, if only a table can make them. */
    Map<String, ?> complete(Map<String, ?> raw) {
        if (steps.isEmpty()) {
            return raw;
        }
        Map<String, @Nullable Object> policy = new HashMap<>(raw);
        for (Step step : steps) {
            if (!step.addTo(policy)) {
                return Map.of();
            }
        }
        return policy;
    }
}
