package io.ratesmith.design;

import java.util.stream.IntStream;

/**
 * A term on the rows of a table.
 *
 * @param offsets the known part of the predictor for each code; NaN where an input is missing
 * @param levels the line of the rate table for each code, or -1
 */
record CodedTerm(Block block, double[] offsets, int[] levels) {
    CodedTerm select(int[] rows) {
        return new CodedTerm(block.select(rows), offsets, levels);
    }

    /** This term with its basis functions placed from {@code start} on. */
    CodedTerm placedAt(int start) {
        int[] positions = IntStream.range(start, start + block.width()).toArray();
        return new CodedTerm(
                new Block(block.codes(), block.stride(), block.columns(), block.values(), positions), offsets, levels);
    }
}
