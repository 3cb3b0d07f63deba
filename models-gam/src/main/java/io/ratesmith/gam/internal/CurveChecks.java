package io.ratesmith.gam.internal;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.glm.internal.Estimation;
import io.ratesmith.glm.internal.Family;
import io.ratesmith.glm.internal.Inference;
import io.ratesmith.glm.internal.Optimum;
import io.ratesmith.internal.Cholesky;
import io.ratesmith.internal.Numerals;
import io.ratesmith.internal.Vectors;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.ChiSquaredDistribution;
import org.apache.commons.statistics.distribution.FDistribution;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** What is reported of each curve: its degrees of freedom, its test, its k-index and its concurvity. */
final class CurveChecks {
    private static final double HIGH_CONCURVITY = 0.8;
    private static final int TEST_POINTS = 60;
    private static final int FEWEST_NEIGHBOURS = 8;

    private final Estimation estimation;
    private final Predictor predictor;
    private final SymmetricMatrix information;
    private final LocalFit fit;
    private final double dispersion;
    private final boolean dispersionEstimated;
    // For each term, the scores and then the weights at each line of its rate table.
    private final List<double[]> byLevel;

    CurveChecks(Estimation estimation, Optimum optimum, Inference inference) {
        this.estimation = estimation;
        this.predictor = estimation.frame().predictor();
        this.information = inference.expansion().information();
        this.fit = new LocalFit(inference.expansion(), optimum.coefficients(), estimation.aliased(), optimum.costs());
        this.dispersion = inference.dispersion();
        this.dispersionEstimated = optimum.family().distribution().hasDispersion();
        this.byLevel = sumByLevel(estimation, optimum.family(), optimum.coefficients());
    }

    private static List<double[]> sumByLevel(Estimation estimation, Family family, double[] coefficients) {
        List<Boolean> smooth = estimation.frame().predictor().terms().stream()
                .map(Smooth.class::isInstance)
                .toList();
        return estimation
                .shards()
                .reduce(
                        shard -> shard.likelihood(family)
                                .differentiated(
                                        coefficients,
                                        (scores, weights) -> shard.cells()
                                                .design()
                                                .workers()
                                                .map(
                                                        2 * smooth.size(),
                                                        i -> smooth.get(i / 2)
                                                                ? shard.byLevel(i / 2, i % 2 == 0 ? scores : weights)
                                                                : new double[0])),
                        Vectors::plusEach);
    }

    /** A record for each curve. Doubts go to the fit's warnings. */
    List<Node> report() {
        int[] firsts = Roughness.positions(fit.costs(), roughness -> roughness.margin() == 0);
        List<Notices> doubts =
                Arrays.stream(firsts).mapToObj(j -> Notices.of(false)).toList();
        List<Node> records = estimation
                .request()
                .workers()
                .map(
                        firsts.length,
                        i -> report(Roughness.of(fit.costs().get(firsts[i])).curve(), doubts.get(i)));
        doubts.forEach(
                ofCurve -> ofCurve.warnings().forEach(estimation.request().notices()::warn));
        return records;
    }

    private Node report(Curve curve, Notices doubts) {
        int[] own =
                Roughness.positions(fit.costs(), roughness -> roughness.curve().equals(curve));
        double[] lambdas = Arrays.stream(own)
                .mapToDouble(j -> fit.costs().get(j).strength())
                .toArray();
        double edf = fit.edf(curve.start(), curve.width());
        Node.Builder record = Node.builder()
                .put("name", curve.name())
                .put("edf", edf)
                .put("lambda", lambdas.length == 1 ? Node.of(lambdas[0]) : Node.of(lambdas));
        if (curve.isRandom()) {
            return record.putAll(varianceTest(own[0]))
                    .put("std_deviation", Math.sqrt(dispersion / lambdas[0]))
                    .build();
        }
        double[] weights = curve.ownLevels(byLevel.get(2 * curve.term() + 1));
        double concurvity = concurvity(curve, Vectors.sum(weights));
        if (concurvity > HIGH_CONCURVITY) {
            doubts.warn(curve.name() + ": concurvity. The other terms can reproduce "
                    + Numerals.rounded(100 * concurvity, 2)
                    + "% of this smooth, so its shape is poorly determined. Drop one of the terms that overlap.");
        }
        return record.putAll(waldTest(curve, own, weights))
                .putAll(kIndex(curve, edf, weights, doubts))
                .put("concurvity", concurvity)
                .build();
    }

    // Wood (2013): the fitted values against a pseudo-inverse of their covariance, of about the rank of the edf.
    private Node waldTest(Curve curve, int[] own, double[] weights) {
        List<double[]> contrasts =
                curve.smooth().band().reach() > 0 ? valuesAlong(curve, weights) : weightedValues(curve);
        double[][] whitened = contrasts.stream().map(fit.factor()::whiten).toArray(double[][]::new);
        double[][] covariance = Stream.of(whitened)
                .map(row -> Stream.of(whitened)
                        .mapToDouble(other -> Vectors.dot(row, other))
                        .toArray())
                .toArray(double[][]::new);
        double[] values = contrasts.stream()
                .mapToDouble(row -> Vectors.dot(row, fit.coefficients()))
                .toArray();
        // tr(2F - F²) of the curve's smoother F = I - A⁻¹S.
        double referenceDf = curve.width()
                - estimation
                        .aliased()
                        .get(curve.start(), curve.start() + curve.width())
                        .cardinality();
        for (int j : own) {
            referenceDf -=
                    Arrays.stream(own).mapToDouble(k -> fit.crossTrace(j, k)).sum();
        }
        DenseAlgebra.Eigen eigen = DenseAlgebra.eigen(covariance);
        int rank = 0;
        double statistic = 0;
        for (;
                rank < Math.min(values.length, Math.max(1, Math.round(referenceDf)))
                        && eigen.values()[rank] > 1e-12 * eigen.values()[0];
                rank++) {
            statistic += Math.pow(Vectors.dot(eigen.vectors()[rank], values), 2) / eigen.values()[rank] / dispersion;
        }
        return test(statistic, rank, rank == 0 || Double.isNaN(statistic) ? Double.NaN : tail(statistic, rank));
    }

    private double tail(double statistic, int rank) {
        return dispersionEstimated
                ? FDistribution.of(rank, (double) estimation.rows().count() - fit.edf())
                        .survivalProbability(statistic / rank)
                : ChiSquaredDistribution.of(rank).survivalProbability(statistic);
    }

    // The rows of a root of the curve's X'WX.
    private List<double[]> weightedValues(Curve curve) {
        int[] columns =
                IntStream.range(curve.start(), curve.start() + curve.width()).toArray();
        Cholesky root = Cholesky.dropping(information.select(columns), new BitSet(), 1e-12);
        List<double[]> rows = new ArrayList<>();
        for (int j = 0; j < columns.length; j++) {
            double[] row = new double[predictor.size()];
            for (int i = j; i < columns.length; i++) {
                row[columns[i]] = root.get(i, j);
            }
            rows.add(row);
        }
        return rows;
    }

    // A long curve is tested by its values at even quantiles of the information.
    private List<double[]> valuesAlong(Curve curve, double[] weights) {
        double[] cumulative = weights.clone();
        Arrays.parallelPrefix(cumulative, Double::sum);
        List<Level> levels = curve.smooth().levels();
        return IntStream.range(0, TEST_POINTS)
                .map(i -> Knots.nearest(cumulative, cumulative[cumulative.length - 1] * (i + 0.5) / TEST_POINTS))
                .mapToObj(level -> predictor
                        .effect(curve.term(), levels.get(level).inputs())
                        .weights())
                .toList();
    }

    // A variance of 0 lies on the boundary, so the restricted likelihood ratio is half χ²₀ and half χ²₁.
    private Node varianceTest(int cost) {
        Reml reml = new Reml(dispersion);
        double ratio = Math.max(
                0, reml.value(fit.with(cost, Roughness.of(fit.costs().get(cost)).highest())) - reml.value(fit));
        double tail = ratio > 1e-6 ? ChiSquaredDistribution.of(1).survivalProbability(ratio) / 2 : 1;
        return test(ratio, 1, Double.isNaN(ratio) ? Double.NaN : tail);
    }

    private static Node test(double statistic, int df, double pValue) {
        return Node.builder()
                .put("df", df)
                .put("statistic", statistic)
                .put("p_value", pValue)
                .build();
    }

    // Von Neumann's ratio of the residuals at neighbouring values: below 1 where a pattern is left.
    private Node kIndex(Curve curve, double edf, double[] weights, Notices doubts) {
        double[] scores = curve.ownLevels(byLevel.get(2 * curve.term()));
        double[] residuals = IntStream.range(0, weights.length)
                .filter(level -> weights[level] > 0)
                .mapToDouble(level -> scores[level] / Math.sqrt(weights[level]))
                .toArray();
        double count = residuals.length;
        double steps = IntStream.range(1, residuals.length)
                .mapToDouble(i -> Math.pow(residuals[i] - residuals[i - 1], 2))
                .sum();
        double index = steps / (2 * Vectors.dot(residuals, residuals));
        if (count < Math.max(FEWEST_NEIGHBOURS, curve.width() + 3) || Double.isNaN(index)) {
            return Node.builder()
                    .put("k_index", Node.nothing())
                    .put("k_p_value", Node.nothing())
                    .build();
        }
        double pValue = NormalDistribution.of(1, Math.sqrt((count - 2) / (count * count - 1)))
                .cumulativeProbability(index);
        boolean chosen = curve.smooth().givenLambdas().length == 0
                && curve.smooth().band().reach() == 0;
        if (chosen && pValue < (edf > 0.7 * curve.width() ? 0.05 : 0.001)) {
            doubts.warn(curve.name() + ": k may be too small. The residuals keep a pattern along it (k-index "
                    + Numerals.rounded(index, 2) + "), with " + Numerals.rounded(edf, 3) + " of " + curve.width()
                    + " degrees of freedom used. Double k and compare.");
        }
        return Node.builder().put("k_index", index).put("k_p_value", pValue).build();
    }

    // The share of the fitted curve's weighted variance that the other terms, under their penalties, can reproduce.
    private double concurvity(Curve curve, double totalWeight) {
        double[] own = new double[predictor.size()];
        System.arraycopy(fit.coefficients(), curve.start(), own, curve.start(), curve.width());
        double[] products = information.times(own);
        BitSet held = (BitSet) estimation.aliased().clone();
        held.set(curve.start(), curve.start() + curve.width());
        double[] whitened = Cholesky.dropping(information, Cost.quadratic(fit.costs()), held, Cholesky.ALIASED)
                .whiten(products);
        double constant = predictor.hasIntercept() ? Math.pow(products[predictor.start(0)], 2) / totalWeight : 0;
        return Math.max(
                0, Math.min(1, (Vectors.dot(whitened, whitened) - constant) / (Vectors.dot(own, products) - constant)));
    }
}
