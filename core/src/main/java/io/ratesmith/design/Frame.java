package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Workers;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.ColumnKinds;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.SplitFrame;
import io.ratesmith.internal.SplitRequest;
import io.ratesmith.internal.SplitTable;
import io.ratesmith.internal.Words;
import io.ratesmith.model.FitRequest;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The rows that can enter a fit, with their response, volume and predictor. Every model starts here, so all leave out
 * and report the same rows.
 *
 * @param rows the usable rows
 * @param response the response as it stands in the data
 * @param volume exposure, else weights, else trials, else 1; above zero in every row
 * @param predictor the terms, settled on these rows
 * @param emptyRows how many rows had neither volume nor response, and so said nothing
 */
public record Frame(Table rows, Column response, Column volume, Predictor predictor, int emptyRows) {
    /** Selects the rows of a request, and reports those that it leaves out. */
    public static Frame of(FitRequest request) {
        SplitFrame frame = split(SplitRequest.of(request));
        Table rows = frame.rows().parts().local().orElseThrow();
        ModelSpec spec = request.spec();
        return new Frame(
                rows, spec.formula().response().numbers(rows), volumeOf(spec.volume(), rows), frame.predictor(), (int)
                        frame.emptyRows());
    }

    /** The same of rows that may lie on a cluster. */
    @Internal
    public static SplitFrame split(SplitRequest request) {
        ModelSpec spec = request.spec();
        Selection.Result first = Selection.of(
                Selection.requireRows(request.data(), request.notices()),
                spec,
                Stream.concat(Stream.of(spec.formula().response()), spec.volumes().stream())
                        .toList(),
                request.notices());
        SplitTable rows = first.rows();
        while (true) {
            Notices notices = Notices.of(false);
            Summaries portfolio = request.portfolio()
                    .map(whole -> new SplitSummaries(whole.policies(), whole.volume(), null, notices))
                    .orElse(null);
            Predictor predictor = Predictor.prepare(
                    spec.formula(), new SplitSummaries(rows, spec.volume(), portfolio, notices), request.parts());
            for (Term term : predictor.terms()) {
                if (term.model()
                        .filter(needed -> !needed.equals(request.model()))
                        .isPresent()) {
                    throw new InputException(
                            term.name() + " needs the " + term.model().orElseThrow() + " model, and " + request.model()
                                    + " cannot fit it",
                            "Change the model or the term; band() works in all");
                }
            }
            // Only a prepared term can say which numbers it reads. If some are missing, it is prepared again.
            Selection.Result complete = Selection.of(rows, spec, predictor.numericInputs(), request.notices());
            if (!complete.narrowed()) {
                notices.warnings().forEach(request.notices()::warn);
                ColumnKinds kinds = ColumnKinds.of(
                        predictor.terms(),
                        request.portfolio().map(SplitRequest.Book::policies).orElse(rows));
                return new SplitFrame(rows, predictor.expecting(kinds), first.emptyRows());
            }
            rows = complete.rows();
        }
    }

    /**
     * The exposure, weight or trials of each row; 1 without any.
     *
     * @throws InputException where it is negative
     */
    @Internal
    public static Column volumeOf(Optional<Expression> expression, Table table) {
        Column volume = expression.orElse(new Expression.Constant(1)).numbers(table);
        int[] negative = volume.rowsWhere(entry -> volume.entryNumber(entry) < 0);
        if (negative.length > 0) {
            throw new InputException(
                    table.place(negative, volume.name()),
                    volume.text(negative[0]) + " is negative, which no exposure, weight or number of trials can be",
                    "Correct it, net it off against the row that it cancels, or leave it out with --where");
        }
        return volume;
    }

    /** Reports the rows of a table that cannot be scored because one of these numbers is missing. */
    @Internal
    public static void reportMissing(Table table, List<Column> numbers, Notices notices) {
        for (Column column : numbers) {
            int[] rows = column.rowsWhere(entry -> !Double.isFinite(column.entryNumber(entry)));
            if (rows.length > 0) {
                notices.setAside(
                        table.place(rows, column.name()),
                        "the number is missing in " + Words.count(rows.length, "row"),
                        rows.length == 1 ? "Its result is left empty" : "Their result is left empty");
            }
        }
    }

    /** The design of these rows. */
    public Design design(Workers workers) {
        return predictor.encode(rows, false, Notices.of(false), workers);
    }
}
