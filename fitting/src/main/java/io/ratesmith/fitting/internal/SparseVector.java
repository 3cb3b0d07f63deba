package io.ratesmith.fitting.internal;

import io.ratesmith.Node;
import java.util.Arrays;
import java.util.function.IntPredicate;

/**
 * The elements of a vector that need not be 0.
 *
 * @param positions where they stand, each once and in any order
 * @param values what they are
 */
record SparseVector(int[] positions, double[] values) {
    static final SparseVector ZERO = new SparseVector(new int[0], new double[0]);

    static SparseVector unit(int position) {
        return new SparseVector(new int[] {position}, new double[] {1});
    }

    /** The elements of a dense vector from {@code from} up to {@code to}. */
    static SparseVector of(double[] dense, int from, int to) {
        int count = 0;
        for (int position = from; position < to; position++) {
            count += dense[position] == 0 ? 0 : 1;
        }
        SparseVector sparse = new SparseVector(new int[count], new double[count]);
        for (int position = from, at = 0; at < count; position++) {
            if (dense[position] != 0) {
                sparse.positions[at] = position;
                sparse.values[at++] = dense[position];
            }
        }
        return sparse;
    }

    int count() {
        return positions.length;
    }

    /** This vector with one more element, at a position that it does not use yet. */
    SparseVector with(int position, double value) {
        SparseVector longer = resized(count() + 1);
        longer.positions[count()] = position;
        longer.values[count()] = value;
        return longer;
    }

    /** The elements at the wanted positions. */
    SparseVector where(IntPredicate wanted) {
        SparseVector kept = resized(count());
        int count = 0;
        for (int at = 0; at < count(); at++) {
            if (wanted.test(positions[at])) {
                kept.positions[count] = positions[at];
                kept.values[count++] = values[at];
            }
        }
        return kept.resized(count);
    }

    private SparseVector resized(int count) {
        return new SparseVector(Arrays.copyOf(positions, count), Arrays.copyOf(values, count));
    }

    double dot(double[] dense) {
        double sum = 0;
        for (int at = 0; at < positions.length; at++) {
            sum += values[at] * dense[positions[at]];
        }
        return sum;
    }

    /** v'Mv, for a square matrix given by its rows. */
    double through(double[][] matrix) {
        double sum = 0;
        for (int at = 0; at < positions.length; at++) {
            sum += values[at] * dot(matrix[positions[at]]);
        }
        return sum;
    }

    Node save() {
        return Node.builder()
                .put("at", Arrays.stream(positions).asDoubleStream().toArray())
                .put("values", values)
                .build();
    }

    static SparseVector load(Node saved) {
        int[] positions =
                saved.get("at").asList().stream().mapToInt(Node::asInt).toArray();
        return new SparseVector(positions, saved.get("values").asNumbers(positions.length));
    }

    /** Adds up sparse vectors, at a cost that depends on their elements and not on their length. */
    static final class Sum {
        private final double[] totals;
        private final boolean[] used;
        private final int[] positions;
        private int count;

        Sum(int length) {
            totals = new double[length];
            used = new boolean[length];
            positions = new int[length];
        }

        void add(int position, double value) {
            if (!used[position]) {
                used[position] = true;
                positions[count++] = position;
            }
            totals[position] += value;
        }

        void add(SparseVector vector, double factor) {
            for (int at = 0; at < vector.positions.length; at++) {
                add(vector.positions[at], factor * vector.values[at]);
            }
        }

        /** The sum so far. The next one starts from 0. */
        SparseVector take() {
            SparseVector sum = new SparseVector(Arrays.copyOf(positions, count), new double[count]);
            for (int at = 0; at < count; at++) {
                sum.values[at] = totals[positions[at]];
                totals[positions[at]] = 0;
                used[positions[at]] = false;
            }
            count = 0;
            return sum;
        }
    }
}
