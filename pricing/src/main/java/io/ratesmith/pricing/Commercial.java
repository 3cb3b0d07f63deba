package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;

/**
 * From the risk premium to the price that is charged: P = (risk premium + fixed expense) / (1 - variable expense - profit),
 * held within the renewal limits, raised to the minimum, and rounded. Immutable.
 *
 * <pre>{@code Commercial.NONE.fixedExpense(25).variableExpense(0.15).profit(0.05).renewal("current", 0.2, 0.1).minimum(80)}</pre>
 */
public final class Commercial {
    /** No expenses, profit or limits. */
    public static final Commercial NONE = new Commercial(0, 0, 0, Optional.empty(), 0, 0, 1);

    // A premium that lies this near to half a step is taken to be on it, so that 100.005 rounds up as it is written.
    private static final double HALF = 0.5 + 1e-9;

    private final double fixed;
    private final double variable;
    private final double profit;
    private final Optional<Renewal> renewal;
    private final double minimum;
    private final double step;
    private final double balance;

    private record Renewal(String current, double up, double down) {}

    private Commercial(
            double fixed,
            double variable,
            double profit,
            Optional<Renewal> renewal,
            double minimum,
            double step,
            double balance) {
        if (variable + profit >= 1) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "variable_expense and profit take " + Numerals.rounded(100 * (variable + profit), 4)
                            + "% of the premium, which leaves nothing for the claims",
                    "Give shares that add up to less than 1");
        }
        this.fixed = fixed;
        this.variable = variable;
        this.profit = profit;
        this.renewal = renewal;
        this.minimum = minimum;
        this.step = step;
        this.balance = balance;
    }

    /** With an expense for each policy and unit of exposure. */
    public Commercial fixedExpense(double amount) {
        return new Commercial(amount("fixed_expense", amount), variable, profit, renewal, minimum, step, balance);
    }

    /** With an expense that is a share of the premium, such as 0.15. */
    public Commercial variableExpense(double share) {
        return new Commercial(
                fixed,
                share("variable_expense", share, share >= 0 && share < 1),
                profit,
                renewal,
                minimum,
                step,
                balance);
    }

    /** With a profit that is a share of the premium. It may be negative. */
    public Commercial profit(double share) {
        return new Commercial(
                fixed, variable, share("profit", share, Math.abs(share) < 1), renewal, minimum, step, balance);
    }

    /**
     * With limits on how far a premium may move from the one in force. A policy without one above 0 is new, and has none.
     *
     * @param current the column of the premium in force, per unit of exposure
     * @param up the largest increase, such as 0.2; infinite for no limit
     * @param down the largest decrease; 1 for no limit
     */
    public Commercial renewal(String current, double up, double down) {
        Renewal limits = new Renewal(
                current,
                share("up", up, (up >= 0 && up <= 1) || up == Double.POSITIVE_INFINITY),
                share("down", down, down >= 0 && down <= 1));
        return new Commercial(fixed, variable, profit, Optional.of(limits), minimum, step, balance);
    }

    /** With a least premium. */
    public Commercial minimum(double amount) {
        return new Commercial(fixed, variable, profit, renewal, amount("minimum", amount), step, balance);
    }

    /** With each premium rounded to the nearest multiple of an amount, halves up. */
    public Commercial round(double multiple) {
        return new Commercial(fixed, variable, profit, renewal, minimum, amount("round", multiple), balance);
    }

    private static double amount(String key, double amount) {
        if (!Range.NON_NEGATIVE.contains(amount)) {
            throw new InputException(
                    Reason.BAD_SETTING, key + " is " + Numerals.exact(amount), "Give an amount of 0 or more");
        }
        return amount;
    }

    private static double share(String key, double share, boolean isAllowed) {
        if (!isAllowed) {
            String remedy = share >= 1 && share < 100
                    ? "For " + Numerals.exact(share) + "% write " + Numerals.rounded(share / 100, 12)
                    : "Give a share of 0 or more and below 1; 15% is 0.15";
            throw new InputException(
                    Reason.BAD_SETTING,
                    key + " is " + Numerals.exact(share) + ", but it is a share of the premium",
                    remedy);
        }
        return share;
    }

    /** The same with the risk premium scaled by a factor. */
    @Internal
    public Commercial balancedBy(double factor) {
        return new Commercial(fixed, variable, profit, renewal, minimum, step, factor);
    }

    /** The factor on the risk premium. */
    @Internal
    public double balance() {
        return balance;
    }

    /** The column of the premium in force, if renewals are limited. */
    @Internal
    public Optional<String> current() {
        return renewal.map(Renewal::current);
    }

    /** The same terms, with the column of the premium in force spelled as in the header of some policies. */
    Commercial settledOn(Table policies) {
        return renewal.map(limits -> renewal(policies.column(limits.current).name(), limits.up, limits.down))
                .orElse(this);
    }

    /** What is left of a premium after its expenses. */
    double afterExpenses(double premium) {
        return premium * (1 - variable) - fixed;
    }

    /** The premium that is charged. The listener hears each step's name, and the amount after it. */
    <A> A charge(RatingPlan.Arithmetic<A> arithmetic, A riskPremium, BiConsumer<String, A> steps) {
        A amount = riskPremium;
        if (fixed != 0) {
            amount = arithmetic.plus(amount, arithmetic.constant(fixed));
            steps.accept("fixed expense", amount);
        }
        if (variable != 0 || profit != 0) {
            amount = arithmetic.dividedBy(amount, 1 - variable - profit);
            if (variable != 0) {
                steps.accept("variable expense", arithmetic.times(amount, arithmetic.constant(1 - profit)));
            }
            if (profit != 0) {
                steps.accept("profit", amount);
            }
        }
        if (renewal.isPresent()) {
            amount = arithmetic.heldNear(amount, renewal.get().current, 1 - renewal.get().down, 1 + renewal.get().up);
            steps.accept("renewal limits", amount);
        }
        if (minimum > 0) {
            amount = arithmetic.atLeast(amount, minimum);
            steps.accept("minimum", amount);
        }
        if (step > 0) {
            amount = rounded(arithmetic, amount);
            steps.accept("rounding", amount);
        }
        return amount;
    }

    // 12345 / 100 is the nearest number to 123.45, which 12345 × 0.01 is not.
    private <A> A rounded(RatingPlan.Arithmetic<A> arithmetic, A amount) {
        A multiples = arithmetic.floor(arithmetic.plus(arithmetic.dividedBy(amount, step), arithmetic.constant(HALF)));
        double perUnit = 1 / step;
        return perUnit > 1 && perUnit == Math.rint(perUnit)
                ? arithmetic.dividedBy(multiples, perUnit)
                : arithmetic.times(multiples, arithmetic.constant(step));
    }

    static Commercial load(Node saved) {
        saved.allowOnly(List.of("fixed_expense", "variable_expense", "profit", "renewal", "minimum", "round"));
        Commercial loaded = NONE;
        loaded = loaded.with(saved, "fixed_expense", Commercial::fixedExpense)
                .with(saved, "variable_expense", Commercial::variableExpense)
                .with(saved, "profit", Commercial::profit)
                .with(saved, "minimum", Commercial::minimum)
                .with(saved, "round", Commercial::round);
        Optional<Node> limits = saved.find("renewal").map(keys -> keys.allowOnly(List.of("current", "up", "down")));
        if (limits.isEmpty()) {
            return loaded;
        }
        Commercial unlimited = loaded;
        String current = limits.get().get("current").asText();
        double up = limits.get().find("up").map(Node::asNumber).orElse(Double.POSITIVE_INFINITY);
        double down = limits.get().find("down").map(Node::asNumber).orElse(1.0);
        return Faults.within(limits.get().place(), () -> unlimited.renewal(current, up, down));
    }

    private Commercial with(Node saved, String key, BiFunction<Commercial, Double, Commercial> change) {
        Optional<Node> value = saved.find(key);
        if (value.isEmpty()) {
            return this;
        }
        double number = value.get().asNumber();
        return Faults.within(value.get().place(), () -> change.apply(this, number));
    }

    Node save() {
        return Node.builder()
                .put("fixed_expense", fixed)
                .put("variable_expense", variable)
                .put("profit", profit)
                .put(
                        "renewal",
                        renewal.map(limits -> Node.builder()
                                        .put("current", limits.current)
                                        .put("up", limits.up)
                                        .put("down", limits.down)
                                        .build())
                                .orElse(Node.nothing()))
                .put("minimum", minimum)
                .put("round", step)
                .build();
    }
}
