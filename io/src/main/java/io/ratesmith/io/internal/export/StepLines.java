package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.formula.Expression.Constant;
import io.ratesmith.formula.Expression.Name;
import io.ratesmith.formula.Functions;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.PerilClaims;
import io.ratesmith.pricing.RatingPlan;
import io.ratesmith.pricing.Tariff;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.stream.Stream;

/** The lines of a rating table that lead from the models' means to the premium: a named expression for each step. */
final class StepLines implements ExportArithmetic<Expression> {
    /** In place of a model, on these lines. */
    static final String STEP = "(step)";

    private static final Expression ZERO = new Constant(0);
    private static final Expression ONE = new Constant(1);

    private final TabulatedPlan plan;
    private final List<Node> lines = new ArrayList<>();
    private final IdentityHashMap<Expression, Expression> names = new IdentityHashMap<>();

    private StepLines(TabulatedPlan plan) {
        this.plan = plan;
    }

    /** The steps of a plan. The last gives its result. */
    static List<Node> of(TabulatedPlan plan) {
        StepLines steps = new StepLines(plan);
        RatingPlan rating = plan.tariff().plan();
        Expression pure = rating.sections().stream()
                .map(section ->
                        steps.write(section.peril().name(), "expected_loss", rating.purePremium(steps, section)))
                .toList()
                .stream()
                .reduce(steps::plus)
                .orElseThrow();
        if (rating.sections().size() > 1) {
            steps.write("", "expected_loss", pure);
        }
        rating.charged(steps, rating.riskPremium(steps, pure, steps::after), steps::after);
        return steps.lines;
    }

    /** Whether a tariff has more to it than a factor times its models' means. */
    static boolean areNeeded(Tariff tariff) {
        return !tariff.perils().isEmpty()
                || tariff.commercial().isPresent()
                || tariff.flatLoading().isEmpty();
    }

    /** The name under which the steps read the mean of a model. */
    static String meanOf(String peril, String model) {
        return PerilClaims.column("mean_" + model, peril);
    }

    private void after(String step, Expression amount) {
        if (!names.containsKey(amount)) {
            write("", "after_" + step.replace(' ', '_'), amount);
        }
    }

    private Expression write(String peril, String stem, Expression amount) {
        Name name = free(PerilClaims.column(stem, peril));
        lines.add(RatingLines.ofPeril(peril)
                .put("model", STEP)
                .put("term", name.name())
                .put("value", amount.toString())
                .build());
        names.put(amount, name);
        return amount;
    }

    private Name free(String name) {
        if (plan.columns().current().filter(name::equalsIgnoreCase).isPresent()) {
            throw new InputException(
                    Reason.INEXACT_EXPORT,
                    "the rating table has a step " + Words.quoted(name)
                            + ", which is the column of the current premium too",
                    "Give that column another name");
        }
        return new Name(name);
    }

    private Expression call(Functions function, Expression... arguments) {
        return Call.of(
                function.symbol(),
                Stream.of(arguments)
                        .map(argument -> names.getOrDefault(argument, argument))
                        .toArray(Expression[]::new));
    }

    @Override
    public Expression constant(double number) {
        return new Constant(number);
    }

    @Override
    public Expression mean(RatingPlan.Part part) {
        return free(meanOf(part.peril(), part.name()));
    }

    @Override
    public Expression times(Expression amount, Expression factor) {
        if (amount.equals(ONE) || factor.equals(ONE)) {
            return factor.equals(ONE) ? amount : factor;
        }
        return call(Functions.MULTIPLY, amount, factor);
    }

    @Override
    public Expression plus(Expression amount, Expression more) {
        return call(Functions.ADD, amount, more);
    }

    @Override
    public Expression dividedBy(Expression amount, double divisor) {
        return call(Functions.DIVIDE, amount, constant(divisor));
    }

    @Override
    public Expression atLeast(Expression amount, double least) {
        return call(Functions.PMAX, amount, constant(least));
    }

    @Override
    public Expression floor(Expression amount) {
        return call(Functions.FLOOR, amount);
    }

    @Override
    public Expression power(Expression amount, double exponent) {
        return call(Functions.POWER, amount, constant(exponent));
    }

    @Override
    public Expression squareRoot(Expression amount) {
        return call(Functions.SQRT, amount);
    }

    @Override
    public Expression ifCovered(String column, Expression amount) {
        return call(Functions.IFELSE, call(Functions.EQUAL, new Name(column), ONE), amount, ZERO);
    }

    @Override
    public Expression heldNear(Expression amount, String column, double lowest, double highest) {
        Expression current = plan.columns().respelled(new Name(column));
        Expression held = call(Functions.PMAX, amount, times(current, constant(lowest)));
        if (Double.isFinite(highest)) {
            held = call(Functions.PMIN, held, times(current, constant(highest)));
        }
        Expression isRenewal = call(Functions.GREATER, call(Functions.COALESCE, current, ZERO), ZERO);
        return call(Functions.IFELSE, isRenewal, held, amount);
    }

    @Override
    public Expression withRiskLoad(Expression purePremium) {
        return RiskLoad.added(this, plan.tariff(), purePremium);
    }
}
