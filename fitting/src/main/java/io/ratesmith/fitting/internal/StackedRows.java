package io.ratesmith.fitting.internal;

import io.ratesmith.Notices;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Design;
import io.ratesmith.design.Frame;
import io.ratesmith.design.Predictor;
import io.ratesmith.fitting.spi.JointLikelihood;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.IntFunction;

/** The rows of one partition under several linear predictors. Its deviance is -2 log-likelihood. */
final class StackedRows implements Likelihood {
    private final Stacked stacked;
    private final JointLikelihood likelihood;
    private final Design whole;
    private final List<Design> designs = new ArrayList<>();
    private final List<double[]> offsets = new ArrayList<>();
    private final double[] responses;
    private final double[] volumes;

    StackedRows(Table table, ModelSpec spec, Stacked stacked, JointLikelihood likelihood, Workers workers) {
        this.stacked = stacked;
        this.likelihood = likelihood;
        this.whole = stacked.whole().encode(table, false, Notices.of(false), workers);
        for (Predictor predictor : stacked.predictors()) {
            Design design = predictor.encode(table, false, Notices.of(false), workers);
            designs.add(design);
            offsets.add(design.offsets());
        }
        this.responses = spec.formula().response().numbers(table).numbers();
        this.volumes = Frame.volumeOf(spec.volume(), table).numbers();
    }

    /** The number of rows, their response and their volume. */
    double[] totals() {
        return new double[] {responses.length, Vectors.sum(responses), Vectors.sum(volumes)};
    }

    /** X'X of each predictor on its own, which shows its aliased columns. */
    SymmetricMatrix gram() {
        double[] ones = Vectors.filled(responses.length, 1);
        double[] zeros = new double[responses.length];
        return blocks((first, second) -> first.equals(second) ? ones : zeros);
    }

    /** X'(target - offset) of each predictor, from which least squares gives a flat start. */
    double[] towards(double[] targets) {
        return transposeTimes(k -> Vectors.plus(Vectors.filled(responses.length, targets[k]), -1, offsets.get(k)));
    }

    @Override
    public double deviance(double[] coefficients) {
        double[][] predictors = predictors(coefficients);
        double deviance = whole.workers().sum(responses.length, (from, to) -> {
            double[] ofRow = new double[predictors.length];
            double sum = 0;
            for (int row = from; row < to; row++) {
                sum -= 2 * likelihood.logLikelihood(responses[row], volumes[row], read(predictors, row, ofRow));
            }
            return sum;
        });
        return Double.isFinite(deviance) ? deviance : Double.POSITIVE_INFINITY;
    }

    // The products of the scores stand in for the expected information. They estimate it, and are never indefinite.
    @Override
    public Expansion expand(double[] coefficients, Curvature curvature) {
        double deviance = deviance(coefficients);
        if (Double.isInfinite(deviance)) {
            return new Expansion(deviance, new double[0], SymmetricMatrix.dense(0));
        }
        double[][] predictors = predictors(coefficients);
        int count = predictors.length;
        double[][] scores = new double[count][responses.length];
        double[][][] weights = new double[count][][];
        Arrays.setAll(weights, k -> new double[k + 1][responses.length]);
        whole.workers().blocks(responses.length, (from, to) -> {
            double[] ofRow = new double[count];
            double[] slopes = new double[count];
            double[][] curvatures = new double[count][count];
            for (int row = from; row < to; row++) {
                likelihood.differentiate(
                        responses[row], volumes[row], read(predictors, row, ofRow), slopes, curvatures);
                for (int k = 0; k < count; k++) {
                    scores[k][row] = slopes[k];
                    for (int other = 0; other <= k; other++) {
                        weights[k][other][row] =
                                curvature == Curvature.OBSERVED ? -curvatures[k][other] : slopes[k] * slopes[other];
                    }
                }
            }
        });
        return new Expansion(
                deviance, transposeTimes(k -> scores[k]), blocks((first, second) -> weights[first][second]));
    }

    private double[][] predictors(double[] coefficients) {
        double[][] predictors = new double[designs.size()][];
        Arrays.setAll(
                predictors, k -> Vectors.plus(designs.get(k).times(stacked.own(k, coefficients)), 1, offsets.get(k)));
        return predictors;
    }

    private static double[] read(double[][] predictors, int row, double[] ofRow) {
        for (int k = 0; k < ofRow.length; k++) {
            ofRow[k] = predictors[k][row];
        }
        return ofRow;
    }

    private double[] transposeTimes(IntFunction<double[]> ofPredictor) {
        double[] product = new double[whole.columnCount()];
        for (int k = 0; k < designs.size(); k++) {
            product = Vectors.plus(product, 1, stacked.placed(k, designs.get(k).transposeTimes(ofPredictor.apply(k))));
        }
        return product;
    }

    // Each pair of predictors has weights of its own, so its block comes from an X'WX of its own.
    private SymmetricMatrix blocks(BiFunction<Integer, Integer, double[]> weights) {
        int[] owners = stacked.owners();
        SymmetricMatrix information = whole.gram(weights.apply(0, 0));
        for (int first = 1; first < designs.size(); first++) {
            for (int second = 0; second <= first; second++) {
                SymmetricMatrix gram = whole.gram(weights.apply(first, second));
                for (int row = 0; row < owners.length; row++) {
                    int from = gram.first(row);
                    for (int column = from; column <= row; column++) {
                        if (Math.max(owners[row], owners[column]) == first
                                && Math.min(owners[row], owners[column]) == second) {
                            information.rows()[row][column - from] = gram.get(row, column);
                        }
                    }
                }
            }
        }
        return information;
    }
}
