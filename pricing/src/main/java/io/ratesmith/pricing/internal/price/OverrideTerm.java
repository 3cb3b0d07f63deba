package io.ratesmith.pricing.internal.price;

import io.ratesmith.Node;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Term;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** What the overrides of one table add to the logarithm of the pure premium. */
record OverrideTerm(String table, TableLines lines, List<Term.Pieces> pieces, ToDoubleFunction<double[]> effect)
        implements Term {
    double effectAt(double[] inputs) {
        return effect.applyAsDouble(inputs);
    }

    @Override
    public String kind() {
        return "override";
    }

    @Override
    public String name() {
        return table + " (override)";
    }

    @Override
    public List<Input> inputs() {
        return lines.inputs();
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
        row.addOffset(effectAt(inputs));
    }

    @Override
    public List<Level> levels() {
        return lines.levels();
    }

    @Override
    public int levelOf(double[] inputs) {
        return lines.lineOf().applyAsInt(inputs);
    }

    @Override
    public boolean isCategorical() {
        return lines.kind() == TableLines.Kind.STEPS;
    }

    // A tariff saves the overrides themselves, and makes this term again from them.
    @Override
    public Node save() {
        return Node.builder().put("table", table).build();
    }
}
