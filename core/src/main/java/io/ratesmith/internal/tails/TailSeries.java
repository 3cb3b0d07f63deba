package io.ratesmith.internal.tails;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import java.util.List;

/**
 * The tail of a sum S of independent losses near one value, from the product of their Laplace transforms.
 *
 * <p>This is the Fourier series of the damped tail, summed by Euler's method. It needs no grid of amounts, so that
 * small claims beside large ones cost no accuracy. The atom at 0 only sets where the tail starts.
 */
public final class TailSeries {
    /** The series holds from its centre over this to its centre times this. Further out, Euler's method is slow. */
    public static final double SPAN = 1.12;

    /** Rounding leaves about 1e-12 in a probability, so one that is nearer than this to 0 or 1 has too few digits. */
    public static final double LEAST_PROBABILITY = 1e-7;

    // The tail at three times the value leaks in with the weight exp(-DAMPING), 1e-8. Rounding grows by exp(DAMPING/2).
    private static final double DAMPING = 18.4;
    // The last terms fade out. This many leave 1e-15 of their size at the ends of the span.
    private static final double[] FADING = eulerWeights(20);
    // A normal peak at k times its width has died away to 1e-8 after 2k terms, which the shorter sum must have.
    private static final double TERMS_PER_SHARPNESS = 3;
    private static final int LEAST_TERMS = 12;
    // The terms are doubled until two thirds of them give the same probabilities, within this share or within rounding.
    private static final double SHORTER = 2 / 3.0;
    private static final double AGREEMENT = 1e-7;
    private static final double ROUNDING = 1e-11;
    // Enough for 1e11 claims a year, or for claims that vary by a hundred-thousandth of their size.
    private static final int MOST_TERMS = 1 << 20;

    private final double centre;
    private final double mean;
    private final int terms;
    // (1 - E[exp(-sS)])/s at each node, which is the transform of P(S > y).
    private final Complex[] ofTail;

    private TailSeries(List<LossTransform> losses, double centre, int terms) {
        this.centre = centre;
        this.terms = terms;
        this.mean = losses.stream().mapToDouble(LossTransform::mean).sum();
        this.ofTail = new Complex[terms + FADING.length];
        for (int k = 0; k < ofTail.length; k++) {
            Complex s = node(k);
            Complex log = Complex.ZERO;
            for (LossTransform loss : losses) {
                log = log.plus(loss.logAt(s));
            }
            ofTail[k] = log.expm1().times(s.inverse()).times(-1);
        }
    }

    /** The series for the values within {@link #SPAN} of a positive centre. */
    public static TailSeries around(double centre, List<LossTransform> losses) {
        double sharpness = Math.sqrt(losses.stream()
                .mapToDouble(loss -> loss.squaredSharpness(centre * SPAN))
                .sum());
        for (double terms = LEAST_TERMS + TERMS_PER_SHARPNESS * sharpness; terms <= MOST_TERMS; terms *= 2) {
            TailSeries series = new TailSeries(losses, centre, (int) terms);
            if (series.hasSettled(centre / SPAN) && series.hasSettled(centre) && series.hasSettled(centre * SPAN)) {
                return series;
            }
        }
        throw new InputException(
                Reason.LIMIT,
                "the tail of the perils' sum cannot be computed, as a peril's amounts hardly vary",
                "Use the standard-deviation principle");
    }

    // The chance of more than j heads in so many tosses, for each j.
    private static double[] eulerWeights(int tosses) {
        double[] weights = new double[tosses];
        double exactly = Math.scalb(1.0, -tosses);
        double more = 1;
        for (int heads = 0; heads < tosses; heads++) {
            more -= exactly;
            weights[heads] = more;
            exactly = exactly * (tosses - heads) / (heads + 1);
        }
        return weights;
    }

    private Complex node(int k) {
        return new Complex(DAMPING / (2 * centre), Math.PI * k / centre);
    }

    private boolean hasSettled(double y) {
        double probability = probability(y);
        return Math.abs(probability - invert(ofTail, (int) (SHORTER * terms), y))
                <= AGREEMENT * Math.min(probability, 1 - probability) + ROUNDING;
    }

    /** P(S &gt; y). */
    public double probability(double y) {
        return invert(ofTail, terms, y);
    }

    /** E[max(S - y, 0)]. */
    public double stopLoss(double y) {
        Complex[] transform = new Complex[ofTail.length];
        for (int k = 0; k < transform.length; k++) {
            transform[k] = ofTail[k].times(-1).plus(mean).times(node(k).inverse());
        }
        return invert(transform, terms, y);
    }

    private double invert(Complex[] transform, int whole, double y) {
        // The angle is counted from π, where the terms alternate exactly.
        double angle = Math.PI * (y - centre) / centre;
        double turnRe = -Math.cos(angle);
        double turnIm = -Math.sin(angle);
        double re = 1;
        double im = 0;
        double sum = transform[0].re() / 2;
        for (int k = 1; k < whole + FADING.length; k++) {
            double turned = re * turnRe - im * turnIm;
            im = re * turnIm + im * turnRe;
            re = turned;
            sum += (k < whole ? 1 : FADING[k - whole]) * (transform[k].re() * re - transform[k].im() * im);
        }
        return Math.exp(DAMPING * y / (2 * centre)) * sum / centre;
    }
}
