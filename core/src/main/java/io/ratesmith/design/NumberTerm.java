package io.ratesmith.design;

import io.ratesmith.Node;
import io.ratesmith.formula.Expression;
import java.util.List;
import java.util.Optional;

/** A number with a slope that is estimated, or with the slope 1 of an offset. */
record NumberTerm(Expression variable, double centre, boolean isOffset) implements Term {
    static final String LINEAR = "linear";
    static final String OFFSET = "offset";

    /** Centring keeps X'WX well conditioned. A centre of float precision is undone without rounding. */
    static NumberTerm centred(Expression variable, Summaries data) {
        float centre = (float) data.meanBasis(new NumberTerm(variable, 0, false))[0];
        return new NumberTerm(variable, Float.isFinite(centre) ? centre : 0, false);
    }

    static NumberTerm load(Node saved, boolean isOffset) {
        return new NumberTerm(
                Expression.parse(saved.get("variable").asText()),
                saved.get("centre").asNumber(),
                isOffset);
    }

    @Override
    public String kind() {
        return isOffset ? OFFSET : LINEAR;
    }

    @Override
    public String name() {
        return isOffset ? "offset(" + variable + ")" : variable.label();
    }

    @Override
    public List<Input> inputs() {
        return List.of(Input.Numeric.of(variable));
    }

    @Override
    public List<String> coefficientNames() {
        return isOffset ? List.of() : List.of(name());
    }

    @Override
    public int nonZeros() {
        return isOffset ? 0 : 1;
    }

    @Override
    public void basis(double[] inputs, BasisRow row) {
        if (isOffset) {
            row.addOffset(inputs[0]);
        } else {
            row.set(0, inputs[0] - centre);
        }
    }

    @Override
    public List<Level> levels() {
        return List.of(new Level(isOffset ? "per unit, not estimated" : "per unit", 1));
    }

    @Override
    public int levelOf(double[] inputs) {
        return 0;
    }

    @Override
    public List<Pieces> pieces() {
        return List.of(new Pieces(new double[0], 1, 1));
    }

    @Override
    public double[] reportedCentre() {
        return isOffset ? new double[0] : new double[] {-centre};
    }

    @Override
    public Optional<Term> inInteraction(boolean withBaseLevel) {
        return isOffset ? Optional.empty() : Optional.of(new NumberTerm(variable, 0, false));
    }

    @Override
    public Node save() {
        return Node.builder()
                .put("variable", variable.toString())
                .put("centre", centre)
                .build();
    }
}
