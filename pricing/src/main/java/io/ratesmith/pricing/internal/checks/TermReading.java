package io.ratesmith.pricing.internal.checks;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Workers;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A function of a term's inputs, as an offset. The kernel then reads and checks those inputs as it does for the term. */
record TermReading(Term term, ToDoubleFunction<double[]> function) implements Term {
    /** The function's value in each row; NaN where an input is missing. Scoring has refused or reported unseen levels. */
    double[] on(Table table) {
        return Predictor.of(List.of(this))
                .encode(table, true, Notices.of(false), Workers.of(1))
                .offsets();
    }

    @Override
    public String kind() {
        return term.kind();
    }

    @Override
    public String name() {
        return term.name();
    }

    @Override
    public List<Input> inputs() {
        return term.inputs();
    }

    @Override
    public List<String> coefficientNames() {
        return List.of();
    }

    @Override
    public int nonZeros() {
        return 0;
    }

    @Override
    public void basis(double[] inputs, BasisRow row) {
        row.addOffset(function.applyAsDouble(inputs));
    }

    @Override
    public List<Level> levels() {
        return List.of();
    }

    @Override
    public int levelOf(double[] inputs) {
        return -1;
    }

    @Override
    public Node save() {
        return term.save();
    }
}
