package io.ratesmith.design;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.LevelMatch;
import java.util.Arrays;
import java.util.List;

/** Each level of a column is a class. Levels that are all different numbers have an order, and so cuts. */
record PlainClasses(Expression variable, List<String> labels, double[] cuts) implements FactorTerm.Classes {
    PlainClasses(Expression variable, List<String> labels) {
        this(variable, labels, cutsOf(labels));
    }

    private static double[] cutsOf(List<String> labels) {
        double[] numbers = labels.stream().mapToDouble(Numerals::parse).toArray();
        boolean ordered = Arrays.stream(numbers).noneMatch(Double::isNaN) && !new LevelMatch(labels).hasTwins();
        return ordered ? Arrays.stream(numbers).skip(1).toArray() : new double[0];
    }

    static final String KIND = "factor";

    static Term prepare(Arguments arguments, Summaries data) {
        Expression variable = arguments.next("a column");
        Summaries.LevelTally tally = data.portfolio().levels(variable);
        if (tally.labels().size() == 1) {
            data.warn(Diagnostic.of(
                    Reason.TOO_LITTLE_DATA,
                    Place.NOWHERE,
                    variable.label() + " has the one level "
                            + Words.quoted(tally.labels().get(0)) + ", so it explains nothing",
                    "Take it out of the formula"));
        }
        return FactorTerm.of(new PlainClasses(variable, tally.labels()), tally.volumes(), data, arguments);
    }

    static Term load(Node saved) {
        Expression variable = Expression.parse(saved.get("variable").asText());
        return FactorTerm.load(new PlainClasses(variable, saved.get("levels").asTexts()), saved);
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public Input input(int base) {
        return new Input.Levels(variable, labels, base);
    }

    @Override
    public double[] volumes(Summaries data) {
        return data.levels(variable).volumesOf(labels);
    }

    @Override
    public int classOf(double input) {
        return (int) input;
    }

    @Override
    public double member(int index) {
        return index;
    }

    @Override
    public Node save() {
        return Node.builder().put("levels", Node.texts(labels)).build();
    }
}
