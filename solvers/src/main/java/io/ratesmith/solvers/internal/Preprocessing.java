package io.ratesmith.solvers.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Workers;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.spi.QuantileSolver.Problem;
import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Portnoy and Koenker's preprocessing. From a rough fit, most rows are clearly above or below, and count only through
 * their sums. The smaller problem has the optimum of the whole if those rows then keep their signs, which is checked.
 *
 * @param leastSquares where an interior path starts without a rough fit
 * @param spreads for each row √(x'(X'WX)⁻¹x), to which the error of its rough fit is proportional
 */
record Preprocessing(Problem problem, double[] leastSquares, double[] spreads) {
    private static final Logger LOG = LoggerFactory.getLogger(Preprocessing.class);
    private static final int SAMPLE = 2000;
    private static final int MOST_REPAIRS = 8;
    private static final byte LEFT_OUT = 2;

    static Preprocessing of(Problem problem) {
        Cholesky factor =
                Cholesky.keeping(problem.design().gram(problem.weights()), SumOfSquares.NONE, problem.aliased());
        double[] work = new double[problem.weights().length];
        Arrays.setAll(work, row -> problem.weights()[row] * problem.response()[row]);
        double[] leastSquares = factor.solve(problem.design().transposeTimes(work));
        double[] spreads = problem.design().quadraticForms(factor.inverse());
        Arrays.setAll(spreads, row -> Math.sqrt(spreads[row]) + Double.MIN_NORMAL);
        return new Preprocessing(problem, leastSquares, spreads);
    }

    Preprocessing on(Workers workers) {
        return new Preprocessing(
                new Problem(
                        problem.design().on(workers),
                        problem.response(),
                        problem.weights(),
                        problem.aliased(),
                        problem.levels()),
                leastSquares,
                spreads);
    }

    /** The optimum at a level, from the fit of a subsample if the rows are many. */
    double[] afresh(double level) {
        double sample = subsample();
        if (sample > rows() / 4.0 || !canSum()) {
            return whole(level);
        }
        // Rows of high leverage, such as those of a rare level, are drawn more often and weigh less.
        SplittableRandom random = new SplittableRandom(1);
        byte[] signs = new byte[rows()];
        double[] weights = new double[rows()];
        for (int row = 0; row < signs.length; row++) {
            double leverage = problem.weights()[row] * spreads[row] * spreads[row];
            double chance = Math.min(1, sample / 2 * (1.0 / rows() + leverage / leastSquares.length));
            signs[row] = random.nextDouble() < chance ? 0 : LEFT_OUT;
            weights[row] = problem.weights()[row] / chance;
        }
        Problem reweighted =
                new Problem(problem.design(), problem.response(), weights, problem.aliased(), problem.levels());
        return new InteriorPoint(QuantileRows.reduced(reweighted, signs), level, leastSquares)
                .solve()
                .map(rough -> near(level, rough, problem.residuals(rough), sample))
                .orElseGet(() -> whole(level));
    }

    /** The optimum at a level, from that at a neighbouring one and a guess of where it leads. */
    double[] beside(double level, double neighbour, double[] atNeighbour, double[] guess) {
        double kept = 4 * Math.sqrt((double) rows() * leastSquares.length);
        double between = Math.abs(level - neighbour) * rows();
        if (kept + between > rows() / 2.0 || !canSum() || between > 2 * subsample()) {
            return afresh(level);
        }
        double[] before = problem.residuals(atNeighbour);
        double[] after = problem.residuals(guess);
        if (Arrays.equals(guess, atNeighbour)) {
            double[] sorted = sample(row -> before[row]);
            double shift = sorted[(int) (level * sorted.length)] - sorted[(int) (neighbour * sorted.length)];
            Arrays.setAll(after, row -> before[row] - shift);
        }
        // A row between the two fits has no clear side.
        for (int row = 0; row < after.length; row++) {
            after[row] = before[row] * after[row] <= 0
                    ? 0
                    : Math.copySign(Math.min(Math.abs(before[row]), Math.abs(after[row])), after[row]);
        }
        return near(level, guess, after, kept + between);
    }

    private double subsample() {
        return Math.pow((double) rows() * leastSquares.length, 2.0 / 3);
    }

    private double[] near(double level, double[] rough, double[] residuals, double firstKept) {
        double[] distances = sample(row -> Math.abs(residuals[row]) / spreads[row]);
        byte[] signs = new byte[rows()];
        for (double kept = firstKept; kept < 0.7 * rows(); kept *= 2) {
            double reach = distances[(int) (kept / rows() * distances.length)];
            for (int row = 0; row < signs.length; row++) {
                signs[row] = (byte)
                        (Math.abs(residuals[row]) <= reach * spreads[row] + tie(row) ? 0 : Math.signum(residuals[row]));
            }
            for (int repairs = 0; repairs < MOST_REPAIRS; repairs++) {
                Optional<double[]> found = exact(QuantileRows.reduced(problem, signs), level, rough);
                int wrong = found.map(coefficients -> release(signs, problem.residuals(coefficients), reach / 2))
                        .orElse(rows());
                LOG.debug("level {}: about {} rows kept, {} others changed sign", level, (int) kept, wrong);
                if (wrong == 0) {
                    return found.orElseThrow();
                } else if (wrong > kept / 2) {
                    break;
                }
            }
        }
        return whole(level);
    }

    // Counts the rows on the wrong side. They leave their sums, with those that are now near enough to be next.
    private int release(byte[] signs, double[] residuals, double reach) {
        int wrong = 0;
        for (int row = 0; row < signs.length; row++) {
            double margin = signs[row] * residuals[row];
            wrong += margin < -tie(row) ? 1 : 0;
            if (margin <= reach * spreads[row]) {
                signs[row] = 0;
            }
        }
        return wrong;
    }

    private double tie(int row) {
        return 1e-13 * Math.abs(problem.response()[row]);
    }

    private double[] whole(double level) {
        return exact(QuantileRows.all(problem), level, leastSquares)
                .orElseThrow(() -> new ConvergenceException(
                        "the interior point method stalled at the level " + Numerals.exact(level),
                        "Merge thin levels, or drop a term"));
    }

    private static Optional<double[]> exact(QuantileRows rows, double level, double[] start) {
        return new InteriorPoint(rows, level, start).solve().map(end -> Vertex.from(rows, level, end));
    }

    // A sum of rows is dense, so it has no place beside a long factor's band.
    private boolean canSum() {
        return !problem.design().hasBand();
    }

    private double[] sample(IntToDoubleFunction ofRow) {
        double[] sample = new SplittableRandom(2)
                .ints(Math.max(SAMPLE, rows() / 100), 0, rows())
                .mapToDouble(ofRow)
                .toArray();
        Arrays.sort(sample);
        return sample;
    }

    private int rows() {
        return spreads.length;
    }
}
