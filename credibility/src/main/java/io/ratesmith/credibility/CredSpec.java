package io.ratesmith.credibility;

import io.ratesmith.formula.Expression;
import io.ratesmith.formula.TermSpec;

/**
 * The term {@code cred(x)}, stated in Java: a factor with many levels, credibility-weighted.
 *
 * @param column the column that holds the levels
 */
public record CredSpec(String column) implements TermSpec {
    /** The term {@code cred(x, estimator="reml")}, whose variance between levels is estimated by restricted likelihood. */
    public TermSpec reml() {
        return TermSpec.of(call().with(CredTerm.ESTIMATOR, new Expression.Text(CredTerm.REML)));
    }

    @Override
    public Expression expression() {
        return call();
    }

    private Expression.Call call() {
        return Expression.Call.of(CredTerm.KIND, new Expression.Name(column));
    }
}
