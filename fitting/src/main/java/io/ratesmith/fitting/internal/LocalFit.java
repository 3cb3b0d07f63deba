package io.ratesmith.fitting.internal;

import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.internal.matrices.Cholesky;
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

    private final Likelihood.Expansion expansion;
    private final double[] centre;
    private final BitSet aliased;
    private final List<Cost> costs;
    private final Cholesky factor;
    private final double[] coefficients;
    private final double deviance;
    private @Nullable Traces traces;
    private double @Nullable [][] crossTraces;

    LocalFit(Likelihood.Expansion expansion, double[] centre, BitSet aliased, List<Cost> costs) {
        this.expansion = expansion;
        this.centre = centre;
        this.aliased = aliased;
        this.costs = costs;
        SymmetricMatrix information = expansion.information();
        factor = Cholesky.keeping(information, Cost.quadratic(costs), aliased);
        coefficients = factor.solve(Vectors.plus(information.times(centre), 1, expansion.score()));
        double[] change = Vectors.plus(coefficients, -1, centre);
        deviance = expansion.deviance()
                - 2 * Vectors.dot(change, expansion.score())
                + Vectors.dot(change, information.times(change));
    }

    /** The same expansion under other costs. */
    LocalFit with(List<Cost> others) {
        return new LocalFit(expansion, centre, aliased, others);
    }

    LocalFit with(int cost, double logLambda) {
        return with(Roughness.with(costs, cost, logLambda));
    }

    /**
     * The expansion in one dense curve's coefficients, with all others at their best. Its penalised deviance and its
     * determinant differ from the whole model's by constants, as long as only this curve's costs change.
     */
    LocalFit marginal(Curve curve) {
        int[] columns =
                IntStream.range(curve.start(), curve.start() + curve.width()).toArray();
        BitSet held = aliased.get(curve.start(), curve.start() + curve.width());
        List<Cost> own = Roughness.placed(costs, curve, 0);
        SymmetricMatrix precision = Cholesky.keeping(traces().inverse.select(columns), SumOfSquares.NONE, held)
                .inverse();
        Cost.quadratic(own).placed(0, -1).addTo(precision);
        double[] optimum = Vectors.select(coefficients, columns);
        return new LocalFit(
                new Likelihood.Expansion(0, Cost.quadratic(own).times(optimum), precision), optimum, held, own);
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

    /** tr(A⁻¹Sⱼ), with λⱼ in Sⱼ: the degrees of freedom that a cost takes away. */
    double trace(int cost) {
        return traces().ofCost[cost];
    }

    private synchronized Traces traces() {
        if (traces == null) {
            SymmetricMatrix inverse = factor.inverse();
            double[] edf = inverse.diagonalOfProduct(expansion.information());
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
                boolean dense = Math.min(costs.get(j).start(), costs.get(k).start()) >= inverse.bandedRows();
                cross[j][k] = dense ? squares.get(j).trace(inverse, squares.get(k)) : 0;
            }
        }
        // Only the band of A⁻¹ is known there, so the slope is taken by differences.
        for (int j = 0; j < cross.length; j++) {
            if (costs.get(j).start() < inverse.bandedRows() && costs.get(j).strength() > 0) {
                LocalFit above = with(j, logLambda(j) + DIFFERENCE);
                LocalFit below = with(j, logLambda(j) - DIFFERENCE);
                for (int k = 0; k < cross.length; k++) {
                    double slope = (above.trace(k) - below.trace(k)) / (2 * DIFFERENCE);
                    cross[Math.max(j, k)][Math.min(j, k)] = (j == k ? trace(j) : 0) - slope;
                }
            }
        }
        return cross;
    }

    private record Traces(SymmetricMatrix inverse, double[] edf, double[] ofCost) {}
}
