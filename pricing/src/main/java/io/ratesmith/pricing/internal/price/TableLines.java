package io.ratesmith.pricing.internal.price;

import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/**
 * How a policy finds its line in one table of the pure premium.
 *
 * @param levels the inputs on each line
 * @param lineOf the line of some inputs, where the table is one of steps
 * @param shown the logarithm of the relativity at any inputs
 */
record TableLines(
        Kind kind,
        List<Input> inputs,
        List<Level> levels,
        List<Term.Pieces> pieces,
        ToIntFunction<double[]> lineOf,
        ToDoubleFunction<double[]> shown) {
    enum Kind {
        /** Levels, bands or their combinations. */
        STEPS,
        /** The points of a curve in one number. */
        CURVE,
        /** One relativity per unit of a number. */
        SLOPE,
        /** A surface, a curve for each level, or an offset. */
        OTHER
    }

    /** The same curve, listed at other points. */
    TableLines withLevels(List<Level> points) {
        return new TableLines(kind, inputs, points, pieces, lineOf, shown);
    }

    /** The lines of one term. */
    static TableLines of(Term term, ToDoubleFunction<double[]> shown) {
        Kind kind = Kind.OTHER;
        if (term.isCategorical()) {
            kind = Kind.STEPS;
        } else if (term.inputs().size() == 1 && !Rebasing.isOffset(term)) {
            kind = Rebasing.isSlope(term) ? Kind.SLOPE : Kind.CURVE;
        }
        return new TableLines(kind, term.inputs(), term.levels(), term.pieces(), term::levelOf, shown);
    }

    /** The lines that several terms of one variable have in common. */
    static TableLines of(CommonLevels common, List<Term> terms, ToDoubleFunction<double[]> shown) {
        Input input = terms.stream()
                .map(term -> term.inputs().get(0))
                .filter(one -> one.expression().equals(common.source()))
                .min(Comparator.comparing(one -> one instanceof Input.Numeric))
                .orElse(Input.Numeric.of(common.source()));
        if (input instanceof Input.Levels levels && levels.labels().equals(common.labels())) {
            return new TableLines(
                    Kind.STEPS, List.of(input), levels.levels(), List.of(), values -> (int) values[0], shown);
        }
        double[] points = common.values().numbers();
        List<Level> lines = IntStream.range(0, points.length)
                .mapToObj(line -> new Level(common.labels().get(line), points[line]))
                .toList();
        List<Term.Pieces> all = terms.stream()
                .flatMap(term -> Degrees.piecesIn(common.source(), term))
                .toList();
        Term.Pieces pieces = new Term.Pieces(
                all.stream()
                        .flatMapToDouble(one -> Arrays.stream(one.breaks()))
                        .sorted()
                        .distinct()
                        .toArray(),
                all.stream().mapToInt(Term.Pieces::degree).max().orElse(0),
                all.stream().mapToInt(Term.Pieces::outerDegree).max().orElse(0));
        // A missing number comes last, and binary search finds it there.
        ToIntFunction<double[]> lineOf = values -> {
            int found = Arrays.binarySearch(points, values[0]);
            return found >= 0 ? found : Math.max(0, -found - 2);
        };
        return new TableLines(
                common.intervals() ? Kind.STEPS : Kind.CURVE,
                List.of(input instanceof Input.Numeric ? input : Input.Numeric.of(common.source())),
                lines,
                List.of(pieces),
                lineOf,
                shown);
    }
}
