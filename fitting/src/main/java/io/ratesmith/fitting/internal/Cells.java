package io.ratesmith.fitting.internal;

import io.ratesmith.design.Design;
import io.ratesmith.design.Predictor;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.Link;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Rows merged where their covariates and offsets agree. The score is linear in y, so a cell with the rows' total weight
 * and weighted mean gives the same coefficients, and a deviance that differs by a constant.
 *
 * @param design a row for each cell
 * @param y the weighted mean response of each cell
 * @param weights the total weight of each cell
 * @param offsets the offset of each cell
 * @param ofRow the cell of each row
 */
public record Cells(Design design, double[] y, double[] weights, double[] offsets, Codes ofRow) {
    // Cells follow the rows of a table that is too large for the cache, so that a pass reads it in order.
    private static final int LARGE_TABLE = 10_000;
    // Below this many twins per row, merging saves less than it costs.
    private static final double FEW_TWINS = 0.05;
    // A sample of this many times √n rows would then have 40 pairs of twins, which is enough to go by.
    private static final double SAMPLE_PER_ROOT = 40;

    static Cells merge(Design design, Predictor predictor, double[] y, double[] weights, Volumes volumes) {
        int rows = y.length;
        double[] offsets = volumes.offsets(design);
        // A term that is rated on experience acts on the rows, so it does not split cells.
        List<Codes> keys = IntStream.range(0, predictor.terms().size())
                .filter(term -> !(predictor.terms().get(term) instanceof RatedTerm))
                .mapToObj(design.codes()::get)
                .collect(Collectors.toCollection(ArrayList::new));
        volumes.offsetExposure().ifPresent(exposure -> keys.add(exposure.codes()));
        keys.removeIf(key -> key.count() == 1);
        if (keys.stream().anyMatch(key -> key.count() > 0.9 * rows) || hasFewTwins(keys, rows)) {
            return new Cells(
                    design,
                    y,
                    weights,
                    offsets,
                    new Codes(IntStream.range(0, rows).toArray(), rows));
        }
        Codes cells = Codes.joint(keys, rows);
        Optional<Codes> finest =
                keys.stream().filter(key -> key.count() > LARGE_TABLE).max(Comparator.comparingInt(Codes::count));
        if (finest.isPresent()) {
            cells = cells.orderedBy(finest.get());
        }
        double[] cellWeights = cells.sums(weights);
        double[] means = new double[cells.count()];
        int[] cellOfRow = cells.ofRow();
        for (int row = 0; row < rows; row++) {
            means[cellOfRow[row]] += weights[row] * y[row];
        }
        for (int cell = 0; cell < means.length; cell++) {
            means[cell] /= cellWeights[cell];
        }
        int[] examples = cells.firstRows();
        return new Cells(design.select(examples), means, cellWeights, Vectors.select(offsets, examples), cells);
    }

    // A sample with the share f of the rows has the share f² of their pairs of twins.
    private static boolean hasFewTwins(List<Codes> keys, int rows) {
        int size = (int) (SAMPLE_PER_ROOT * Math.sqrt(rows));
        if (size > rows / 10) {
            return false;
        }
        BitSet drawn = new BitSet(rows);
        new Random(1).ints(size, 0, rows).forEach(drawn::set);
        int[] sample = drawn.stream().toArray();
        double[] counts = Codes.joint(
                        keys.stream().map(key -> key.select(sample)).toList(), sample.length)
                .counts();
        double share = (double) sample.length / rows;
        return (Vectors.dot(counts, counts) - sample.length) / (share * share) < FEW_TWINS * rows;
    }

    /** The number of cells. */
    public int count() {
        return y.length;
    }

    /** The linear predictor of each cell, with its offset. */
    public double[] predictors(double[] coefficients) {
        double[] predictors = design.times(coefficients);
        Vectors.addTimes(predictors, 0, offsets, 0, predictors.length, 1);
        return predictors;
    }

    /** The mean of each cell. */
    public double[] means(Link link, double[] coefficients) {
        double[] means = predictors(coefficients);
        design.workers().blocks(means.length, (from, to) -> {
            for (int cell = from; cell < to; cell++) {
                means[cell] = link.mean(means[cell]);
            }
        });
        return means;
    }

    /** The same cells under other terms and offsets. */
    public Cells with(Design otherDesign, double[] otherOffsets) {
        return new Cells(otherDesign, y, weights, otherOffsets, ofRow);
    }
}
