package io.ratesmith.design;

import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;

/** A sparse linear map in which each output is a weighted sum of consecutive inputs. */
record LinearMap(int[] firstInput, double[][] weights) {
    static LinearMap empty(int outputs) {
        return new LinearMap(new int[outputs], new double[outputs][]);
    }

    /** Defines one output, and trims the zeros at both ends of its weights. */
    void set(int output, int first, double... all) {
        int from = 0;
        int to = all.length;
        while (to > 0 && all[to - 1] == 0) {
            to--;
        }
        while (from < to && all[from] == 0) {
            from++;
        }
        firstInput[output] = first + from;
        weights[output] = Arrays.copyOfRange(all, from, to);
    }

    /** @param unchanged the number of leading outputs that are just their inputs */
    double[] apply(double[] inputs, int unchanged) {
        double[] outputs = new double[weights.length];
        System.arraycopy(inputs, 0, outputs, 0, unchanged);
        for (int i = unchanged; i < outputs.length; i++) {
            outputs[i] = Vectors.dot(weights[i], 0, inputs, firstInput[i], weights[i].length);
        }
        return outputs;
    }

    /** M A M' for this map M, which must leave the banded rows of A as they are. */
    SymmetricMatrix congruence(SymmetricMatrix matrix) {
        int banded = matrix.bandedRows();
        SymmetricMatrix result = SymmetricMatrix.bordered(weights.length, banded, matrix.reach());
        for (int i = 0; i < banded; i++) {
            for (int j = matrix.first(i); j <= i; j++) {
                result.add(i, j, matrix.get(i, j));
            }
        }
        double[][] border = new double[matrix.size()][];
        for (int i = banded; i < border.length; i++) {
            border[i] = new double[border.length];
            for (int j = 0; j < border.length; j++) {
                border[i][j] = matrix.get(i, j);
            }
        }
        for (int i = banded; i < weights.length; i++) {
            double[] mixed = new double[border.length];
            for (int k = 0; k < weights[i].length; k++) {
                Vectors.addTimes(mixed, 0, border[firstInput[i] + k], 0, mixed.length, weights[i][k]);
            }
            for (int j = 0; j <= i; j++) {
                result.add(i, j, Vectors.dot(weights[j], 0, mixed, firstInput[j], weights[j].length));
            }
        }
        return result;
    }
}
