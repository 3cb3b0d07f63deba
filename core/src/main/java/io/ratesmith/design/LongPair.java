package io.ratesmith.design;

import io.ratesmith.internal.numbers.CrossTable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The part of X'WX between two crossed terms. It finds the occupied cells once, and sums weights into them. */
final class LongPair {
    private final Block first;
    private final Block second;
    private final CrossTable shape;
    private final int[] cellOfRow;

    // Each block has one non-zero in a row. The first starts at the first column, and the second follows it.
    private LongPair(Block first, Block second) {
        this.first = first;
        this.second = second;
        this.shape = occupiedCells();
        this.cellOfRow = new int[first.codes().ofRow().length];
        Arrays.setAll(cellOfRow, row -> shape.find(level(first, row), level(second, row)));
    }

    /** The pair among the blocks of a design's terms, if two of them lie in its band. */
    static Optional<LongPair> among(List<Block> terms, int bandColumns) {
        List<Block> inBand = terms.stream()
                .filter(block -> block.width() > 0 && block.positions()[0] < bandColumns)
                .sorted(Comparator.comparingInt(block -> block.positions()[0]))
                .toList();
        return inBand.size() < 2 ? Optional.empty() : Optional.of(new LongPair(inBand.get(0), inBand.get(1)));
    }

    private static int level(Block block, int row) {
        return block.positions()[block.columns()[block.codes().ofRow()[row]]];
    }

    private static double value(Block block, int row) {
        return block.values()[block.codes().ofRow()[row]];
    }

    private CrossTable occupiedCells() {
        int levels = first.width() + second.width();
        long[] keys = new long[first.codes().ofRow().length];
        Arrays.setAll(keys, row -> (long) level(first, row) * levels + level(second, row));
        Arrays.sort(keys);
        int cells = 0;
        int[] starts = new int[levels + 1];
        for (long key : keys) {
            if (cells == 0 || key != keys[cells - 1]) {
                keys[cells++] = key;
                starts[(int) (key / levels) + 1]++;
                starts[(int) (key % levels) + 1]++;
            }
        }
        for (int level = 0; level < levels; level++) {
            starts[level + 1] += starts[level];
        }
        int[] next = starts.clone();
        int[] partners = new int[2 * cells];
        for (int cell = 0; cell < cells; cell++) {
            int ofFirst = (int) (keys[cell] / levels);
            int ofSecond = (int) (keys[cell] % levels);
            partners[next[ofFirst]++] = ofSecond;
            partners[next[ofSecond]++] = ofFirst;
        }
        return new CrossTable(first.width(), starts, partners, new double[0]);
    }

    /** The table for a weight per row. */
    CrossTable sums(double[] weights) {
        int[] partners = shape.partners();
        double[] values = new double[partners.length];
        for (int row = 0; row < weights.length; row++) {
            values[cellOfRow[row]] += weights[row] * value(first, row) * value(second, row);
        }
        // The second factor's lists were filled in this order.
        int[] next = shape.starts().clone();
        for (int cell = 0; cell < partners.length / 2; cell++) {
            values[next[partners[cell]]++] = values[cell];
        }
        return new CrossTable(shape.firstLevels(), shape.starts(), partners, values);
    }
}
