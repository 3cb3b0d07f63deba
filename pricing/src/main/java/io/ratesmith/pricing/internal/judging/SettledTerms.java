package io.ratesmith.pricing.internal.judging;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.design.Frame;
import io.ratesmith.design.PartitionedFrame;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedRequest;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.List;

/**
 * What is known of a formula's terms before anything is fitted.
 *
 * @param rows the rows that every term can use, those of any further predictor included
 * @param terms in the formula's order, without the intercept
 * @param warnings about the rows that were left out, and about the terms
 */
public record SettledTerms(Table rows, List<Term> terms, List<Diagnostic> warnings) {
    /** Together the terms may have more coefficients than one model can, since a selection takes only some. */
    public static SettledTerms of(Ratesmith ratesmith, ModelSpec spec, Table data) {
        try {
            return together(ratesmith, spec, data);
        } catch (InputException refusal) {
            if (refusal.diagnostic().reason() != Reason.LIMIT) {
                throw refusal;
            }
            return oneByOne(ratesmith, spec, data);
        }
    }

    private static SettledTerms together(Ratesmith ratesmith, ModelSpec spec, Table data) {
        PartitionedRequest request = ratesmith.request(spec, List.of(data));
        PartitionedFrame frame = Frame.splitAll(request).get(0);
        List<Term> all = frame.predictor().terms();
        return new SettledTerms(
                frame.rows().parts().local().orElseThrow(),
                all.subList(spec.formula().hasIntercept() ? 1 : 0, all.size()),
                request.notices().diagnostics());
    }

    private static SettledTerms oneByOne(Ratesmith ratesmith, ModelSpec spec, Table data) {
        Table rows = data;
        List<Term> terms = new ArrayList<>();
        List<Diagnostic> warnings = new ArrayList<>();
        for (List<Expression> term : spec.formula().terms()) {
            SettledTerms alone = together(ratesmith, spec.with(spec.formula().withTerms(List.of(term))), rows);
            rows = alone.rows;
            terms.addAll(alone.terms);
            warnings.addAll(alone.warnings);
        }
        return new SettledTerms(rows, terms, warnings);
    }
}
