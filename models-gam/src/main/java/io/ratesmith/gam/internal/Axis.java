package io.ratesmith.gam.internal;

import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.design.Input;
import io.ratesmith.design.MissingLevel;
import io.ratesmith.design.Summaries;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.Numerals;
import java.util.Optional;
import java.util.stream.IntStream;

/** One input of a smooth, with the rising points at which the rate table lists it. */
record Axis(Input input, double[] points) {
    static Axis of(Input.Levels levels) {
        return new Axis(
                levels,
                IntStream.range(0, levels.labels().size()).asDoubleStream().toArray());
    }

    /** Lists every value of the portfolio if there are at most {@code most}, and else {@code otherwise} of them. */
    static Axis of(
            Expression variable,
            Summaries.NumberTally fitted,
            Summaries.NumberTally portfolio,
            int most,
            int otherwise) {
        double[] values = fitted.values();
        return new Axis(
                new Input.Numeric(variable, Range.closed(values[0], values[values.length - 1])),
                portfolio.values().length <= most ? portfolio.values() : Knots.whereTheRowsAre(portfolio, otherwise));
    }

    /** The same number, of which a missing one is a level. */
    Axis with(MissingLevel missing) {
        return new Axis(
                new Input.Numeric(input.expression(), ((Input.Numeric) input).fitted(), Optional.of(missing)), points);
    }

    String label(double point) {
        return input instanceof Input.Levels levels ? levels.labels().get((int) point) : Numerals.exact(point);
    }

    Node save() {
        if (input instanceof Input.Levels levels) {
            return saveLevels(levels);
        }
        Input.Numeric number = (Input.Numeric) input;
        Range fitted = number.fitted();
        Node.Builder saved = Node.builder()
                .put("variable", input.expression().toString())
                .put("range", new double[] {fitted.lower(), fitted.upper()})
                .put("points", points);
        number.missing()
                .ifPresent(level -> saved.put("missing_seen", level.isSeen()).put("commonest", level.base()));
        return saved.build();
    }

    static Axis load(Node saved) {
        if (saved.find("levels").isPresent()) {
            return of(loadLevels(saved));
        }
        double[] range = saved.get("range").asNumbers(2);
        Optional<MissingLevel> missing = saved.find("missing_seen")
                .map(seen ->
                        new MissingLevel(seen.asFlag(), saved.get("commonest").asNumber()));
        return new Axis(
                new Input.Numeric(
                        Expression.parse(saved.get("variable").asText()), Range.closed(range[0], range[1]), missing),
                saved.get("points").asNumbers());
    }

    static Node saveLevels(Input.Levels levels) {
        return Node.builder()
                .put("variable", levels.expression().toString())
                .put("levels", Node.texts(levels.labels()))
                .put("base", levels.base())
                .build();
    }

    static Input.Levels loadLevels(Node saved) {
        return new Input.Levels(
                Expression.parse(saved.get("variable").asText()),
                saved.get("levels").asTexts(),
                saved.get("base").asInt());
    }
}
