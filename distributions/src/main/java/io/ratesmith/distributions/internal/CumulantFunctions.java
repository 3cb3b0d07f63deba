package io.ratesmith.distributions.internal;

import io.ratesmith.spi.Distribution;
import java.util.function.DoubleUnaryOperator;

/** Cumulants given as two functions. */
public record CumulantFunctions(DoubleUnaryOperator function, DoubleUnaryOperator derivative)
        implements Distribution.Cumulants {
    @Override
    public double value(double t) {
        return function.applyAsDouble(t);
    }

    @Override
    public double slope(double t) {
        return derivative.applyAsDouble(t);
    }
}
