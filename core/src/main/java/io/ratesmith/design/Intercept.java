package io.ratesmith.design;

import io.ratesmith.Node;
import java.util.List;

/** The constant term. */
final class Intercept implements Term {
    static final String KIND = "intercept";

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public String name() {
        return "(Intercept)";
    }

    @Override
    public List<Input> inputs() {
        return List.of();
    }

    @Override
    public List<String> coefficientNames() {
        return List.of(name());
    }

    @Override
    public int nonZeros() {
        return 1;
    }

    @Override
    public void basis(double[] inputs, BasisRow row) {
        row.set(0, 1);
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
        return Node.builder().build();
    }
}
