package io.ratesmith.pricing.internal.records;

import io.ratesmith.formula.Expression;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.CoverPeriod;
import io.ratesmith.pricing.Preparation;
import io.ratesmith.pricing.Role;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;

/** Where a row's exposure, claims and cost are found. */
public record Measures(Expression exposure, Expression claims, Expression cost) {
    private static final Expression NOTHING = new Expression.Constant(0);

    /** For rows that no model describes. */
    public static final Measures NONE = new Measures(NOTHING, NOTHING, NOTHING);

    /** As some models read them. A model of the pure premium counts no claims. */
    public static Measures of(Map<Role, ModelSpec> models) {
        Role lead = Collections.min(models.keySet());
        ModelSpec first = Objects.requireNonNull(models.get(lead));
        return new Measures(
                first.volume().orElse(new Expression.Constant(1)),
                lead == Role.PURE_PREMIUM ? NOTHING : total(first),
                total(models.getOrDefault(Role.SEVERITY, first)));
    }

    // Under weights, the response is an average.
    private static Expression total(ModelSpec spec) {
        Expression response = spec.formula().response();
        return spec.column("weights")
                .<Expression>map(weights -> Expression.Call.of("*", response, weights))
                .orElse(response);
    }

    /** The same, with the columns that a study's period and claims add in their place. */
    Measures under(Preparation steps) {
        boolean hasClaims = !steps.perils().isEmpty();
        return new Measures(
                steps.period().isPresent() ? new Expression.Name(CoverPeriod.EXPOSURE) : exposure,
                hasClaims ? new Expression.Name(Claims.COUNT) : claims,
                hasClaims ? new Expression.Name(Claims.AMOUNT) : cost);
    }

    /** What each row of a table holds. */
    Amounts amounts(Table table) {
        return new Amounts(Amounts.ONE, numbers(exposure, table), numbers(claims, table), numbers(cost, table));
    }

    // A model words the fault of a missing column, or of text among numbers, once the rows that it does not use have
    // gone.
    private static IntToDoubleFunction numbers(Expression expression, Table table) {
        if (!expression.columns().stream()
                .allMatch(name -> table.has(name) || name.equals("TRUE") || name.equals("FALSE"))) {
            return Amounts.NONE;
        }
        Table numeric = table;
        for (String name : expression.columns()) {
            if (table.has(name) && table.column(name).isMostlyNumbers()) {
                Column damaged = table.column(name);
                numeric = numeric.replacing(name, () -> damaged.map(Column.Kind.NUMBER, damaged::entryNumber));
            }
        }
        return expression.evaluate(numeric)::number;
    }
}
