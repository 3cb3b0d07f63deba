package io.ratesmith.design;

import io.ratesmith.Node;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The product of two terms. As in R, the columns of the first vary fastest. */
final class Interaction implements Term {
    static final String KIND = "interaction";

    private final Term first;
    private final Term second;
    private final int firstInputs;
    private final int firstWidth;
    private final int secondLevels;

    Interaction(Term first, Term second) {
        this.first = first;
        this.second = second;
        this.firstInputs = first.inputs().size();
        this.firstWidth = first.coefficientNames().size();
        this.secondLevels = second.levels().size();
        Layout.requireWithinLimit((long) firstWidth * second.coefficientNames().size(), name());
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public String name() {
        return first.name() + ":" + second.name();
    }

    @Override
    public List<Input> inputs() {
        return Stream.concat(first.inputs().stream(), second.inputs().stream()).toList();
    }

    @Override
    public List<String> coefficientNames() {
        List<String> fast = first.coefficientNames();
        return second.coefficientNames().stream()
                .flatMap(slow -> fast.stream().map(name -> name + ":" + slow))
                .toList();
    }

    @Override
    public int nonZeros() {
        return first.nonZeros() * second.nonZeros();
    }

    @Override
    public void basis(double[] inputs, BasisRow row) {
        BasisRow left = new BasisRow(first.nonZeros());
        BasisRow right = new BasisRow(second.nonZeros());
        first.basis(Arrays.copyOf(inputs, firstInputs), left);
        second.basis(Arrays.copyOfRange(inputs, firstInputs, inputs.length), right);
        for (int j = 0; j < right.count; j++) {
            for (int i = 0; i < left.count; i++) {
                row.set(right.columns[j] * firstWidth + left.columns[i], left.values[i] * right.values[j]);
            }
        }
    }

    @Override
    public List<Level> levels() {
        List<Level> fast = second.levels();
        List<Level> levels = new ArrayList<>();
        for (Level left : first.levels()) {
            for (Level right : fast) {
                double[] inputs = DoubleStream.concat(Arrays.stream(left.inputs()), Arrays.stream(right.inputs()))
                        .toArray();
                levels.add(new Level(left.label() + " : " + right.label(), inputs));
            }
        }
        return levels;
    }

    @Override
    public int levelOf(double[] inputs) {
        return first.levelOf(Arrays.copyOf(inputs, firstInputs)) * secondLevels
                + second.levelOf(Arrays.copyOfRange(inputs, firstInputs, inputs.length));
    }

    @Override
    public List<Term> factors() {
        return Stream.concat(first.factors().stream(), second.factors().stream())
                .toList();
    }

    @Override
    public List<Pieces> pieces() {
        return Stream.concat(first.pieces().stream(), second.pieces().stream()).toList();
    }

    @Override
    public boolean isCategorical() {
        return first.isCategorical() && second.isCategorical();
    }

    @Override
    public Node save() {
        return Node.builder().put("of", List.of(first, second), Terms::save).build();
    }
}
