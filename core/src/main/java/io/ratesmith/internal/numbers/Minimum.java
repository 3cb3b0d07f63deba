package io.ratesmith.internal.numbers;

import java.util.function.DoubleUnaryOperator;

/**
 * The lowest point of a smooth function of one variable, by Brent's (1973) golden-section and parabolic search.
 *
 * @param at where the function is lowest
 * @param value its value there
 */
public record Minimum(double at, double value) {
    private static final double GOLDEN = 0.3819660112501051;
    private static final double STENCIL = 1e-3;

    /** Walks downhill from {@code start} in growing steps until the function rises, then closes in. */
    public static Minimum near(
            DoubleUnaryOperator function, double start, double step, double lowest, double highest, double tolerance) {
        Minimum best = of(function, Math.max(lowest, Math.min(highest, start)));
        Minimum behind = of(function, best.at + step <= highest ? best.at + step : Math.max(lowest, best.at - step));
        if (behind.value < best.value) {
            Minimum swap = best;
            best = behind;
            behind = swap;
        }
        while (true) {
            double next = Math.max(lowest, Math.min(highest, best.at + 2 * (best.at - behind.at)));
            if (next == best.at) {
                return close(function, behind, best, best, tolerance);
            }
            Minimum ahead = of(function, next);
            if (!(ahead.value < best.value)) {
                return close(function, behind, best, ahead, tolerance);
            }
            behind = best;
            best = ahead;
        }
    }

    /**
     * The vertex of a parabola through points on either side. Comparing values finds only half the digits of a minimum,
     * and which half depends on rounding. This is smooth in the function.
     */
    public Minimum polished(DoubleUnaryOperator function, double lowest, double highest) {
        if (at - STENCIL < lowest || at + STENCIL > highest) {
            return this;
        }
        double vertex = vertex(this, of(function, at - STENCIL), of(function, at + STENCIL));
        return Math.abs(vertex - at) < STENCIL ? new Minimum(vertex, value) : this;
    }

    private static Minimum of(DoubleUnaryOperator function, double at) {
        double value = function.applyAsDouble(at);
        return new Minimum(at, Double.isNaN(value) ? Double.POSITIVE_INFINITY : value);
    }

    private static Minimum close(
            DoubleUnaryOperator function, Minimum oneEnd, Minimum inside, Minimum otherEnd, double tolerance) {
        double low = Math.min(oneEnd.at, otherEnd.at);
        double high = Math.max(oneEnd.at, otherEnd.at);
        Minimum best = inside;
        Minimum second = oneEnd.value < otherEnd.value ? oneEnd : otherEnd;
        Minimum third = oneEnd.value < otherEnd.value ? otherEnd : oneEnd;
        double step = high - low;
        double earlierStep = step;
        while (Math.max(best.at - low, high - best.at) > 2 * tolerance) {
            double wideSide = best.at - low > high - best.at ? low - best.at : high - best.at;
            double toVertex = vertex(best, second, third) - best.at;
            boolean parabolic = Math.abs(toVertex) < Math.abs(earlierStep) / 2
                    && best.at + toVertex > low
                    && best.at + toVertex < high;
            earlierStep = parabolic ? step : wideSide;
            step = parabolic ? toVertex : GOLDEN * wideSide;
            if (Math.abs(step) < tolerance) {
                step = Math.copySign(tolerance, wideSide);
            }
            Minimum trial = of(function, best.at + step);
            Minimum worse = trial.value < best.value ? best : trial;
            best = trial.value < best.value ? trial : best;
            if (worse.at < best.at) {
                low = worse.at;
            } else {
                high = worse.at;
            }
            if (worse.value <= second.value || second.at == best.at) {
                third = second;
                second = worse;
            } else if (worse.value <= third.value || third.at == second.at) {
                third = worse;
            }
        }
        return best;
    }

    private static double vertex(Minimum a, Minimum b, Minimum c) {
        double r = (a.at - b.at) * (a.value - c.value);
        double q = (a.at - c.at) * (a.value - b.value);
        return a.at - ((a.at - b.at) * r - (a.at - c.at) * q) / (2 * (r - q));
    }
}
