package io.ratesmith.fitting.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.fitting.spi.Smoothing;
import io.ratesmith.internal.numbers.Minimum;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Chooses each λ on its own merged curve, by leave-one-out or the L-curve, and goes round the curves until none moves. */
final class CurvewiseSelection {
    private static final int MOST_ROUNDS = 12;
    private static final int MOST_LEFT_OUT = 2000;
    private static final double SETTLED = 0.02;
    private static final double DIFFERENCE = 0.05;

    // Where the L-curve hardly moves, its curvature is rounding noise.
    private static final double LEAST_SPEED = 1e-2;

    private final Estimation estimation;
    private final boolean byLCurve;
    private final Map<Integer, Trace> traces = new HashMap<>();

    CurvewiseSelection(Estimation estimation, boolean byLCurve) {
        this.estimation = estimation;
        this.byLCurve = byLCurve;
    }

    /** A random effect keeps its λ: leaving a level out says nothing about how far to trust it. */
    Optimum select(Optimum from) {
        int[] free = Roughness.positions(
                from.costs(),
                roughness -> roughness.isFree() && !roughness.curve().isRandom());
        boolean alone = estimation.frame().predictor().terms().size() <= 2
                && from.costs().size() == 1;
        Optimum optimum = from;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double moved = 0;
            for (int j : free) {
                estimation.request().workers().progress("choosing smoothness", round, 0);
                double before = Math.log(optimum.costs().get(j).strength());
                // The whole range is scanned twice at most. After that each λ stays in its valley.
                double chosen = new Search(optimum, j).best(round < 2);
                moved = Math.max(moved, Math.abs(chosen - before));
                optimum = estimation.solve(optimum.with(Roughness.with(optimum.costs(), j, chosen)));
            }
            if (moved < SETTLED || alone) {
                return optimum;
            }
        }
        throw new ConvergenceException(
                "the smoothing parameters did not settle", "Use `smoothing: reml`, or give lambda=");
    }

    Optional<Trace> trace(int cost) {
        return Optional.ofNullable(traces.get(cost));
    }

    private final class Search {
        private final int position;
        private final Roughness roughness;
        private final MergedCurve curve;
        private final List<Cost> costs;
        private final double current;
        private double[] coefficients;

        Search(Optimum optimum, int position) {
            this.position = position;
            roughness = Roughness.of(optimum.costs().get(position));
            curve = new MergedCurve(estimation, optimum, roughness.curve());
            costs = Roughness.placed(optimum.costs(), roughness.curve(), curve.position());
            current = Math.log(optimum.costs().get(position).strength());
            coefficients = curve.start();
            if (!byLCurve && curve.size() > MOST_LEFT_OUT) {
                throw new InputException(
                        Reason.LIMIT,
                        roughness.curve().name() + " has " + Numerals.amount(curve.size())
                                + " distinct values, and leave-one-out refits for each, up to a limit of "
                                + Numerals.amount(MOST_LEFT_OUT),
                        "Use `smoothing: reml` or gcv, or round the column");
            }
        }

        double best(boolean scan) {
            double top = roughness.logStiff() + 7;
            double bottom = roughness.logLoose() - 8;
            double start = Math.min(current, top);
            if (scan) {
                List<Trace.Point> points = new ArrayList<>();
                for (double log = top; log >= bottom; log -= byLCurve ? 0.5 : 1.5) {
                    points.add(at(log));
                }
                traces.put(position, new Trace(byLCurve ? Smoothing.LCURVE : Smoothing.LOOCV, points));
                start = Collections.min(points, Comparator.comparingDouble(Trace.Point::value))
                        .logLambda();
                coefficients = curve.start();
            }
            Minimum best = Minimum.near(log -> at(log).value(), start, 0.25, bottom, top, 2e-3);
            return best.at() > top - 0.5 || !Double.isFinite(best.value()) ? roughness.highest() : best.at();
        }

        private Trace.Point at(double log) {
            Trace.Point middle = fitted(log);
            if (Double.isInfinite(middle.value())) {
                return middle;
            }
            double value = byLCurve
                    ? curvature(fitted(log - DIFFERENCE), middle, fitted(log + DIFFERENCE))
                    : curve.leaveOneOut(Roughness.with(costs, roughness.margin(), log), coefficients);
            return new Trace.Point(
                    log, Double.isNaN(value) ? Double.POSITIVE_INFINITY : value, middle.deviance(), middle.roughness());
        }

        private Trace.Point fitted(double log) {
            Optional<double[]> optimum = curve.fit(Roughness.with(costs, roughness.margin(), log), coefficients);
            if (optimum.isEmpty()) {
                return new Trace.Point(log, Double.POSITIVE_INFINITY, Double.NaN, Double.NaN);
            }
            coefficients = optimum.get();
            return new Trace.Point(
                    log,
                    0,
                    curve.deviance(coefficients),
                    costs.get(roughness.margin()).withStrength(1).quadratic().value(coefficients));
        }
    }

    // (h₁′h₂″ - h₁″h₂′)/(h₁′² + h₂′²)^1.5, with h₁ = log D and h₂ = log ∫f″².
    private static double curvature(Trace.Point below, Trace.Point middle, Trace.Point above) {
        double slope1 = Math.log(above.deviance() / below.deviance()) / (2 * DIFFERENCE);
        double slope2 = Math.log(above.roughness() / below.roughness()) / (2 * DIFFERENCE);
        double bend1 = Math.log(above.deviance() / middle.deviance() * below.deviance() / middle.deviance());
        double bend2 = Math.log(above.roughness() / middle.roughness() * below.roughness() / middle.roughness());
        double speed = Math.hypot(slope1, slope2);
        return speed < LEAST_SPEED
                ? Double.NaN
                : (slope1 * bend2 - bend1 * slope2) / (DIFFERENCE * DIFFERENCE) / Math.pow(speed, 3);
    }
}
