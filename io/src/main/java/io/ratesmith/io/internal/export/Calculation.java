package io.ratesmith.io.internal.export;

import static io.ratesmith.io.internal.export.Operator.ADD;
import static io.ratesmith.io.internal.export.Operator.MULTIPLY;

import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Functions;
import io.ratesmith.io.internal.export.Test.IsMissing;
import io.ratesmith.io.internal.export.Test.Relation;
import io.ratesmith.io.internal.export.Value.Constant;
import io.ratesmith.io.internal.export.Value.NumberLookup;
import io.ratesmith.io.internal.export.Value.Operation;
import io.ratesmith.pricing.RatingPlan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A rating plan as one {@link Value}, from a policy's cells to its premium. */
final class Calculation implements ExportArithmetic<Value> {
    /** A bound that no premium reaches. */
    private static final double NO_LIMIT = 1e305;

    private final TabulatedPlan plan;
    /** Of what every policy needs. */
    private final ModelForms common;
    /** Of each peril that has a cover, by its column. What they cannot read matters only to a policy with that cover. */
    private final Map<String, ModelForms> underCover = new HashMap<>();

    private final IdentityHashMap<TabulatedPlan.Part, Value> means = new IdentityHashMap<>();

    Calculation(TabulatedPlan plan) {
        this.plan = plan;
        this.common = new ModelForms(plan);
    }

    /**
     * The calculation of a plan, once it has given the tariff's own premiums.
     *
     * @throws io.ratesmith.InputException if it differs from the tariff, or an expression has no exact form
     */
    static Value checked(TabulatedPlan plan) {
        plan.coversTaken().forEach(Calculation::checked);
        Calculation calculation = new Calculation(plan);
        Value walked = plan.walk(calculation);
        Value premium = calculation.unlessDeclined(walked);
        PremiumCheck check = new PremiumCheck(plan);
        check.require(row -> premium.at(new Policy(check.policies(), row)));
        return premium;
    }

    /** An amount of this calculation, missing for a policy whose cells it cannot read. */
    Value unlessDeclined(Value amount) {
        return common.expressions().unlessDeclined(amount);
    }

    /** What one table adds to the linear predictor of its model. */
    Value effect(TabulatedPlan.Part part, RatingTable table) {
        return part.cover().map(this::formsUnder).orElse(common).effect(table);
    }

    private ModelForms formsUnder(String cover) {
        return underCover.computeIfAbsent(cover, unused -> new ModelForms(plan));
    }

    @Override
    public Value constant(double number) {
        return Value.of(number);
    }

    @Override
    public Value mean(RatingPlan.Part planned) {
        return means.computeIfAbsent(plan.part(planned), part -> {
            Value mean = part.cover().map(this::formsUnder).orElse(common).mean(part);
            return StepLines.areNeeded(plan.tariff()) ? mean.asStage() : mean;
        });
    }

    // A product stays flat, with its constants as one.
    @Override
    public Value times(Value amount, Value factor) {
        List<Value> factors = operands(MULTIPLY, amount);
        if (factor instanceof Constant next && factors.get(0) instanceof Constant first) {
            factors.set(0, Value.of(first.number() * next.number()));
        } else if (!factor.equals(Constant.ONE)) {
            factors.add(factor);
        }
        return MULTIPLY.of(factors);
    }

    @Override
    public Value plus(Value amount, Value more) {
        List<Value> terms = operands(ADD, amount);
        terms.add(more);
        return ADD.of(terms);
    }

    private static List<Value> operands(Operator chain, Value amount) {
        return new ArrayList<>(
                amount instanceof Operation operation && operation.operator() == chain
                        ? operation.operands()
                        : List.of(amount));
    }

    @Override
    public Value dividedBy(Value amount, double divisor) {
        return Operator.DIVIDE.of(amount, Value.of(divisor));
    }

    @Override
    public Value atLeast(Value amount, double least) {
        return Operator.RAISED.of(amount, Value.of(least));
    }

    @Override
    public Value floor(Value amount) {
        return Operator.FLOOR.of(amount);
    }

    @Override
    public Value power(Value amount, double exponent) {
        return Operator.POWER.of(amount, Value.of(exponent));
    }

    @Override
    public Value squareRoot(Value amount) {
        return Operator.of(Functions.SQRT).of(amount);
    }

    // PostgreSQL stops the query at an underflow too.
    @Override
    public Value unlessOverflowing(List<Value> bases, Value amount) {
        List<Test> moderate = new ArrayList<>();
        for (Value base : bases) {
            Value size = Operator.ABS.of(base).shared();
            moderate.add(Relation.LESS.of(size, Value.of(Cells.LARGEST)));
            moderate.add(Relation.GREATER.of(size, Value.of(1 / Cells.LARGEST)));
        }
        return Value.onlyIf(Test.all(moderate), amount);
    }

    @Override
    public Value ifCovered(String column, Value amount) {
        Map<Double, Value> byFlag = new LinkedHashMap<>();
        byFlag.put(0.0, Constant.ZERO);
        byFlag.put(1.0, formsUnder(column).expressions().unlessDeclined(amount));
        return new NumberLookup(common.expressions().number(unfolded(column)), byFlag, Constant.MISSING);
    }

    // An empty cell marks a new policy. One that cannot be read gives no premium, as it may be a renewal's.
    @Override
    public Value heldNear(Value amount, String column, double lowest, double highest) {
        Expression inForce = unfolded(column);
        ExpressionForms expressions = common.expressions();
        Value current = Value.either(expressions.isMissing(inForce), Constant.ZERO, expressions.number(inForce))
                .shared();
        Value held = Operator.HELD.of(amount, limit(current, lowest, -NO_LIMIT), limit(current, highest, NO_LIMIT));
        expressions.declineIf(new IsMissing(current));
        return held;
    }

    private static Value limit(Value current, double multiple, double ofNewPolicy) {
        return Double.isInfinite(multiple)
                ? Value.of(ofNewPolicy)
                : Value.either(
                        Relation.GREATER.of(current, Constant.ZERO),
                        MULTIPLY.of(current, Value.of(multiple)),
                        Value.of(ofNewPolicy));
    }

    private Expression unfolded(String column) {
        return plan.columns().unfolded(plan.columns().respelled(new Expression.Name(column)));
    }

    @Override
    public Value withRiskLoad(Value purePremium) {
        return RiskLoad.added(this, plan.tariff(), purePremium);
    }
}
