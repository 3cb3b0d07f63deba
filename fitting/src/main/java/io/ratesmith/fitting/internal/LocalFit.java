package io.ratesmith.fitting.internal;

import io.ratesmith.Workers;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.matrices.CrossedBand;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The penalised optimum of a quadratic expansion of the deviance. Trying another λ here needs no pass over the data. */
final class LocalFit {
    private static final double DIFFERENCE = 0.02;
    // A factor's band of up to this many times the border is inverted whole, which costs less than differences do.
    private static final int SHORT_BAND = 2;
    // Up to one column in this many, solving for some columns of A⁻¹ is quicker than inverting A.
    private static final int FEW_COLUMNS = 10;

    private final Likelihood.Expansion expansion;
    private final double[] centre;
    private final BitSet aliased;
    private final List<Cost> costs;
    private final Workers workers;
    private final Cholesky factor;
    private final double[] coefficients;
    private final double deviance;
    private @Nullable Traces traces;
    private double @Nullable [][] crossTraces;

    LocalFit(Likelihood.Expansion expansion, double[] centre, BitSet aliased, List<Cost> costs) {
        this(expansion, centre, aliased, costs, Workers.of(1));
    }

    LocalFit(Likelihood.Expansion expansion, double[] centre, BitSet aliased, List<Cost> costs, Workers workers) {
        this.expansion = expansion;
        this.centre = centre;
        this.aliased = aliased;
        this.costs = costs;
        this.workers = workers;
        SymmetricMatrix information = expansion.information();
        factor = Cholesky.keeping(information, Cost.quadratic(costs), aliased, workers);
        coefficients = factor.solve(Vectors.plus(information.times(centre), 1, expansion.score()));
        double[] change = Vectors.plus(coefficients, -1, centre);
        deviance = expansion.deviance()
                - 2 * Vectors.dot(change, expansion.score())
                + Vectors.dot(change, information.times(change));
    }

    /** The same expansion under other costs. */
    LocalFit with(List<Cost> others) {
        return new LocalFit(expansion, centre, aliased, others, workers);
    }

    LocalFit with(int cost, double logLambda) {
        return with(Roughness.with(costs, cost, logLambda));
    }

    /** Whether a curve has a {@link #marginal} fit. One in a long band has too many coefficients for that. */
    boolean hasMarginal(Curve curve) {
        return !curve.isBanded() && (curve.start() >= information().bandedRows() || hasShortBand());
    }

    /** Whether two long factors share the band. Each factor of A then costs about as much as a pass over the data. */
    boolean isCrossed() {
        return information().crossing().isPresent();
    }

    private boolean hasShortBand() {
        int banded = information().bandedRows();
        return banded > 0
                && information().reach() == 0
                && !isCrossed()
                && banded <= SHORT_BAND * (coefficients.length - banded);
    }

    /**
     * The expansion in one curve's coefficients, with all others at their best. Its penalised deviance and its
     * determinant differ from the whole model's by constants, as long as only this curve's costs change.
     */
    LocalFit marginal(Curve curve) {
        List<Cost> own = Roughness.placed(costs, curve, 0);
        double[] optimum = Arrays.copyOfRange(coefficients, curve.start(), curve.start() + curve.width());
        return new LocalFit(
                new Likelihood.Expansion(0, Cost.quadratic(own).times(optimum), marginalInformation(curve)),
                optimum,
                aliased.get(curve.start(), curve.start() + curve.width()),
                own,
                workers);
    }

    /** What the other terms, under their penalties, leave of a curve's X'WX. */
    SymmetricMatrix marginalInformation(Curve curve) {
        BitSet held = aliased.get(curve.start(), curve.start() + curve.width());
        SymmetricMatrix precision = Cholesky.keeping(covariance(curve), SumOfSquares.NONE, held, workers)
                .inverse(workers);
        Cost.quadratic(Roughness.placed(costs, curve, 0)).placed(0, -1).addTo(precision);
        return precision;
    }

    // A curve's part of A⁻¹. A few columns of L⁻¹ give it, where the whole is not at hand.
    private SymmetricMatrix covariance(Curve curve) {
        int[] columns =
                IntStream.range(curve.start(), curve.start() + curve.width()).toArray();
        if (hasTraces() || columns.length * FEW_COLUMNS > coefficients.length) {
            return traces().inverse.select(columns);
        }
        SymmetricMatrix covariance = SymmetricMatrix.dense(columns.length);
        double[][] whitened = new double[columns.length][];
        for (int i = 0; i < columns.length; i++) {
            double[] unit = new double[coefficients.length];
            unit[columns[i]] = 1;
            whitened[i] = factor.whiten(unit);
            for (int j = 0; j <= i; j++) {
                covariance.add(i, j, Vectors.dot(whitened[i], whitened[j]));
            }
        }
        return covariance;
    }

    private synchronized boolean hasTraces() {
        return traces != null;
    }

    List<Cost> costs() {
        return costs;
    }

    double logLambda(int cost) {
        return Math.log(costs.get(cost).strength());
    }

    SymmetricMatrix information() {
        return expansion.information();
    }

    /** The factor of A = X'WX + S. */
    Cholesky factor() {
        return factor;
    }

    double[] coefficients() {
        return coefficients;
    }

    double deviance() {
        return deviance;
    }

    double penalty() {
        return Cost.quadratic(costs).value(coefficients);
    }

    /** The effective degrees of freedom of some consecutive coefficients. */
    double edf(int start, int width) {
        return Arrays.stream(traces().edf, start, start + width).sum();
    }

    double edf() {
        return edf(0, coefficients.length);
    }

    /** (Sⱼβ)'A⁻¹(Sₖβ) for each pair of some costs. */
    double[][] pullProducts(int[] some) {
        double[][] left = new double[some.length][];
        double[][] right = new double[some.length][];
        for (int a = 0; a < some.length; a++) {
            double[] pull = costs.get(some[a]).quadratic().times(coefficients);
            left[a] = isCrossed() ? pull : factor.whiten(pull);
            right[a] = isCrossed() ? factor.solve(pull) : left[a];
        }
        double[][] products = new double[some.length][some.length];
        for (int a = 0; a < some.length; a++) {
            for (int b = 0; b < some.length; b++) {
                products[a][b] = Vectors.dot(left[a], right[b]);
            }
        }
        return products;
    }

    /** tr(A⁻¹Sⱼ), with λⱼ in Sⱼ: the degrees of freedom that a cost takes away. */
    double trace(int cost) {
        return traces().ofCost[cost];
    }

    private synchronized Traces traces() {
        if (traces == null) {
            SymmetricMatrix inverse = hasShortBand() ? factor.wholeInverse(workers) : factor.inverse(workers);
            double[] edf = factor.shares(inverse, expansion.information());
            double[] ofCost = costs.stream()
                    .mapToDouble(cost -> {
                        // A band's S is huge, and its trace would cancel. A⁻¹S = I - A⁻¹X'WX does not.
                        int end = Math.min(
                                inverse.bandedRows(),
                                cost.start() + cost.block().spreads().length);
                        return inverse.reach() > 0 && cost.start() < end
                                ? end
                                        - cost.start()
                                        - Arrays.stream(edf, cost.start(), end).sum()
                                : cost.quadratic().trace(inverse);
                    })
                    .toArray();
            traces = new Traces(inverse, edf, ofCost);
        }
        return traces;
    }

    /** tr(A⁻¹SⱼA⁻¹Sₖ), which is δⱼₖ·tr(A⁻¹Sⱼ) less the slope of that trace in log λₖ. */
    synchronized double crossTrace(int j, int k) {
        if (crossTraces == null) {
            crossTraces = crossTraces();
        }
        return crossTraces[Math.max(j, k)][Math.min(j, k)];
    }

    private double[][] crossTraces() {
        SymmetricMatrix inverse = traces().inverse;
        List<SumOfSquares> squares = costs.stream().map(Cost::quadratic).toList();
        double[][] cross = new double[costs.size()][costs.size()];
        for (int j = 0; j < cross.length; j++) {
            for (int k = 0; k <= j; k++) {
                int first = Math.min(costs.get(j).start(), costs.get(k).start());
                int last = Math.max(costs.get(j).start(), costs.get(k).start());
                boolean known = (isCrossed() ? last : first) >= inverse.bandedRows();
                cross[j][k] = known ? squares.get(j).trace(inverse, squares.get(k)) : 0;
            }
        }
        factor.crossedBand().ifPresentOrElse(band -> fillFromCrossedBand(band, cross), () -> fillByDifferences(cross));
        return cross;
    }

    // The band of A⁻¹ is K⁻¹ plus a part of low rank from the other terms. That part counts to first order, which
    // matters where the criterion is nearly flat. The result only steers the search for λ.
    private void fillFromCrossedBand(CrossedBand band, double[][] cross) {
        int banded = information().bandedRows();
        double[] ones = Vectors.filled(coefficients.length, 1);
        int[] inBand = IntStream.range(0, costs.size())
                .filter(j -> costs.get(j).start() < banded)
                .toArray();
        for (int j : inBand) {
            double[] penalty = costs.get(j).quadratic().times(ones);
            double[] sandwich = band.sandwich(penalty);
            for (int level = 0; level < banded; level++) {
                double own = 1 / Math.pow(factor.get(level, level), 2);
                sandwich[level] += 2 * penalty[level] * own * (traces().inverse.get(level, level) - own);
            }
            for (int k : inBand) {
                if (k <= j) {
                    cross[j][k] = Vectors.dot(sandwich, costs.get(k).quadratic().times(ones));
                }
            }
        }
    }

    // Only the band of A⁻¹ is known there, so the slope is taken by differences.
    private void fillByDifferences(double[][] cross) {
        for (int j = 0; j < cross.length; j++) {
            if (costs.get(j).start() < traces().inverse.bandedRows()
                    && costs.get(j).strength() > 0) {
                LocalFit above = with(j, logLambda(j) + DIFFERENCE);
                LocalFit below = with(j, logLambda(j) - DIFFERENCE);
                for (int k = 0; k < cross.length; k++) {
                    double slope = (above.trace(k) - below.trace(k)) / (2 * DIFFERENCE);
                    cross[Math.max(j, k)][Math.min(j, k)] = (j == k ? trace(j) : 0) - slope;
                }
            }
        }
    }

    private record Traces(SymmetricMatrix inverse, double[] edf, double[] ofCost) {}
}
