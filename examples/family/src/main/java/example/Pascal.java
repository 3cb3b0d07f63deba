package example;

import io.ratesmith.Range;
import io.ratesmith.spi.Distribution;

/** Counts that are geometric in each unit of exposure, so V(μ) = μ(1 + μ), with an estimated dispersion. */
public final class Pascal implements Distribution {
    @Override
    public String name() {
        return "pascal";
    }

    @Override
    public Range support() {
        return Range.NON_NEGATIVE;
    }

    @Override
    public double variance(double mean) {
        return mean * (1 + mean);
    }

    @Override
    public double varianceSlope(double mean) {
        return 1 + 2 * mean;
    }

    @Override
    public double unitDeviance(double y, double mean) {
        return 2 * ((y > 0 ? y * Math.log(y / mean) : 0) - (1 + y) * Math.log((1 + y) / (1 + mean)));
    }

    // A count with a free dispersion has only a quasi-likelihood.
    @Override
    public double logLikelihood(double y, double mean, double weight, double dispersion) {
        return Double.NaN;
    }
}
