package io.ratesmith.io.internal.export;

import static io.ratesmith.io.internal.export.Operator.ADD;
import static io.ratesmith.io.internal.export.Operator.MULTIPLY;

import io.ratesmith.formula.Expression;
import io.ratesmith.formula.TextArguments;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.io.internal.export.RatingAxis.Match;
import io.ratesmith.io.internal.export.RatingAxis.Slot;
import io.ratesmith.io.internal.export.RatingTable.Entry;
import io.ratesmith.io.internal.export.RatingTable.Monomial;
import io.ratesmith.io.internal.export.Test.IsMissing;
import io.ratesmith.io.internal.export.Value.Constant;
import io.ratesmith.io.internal.export.Value.NumberLookup;
import io.ratesmith.io.internal.export.Value.Steps;
import io.ratesmith.table.Column;
import io.ratesmith.table.LevelMatch;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The means of some of a plan's models as {@link Value}s. */
final class ModelForms {
    private final TabulatedPlan plan;
    private final ExpressionForms expressions;
    private final Map<Expression, Value> variables = new HashMap<>();
    private final IdentityHashMap<RatingTable, Value> byTable = new IdentityHashMap<>();

    ModelForms(TabulatedPlan plan) {
        this.plan = plan;
        this.expressions = new ExpressionForms(plan.columns(), knownTexts(plan));
    }

    private static String knownTexts(TabulatedPlan plan) {
        StringBuilder known = new StringBuilder();
        for (RatingAxis axis : plan.axes()) {
            known.append(plan.columns().unfolded(axis.variable()));
            axis.slots().forEach(slot -> known.append(slot.level()));
        }
        plan.columns().covers().forEach(cover -> known.append(plan.columns().unfolded(new Expression.Name(cover))));
        return known.toString();
    }

    /** The forms of its expressions, which know where the export has to decline a policy. */
    ExpressionForms expressions() {
        return expressions;
    }

    Value mean(TabulatedPlan.Part part) {
        List<Value> effects = new ArrayList<>(List.of(Value.of(part.base())));
        for (RatingTable table : part.tables()) {
            effects.add(effect(table));
        }
        return part.link().mean(ADD.of(effects), part.model().distribution().means());
    }

    Value effect(RatingTable table) {
        return byTable.computeIfAbsent(table, unused -> choose(table.axes(), table.entries(), 0));
    }

    private Value variable(RatingAxis axis) {
        return variables.computeIfAbsent(
                unfolded(axis), expression -> expressions.number(expression).shared());
    }

    private Expression unfolded(RatingAxis axis) {
        return plan.columns().unfolded(axis.variable());
    }

    // A number is missing for want of a cell. One without a result, such as log(-1), has no premium.
    private Test lacksNumber(RatingAxis axis) {
        Test isMissing = expressions.isMissing(unfolded(axis));
        if (axis.variable() instanceof Expression.Name) {
            return isMissing;
        }
        List<Test> gaps = new ArrayList<>();
        for (String name : axis.variable().columns()) {
            gaps.add(expressions.isMissing(plan.columns().unfolded(new Expression.Name(name))));
        }
        return Test.all(List.of(isMissing, Test.any(gaps)));
    }

    // One choice per axis, so that the rule for an unseen level covers just that axis.
    private Value choose(List<RatingAxis> axes, List<Entry> entries, int depth) {
        if (depth == axes.size()) {
            return polynomial(axes, entries.get(0));
        }
        RatingAxis axis = axes.get(depth);
        int each = entries.size() / axis.slots().size();
        List<Value> values = new ArrayList<>();
        for (int slot = 0; slot < axis.slots().size(); slot++) {
            values.add(choose(axes, entries.subList(slot * each, (slot + 1) * each), depth + 1));
        }
        if (!axis.isNumeric()) {
            return byLevel(axis, values);
        } else if (axis.ratesMissing()) {
            int last = values.size() - 1;
            return Value.either(lacksNumber(axis), values.get(last), byNumber(axis, values.subList(0, last)));
        }
        return byNumber(axis, values);
    }

    private Value byNumber(RatingAxis axis, List<Value> values) {
        if (!axis.breaks().isEmpty()) {
            return new Steps(variable(axis), axis.breaks(), values);
        }
        boolean usesNumber = axis.slots().get(0).degree() > 0;
        return usesNumber ? values.get(0) : Value.onlyIf(new IsMissing(variable(axis)).negated(), values.get(0));
    }

    private Value byLevel(RatingAxis axis, List<Value> values) {
        Map<String, Value> levels = new LinkedHashMap<>();
        Value other = Constant.MISSING;
        for (int i = 0; i < values.size(); i++) {
            Slot slot = axis.slots().get(i);
            if (slot.match() == Match.OTHER) {
                other = values.get(i);
            } else {
                levels.put(slot.level(), values.get(i));
            }
        }
        Expression variable = unfolded(axis);
        LevelMatch match = new LevelMatch(List.copyOf(levels.keySet()));
        if (expressions.isConstant(variable)) {
            // A control variable in an interaction.
            Column held = expressions.constant(variable);
            int found = match.find(held, held.entry(0));
            return found == LevelMatch.UNSEEN
                    ? other
                    : List.copyOf(levels.values()).get(found);
        }
        Optional<Value> position = expressions.tabulated(variable, (cells, row) -> match.find(cells, cells.entry(row)));
        if (position.isPresent()) {
            Map<Double, Value> byPosition = new LinkedHashMap<>();
            levels.values().forEach(value -> byPosition.put((double) byPosition.size(), value));
            return new NumberLookup(position.get(), byPosition, other);
        }
        // A choice among codes keeps their leading zeros.
        boolean choosesCodes = !TextArguments.alternatives(variable).isEmpty()
                && levels.keySet().stream().anyMatch(Numerals::isCode);
        Optional<Text> cell = choosesCodes ? Optional.of(expressions.texts().of(variable)) : expressions.cell(variable);
        return cell.isPresent()
                ? LevelForms.ofFactor(cell.get(), levels, other, plan.columns())
                : LevelForms.ofNumber(
                        variable(axis), levels, other, missing -> expressions.unlessDamaged(variable, missing));
    }

    private Value polynomial(List<RatingAxis> axes, Entry entry) {
        List<Value> terms = new ArrayList<>();
        Iterator<Monomial> monomials = entry.polynomial().iterator();
        while (monomials.hasNext()) {
            Monomial monomial = monomials.next();
            // The last has every number in it, and so stays: a missing number must give no premium, even at a slope of
            // 0.
            if (monomial.coefficient() == 0 && monomials.hasNext()) {
                continue;
            }
            List<Value> factors = new ArrayList<>(List.of(Value.of(monomial.coefficient())));
            for (int a = 0; a < axes.size(); a++) {
                int power = monomial.powers().get(a);
                if (power > 0) {
                    Value distance = distance(axes.get(a), entry.slots().get(a).origin());
                    factors.add(power == 1 ? distance : Operator.POWER.of(distance, Value.of(power)));
                }
            }
            terms.add(MULTIPLY.of(factors));
        }
        return ADD.of(terms);
    }

    private Value distance(RatingAxis axis, double origin) {
        return origin == 0 ? variable(axis) : Operator.SUBTRACT.of(variable(axis), Value.of(origin));
    }
}
