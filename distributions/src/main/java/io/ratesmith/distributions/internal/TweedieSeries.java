package io.ratesmith.distributions.internal;

import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.LogGamma;
import org.jspecify.annotations.Nullable;

/** W = Σ z^j / (j! Γ(jα)) over the number of claims j, from the Tweedie density (Dunn and Smyth 2005). */
final class TweedieSeries {
    private static final double NEGLIGIBLE = -37;
    private static final int TABULATED = 256;
    private static final double WIDE = 8;
    private static final double MOST_CLAIMS = 1e13;

    private final double power;
    private final double shape;
    private volatile double @Nullable [] denominators;

    TweedieSeries(double power) {
        this.power = power;
        this.shape = (2 - power) / (power - 1);
    }

    /** log W, summed outwards from its largest term. */
    double logSum(double y, double dispersion) {
        double logZ = shape * Math.log(y / (power - 1)) - (1 + shape) * Math.log(dispersion) - Math.log(2 - power);
        double peak = Math.max(1, Math.rint(Math.pow(y, 2 - power) / (dispersion * (2 - power))));
        if (!(peak < MOST_CLAIMS) || !Double.isFinite(logZ)) {
            return Double.NaN;
        }
        // The terms form a bell of this width. A wide one is summed exactly enough from two terms per width.
        double width = Math.sqrt(peak / (1 + shape));
        double stride = width < WIDE ? 1 : Math.floor(width / 2);
        double[] table = table();
        double top = logTerm(peak, logZ, table);
        double sum = 1;
        for (int direction = -1; direction <= 1; direction += 2) {
            double relative = 0;
            for (double j = peak + direction * stride; j >= 1 && relative > NEGLIGIBLE; j += direction * stride) {
                relative = logTerm(j, logZ, table) - top;
                sum += Math.exp(relative);
            }
        }
        return top + Math.log(sum * stride);
    }

    private double logTerm(double j, double logZ, double[] table) {
        return j * logZ - (j <= TABULATED ? table[(int) j - 1] : logDenominator(j));
    }

    private double logDenominator(double j) {
        return LogGamma.value(j + 1) + LogGamma.value(j * shape);
    }

    private double[] table() {
        double[] table = denominators;
        if (table == null) {
            table = IntStream.rangeClosed(1, TABULATED)
                    .mapToDouble(this::logDenominator)
                    .toArray();
            denominators = table;
        }
        return table;
    }
}
