package io.ratesmith.design;

import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;

/**
 * Some columns of a design: a code per row into a table of distinct sparse rows. Every row of the table has
 * {@code stride} elements, padded with zeros.
 *
 * @param columns of each element, its column within the block
 * @param values of each element, its value
 * @param positions of each column of the block, its position among the design's basis functions
 */
record Block(Codes codes, int stride, int[] columns, double[] values, int[] positions) {
    /** The number of rows in the table. */
    int size() {
        return codes.count();
    }

    int width() {
        return positions.length;
    }

    Block select(int[] rows) {
        return new Block(codes.select(rows), stride, columns, values, positions);
    }

    /** The value of each row of the table, for given weights of all the design's basis functions. */
    double[] tableTimes(double[] weights) {
        double[] own = Vectors.select(weights, positions);
        double[] products = new double[size()];
        for (int code = 0; code < products.length; code++) {
            double sum = 0;
            for (int at = code * stride; at < (code + 1) * stride; at++) {
                sum += values[at] * own[columns[at]];
            }
            products[code] = sum;
        }
        return products;
    }

    /** The sum of the table's rows, each with a weight. */
    double[] columnSums(double[] weights) {
        double[] sums = new double[width()];
        for (int code = 0; code < weights.length; code++) {
            addRow(code, weights[code], sums, 0);
        }
        return sums;
    }

    /** Adds a multiple of one row of the table to a dense row that starts at {@code start}. */
    void addRow(int code, double factor, double[] dense, int start) {
        for (int at = code * stride; at < (code + 1) * stride; at++) {
            dense[start + columns[at]] += factor * values[at];
        }
    }

    /** From a row of some width for each row of the table, their sum for each column: the table's transpose times them. */
    double[] fold(double[] byCode, int otherWidth) {
        double[] product = new double[width() * otherWidth];
        for (int at = 0; at < size() * stride; at++) {
            Vectors.addTimes(
                    product, columns[at] * otherWidth, byCode, at / stride * otherWidth, otherWidth, values[at]);
        }
        return product;
    }

    /** Both blocks as one, with a row in its table for every pair of their rows. */
    Block join(Block other) {
        int[] own = codes.ofRow();
        int[] others = other.codes.ofRow();
        int otherSize = other.size();
        int[] joint = new int[own.length];
        for (int row = 0; row < joint.length; row++) {
            joint[row] = own[row] * otherSize + others[row];
        }
        int size = size() * otherSize;
        int[] newColumns = new int[size * (stride + other.stride)];
        double[] newValues = new double[newColumns.length];
        int at = 0;
        for (int code = 0; code < size; code++) {
            for (int k = 0; k < stride; k++, at++) {
                newColumns[at] = columns[code / otherSize * stride + k];
                newValues[at] = values[code / otherSize * stride + k];
            }
            for (int k = 0; k < other.stride; k++, at++) {
                newColumns[at] = width() + other.columns[code % otherSize * other.stride + k];
                newValues[at] = other.values[code % otherSize * other.stride + k];
            }
        }
        int[] newPositions = Arrays.copyOf(positions, width() + other.width());
        System.arraycopy(other.positions, 0, newPositions, width(), other.width());
        return new Block(new Codes(joint, size), stride + other.stride, newColumns, newValues, newPositions);
    }
}
