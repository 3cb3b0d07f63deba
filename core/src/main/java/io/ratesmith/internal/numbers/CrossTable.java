package io.ratesmith.internal.numbers;

import java.util.Arrays;

/**
 * The occupied cells of a table of two long factors, as the part of a symmetric matrix that lies between them. The
 * levels of both are numbered together, those of the first factor first. Never changed once it is filled.
 *
 * @param firstLevels the number of the first factor's levels
 * @param starts for each level, where its cells begin; and then where those of the last one end
 * @param partners for each cell of a level, its level of the other factor, rising
 * @param values for each cell of a level, its value. Every cell is thus listed twice
 */
public record CrossTable(int firstLevels, int[] starts, int[] partners, double[] values) {
    /** The number of levels of both factors. */
    public int levels() {
        return starts.length - 1;
    }

    /** Where the cell of two levels is listed under the first of them; negative if it is empty. */
    public int find(int level, int partner) {
        return Arrays.binarySearch(partners, starts[level], starts[level + 1], partner);
    }

    /** The element of two levels. */
    public double get(int level, int partner) {
        int cell = find(level, partner);
        return cell < 0 ? 0 : values[cell];
    }

    /** One level's row times a vector. */
    public double times(int level, double[] vector) {
        double sum = 0;
        for (int cell = starts[level]; cell < starts[level + 1]; cell++) {
            sum += values[cell] * vector[partners[cell]];
        }
        return sum;
    }

    /** Adds a multiple of one level's row to a vector. */
    public void addRow(int level, double factor, double[] target) {
        for (int cell = starts[level]; cell < starts[level + 1]; cell++) {
            target[partners[cell]] += factor * values[cell];
        }
    }
}
