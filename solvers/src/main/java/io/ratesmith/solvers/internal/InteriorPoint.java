package io.ratesmith.solvers.internal;

import io.ratesmith.internal.matrices.Cholesky;
import io.ratesmith.internal.numbers.Vectors;
import java.util.Arrays;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The Frisch-Newton method of Portnoy and Koenker (1997), with Mehrotra's corrector. It solves the dual problem, to
 * maximise y'a subject to X'a = (1 - τ)X'w and 0 ≤ a ≤ w, whose multipliers are the coefficients.
 */
final class InteriorPoint {
    private static final Logger LOG = LoggerFactory.getLogger(InteriorPoint.class);
    private static final int MOST_STEPS = 300;
    private static final double TOLERANCE = 1e-11;
    private static final double TO_BOUNDARY = 0.9995;

    private final QuantileRows rows;
    private final double level;
    private final int size;
    private double[] coefficients;

    // a, its room w - a, and their multipliers: the negative and the positive part of the residual.
    private final double[] dual;
    private final double[] room;
    private final double[] below;
    private final double[] above;

    private final double[] overDual;
    private final double[] overRoom;
    private final double[] scales;
    private final double[] pull;
    private final double[] dualTargets;
    private final double[] roomTargets;
    private final double[] dualStep;
    private final double[] belowStep;
    private final double[] aboveStep;
    private double dualLength;
    private double residualLength;

    InteriorPoint(QuantileRows rows, double level, double[] start) {
        this.rows = rows;
        this.level = level;
        size = rows.size();
        coefficients = start;
        dual = Vectors.times(rows.weights(), 1 - level);
        room = Vectors.times(rows.weights(), level);
        below = new double[size];
        above = new double[size];
        overDual = new double[size];
        overRoom = new double[size];
        scales = new double[size];
        pull = new double[size];
        dualTargets = new double[size];
        roomTargets = new double[size];
        dualStep = new double[size];
        belowStep = new double[size];
        aboveStep = new double[size];
    }

    /** The coefficients, to a relative duality gap of 1e-11; empty if that is not reached. */
    Optional<double[]> solve() {
        double[] residuals = rows.residuals(coefficients);
        double loss = rows.loss(residuals, level);
        double rounding =
                1e-15 * rows.loss(Arrays.stream(rows.y()).map(Math::abs).toArray(), 1);
        for (int i = 0; i < size; i++) {
            double margin = 0.1 * loss / size / rows.weights()[i];
            above[i] = Math.max(residuals[i], 0) + margin;
            below[i] = Math.max(-residuals[i], 0) + margin;
        }
        double[] balance = rows.transposeTimes(dual);
        for (int steps = 0; steps < MOST_STEPS; steps++) {
            double gap = Vectors.dot(dual, below) + Vectors.dot(room, above);
            double objective =
                    level * Vectors.dot(rows.weights(), above) + (1 - level) * Vectors.dot(rows.weights(), below);
            if (!(gap > TOLERANCE * objective + rounding)) {
                LOG.debug("level {}: {} rows, {} steps", level, size, steps);
                return Optional.of(coefficients).filter(unused -> Double.isFinite(gap));
            }
            step(gap, Vectors.plus(balance, -1, rows.transposeTimes(dual)));
        }
        return Optional.empty();
    }

    private void step(double gap, double[] imbalance) {
        prepare();
        Cholesky factor = Cholesky.dropping(rows.gram(scales), rows.aliased(), 1e-15);
        direction(factor, imbalance);
        double ratio = predictedGap() / gap;
        recentre(gap * ratio * ratio * ratio / (2 * size));
        double[] change = direction(factor, imbalance);
        coefficients = Vectors.plus(coefficients, residualLength, change);
        advance();
    }

    // The predictor aims at a·below = room·above = 0.
    private void prepare() {
        for (int i = 0; i < size; i++) {
            overDual[i] = 1 / dual[i];
            overRoom[i] = 1 / room[i];
            scales[i] = 1 / (below[i] * overDual[i] + above[i] * overRoom[i]);
            dualTargets[i] = -below[i];
            roomTargets[i] = -above[i];
        }
    }

    // The corrector aims at μ, less the products that the predictor's linearisation left out.
    private void recentre(double centre) {
        for (int i = 0; i < size; i++) {
            dualTargets[i] = (centre - dualStep[i] * belowStep[i]) * overDual[i] - below[i];
            roomTargets[i] = (centre + dualStep[i] * aboveStep[i]) * overRoom[i] - above[i];
        }
    }

    private double[] direction(Cholesky factor, double[] imbalance) {
        for (int i = 0; i < size; i++) {
            pull[i] = scales[i] * (dualTargets[i] - roomTargets[i]);
        }
        double[] change = factor.solve(Vectors.plus(rows.transposeTimes(pull), -1, imbalance));
        follow(rows.times(change));
        measure();
        return change;
    }

    private void follow(double[] fitted) {
        for (int i = 0; i < size; i++) {
            double step = pull[i] - scales[i] * fitted[i];
            dualStep[i] = step;
            belowStep[i] = dualTargets[i] - below[i] * step * overDual[i];
            aboveStep[i] = roomTargets[i] + above[i] * step * overRoom[i];
        }
    }

    // The longest steps, up to 1, that keep everything positive.
    private void measure() {
        double dualRate = TO_BOUNDARY;
        double residualRate = TO_BOUNDARY;
        for (int i = 0; i < size; i++) {
            if (-dualStep[i] > dualRate * dual[i] || dualStep[i] > dualRate * room[i]) {
                dualRate = Math.max(-dualStep[i] * overDual[i], dualStep[i] * overRoom[i]);
            }
            if (-belowStep[i] > residualRate * below[i] || -aboveStep[i] > residualRate * above[i]) {
                residualRate = Math.max(-belowStep[i] / below[i], -aboveStep[i] / above[i]);
            }
        }
        dualLength = TO_BOUNDARY / dualRate;
        residualLength = TO_BOUNDARY / residualRate;
    }

    private double predictedGap() {
        double gap = 0;
        for (int i = 0; i < size; i++) {
            gap += (dual[i] + dualLength * dualStep[i]) * (below[i] + residualLength * belowStep[i])
                    + (room[i] - dualLength * dualStep[i]) * (above[i] + residualLength * aboveStep[i]);
        }
        return gap;
    }

    private void advance() {
        for (int i = 0; i < size; i++) {
            dual[i] += dualLength * dualStep[i];
            room[i] -= dualLength * dualStep[i];
            below[i] += residualLength * belowStep[i];
            above[i] += residualLength * aboveStep[i];
        }
    }
}
