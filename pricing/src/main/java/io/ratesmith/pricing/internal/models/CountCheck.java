package io.ratesmith.pricing.internal.models;

import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Totals;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.stream.IntStream;

/** Frequency times severity is the loss only if both models count the same claims. */
final class CountCheck {
    // Counts that were worked out as frequency times exposure are not exact.
    private static final double ROUNDING = 0.01;

    private CountCheck() {}

    /** Warns of the policies in which they do not, and says whether there are any. */
    static boolean report(Table policies, Role lead, ModelSpec leadSpec, ModelSpec severity, Notices notices) {
        Column counts = leadSpec.formula().response().evaluate(policies);
        Column losses = severity.formula().response().evaluate(policies);
        Column perPolicy = severity.volume().orElse(new Expression.Constant(1)).evaluate(policies);
        int[] uncounted = IntStream.range(0, policies.rowCount())
                .filter(row -> counts.number(row) == 0 && losses.number(row) > 0)
                .toArray();
        if (uncounted.length > 0) {
            notices.setAside(
                    Reason.OFF_BALANCE,
                    policies.at(uncounted, losses.name()),
                    "there is a loss but no claim in " + Words.count(uncounted.length, "policy"),
                    "That loss is not in the tariff");
        }
        double[] claims = Totals.actual(leadSpec, policies);
        int[] unequal = IntStream.range(0, claims.length)
                .filter(row ->
                        claims[row] > 0 && Math.abs(claims[row] - perPolicy.number(row)) > ROUNDING * claims[row])
                .toArray();
        if (unequal.length > 0) {
            notices.warn(
                    Reason.OFF_BALANCE,
                    policies.at(unequal, counts.name()),
                    "in " + Words.count(unequal.length, "policy") + " the " + lead.key()
                            + " model counts other claims than the severity model divides the loss by, so their product is biased",
                    "Give severity that count: as its exposure if its response is a total, or as its weights if it is an average");
        }
        return uncounted.length + unequal.length > 0;
    }
}
