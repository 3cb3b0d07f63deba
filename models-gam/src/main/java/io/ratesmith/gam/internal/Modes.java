package io.ratesmith.gam.internal;

import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.internal.matrices.DenseAlgebra;
import io.ratesmith.internal.numbers.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * The eigenfunctions of a natural spline's roughness, orthonormal in their values at the knots.
 *
 * @param coefficients for each mode, its weights on the spline's functions
 * @param roughness for each mode, its ∫f″²
 */
record Modes(double[][] coefficients, double[] roughness) {
    /** All modes: the constant, the line, and then those that bend. */
    static Modes of(Spline spline) {
        double[][] fromValues = fromValues(spline);
        double[] constant = unit(Vectors.filled(spline.size(), 1));
        double[] line = line(spline, Vectors.sum(spline.knots()) / spline.size());
        return of(spline, fromValues, List.of(constant, line), List.of(constant, line));
    }

    /** The modes among the functions whose mean over the rows is 0. */
    static Modes centred(Spline spline, double[] mean) {
        double[][] fromValues = fromValues(spline);
        double[] meanOfValues = unit(Stream.of(fromValues)
                .mapToDouble(cardinal -> Vectors.dot(cardinal, mean))
                .toArray());
        double[] line = line(spline, spline.knots()[0] + Vectors.dot(mean, spline.line()));
        return of(spline, fromValues, List.of(line), List.of(meanOfValues, line));
    }

    // The bending modes are found among the values orthogonal to two excluded directions.
    private static Modes of(Spline spline, double[][] fromValues, List<double[]> straight, List<double[]> excluded) {
        int size = spline.size();
        SumOfSquares roughness = SumOfSquares.of(spline.roughness());
        double[][] projected = new double[size][];
        for (int i = 0; i < size; i++) {
            double[] values = new double[size];
            values[i] = 1;
            for (double[] direction : excluded) {
                Vectors.addTimes(values, 0, direction, 0, size, -direction[i]);
            }
            projected[i] = mix(fromValues, values);
        }
        double[][] matrix = new double[size][];
        for (int i = 0; i < size; i++) {
            double[] bent = roughness.times(projected[i]);
            matrix[i] = Stream.of(projected)
                    .mapToDouble(other -> Vectors.dot(other, bent))
                    .toArray();
        }
        DenseAlgebra.Eigen eigen = DenseAlgebra.eigen(matrix);
        List<double[]> modes = new ArrayList<>(straight);
        double[] eigenvalues = new double[straight.size() + size - 2];
        for (int i = size - 3; i >= 0; i--) {
            eigenvalues[modes.size()] = Math.max(eigen.values()[i], Math.ulp(eigen.values()[0]));
            modes.add(eigen.vectors()[i]);
        }
        return new Modes(modes.stream().map(values -> mix(fromValues, values)).toArray(double[][]::new), eigenvalues);
    }

    int count() {
        return roughness.length;
    }

    // Row i holds the coefficients of the spline that is 1 at knot i and 0 at the others.
    private static double[][] fromValues(Spline spline) {
        double[][] atKnots = new double[spline.size()][spline.size()];
        double[] values = new double[spline.nonZeros()];
        for (int knot = 0; knot < atKnots.length; knot++) {
            int first = spline.evaluate(spline.knots()[knot], values);
            for (int i = 0; i < values.length; i++) {
                atKnots[first + i][knot] = values[i];
            }
        }
        return DenseAlgebra.inverse(atKnots);
    }

    private static double[] mix(double[][] rows, double[] weights) {
        double[] sum = new double[rows[0].length];
        for (int i = 0; i < rows.length; i++) {
            Vectors.addTimes(sum, 0, rows[i], 0, sum.length, weights[i]);
        }
        return sum;
    }

    private static double[] line(Spline spline, double zeroAt) {
        return unit(Arrays.stream(spline.knots()).map(knot -> knot - zeroAt).toArray());
    }

    private static double[] unit(double[] vector) {
        return Vectors.times(vector, 1 / Math.sqrt(Vectors.dot(vector, vector)));
    }
}
