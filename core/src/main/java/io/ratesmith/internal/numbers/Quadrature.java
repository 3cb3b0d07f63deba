package io.ratesmith.internal.numbers;

import java.util.function.DoubleUnaryOperator;

/** Numerical integration. */
public final class Quadrature {
    private static final double STEP = 1.0 / 8;
    private static final int POINTS = 28;

    private Quadrature() {}

    /** The tanh-sinh rule, which copes with an integrand that is infinite at an end. */
    public static double integrate(DoubleUnaryOperator function, double from, double to) {
        double sum = 0;
        for (int k = -POINTS; k <= POINTS; k++) {
            double fromEnd = 1 / (1 + Math.exp(Math.PI * Math.sinh(Math.abs(k) * STEP)));
            double value = function.applyAsDouble(k < 0 ? from + (to - from) * fromEnd : to - (to - from) * fromEnd);
            sum += Double.isFinite(value) ? value * Math.PI * Math.cosh(k * STEP) * fromEnd * (1 - fromEnd) : 0;
        }
        return sum * STEP * (to - from);
    }
}
