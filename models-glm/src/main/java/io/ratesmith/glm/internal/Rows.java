package io.ratesmith.glm.internal;

import io.ratesmith.Range;
import io.ratesmith.Workers;
import io.ratesmith.internal.Codes;
import io.ratesmith.internal.Minimum;
import io.ratesmith.spi.Distribution;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** The response of the rows behind the cells. Deviance, dispersion and likelihood are reported for these. */
public final class Rows {
    private static final double DISPERSION_SPAN = 40;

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
    public int count() {
        return y.length;
    }

    /** The deviance of the rows against the means of their cells. No coefficient can change it. */
    public double devianceWithinCells(Distribution distribution) {
        return deviance(distribution, cells.y());
    }

    /** The deviance of the rows, given a mean for each cell. */
    public double deviance(Distribution distribution, double[] means) {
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
    public double pearson(Distribution distribution, double[] means) {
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
     * The log-likelihood at a deviance and a dispersion. It is the saturated log-likelihood less D/(2φ), and the
     * saturated one depends on y and w alone, so rows that agree in those are evaluated once.
     */
    public double logLikelihood(Distribution distribution, double deviance, double dispersion) {
        Range valid = distribution.means();
        double anyMean = cells.mean();
        double saturated = workers.sum(examples.length, (from, to) -> {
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
        return saturated - deviance / (2 * dispersion);
    }

    /** The log-likelihood at the dispersion that maximises it; NaN if the family has none, or the fit is perfect. */
    double bestLogLikelihood(Distribution distribution, double deviance) {
        if (!distribution.hasDispersion()) {
            return logLikelihood(distribution, deviance, 1);
        }
        return bestDispersion(distribution, deviance, 0)
                .map(best -> -best.value())
                .orElse(Double.NaN);
    }

    /** The dispersion of greatest restricted likelihood, given a penalised deviance; NaN without a likelihood. */
    public double restrictedDispersion(Distribution distribution, double deviance, double freeCoefficients) {
        return bestDispersion(distribution, deviance, freeCoefficients)
                .map(best -> Math.exp(best.at()))
                .orElse(Double.NaN);
    }

    private Optional<Minimum> bestDispersion(Distribution distribution, double deviance, double freeCoefficients) {
        double start = Math.log(deviance / y.length);
        if (!Double.isFinite(start) || Double.isNaN(logLikelihood(distribution, deviance, Math.exp(start)))) {
            return Optional.empty();
        }
        return Optional.of(Minimum.near(
                log -> -logLikelihood(distribution, deviance, Math.exp(log)) - freeCoefficients * log / 2,
                start,
                0.2,
                start - DISPERSION_SPAN,
                start + DISPERSION_SPAN,
                1e-6));
    }
}
