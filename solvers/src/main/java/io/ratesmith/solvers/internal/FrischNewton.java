package io.ratesmith.solvers.internal;

import io.ratesmith.Workers;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.QuantileSolver;
import java.util.List;
import java.util.function.IntUnaryOperator;

/** The default solver of quantile regression: an interior point method on the rows near the fit, then a vertex. */
public final class FrischNewton implements QuantileSolver {
    private static final int LEVELS_PER_PAIR = 60;
    private static final Workers ALONE = Workers.of(1);

    @Override
    public String name() {
        return "frisch-newton";
    }

    @Override
    public String description() {
        return "interior point method for quantile regression";
    }

    // The middle level of each stretch is solved afresh, and the others outwards from it, each from its neighbours.
    // The stretches do not depend on the threads, so neither do the results.
    @Override
    public List<double[]> solve(Problem problem) {
        double[] levels = problem.levels();
        int stretches = levels.length < 4 ? 1 : 2 * (1 + levels.length / LEVELS_PER_PAIR);
        IntUnaryOperator first = stretch -> stretch * levels.length / stretches;
        IntUnaryOperator middle = stretch -> (first.applyAsInt(stretch) + first.applyAsInt(stretch + 1)) / 2;
        Preprocessing shared = Preprocessing.of(problem);
        Preprocessing search = stretches == 1 ? shared : shared.on(ALONE);
        double[][] found = new double[levels.length][];
        Workers workers = problem.design().workers();
        workers.each(
                stretches,
                stretch -> found[middle.applyAsInt(stretch)] = search.afresh(levels[middle.applyAsInt(stretch)]));
        workers.each(2 * stretches, half -> {
            int start = middle.applyAsInt(half / 2);
            int step = half % 2 == 0 ? -1 : 1;
            for (int i = start + step;
                    i >= first.applyAsInt(half / 2) && i < first.applyAsInt(half / 2 + 1);
                    i += step) {
                double[] last = found[i - step];
                // Beyond the second level, the coefficients are expected to go on as they came.
                double ratio = i - step == start
                        ? 0
                        : (levels[i] - levels[i - step]) / (levels[i - step] - levels[i - 2 * step]);
                double[] trend = ratio > 0 && ratio < 2
                        ? Vectors.plus(last, ratio, Vectors.plus(last, -1, found[i - 2 * step]))
                        : last;
                found[i] = search.beside(levels[i], levels[i - step], last, trend);
            }
        });
        return List.of(found);
    }
}
