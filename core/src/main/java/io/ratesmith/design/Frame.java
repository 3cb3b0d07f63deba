package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Formula;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.FitRequest;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedPortfolio;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
        PartitionedFrame frame = split(PartitionedRequest.of(request));
        for (Term term : frame.predictor().terms()) {
            if (!term.penalties().isEmpty()
                    && term.model().filter(request.model()::equals).isEmpty()) {
                throw cannotFit(term, "the " + term.model().orElse("gam") + " model", request.model());
            }
        }
        Table rows = frame.rows().parts().local().orElseThrow();
        ModelSpec spec = request.spec();
        return new Frame(
                rows, spec.formula().response().numbers(rows), volumeOf(spec.volume(), rows), frame.predictor(), (int)
                        frame.emptyRows());
    }

    /** The same of rows that may lie on a cluster, for the fitting engine, which takes any penalised term. */
    @Internal
    public static PartitionedFrame split(PartitionedRequest request) {
        ModelSpec spec = request.spec();
        Selection.Result first = Selection.of(
                Selection.requireRows(request.data(), request.notices()),
                spec.formula().response(),
                spec.volume(),
                Stream.concat(Stream.of(spec.formula().response()), spec.volumes().stream())
                        .toList(),
                List.of(),
                request.notices());
        PartitionedTable rows = first.rows();
        while (true) {
            Notices notices = Notices.of(false);
            Summaries portfolio = request.portfolio()
                    .map(whole -> new PartitionedSummaries(whole.policies(), whole.volume(), null, notices))
                    .orElse(null);
            Predictor predictor = Predictor.prepare(
                    spec.formula(), new PartitionedSummaries(rows, spec.volume(), portfolio, notices), request.parts());
            for (Term term : predictor.terms()) {
                if (term.model()
                                .filter(needed -> !needed.equals(request.model()))
                                .isPresent()
                        && term.penalties().isEmpty()) {
                    throw cannotFit(term, "the " + term.model().orElseThrow() + " model", request.model());
                }
            }
            if (!CrossedTerms.of(predictor.terms()).isEmpty()) {
                rows.parts().requireLocal("a second long random effect");
            }
            // Only a prepared term can say which numbers it reads. If some are missing, it is prepared again.
            Selection.Result complete = Selection.of(
                    rows,
                    spec.formula().response(),
                    spec.volume(),
                    predictor.numericInputs(),
                    predictor.numbersOfBandsAndCurves(),
                    request.notices());
            if (!complete.narrowed()) {
                notices.diagnostics().forEach(request.notices()::warn);
                ColumnKinds kinds = ColumnKinds.of(
                        predictor.terms(),
                        request.portfolio().map(PartitionedPortfolio::policies).orElse(rows));
                return new PartitionedFrame(rows, predictor.expecting(kinds), first.emptyRows());
            }
            rows = complete.rows();
        }
    }

    /** A frame for the formula and for each further one, all on the rows that have the numbers of them all. */
    @Internal
    public static List<PartitionedFrame> splitAll(PartitionedRequest request) {
        List<Map.Entry<String, Formula>> formulas = new ArrayList<>();
        formulas.add(Map.entry("", request.spec().formula()));
        formulas.addAll(request.spec().furtherFormulas().entrySet());
        if (formulas.size() == 1) {
            return List.of(split(request));
        }
        PartitionedTable rows = request.data();
        List<PartitionedFrame> frames = new ArrayList<>();
        while (frames.size() < formulas.size()) {
            Map.Entry<String, Formula> next = formulas.get(frames.size());
            PartitionedRequest own = request.refit(request.spec().with(next.getValue()), rows);
            PartitionedFrame frame;
            try {
                frame = split(own);
            } catch (InputException fault) {
                throw frames.isEmpty() ? fault : fault.within(next.getKey());
            }
            own.notices().diagnostics().forEach(request.notices()::warn);
            // A row that one formula lacks leaves them all, and their terms are then settled again.
            if (!frames.isEmpty() && frame.rows().rowCount() < rows.rowCount()) {
                frames.clear();
            } else {
                frames.add(frame);
            }
            rows = frame.rows();
        }
        return frames;
    }

    private static InputException cannotFit(Term term, String needed, String model) {
        return new InputException(
                Reason.UNSUPPORTED,
                term.name() + " needs " + needed + ", and " + model + " cannot fit it",
                "Change the model or the term; band() works in all");
    }

    /**
     * The exposure, weight or trials of each row; 1 without any.
     *
     * @throws InputException where it is negative
     */
    @Internal
    public static Column volumeOf(Optional<Expression> expression, Table table) {
        return RowVolumes.of(expression, table);
    }

    /** The same with 0 for a missing one. */
    @Internal
    public static double[] knownVolumes(Optional<Expression> expression, Table table) {
        return RowVolumes.orZero(expression, table);
    }

    /** Reports the rows of a table that cannot be scored because one of these numbers is missing. */
    @Internal
    public static void reportMissing(Table table, List<Column> numbers, Notices notices) {
        for (Column column : numbers) {
            int[] rows = column.rowsWhere(entry -> !Double.isFinite(column.entryNumber(entry)));
            if (rows.length > 0) {
                notices.setAside(
                        Reason.MISSING_VALUE,
                        table.at(rows, column.name()),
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
