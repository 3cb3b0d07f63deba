package io.ratesmith.fitting.internal;

import io.ratesmith.Range;
import io.ratesmith.Workers;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.spi.Distribution;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The response of the rows behind one shard's cells. Deviance, dispersion and likelihood are reported for these. */
final class Rows {

    private final double[] y;
    private final double[] weights;
    private final Cells cells;
    private final Workers workers;

    // One row of each distinct response and weight, and how many there are of it.
    private final int[] examples;
    private final double[] repeats;

    // The experience relativity of each row; empty if there is none.
    private final double[] relativities;

    Rows(double[] y, double[] weights, Cells cells, Codes distinct) {
        this(y, weights, cells, distinct.firstRows(), distinct.counts(), new double[0]);
    }

    private Rows(double[] y, double[] weights, Cells cells, int[] examples, double[] repeats, double[] relativities) {
        this.relativities = relativities;
        this.y = y;
        this.weights = weights;
        this.cells = cells;
        this.workers = cells.design().workers();
        this.examples = examples;
        this.repeats = repeats;
    }

    Rows with(Cells otherCells, double[] otherRelativities) {
        return new Rows(y, weights, otherCells, examples, repeats, otherRelativities);
    }

    private double mean(double[] ofCell, int[] cellOfRow, int row) {
        return relativities.length == 0 ? ofCell[cellOfRow[row]] : ofCell[cellOfRow[row]] * relativities[row];
    }

    /** The number of rows. */
    int count() {
        return y.length;
    }

    /** The deviance of the rows against the means of their cells. No coefficient can change it. */
    double devianceWithinCells(Distribution distribution) {
        return deviance(distribution, cells.y());
    }

    /** The deviance of the rows, given a mean for each cell. */
    double deviance(Distribution distribution, double[] means) {
        int[] cellOfRow = cells.ofRow().ofRow();
        return workers.sum(y.length, (from, to) -> {
            double sum = 0;
            for (int row = from; row < to; row++) {
                double mean = mean(means, cellOfRow, row);
                sum += mean == y[row] ? 0 : weights[row] * distribution.unitDeviance(y[row], mean);
            }
            return sum;
        });
    }

    /** Σ w(y - μ)²/V(μ) over the rows, given a mean for each cell. */
    double pearson(Distribution distribution, double[] means) {
        int[] cellOfRow = cells.ofRow().ofRow();
        return workers.sum(y.length, (from, to) -> {
            double sum = 0;
            for (int row = from; row < to; row++) {
                double mean = mean(means, cellOfRow, row);
                sum += weights[row] * (y[row] - mean) * (y[row] - mean) / distribution.variance(mean);
            }
            return sum;
        });
    }

    /** The likelihood of some of the rows, on the same cells. */
    CellLikelihood likelihood(Family family, IntPredicate included) {
        double[] own = IntStream.range(0, y.length)
                .mapToDouble(row -> included.test(row) ? weights[row] : 0)
                .toArray();
        double[] cellWeights = cells.ofRow().sums(own);
        double[] means = cells.ofRow()
                .sums(IntStream.range(0, y.length)
                        .mapToDouble(row -> own[row] * y[row])
                        .toArray());
        Arrays.setAll(means, cell -> cellWeights[cell] > 0 ? means[cell] / cellWeights[cell] : cells.y()[cell]);
        Cells part = new Cells(cells.design(), means, cellWeights, cells.offsets(), cells.ofRow());
        double[] centres = cells.ofRow().spread(means);
        double within = IntStream.range(0, y.length)
                .filter(row -> own[row] > 0 && y[row] != centres[row])
                .mapToDouble(row -> own[row] * family.distribution().unitDeviance(y[row], centres[row]))
                .sum();
        return new CellLikelihood(part, family, within);
    }

    /** A row whose total is not a whole number, if there is one. */
    OptionalInt fractionalCount() {
        // Averages are often stored with few decimals, so their totals are whole only roughly.
        return Arrays.stream(examples)
                .filter(row -> Math.abs(y[row] * weights[row] - Math.rint(y[row] * weights[row])) > 1e-3)
                .min();
    }

    /**
     * The log-likelihood plus D/(2φ). It depends on y and w alone, so rows that agree in those are evaluated once.
     *
     * @param anyMean a valid mean, which stands in where y is at the edge of the range
     */
    double saturatedLogLikelihood(Distribution distribution, double anyMean, double dispersion) {
        Range valid = distribution.means();
        return workers.sum(examples.length, (from, to) -> {
            double sum = 0;
            for (int i = from; i < to; i++) {
                double value = y[examples[i]];
                double weight = weights[examples[i]];
                double mean = valid.isInside(value) ? value : anyMean;
                double shortfall =
                        mean == value ? 0 : weight * distribution.unitDeviance(value, mean) / (2 * dispersion);
                sum += repeats[i] * (distribution.logLikelihood(value, mean, weight, dispersion) + shortfall);
            }
            return sum;
        });
    }
}
