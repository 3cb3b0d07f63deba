package io.ratesmith.credibility;

import io.ratesmith.formula.Expression;
import io.ratesmith.formula.TermSpec;

/**
 * The term {@code cred(x)}, stated in Java: a factor with many levels, credibility-weighted.
 *
 * @param column the column that holds the levels
 */
public record CredSpec(String column) implements TermSpec {
    @Override
    public Expression expression() {
        return Expression.Call.of("cred", new Expression.Name(column));
    }
}
