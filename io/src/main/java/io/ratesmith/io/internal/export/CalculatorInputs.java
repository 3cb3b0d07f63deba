package io.ratesmith.io.internal.export;

import io.ratesmith.formula.Expression;
import io.ratesmith.pricing.Commercial;
import io.ratesmith.pricing.LookupTable;
import io.ratesmith.table.Column;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The cells into which a user types a policy. A column gets its cell when a formula first reads it. */
final class CalculatorInputs {
    static final int FIRST_ROW = 5;
    static final int COLUMN = 1;

    private final TabulatedPlan plan;
    private final String sheet;
    private final List<String> names = new ArrayList<>();
    private final Map<String, Set<String>> levels = new HashMap<>();
    private final Set<String> spelled = new HashSet<>();

    CalculatorInputs(TabulatedPlan plan, String sheet) {
        this.plan = plan;
        this.sheet = sheet;
        for (RatingAxis axis : plan.axes()) {
            if (!axis.isNumeric() && plan.columns().unfolded(axis.variable()) instanceof Expression.Name column) {
                axis.slots().stream()
                        .filter(slot -> slot.match() == RatingAxis.Match.LEVEL)
                        .forEach(slot -> offer(column.name(), slot.level()));
            }
        }
        for (LookupTable lookup : plan.columns().derivation().lookups()) {
            List<String> ours = plan.columns().keyOf(lookup);
            for (int part = 0; part < ours.size(); part++) {
                Column keys = lookup.table().column(lookup.key().theirs().get(part));
                for (int row : LookupForms.keyedRows(lookup)) {
                    offer(ours.get(part), LookupForms.level(keys, row));
                }
            }
        }
    }

    private void offer(String column, String level) {
        levels.computeIfAbsent(column, unused -> new LinkedHashSet<>()).add(level);
    }

    /** A reference to the cell of a column. */
    String cell(String column) {
        if (!names.contains(column)) {
            names.add(column);
        }
        return Workings.reference(sheet, FIRST_ROW + names.indexOf(column), COLUMN);
    }

    /** Notes that a text function reads a column, so that its leading zeros count. */
    void keepSpelling(String column) {
        spelled.add(column);
    }

    /** The columns, in the order of their cells. */
    List<String> names() {
        return List.copyOf(names);
    }

    /** What a column's drop-down list offers; empty if it has none. */
    List<String> choices(String column) {
        if (levels.containsKey(column)) {
            return List.copyOf(levels.get(column));
        }
        return plan.columns().kind(column) == Column.Kind.FLAG ? List.of("yes", "no") : List.of();
    }

    boolean isDate(String column) {
        return plan.columns().kind(column) == Column.Kind.DATE
                || choices(column).stream().anyMatch(level -> !Double.isNaN(Column.dayOf(level)));
    }

    /** Whether its cell takes a number. Any other is a text cell, in which 07 does not become 7. */
    boolean isNumber(String column) {
        boolean isInForce = plan.tariff()
                .commercial()
                .flatMap(Commercial::current)
                .filter(column::equalsIgnoreCase)
                .isPresent();
        return (isInForce || plan.columns().kind(column) == Column.Kind.NUMBER)
                && !levels.containsKey(column)
                && !spelled.contains(column)
                && !plan.columns().keepsSpelling(column);
    }
}
