package io.ratesmith.pricing.results;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import java.util.List;

/**
 * What a table holds, and what looks wrong in it.
 *
 * @param duplicateRows the rows that repeat an earlier one in every column
 * @param diagnostics what looks wrong
 */
public record InspectionResult(
        long rows, long duplicateRows, List<ColumnSummary> columns, List<Diagnostic> diagnostics) {
    /** The results, as {@code inspect --json} prints them. */
    public Node summary() {
        return Results.save(this);
    }

    /**
     * One column.
     *
     * @param kind {@code number}, {@code code}, {@code date}, {@code flag} or {@code text}; {@code empty} without any
     *     value; or {@code unsettled} if it could be read in two ways, and is described as typed
     * @param missing the rows without a value
     * @param distinct the number of different values
     * @param lowest of numbers or dates, as text; empty for the other kinds, as are the next two
     * @param commonest up to five values, the commonest first
     */
    public record ColumnSummary(
            String name,
            String kind,
            long missing,
            long distinct,
            @OmittedIfEmpty String lowest,
            @OmittedIfEmpty String median,
            @OmittedIfEmpty String highest,
            List<ValueCount> commonest) {}

    /** A value, and the number of rows that have it. */
    public record ValueCount(String value, long rows) {}
}
