package io.ratesmith.design;

import java.util.List;
import java.util.Optional;

/**
 * Four adjacent columns of each row of a design, from tables too long to be worth tabulating against: the non-zeros of a
 * cubic spline, or up to four plain numbers. Loops over four values are short enough to write out, and so stay in
 * registers.
 */
sealed interface Quad {
    int SIZE = 4;

    /** Of each of its columns, the position among the design's basis functions; -1 for one that only fills the four. */
    int[] positions();

    /** Writes the four values of each of some rows, and the column of the first of them. */
    void read(int from, int count, double[] values, int[] firsts);

    /** A spline, whose rows are looked up. */
    record Spline(Block block, int[] firstColumns) implements Quad {
        /** Empty unless the non-zeros of every row are four adjacent columns. */
        static Optional<Quad> of(Block block) {
            int[] firsts = new int[block.size()];
            boolean adjacent = block.stride() == SIZE;
            for (int code = 0; adjacent && code < firsts.length; code++) {
                firsts[code] = block.columns()[code * SIZE];
                adjacent = firsts[code] + SIZE <= block.width();
                for (int k = 1; k < SIZE; k++) {
                    int at = code * SIZE + k;
                    adjacent &= block.columns()[at] == firsts[code] + k || block.values()[at] == 0;
                }
            }
            return adjacent ? Optional.of(new Spline(block, firsts)) : Optional.empty();
        }

        @Override
        public int[] positions() {
            return block.positions();
        }

        @Override
        public void read(int from, int count, double[] values, int[] firsts) {
            int[] codes = block.codes().ofRow();
            double[] table = block.values();
            for (int i = 0; i < count; i++) {
                int code = codes[from + i];
                firsts[i] = firstColumns[code];
                values[SIZE * i] = table[SIZE * code];
                values[SIZE * i + 1] = table[SIZE * code + 1];
                values[SIZE * i + 2] = table[SIZE * code + 2];
                values[SIZE * i + 3] = table[SIZE * code + 3];
            }
        }
    }

    /** Numbers, written out row by row, since a pass then reads them in order. */
    record Numbers(double[] byRow, int[] positions) implements Quad {
        static Numbers of(List<Block> blocks, int rows) {
            double[] byRow = new double[Math.multiplyExact(SIZE, rows)];
            int[] positions = {-1, -1, -1, -1};
            for (int k = 0; k < blocks.size(); k++) {
                int[] codes = blocks.get(k).codes().ofRow();
                double[] table = blocks.get(k).values();
                positions[k] = blocks.get(k).positions()[0];
                for (int row = 0; row < rows; row++) {
                    byRow[SIZE * row + k] = table[codes[row]];
                }
            }
            return new Numbers(byRow, positions);
        }

        @Override
        public void read(int from, int count, double[] values, int[] firsts) {
            System.arraycopy(byRow, SIZE * from, values, 0, SIZE * count);
        }

        /** Adds these columns' part of Xβ, for the rows from {@code from} up to {@code to}, to a target from {@code start} on. */
        void addProduct(double[] weights, int from, int to, double[] target, int start) {
            double a = weight(weights, 0);
            double b = weight(weights, 1);
            double c = weight(weights, 2);
            double d = weight(weights, 3);
            for (int row = from; row < to; row++) {
                int at = SIZE * row;
                target[start + row - from] = target[start + row - from]
                        + a * byRow[at]
                        + b * byRow[at + 1]
                        + c * byRow[at + 2]
                        + d * byRow[at + 3];
            }
        }

        private double weight(double[] weights, int column) {
            return positions[column] < 0 ? 0 : weights[positions[column]];
        }

        /** Writes these columns' part of X'v. */
        void writeSums(double[] values, double[] product) {
            double a = 0;
            double b = 0;
            double c = 0;
            double d = 0;
            for (int row = 0; row < values.length; row++) {
                a += values[row] * byRow[SIZE * row];
                b += values[row] * byRow[SIZE * row + 1];
                c += values[row] * byRow[SIZE * row + 2];
                d += values[row] * byRow[SIZE * row + 3];
            }
            double[] sums = {a, b, c, d};
            for (int k = 0; k < SIZE && positions[k] >= 0; k++) {
                product[positions[k]] = sums[k];
            }
        }
    }
}
