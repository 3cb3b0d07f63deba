package io.ratesmith.io.internal.export;

import io.ratesmith.io.internal.export.Test.Comparison;
import io.ratesmith.io.internal.export.Value.Branch;
import io.ratesmith.io.internal.export.Value.Cell;
import io.ratesmith.io.internal.export.Value.Choice;
import io.ratesmith.io.internal.export.Value.Constant;
import io.ratesmith.io.internal.export.Value.NumberLookup;
import io.ratesmith.io.internal.export.Value.Operation;
import io.ratesmith.io.internal.export.Value.Shared;
import io.ratesmith.io.internal.export.Value.Steps;
import io.ratesmith.io.internal.export.Value.TextLookup;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds the cells without which a value is missing. SQL tests each of those once, and not at every use. */
final class NeededCells {
    private final Map<Shared, Set<Cell>> known = new HashMap<>();

    private NeededCells() {}

    static Set<Cell> of(Value value) {
        return new NeededCells().by(value);
    }

    private Set<Cell> by(Value value) {
        Set<Cell> cells = new LinkedHashSet<>();
        if (value instanceof Cell cell) {
            cells.add(cell);
        } else if (value instanceof Shared shared) {
            if (!known.containsKey(shared)) {
                known.put(shared, by(shared.definition()));
            }
            cells.addAll(known.getOrDefault(shared, Set.of()));
        } else if (value instanceof Operation operation) {
            operation.operands().forEach(operand -> cells.addAll(by(operand)));
        } else if (value instanceof Steps steps) {
            cells.addAll(by(steps.subject()));
            cells.addAll(byEach(steps.values(), Constant.MISSING));
        } else if (value instanceof Choice choice) {
            if (choice.branches().get(0).test() instanceof Comparison first) {
                cells.addAll(by(first.left()));
                cells.addAll(by(first.right()));
            }
            cells.addAll(byEach(choice.branches().stream().map(Branch::value).toList(), choice.otherwise()));
        } else if (value instanceof NumberLookup lookup) {
            if (lookup.otherwise().equals(Constant.MISSING)) {
                cells.addAll(by(lookup.key()));
            }
            cells.addAll(byEach(lookup.values().values(), lookup.otherwise()));
        } else if (value instanceof TextLookup lookup) {
            cells.addAll(byEach(lookup.values().values(), lookup.otherwise()));
        }
        return cells;
    }

    /** Those that all of some alternatives need. One that is always missing needs them all. */
    private Set<Cell> byEach(Collection<Value> values, Value otherwise) {
        List<Value> alternatives = new ArrayList<>(values);
        alternatives.add(otherwise);
        alternatives.removeIf(Constant.MISSING::equals);
        Set<Cell> common = alternatives.isEmpty() ? new LinkedHashSet<>() : by(alternatives.get(0));
        for (int i = 1; i < alternatives.size() && !common.isEmpty(); i++) {
            common.retainAll(by(alternatives.get(i)));
        }
        return common;
    }
}
