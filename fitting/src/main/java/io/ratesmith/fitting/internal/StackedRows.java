package io.ratesmith.fitting.internal;

import io.ratesmith.Notices;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Design;
import io.ratesmith.design.Term;
import io.ratesmith.fitting.spi.JointLikelihood;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;

/**
 * The rows of one partition under a likelihood of several linear predictors. Its deviance is -2 log-likelihood. In place
 * of the expected information it gives a positive yardstick for {@link DampedLikelihood}, with no block across predictors.
 */
final class StackedRows implements Likelihood {
    // A logit or a log dispersion may move by this much in one step, beyond its distance from 0.
    private static final double REACH = 3;
    // Under the identity link a predictor is money, in which a move of this share is rounding, however large.
    private static final double SETTLED_SHARE = 1e-6;

    private final Stacked stacked;
    private final JointLikelihood likelihood;
    private final StackedCells cells;
    private final Workers workers;
    private final int count;
    private final double[] responses;
    private final double[] volumes;
    private final double[][] offsets;
    private final SymmetricMatrix zeros;
    // For two predictors that both vary, the design of their terms together.
    private final Map<List<Integer>, Pair> pairs = new HashMap<>();

    private record Pair(Stacked stacked, Design design) {}

    /** What one row adds to some sums. */
    @FunctionalInterface
    interface RowValues {
        void write(double response, double volume, double[] predictors, double[] values);
    }

    StackedRows(StackedCells cells, Stacked stacked, JointLikelihood likelihood, Workers workers) {
        this.stacked = stacked;
        this.likelihood = likelihood;
        this.cells = cells;
        this.workers = workers;
        this.count = stacked.predictors().size();
        this.responses = cells.response().numbers();
        this.volumes = cells.volume().numbers();
        this.offsets = new double[count][];
        Table table = cells.table();
        for (int k = 0; k < count; k++) {
            offsets[k] = stacked.isConstant(k) ? new double[0] : design(k).offsets();
            table = stacked.predictors().get(k).kinds().asFitted(table);
        }
        for (int k = 0; k < count; k++) {
            for (int other = 0; other < k && !stacked.isConstant(k); other++) {
                if (!stacked.isConstant(other)) {
                    Stacked both = Stacked.of(List.of(
                            stacked.predictors().get(k), stacked.predictors().get(other)));
                    pairs.put(
                            List.of(k, other),
                            new Pair(both, both.whole().encode(table, false, Notices.of(false), workers)));
                }
            }
        }
        this.zeros = stacked.whole()
                .encode(table.select(new int[0]), false, Notices.of(false), workers)
                .gram(new double[0]);
    }

    private Design design(int predictor) {
        return cells.designs().get(predictor);
    }

    /** The sum of one formula's offsets over the rows. */
    double offset(int predictor) {
        return stacked.isConstant(predictor) ? 0 : Vectors.dot(offsets[predictor], cells.repeats());
    }

    /** Sums over the rows of some values of their predictors. */
    double[] sums(double[] coefficients, int size, RowValues task) {
        double[][] predictors = predictors(coefficients);
        double[] repeats = cells.repeats();
        return inBlocks(size, (from, to, sums) -> {
            double[] ofRow = new double[count];
            double[] values = new double[size];
            for (int row = from; row < to; row++) {
                task.write(responses[row], volumes[row], read(predictors, row, ofRow), values);
                Vectors.addTimes(sums, 0, values, 0, size, repeats[row]);
            }
        });
    }

    @FunctionalInterface
    private interface BlockSums {
        void add(int from, int to, double[] sums);
    }

    // The blocks are added in their order, so any number of threads gives the same bits.
    private double[] inBlocks(int size, BlockSums task) {
        Map<Integer, double[]> byBlock = new ConcurrentSkipListMap<>();
        workers.blocks(responses.length, (from, to) -> {
            double[] sums = new double[size];
            task.add(from, to, sums);
            byBlock.put(from, sums);
        });
        return byBlock.values().stream().reduce(new double[size], (sum, more) -> Vectors.plus(sum, 1, more));
    }

    @Override
    public double deviance(double[] coefficients) {
        double[] sums = sums(
                coefficients,
                1,
                (response, volume, predictors, values) ->
                        values[0] = likelihood.logLikelihood(response, volume, predictors));
        return devianceOf(sums[0]);
    }

    private static double devianceOf(double logLikelihood) {
        return Double.isFinite(logLikelihood) ? -2 * logLikelihood : Double.POSITIVE_INFINITY;
    }

    @Override
    public Expansion expand(double[] coefficients, Curvature curvature) {
        Derivatives derivatives = new Derivatives(coefficients, curvature);
        double deviance = devianceOf(derivatives.totals[0]);
        if (Double.isInfinite(deviance) || !Double.isFinite(Vectors.sum(derivatives.totals))) {
            return new Expansion(Double.POSITIVE_INFINITY, new double[0], SymmetricMatrix.dense(0));
        }
        double[] score = new double[zeros.size()];
        SymmetricMatrix information = zeros.zeros();
        for (int k = 0; k < count; k++) {
            double[] own = stacked.isConstant(k)
                    ? new double[] {derivatives.totals[1 + k]}
                    : design(k).transposeTimes(derivatives.scores[k]);
            score = Vectors.plus(score, 1, stacked.placed(k, own));
            for (int other = curvature == Curvature.OBSERVED ? 0 : k; other <= k; other++) {
                addBlock(information, k, other, derivatives);
            }
        }
        return new Expansion(deviance, score, information);
    }

    private void addBlock(SymmetricMatrix information, int first, int second, Derivatives derivatives) {
        int[] rows = stacked.positions()[first];
        int[] columns = stacked.positions()[second];
        double[] weights = derivatives.weights[first][second];
        if (stacked.isConstant(first) && stacked.isConstant(second)) {
            information.add(rows[0], columns[0], derivatives.totals[slot(first, second)]);
        } else if (stacked.isConstant(first) || stacked.isConstant(second)) {
            boolean firstVaries = stacked.isConstant(second);
            double[] products = design(firstVaries ? first : second).transposeTimes(weights);
            for (int j = 0; j < products.length; j++) {
                information.add(rows[firstVaries ? j : 0], columns[firstVaries ? 0 : j], products[j]);
            }
        } else if (first == second) {
            SymmetricMatrix gram = design(first).gram(weights);
            for (int i = 0; i < rows.length; i++) {
                for (int j = gram.first(i); j <= i; j++) {
                    information.add(rows[i], rows[j], gram.get(i, j));
                }
            }
        } else {
            Pair pair = Objects.requireNonNull(pairs.get(List.of(first, second)));
            SymmetricMatrix gram = pair.design.gram(weights);
            int[][] inPair = pair.stacked.positions();
            for (int i = 0; i < rows.length; i++) {
                for (int j = 0; j < columns.length; j++) {
                    information.add(rows[i], columns[j], gram.get(inPair[0][i], inPair[1][j]));
                }
            }
        }
    }

    /**
     * For the terms of all predictors in turn, what {@link CurveChecks} reads at each line of a penalised one. Observed
     * weights scale no residual well, so the scores are left at 0, which gives no k-index.
     */
    List<double[]> byLevel(double[] coefficients) {
        Derivatives derivatives = new Derivatives(coefficients, Curvature.OBSERVED);
        List<double[]> sums = new ArrayList<>();
        for (int k = 0; k < count; k++) {

            List<Term> terms = stacked.predictors().get(k).terms();
            for (int term = 0; term < terms.size(); term++) {
                boolean isPenalised = !terms.get(term).penalties().isEmpty();
                int lines = terms.get(term).levels().size();
                sums.add(new double[isPenalised ? lines : 0]);
                sums.add(isPenalised ? design(k).sumsByLevel(term, lines, derivatives.weights[k][k]) : new double[0]);
            }
        }
        return sums;
    }

    /** The rows in which a step moves one formula's predictor up by more than some distance, and those where down. */
    double[] moving(int predictor, double[] coefficients, double[] step, double distance, double beyond) {
        double[] values = predictors(coefficients)[predictor];
        double[] moves = design(predictor).times(stacked.own(predictor, step));
        double largest = Arrays.stream(values).map(Math::abs).max().orElse(0);
        double least = Math.max(distance, SETTLED_SHARE * largest);
        double[] counts = new double[2];
        for (int row = 0; row < moves.length; row++) {
            double direction = Math.signum(moves[row]);
            if (Math.abs(moves[row]) > least && direction * values[values.length == 1 ? 0 : row] > beyond) {
                counts[direction > 0 ? 0 : 1] += cells.repeats()[row];
            }
        }
        return counts;
    }

    /**
     * The largest move that a step gives a further predictor or a constant, over its reach. Their likelihood is flat far
     * out, so a thin level can be thrown there at no cost while the others gain, and then has no slope to return by.
     */
    double stretch(double[] coefficients, double[] step) {
        double[][] values = predictors(coefficients);
        double largest = 0;
        for (int k = 1; k < count; k++) {
            double[] moves =
                    stacked.isConstant(k) ? stacked.own(k, step) : design(k).times(stacked.own(k, step));
            for (int row = 0; row < moves.length; row++) {
                largest = Math.max(largest, Math.abs(moves[row]) / (REACH + Math.abs(values[k][row])));
            }
        }
        return largest;
    }

    // A constant has one value for all rows.
    private double[][] predictors(double[] coefficients) {
        double[][] predictors = new double[count][];
        for (int k = 0; k < count; k++) {
            predictors[k] = stacked.own(k, coefficients);
            if (!stacked.isConstant(k)) {
                predictors[k] = design(k).times(predictors[k]);
                Vectors.addTimes(predictors[k], 0, offsets[k], 0, responses.length, 1);
            }
        }
        return predictors;
    }

    private static double[] read(double[][] predictors, int row, double[] ofRow) {
        for (int k = 0; k < ofRow.length; k++) {
            ofRow[k] = predictors[k][predictors[k].length == 1 ? 0 : row];
        }
        return ofRow;
    }

    private int slot(int first, int second) {
        return 1 + count + first * count + second;
    }

    /** One pass: by row what a design must multiply, and else just totals. */
    private final class Derivatives {
        final double[][] scores = new double[count][];
        final double[][][] weights = new double[count][count][];
        // The log-likelihood, the score of each predictor, and the weight of each pair.
        final double[] totals;

        Derivatives(double[] coefficients, Curvature curvature) {
            for (int k = 0; k < count; k++) {
                scores[k] = new double[stacked.isConstant(k) ? 0 : responses.length];
                for (int other = 0; other <= k; other++) {
                    weights[k][other] = new double[Math.max(scores[k].length, scores[other].length)];
                }
            }
            double[][] predictors = predictors(coefficients);
            totals = inBlocks(
                    slot(count, 0),
                    (from, to, sums) -> add(predictors, curvature == Curvature.OBSERVED, from, to, sums));
        }

        private void add(double[][] predictors, boolean observed, int from, int to, double[] sums) {
            double[] ofRow = new double[count];
            double[] slopes = new double[count];
            double[][] curvatures = new double[count][count];
            for (int row = from; row < to; row++) {
                double repeats = cells.repeats()[row];
                sums[0] += repeats
                        * likelihood.differentiate(
                                responses[row], volumes[row], read(predictors, row, ofRow), slopes, curvatures);
                for (int k = 0; k < count; k++) {
                    keep(repeats * slopes[k], scores[k], row, sums, 1 + k);
                    if (!observed) {
                        curvatures[k][k] = -Math.abs(curvatures[k][k]) - slopes[k] * slopes[k];
                    }
                    for (int other = 0; other <= k; other++) {
                        keep(-repeats * curvatures[k][other], weights[k][other], row, sums, slot(k, other));
                        curvatures[k][other] = 0;
                    }
                    slopes[k] = 0;
                }
            }
        }

        private static void keep(double value, double[] byRow, int row, double[] sums, int slot) {
            sums[slot] += value;
            if (byRow.length > 0) {
                byRow[row] = value;
            }
        }
    }
}
