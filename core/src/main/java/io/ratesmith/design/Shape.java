package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.formula.Arguments;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Whether a term must rise or fall along its variable. */
public enum Shape {
    /** No constraint. */
    FREE,
    /** Never falling. */
    INCREASING,
    /** Never rising. */
    DECREASING;

    private static final int MOST_CONSTRAINTS = 500;

    /** Reads the argument {@code shape=}. */
    public static Shape of(Arguments arguments) {
        return arguments
                .text("shape")
                .map(word -> switch (word) {
                    case "increasing" -> INCREASING;
                    case "decreasing" -> DECREASING;
                    default ->
                        throw arguments.fault(
                                "there is no shape " + Words.quoted(word), "Give increasing or decreasing");
                })
                .orElse(FREE);
    }

    /** The constraints that keep a sequence of values in this shape, where each is a row times the coefficients. */
    public List<double[]> constraints(int count, IntFunction<double[]> row) {
        if (this != FREE && count > MOST_CONSTRAINTS) {
            throw new InputException(
                    Reason.LIMIT,
                    "a shape has more levels or knots than the limit of " + MOST_CONSTRAINTS,
                    "Use fewer");
        }
        return IntStream.range(1, this == FREE ? 1 : count)
                .mapToObj(i ->
                        Vectors.times(Vectors.plus(row.apply(i), -1, row.apply(i - 1)), this == INCREASING ? 1 : -1))
                .toList();
    }
}
