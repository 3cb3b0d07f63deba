package io.ratesmith.design;

import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A factor whose relativities the user sets. The other terms are fitted around them. */
record FixedTerm(Input.Levels input, double[] relativities) implements Term {
    static final String KIND = "fixed";

    static Term prepare(Arguments arguments, Summaries data) {
        Expression variable = arguments.next("a column");
        Summaries.LevelTally tally = data.portfolio().levels(variable);
        Map<String, Double> given = new LinkedHashMap<>();
        for (String name : arguments.names()) {
            int at = FactorTerm.find(tally.labels(), name);
            given.put(at < 0 ? name : tally.labels().get(at), arguments.requiredNumber(name, Range.POSITIVE));
        }
        List<String> unnamed = tally.labels().stream()
                .filter(level -> !given.containsKey(level))
                .toList();
        if (!unnamed.isEmpty()) {
            throw arguments.fault(
                    "no relativity is given for " + Words.list(unnamed),
                    "Name every level, as in fixed(sex, F=1, M=1.1)");
        }
        List<String> labels = List.copyOf(given.keySet());
        return new FixedTerm(
                new Input.Levels(variable, labels, Vectors.largestSum(tally.volumesOf(labels))),
                given.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    static Term load(Node saved) {
        List<String> labels = saved.get("levels").asTexts();
        return new FixedTerm(
                new Input.Levels(
                        Expression.parse(saved.get("variable").asText()),
                        labels,
                        labels.indexOf(saved.get("base").asText())),
                saved.get("relativities").asNumbers(labels.size()));
    }

    @Override
    public Node save() {
        return Node.builder()
                .put("variable", input.expression().toString())
                .put("levels", Node.texts(input.labels()))
                .put("base", input.labels().get(input.base()))
                .put("relativities", relativities)
                .build();
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public String name() {
        return input.expression().label();
    }

    @Override
    public List<Input> inputs() {
        return List.of(input);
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
        row.addOffset(Math.log(relativities[levelOf(inputs)]));
    }

    @Override
    public List<Level> levels() {
        return input.levels();
    }

    @Override
    public int levelOf(double[] inputs) {
        return (int) inputs[0];
    }

    @Override
    public boolean isCategorical() {
        return true;
    }

    @Override
    public boolean needsLogLink() {
        return true;
    }
}
