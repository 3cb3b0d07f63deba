package io.ratesmith.fitting.internal;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.Likelihood;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.List;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;

/** The falling values of λ that a path tries, from where a penalty has its full effect to where it has almost none. */
final class LambdaGrid {
    static final int STEPS = 100;

    /** A λ at which any penalty has its full effect. */
    static final double OVERWHELMING = 1e30;

    // The last λ over the first, as in glmnet. A penalty that only approaches its full effect gets the square.
    private static final double SPAN = 1e-4;

    // Such a penalty starts where the coefficients keep this share of their freedom, and ends where they lose the
    // other.
    private static final double FIRST_FREEDOM = 1e-3;
    private static final double LAST_RESTRAINT = 1e-4;

    // A lasso reaches 0 right where it leaves that first share. Zeros that come much later are rounding error.
    private static final double LATEST_ZERO = 10;

    private static final double LARGEST_LOG = 60;
    private static final double LOG_TOLERANCE = 1e-9;

    private final List<Cost> costs;
    private final double[] scores;
    private final double[] curvatures;

    // Where each coefficient would go on its own, without the penalty.
    private final double[] targets;

    private LambdaGrid(List<Cost> costs, double[] coefficients, Likelihood.Expansion expansion) {
        this.costs = costs;
        scores = expansion.score();
        curvatures = new double[scores.length];
        targets = coefficients.clone();
        for (int j = 0; j < scores.length; j++) {
            double curvature = expansion.information().get(j, j);
            curvatures[j] = curvature > 0 ? curvature : 1;
            targets[j] += scores[j] / curvatures[j];
        }
    }

    /** For a ridge, given the mean weight of a row in X'WX. */
    static double[] ofQuadratic(double meanWeight) {
        return falling(meanWeight / FIRST_FREEDOM, SPAN * SPAN);
    }

    /** For a penalty with a remainder, given the fit at an overwhelming λ and the expansion there. */
    static double[] of(List<Cost> costs, double[] coefficients, Likelihood.Expansion expansion, double meanWeight) {
        LambdaGrid grid = new LambdaGrid(costs, coefficients, expansion);
        double[] free = grid.shrunk(Math.exp(-LARGEST_LOG));
        double[] bound = grid.shrunk(Math.exp(LARGEST_LOG));
        double reach = grid.distance(free, bound);
        // A remainder that is only a constraint is the same at every λ.
        if (!(reach > 0)) {
            return ofQuadratic(meanWeight);
        }
        double first = least(lambda -> grid.distance(grid.shrunk(lambda), bound) <= FIRST_FREEDOM * reach);
        if (grid.allStayZero(LATEST_ZERO * first)) {
            return falling(least(grid::allStayZero), SPAN);
        }
        double last = least(lambda -> grid.distance(grid.shrunk(lambda), free) >= LAST_RESTRAINT * reach);
        return falling(first, Math.min(SPAN * SPAN, last / first));
    }

    private static double[] falling(double first, double span) {
        return IntStream.range(0, STEPS)
                .mapToDouble(i -> first * Math.pow(span, i / (STEPS - 1.0)))
                .toArray();
    }

    private static double least(DoublePredicate isEnough) {
        double low = -LARGEST_LOG;
        double high = LARGEST_LOG;
        while (high - low > LOG_TOLERANCE) {
            double middle = (low + high) / 2;
            if (isEnough.test(Math.exp(middle))) {
                high = middle;
            } else {
                low = middle;
            }
        }
        return Math.exp(high);
    }

    private boolean allStayZero(double lambda) {
        for (Cost cost : costs) {
            double[] own = cost.own(scores);
            cost.penalty().shrink(cost.block(), own, Vectors.filled(own.length, 1 / lambda));
            if (!Vectors.isZero(own)) {
                return false;
            }
        }
        return true;
    }

    // The optimum at λ if X'WX were diagonal.
    private double[] shrunk(double lambda) {
        double[] shrunk = targets.clone();
        for (Cost cost : costs) {
            double[] own = cost.own(targets);
            cost.penalty().shrink(cost.block(), own, Vectors.times(cost.own(curvatures), 1 / lambda));
            System.arraycopy(own, 0, shrunk, cost.start(), own.length);
        }
        return shrunk;
    }

    private double distance(double[] first, double[] second) {
        double squares = 0;
        for (int j = 0; j < first.length; j++) {
            squares += curvatures[j] * (first[j] - second[j]) * (first[j] - second[j]);
        }
        return Math.sqrt(squares);
    }
}
