package io.ratesmith.solvers.internal;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Design;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.QuantileSolver.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The rows of one quantile problem: those of a design, followed by a few dense ones. Each dense row is the sum of many
 * whose residuals are expected to share a sign, and the loss of that sum is a lower bound of theirs.
 */
record QuantileRows(Design design, List<double[]> sums, double[] y, double[] weights, BitSet aliased) {
    static QuantileRows all(Problem problem) {
        return new QuantileRows(problem.design(), List.of(), problem.response(), problem.weights(), problem.aliased());
    }

    /** The rows whose sign is 0, and one sum each of those with the signs -1 and 1. Other signs are left out. */
    static QuantileRows reduced(Problem problem, byte[] signs) {
        int[] kept = new int[signs.length];
        int count = 0;
        for (int row = 0; row < signs.length; row++) {
            kept[count] = row;
            count += signs[row] == 0 ? 1 : 0;
        }
        kept = Arrays.copyOf(kept, count);
        double[] y = Arrays.copyOf(Vectors.select(problem.response(), kept), count + 2);
        double[] weights = Arrays.copyOf(Vectors.select(problem.weights(), kept), count + 2);
        List<double[]> sums = new ArrayList<>();
        double[] members = new double[signs.length];
        for (int sign = -1; sign <= 1; sign += 2) {
            for (int row = 0; row < signs.length; row++) {
                members[row] = signs[row] == sign ? problem.weights()[row] : 0;
            }
            double total = Vectors.sum(members);
            if (total > 0) {
                y[count] = Vectors.dot(members, problem.response()) / total;
                weights[count++] = total;
                sums.add(Vectors.times(problem.design().transposeTimes(members), 1 / total));
            }
        }
        return new QuantileRows(
                problem.design().select(kept),
                sums,
                Arrays.copyOf(y, count),
                Arrays.copyOf(weights, count),
                problem.aliased());
    }

    int size() {
        return y.length;
    }

    double[] times(double[] coefficients) {
        double[] product = new double[size()];
        design.product(coefficients).addTo(0, design.rowCount(), product, 0);
        for (int k = 0; k < sums.size(); k++) {
            product[design.rowCount() + k] = Vectors.dot(sums.get(k), coefficients);
        }
        return product;
    }

    double[] residuals(double[] coefficients) {
        return Vectors.plus(y, -1, times(coefficients));
    }

    double[] transposeTimes(double[] values) {
        double[] product = design.transposeTimes(ofDesign(values));
        for (int k = 0; k < sums.size(); k++) {
            Vectors.addTimes(product, 0, sums.get(k), 0, product.length, values[design.rowCount() + k]);
        }
        return product;
    }

    SymmetricMatrix gram(double[] values) {
        SymmetricMatrix gram = design.gram(ofDesign(values));
        for (int k = 0; k < sums.size(); k++) {
            gram.addSquare(sums.get(k), values[design.rowCount() + k]);
        }
        return gram;
    }

    double[] row(int row) {
        return row < design.rowCount() ? design.row(row) : sums.get(row - design.rowCount());
    }

    double loss(double[] residuals, double level) {
        return new Problem(design, y, weights, aliased, new double[0]).loss(residuals, level);
    }

    private double[] ofDesign(double[] values) {
        return sums.isEmpty() ? values : Arrays.copyOf(values, design.rowCount());
    }
}
