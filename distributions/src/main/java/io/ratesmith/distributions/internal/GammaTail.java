package io.ratesmith.distributions.internal;

import io.ratesmith.spi.Distribution;
import org.apache.commons.numbers.gamma.RegularizedGamma;

/** The upper tail of a gamma distribution. */
record GammaTail(double shape, double scale) implements Distribution.Tail {
    @Override
    public double probability(double y) {
        return RegularizedGamma.Q.value(shape, Math.max(0, y) / scale);
    }

    @Override
    public double partialMean(double y) {
        return shape * scale * RegularizedGamma.Q.value(shape + 1, Math.max(0, y) / scale);
    }
}
