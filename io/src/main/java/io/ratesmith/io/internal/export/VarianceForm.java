package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.spi.Distribution;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A family's variance function as V(μ) = μ^power × (constant + slope × μ)^degree, which covers every built-in family. */
record VarianceForm(double power, double constant, double slope, int degree) {
    /** A family does not tell its power, and the logarithm that finds it is good to about this many digits. */
    private static final MathContext POWER_DIGITS = new MathContext(14);
    /** Beside so small a mean, its square is lost. */
    private static final double TINY = 0x1p-100;

    private static final double LARGE = 0x1p30;
    private static final double TOLERANCE = 1e-11;
    private static final double HIGHEST_POWER = 6;

    /**
     * The form that gives a family's own variances.
     *
     * @throws InputException if there is none
     */
    static VarianceForm of(Distribution family) {
        double power = Math.log(family.variance(0.5) / family.variance(0.25)) / Math.log(2);
        power = Double.isFinite(power)
                ? new BigDecimal(power).round(POWER_DIGITS).doubleValue()
                : 0;
        double linear = family.variance(TINY) / TINY;
        double far = family.means().contains(LARGE) ? LARGE : 0.5;
        double root = Math.sqrt(linear);
        return Stream.of(
                        new VarianceForm(power, family.variance(0.5) / Math.pow(0.5, power), 0, 1),
                        new VarianceForm(1, linear, (family.variance(far) / far - linear) / far, 1),
                        new VarianceForm(1, root, (Math.sqrt(family.variance(far) / far) - root) / far, 2))
                .filter(form -> Math.abs(form.power) <= HIGHEST_POWER && form.fits(family))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        Reason.INEXACT_EXPORT,
                        "the risk load cannot be exported, as the variance of the " + family.name()
                                + " family is no simple polynomial or low power of its mean",
                        RiskLoad.REMEDY));
    }

    private boolean fits(Distribution family) {
        return DoubleStream.of(1e-6, 0.01, 0.3, 0.9, 7, 1e3, LARGE)
                .filter(family.means()::contains)
                .allMatch(mean -> Math.abs(Math.pow(mean, power) * Math.pow(constant + slope * mean, degree)
                                - family.variance(mean))
                        <= TOLERANCE * family.variance(mean));
    }

    /** The variance at a mean and a dispersion. */
    <A> A at(ExportArithmetic<A> arithmetic, A mean, double dispersion) {
        A variance = arithmetic.constant(slope == 0 ? dispersion * constant : dispersion);
        if (power != 0) {
            variance = arithmetic.times(variance, power == 1 ? mean : arithmetic.power(mean, power));
        }
        if (slope == 0) {
            return variance;
        }
        A line = arithmetic.plus(arithmetic.constant(constant), arithmetic.times(arithmetic.constant(slope), mean));
        return arithmetic.times(variance, degree == 1 ? line : arithmetic.power(line, degree));
    }
}
