package io.ratesmith.fitting.internal;

import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SymmetricMatrix;
import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.matrices.DenseAlgebra;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.Significance;
import io.ratesmith.model.Tuning;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.OptionalDouble;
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
    // A pattern in the residuals is reported at the first p-value if the curve uses this share of its knots, and else
    // at the second.
    private static final double MOSTLY_USED = 0.7;
    private static final double SUSPICIOUS = 0.05;
    private static final double UNMISTAKABLE = 0.001;

    private final Workers workers;
    private final BitSet aliased;
    private final long rowCount;
    private final Predictor predictor;
    private final SymmetricMatrix information;
    private final LocalFit fit;
    private final double dispersion;
    private final boolean dispersionEstimated;
    // For each term, the scores and then the weights at each line of its rate table.
    private final List<double[]> byLevel;

    CurveChecks(Estimation estimation, Optimum optimum, Inference inference) {
        this(
                estimation.frame().predictor(),
                new LocalFit(
                        inference.expansion(),
                        optimum.coefficients(),
                        estimation.aliased(),
                        optimum.costs(),
                        estimation.request().workers()),
                estimation.aliased(),
                estimation.rows().count(),
                optimum.family().distribution().hasDispersion()
                        ? OptionalDouble.of(inference.dispersion())
                        : OptionalDouble.empty(),
                sumByLevel(estimation, optimum.family(), optimum.coefficients()),
                estimation.request().workers());
    }

    /** Without an estimated dispersion it is 1, and the tests are chi-squared. */
    CurveChecks(
            Predictor predictor,
            LocalFit fit,
            BitSet aliased,
            long rows,
            OptionalDouble estimatedDispersion,
            List<double[]> byLevel,
            Workers workers) {
        this.predictor = predictor;
        this.information = fit.information();
        this.fit = fit;
        this.aliased = aliased;
        this.rowCount = rows;
        this.dispersion = estimatedDispersion.orElse(1);
        this.dispersionEstimated = estimatedDispersion.isPresent();
        this.byLevel = byLevel;
        this.workers = workers;
    }

    private static List<double[]> sumByLevel(Estimation estimation, Family family, double[] coefficients) {
        List<Boolean> smooth = estimation.frame().predictor().terms().stream()
                .map(term -> !term.penalties().isEmpty())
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

    /** A record for each curve. Doubts go to the notices. */
    List<Tuning.Smooth> report(Notices notices) {
        int[] firsts = Roughness.positions(fit.costs(), roughness -> roughness.margin() == 0);
        List<Notices> doubts =
                Arrays.stream(firsts).mapToObj(j -> Notices.of(false)).toList();
        List<Tuning.Smooth> records = workers.map(
                firsts.length,
                i -> report(Roughness.of(fit.costs().get(firsts[i])).curve(), doubts.get(i)));
        doubts.forEach(ofCurve -> ofCurve.diagnostics().forEach(notices::warn));
        return records;
    }

    private Tuning.Smooth report(Curve curve, Notices doubts) {
        int[] own =
                Roughness.positions(fit.costs(), roughness -> roughness.curve().equals(curve));
        List<Double> lambdas =
                Arrays.stream(own).mapToObj(j -> fit.costs().get(j).strength()).toList();
        double edf = fit.edf(curve.start(), curve.width());
        if (curve.isRandom()) {
            double deviation = Math.sqrt(dispersion / lambdas.get(0));
            return new Tuning.Smooth(
                    curve.name(), edf, lambdas, varianceTest(own[0]), deviation, Double.NaN, Double.NaN, Double.NaN);
        }
        double[] weights = curve.ownLevels(byLevel.get(2 * curve.position() + 1));
        double concurvity = concurvity(curve, Vectors.sum(weights));
        if (concurvity > HIGH_CONCURVITY) {
            doubts.warn(
                    Reason.CONCURVITY,
                    Place.of(curve.name()),
                    "concurvity. The other terms can reproduce " + Numerals.rounded(100 * concurvity, 2)
                            + "% of this smooth, so its shape is poorly determined",
                    "Drop one of the terms that overlap");
        }
        Significance pattern = kIndex(curve, weights);
        boolean chosen =
                Roughness.of(fit.costs().get(own[0])).penalty().lambda().isEmpty() && !curve.isBanded();
        if (chosen && pattern.pValue() < (edf > MOSTLY_USED * curve.width() ? SUSPICIOUS : UNMISTAKABLE)) {
            doubts.warn(
                    Reason.SMOOTHNESS,
                    Place.of(curve.name()),
                    "k may be too small. The residuals keep a pattern along it (k-index "
                            + Numerals.rounded(pattern.statistic(), 2) + "), with " + Numerals.rounded(edf, 3) + " of "
                            + curve.width() + " degrees of freedom used",
                    "Double k and compare");
        }
        return new Tuning.Smooth(
                curve.name(),
                edf,
                lambdas,
                waldTest(curve, own, weights),
                Double.NaN,
                pattern.statistic(),
                pattern.pValue(),
                concurvity);
    }

    // Wood (2013): the fitted values against a pseudo-inverse of their covariance, of about the rank of the edf.
    private Significance waldTest(Curve curve, int[] own, double[] weights) {
        List<double[]> contrasts = curve.isBanded() ? valuesAlong(curve, weights) : weightedValues(curve);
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
                - aliased.get(curve.start(), curve.start() + curve.width()).cardinality();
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
        return new Significance(
                statistic, rank, rank == 0 || Double.isNaN(statistic) ? Double.NaN : tail(statistic, rank));
    }

    private double tail(double statistic, int rank) {
        return dispersionEstimated
                ? FDistribution.of(rank, (double) rowCount - fit.edf()).survivalProbability(statistic / rank)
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
        List<Level> levels = curve.term().levels();
        return IntStream.range(0, TEST_POINTS)
                .map(i -> Vectors.nearest(cumulative, cumulative[cumulative.length - 1] * (i + 0.5) / TEST_POINTS))
                .mapToObj(level -> predictor
                        .effect(curve.position(), levels.get(level).inputs())
                        .weights())
                .toList();
    }

    // A variance of 0 lies on the boundary, so the restricted likelihood ratio is half χ²₀ and half χ²₁.
    private Significance varianceTest(int cost) {
        Reml reml = new Reml(dispersion);
        double highest = Roughness.of(fit.costs().get(cost)).highest();
        double ratio = Math.max(0, new LambdaProfile(reml, fit, cost).value(highest) - reml.value(fit));
        double tail = ratio > 1e-6 ? ChiSquaredDistribution.of(1).survivalProbability(ratio) / 2 : 1;
        return new Significance(ratio, 1, Double.isNaN(ratio) ? Double.NaN : tail);
    }

    // Von Neumann's ratio of the residuals at neighbouring values: below 1 where a pattern is left.
    private Significance kIndex(Curve curve, double[] weights) {
        double[] scores = curve.ownLevels(byLevel.get(2 * curve.position()));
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
            return new Significance(Double.NaN, count, Double.NaN);
        }
        double pValue = NormalDistribution.of(1, Math.sqrt((count - 2) / (count * count - 1)))
                .cumulativeProbability(index);
        return new Significance(index, count, pValue);
    }

    // The share of the fitted curve's weighted variance that the other terms, under their penalties, can reproduce.
    private double concurvity(Curve curve, double totalWeight) {
        double[] own = new double[predictor.size()];
        System.arraycopy(fit.coefficients(), curve.start(), own, curve.start(), curve.width());
        double[] products = information.times(own);
        double whole = Vectors.dot(own, products);
        double reproduced = fit.hasMarginal(curve) ? whole - leftOver(curve, own) : reproduced(curve, products);
        double constant = predictor.hasIntercept() ? Math.pow(products[predictor.start(0)], 2) / totalWeight : 0;
        return Math.max(0, Math.min(1, (reproduced - constant) / (whole - constant)));
    }

    private double leftOver(Curve curve, double[] coefficients) {
        double[] own = Arrays.copyOfRange(coefficients, curve.start(), curve.start() + curve.width());
        return Vectors.dot(own, fit.marginalInformation(curve).times(own));
    }

    private double reproduced(Curve curve, double[] products) {
        BitSet held = (BitSet) aliased.clone();
        held.set(curve.start(), curve.start() + curve.width());
        double[] whitened = Cholesky.dropping(information, Cost.quadratic(fit.costs()), held, Cholesky.ALIASED, workers)
                .whiten(products);
        return Vectors.dot(whitened, whitened);
    }
}
