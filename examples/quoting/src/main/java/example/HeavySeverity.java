package example;

import io.ratesmith.Range;
import io.ratesmith.spi.Distribution;

/** The insurer's own family for claim sizes, between the gamma and the inverse Gaussian: V(μ) = μ^2.5. */
final class HeavySeverity implements Distribution {
    @Override
    public String name() {
        return "heavy-severity";
    }

    @Override
    public Range support() {
        return Range.POSITIVE;
    }

    @Override
    public double variance(double mean) {
        return Math.pow(mean, 2.5);
    }

    @Override
    public double varianceSlope(double mean) {
        return 2.5 * Math.pow(mean, 1.5);
    }

    @Override
    public double unitDeviance(double y, double mean) {
        return 8 / (3 * Math.sqrt(y)) + 4 * y / (3 * Math.pow(mean, 1.5)) - 4 / Math.sqrt(mean);
    }

    @Override
    public double logLikelihood(double y, double mean, double weight, double dispersion) {
        return Double.NaN;
    }
}
