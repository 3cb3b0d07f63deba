package io.ratesmith.testkit;

import io.ratesmith.design.Term;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;

/**
 * Holds a term's basis to its pieces along one input, with the others fixed. On evenly spaced points, the differences of
 * a polynomial vanish from the order above its degree.
 */
record PieceCheck(SettledTerm settled, double[] inputs, int axis) {
    // Many points to a piece, so that a step inside it cannot hide between them.
    private static final int POINTS = 25;
    private static final double ROUNDING = 1e-8;

    void require(Term.Pieces pieces) {
        double[] breaks = pieces.breaks();
        if (breaks.length == 0) {
            double reach = 1 + Math.abs(inputs[axis]);
            require(inputs[axis] - reach, inputs[axis] + reach, pieces.outerDegree());
            return;
        }
        double first = breaks[0];
        double last = breaks[breaks.length - 1];
        double reach = last > first ? last - first : 1 + Math.abs(first);
        require(first - reach, first, pieces.outerDegree());
        require(last, last + reach, pieces.outerDegree());
        for (int piece = 1; piece < breaks.length; piece++) {
            require(breaks[piece - 1], breaks[piece], pieces.degree());
        }
    }

    // A piece includes its lower end, and not its upper one.
    private void require(double from, double to, int degree) {
        double[][] values = new double[POINTS][];
        double size = 0;
        for (int point = 0; point < POINTS; point++) {
            double[] at = inputs.clone();
            at[axis] = from + (to - from) * point / POINTS;
            values[point] = settled.columns(at);
            size = Math.max(
                    size, Arrays.stream(values[point]).map(Math::abs).max().orElse(0));
        }
        for (int order = 1; order <= degree + 1; order++) {
            for (int point = 0; point < POINTS - order; point++) {
                values[point] = Vectors.plus(values[point + 1], -1, values[point]);
            }
        }
        for (int point = 0; point < POINTS - degree - 1; point++) {
            double largest = Arrays.stream(values[point]).map(Math::abs).max().orElse(0);
            new Law("the basis is a polynomial of the degree that pieces() states")
                    .require(
                            largest <= ROUNDING * size,
                            "From " + from + " to " + to + " it is none of the degree " + degree);
        }
    }
}
