package io.ratesmith.distributions.internal;

import io.ratesmith.Range;
import io.ratesmith.spi.Distribution;

/** A family of non-negative values with V(μ) = μ^p. */
abstract class PowerVariance implements Distribution {
    final double power;

    PowerVariance(double power) {
        this.power = power;
    }

    @Override
    public final Range support() {
        return power < 2 ? Range.NON_NEGATIVE : Range.POSITIVE;
    }

    @Override
    public final double varianceSlope(double mean) {
        return power * variance(mean) / mean;
    }

    @Override
    public final void variances(double[] means, int count, double[] variances, double[] slopes) {
        for (int i = 0; i < count; i++) {
            variances[i] = variance(means[i]);
            slopes[i] = power * variances[i] / means[i];
        }
    }

    @Override
    public final double anscombeDistance(double y, double mean) {
        double exponent = 1 - power / 3;
        return exponent == 0 ? Math.log(y / mean) : (Math.pow(y, exponent) - Math.pow(mean, exponent)) / exponent;
    }
}
