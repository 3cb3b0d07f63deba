package io.ratesmith.fitting.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Notices;
import io.ratesmith.Range;
import io.ratesmith.Workers;
import io.ratesmith.design.Design;
import io.ratesmith.design.Predictor;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.LikelihoodSolver;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One curve and a constant, on rows merged by distinct value, with the other terms as an offset. A merged value has the
 * score and the information of its rows at the current fit. That is exact for a lone curve, and for any model with the
 * log link and a power variance.
 */
final class MergedCurve {
    private static final Workers ALONE = Workers.of(1);

    private final Estimation estimation;
    private final Shard shard;
    private final Family family;
    private final Predictor predictor;
    private final Cells merged;
    private final double[] start;

    MergedCurve(Estimation estimation, Optimum optimum, Curve curve) {
        this.estimation = estimation;
        this.shard = estimation.shards().local().orElseThrow();
        this.family = optimum.family();
        Cells cells = shard.cells();
        Codes values = cells.design().codes().get(curve.position());
        int[] exampleCells = values.firstRows();
        int[] levels = cells.design().levels(curve.position());

        int[] own = IntStream.range(0, values.count())
                .filter(code -> exampleCells[code] >= 0 && curve.hasLevel(levels[exampleCells[code]]))
                .toArray();
        int[] exampleRows = cells.ofRow().firstRows();
        Table table = shard.table()
                .select(Arrays.stream(own)
                        .map(code -> exampleRows[exampleCells[code]])
                        .toArray());
        predictor = Predictor.withIntercept(List.of(curve.alone()));
        Design design = predictor.encode(table, false, Notices.of(false), ALONE);
        start = new double[predictor.size()];
        System.arraycopy(optimum.coefficients(), curve.start(), start, predictor.start(1), curve.width());
        merged = merge(optimum, values, own, design);
    }

    private Cells merge(Optimum optimum, Codes values, int[] own, Design design) {
        Cells cells = shard.cells();
        CellLikelihood likelihood = shard.likelihood(family);
        double[] weightedMeans = cells.means(family.link(), optimum.coefficients());
        Arrays.setAll(weightedMeans, cell -> weightedMeans[cell] * cells.weights()[cell]);
        double[] totals = values.sums(weightedMeans);
        double[] volumes = values.sums(cells.weights());
        double[] scores = likelihood.differentiated(optimum.coefficients(), (ofCell, unused) -> values.sums(ofCell));
        double[] informations =
                likelihood.differentiated(optimum.coefficients(), (unused, ofCell) -> values.sums(ofCell));
        double[] y = new double[own.length];
        double[] weights = new double[own.length];
        double[] offsets = design.times(start);
        Range support = family.distribution().support();
        for (int i = 0; i < own.length; i++) {
            double mean = totals[own[i]] / volumes[own[i]];
            double linear = family.link().predictor(mean);
            double slope = family.link().slope(linear);
            offsets[i] = linear - offsets[i];
            weights[i] = informations[own[i]] * family.distribution().variance(mean) / (slope * slope);
            double matched = mean + slope * scores[own[i]] / informations[own[i]];
            y[i] = support.contains(matched) ? matched : nearestInside(matched, mean, support);
        }
        return new Cells(
                design,
                y,
                weights,
                offsets,
                new Codes(IntStream.range(0, own.length).toArray(), own.length));
    }

    private static double nearestInside(double value, double mean, Range support) {
        double edge = value <= support.lower() ? support.lower() : support.upper();
        return support.contains(edge) ? edge : edge + 1e-6 * (mean - edge);
    }

    /** The number of distinct values. */
    int size() {
        return merged.count();
    }

    double[] start() {
        return start;
    }

    /** The position of the curve's first coefficient here. */
    int position() {
        return predictor.start(1);
    }

    /** The optimum on all values; empty if there is none. */
    Optional<double[]> fit(List<Cost> costs, double[] from) {
        return fit(merged, costs, from);
    }

    double deviance(double[] coefficients) {
        return new CellLikelihood(merged, family, 0).deviance(coefficients);
    }

    /** The deviance of each value under the curve refitted without it, added up. */
    double leaveOneOut(List<Cost> costs, double[] optimum) {
        return Vectors.sum(estimation
                .request()
                .workers()
                .map(size(), left -> {
                    double[] weights = merged.weights().clone();
                    weights[left] = 0;
                    return fit(
                                    new Cells(merged.design(), merged.y(), weights, merged.offsets(), merged.ofRow()),
                                    costs,
                                    optimum)
                            .map(refitted -> merged.weights()[left]
                                    * family.distribution()
                                            .unitDeviance(
                                                    merged.y()[left],
                                                    family.link().mean(merged.predictors(refitted)[left])))
                            .orElse(Double.POSITIVE_INFINITY);
                })
                .stream()
                .mapToDouble(Double::doubleValue)
                .toArray());
    }

    private Optional<double[]> fit(Cells cells, List<Cost> costs, double[] from) {
        LikelihoodSolver.Problem problem = new LikelihoodSolver.Problem(
                new CellLikelihood(cells, family, 0), predictor, costs, new BitSet(), from);
        try {
            return Optional.of(estimation.solverFor(problem).solve(problem).coefficients());
        } catch (ConvergenceException noOptimum) {
            return Optional.empty();
        }
    }
}
