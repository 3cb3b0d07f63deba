package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.pricing.internal.records.Departures;
import io.ratesmith.pricing.internal.records.Measures;
import io.ratesmith.pricing.internal.records.PreparedRecords;
import io.ratesmith.pricing.results.Reconciliation;
import io.ratesmith.table.Table;
import java.util.List;

/** A study's policies after the steps before its models, with an account of all that has left. Immutable. */
public final class Records {
    private final Table policies;
    private final Reconciliation reconciliation;
    private final Departures departures;
    private final Measures measures;
    private final List<Diagnostic> diagnostics;

    Records(PreparedRecords prepared, Reconciliation reconciliation, List<Diagnostic> diagnostics) {
        this.policies = prepared.priced();
        this.departures = prepared.departures();
        this.measures = prepared.measures();
        this.reconciliation = reconciliation;
        this.diagnostics = diagnostics;
    }

    /** The rows that are priced, with the columns that the steps add. */
    public Table policies() {
        return policies;
    }

    /** Policies, exposure, claims and cost, from the files as read. */
    public Reconciliation reconciliation() {
        return reconciliation;
    }

    /** The rows behind its lines: for each, the cause, the file and line, and what leaves with it. */
    public Table leftOut() {
        return departures.rows();
    }

    /** What the user should know of these steps. */
    public List<Diagnostic> diagnostics() {
        return diagnostics;
    }

    /** Where each row's exposure, claims and cost are found, in that order. */
    @Internal
    public List<Expression> measures() {
        return List.of(measures.exposure(), measures.claims(), measures.cost());
    }
}
