package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A column whose every relativity the user sets, also of levels that the data lack. The other terms are fitted around
 * them. Any other use of {@code fixed()} makes {@link FixedClasses}.
 */
record FixedTerm(Input.Levels input, double[] relativities) implements Term {
    static final String KIND = "fixed";

    private static final Map<String, TermKind> CLASSES = Map.of(
            PlainClasses.KIND, new StandardTerms.Factor(),
            BandClasses.KIND, new StandardTerms.Band(),
            GroupClasses.KIND, new StandardTerms.Group());

    static Term prepare(Arguments arguments, Summaries data) {
        Expression variable = arguments.next("a column");
        if (variable instanceof Expression.Call call && CLASSES.containsKey(call.function())) {
            TermKind kind = CLASSES.get(call.function());
            FactorTerm factor = (FactorTerm) Arguments.read(call, inner -> kind.prepare(inner, data));
            boolean namesBase = call.arguments().stream()
                    .anyMatch(argument -> argument.name().equals("base"));
            return FixedClasses.of(factor, namesBase, arguments, data);
        }
        Summaries.LevelTally tally = data.portfolio().levels(variable);
        long named = arguments.names().stream()
                .mapToInt(name -> FactorTerm.find(tally.labels(), name))
                .filter(level -> level >= 0)
                .distinct()
                .count();
        if (named < tally.labels().size()) {
            FactorTerm factor =
                    new FactorTerm(new PlainClasses(variable, tally.labels()), 0, false, Shape.FREE, new int[0]);
            return FixedClasses.of(factor, false, arguments, data);
        }
        Map<String, Double> given = new LinkedHashMap<>();
        for (String name : arguments.names()) {
            int at = FactorTerm.find(tally.labels(), name);
            given.put(at < 0 ? name : tally.labels().get(at), arguments.requiredNumber(name, Range.POSITIVE));
        }
        List<String> labels = List.copyOf(given.keySet());
        return new FixedTerm(
                new Input.Levels(variable, labels, Vectors.largestSum(tally.volumesOf(labels))),
                given.values().stream().mapToDouble(Double::doubleValue).toArray());
    }

    static Term load(Node saved) {
        if (saved.find(FixedClasses.OF).isPresent()) {
            Node factor = saved.get(FixedClasses.OF);
            TermKind kind = CLASSES.get(factor.get("kind").asText());
            if (kind == null) {
                throw new InputException(
                        Reason.DAMAGED_FILE, factor.location(), "this is no factor, band or group", "Restore the file");
            }
            return FixedClasses.load((FactorTerm) kind.load(factor), saved);
        }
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
