package io.ratesmith.credibility.internal;

import io.ratesmith.ConvergenceException;
import java.util.List;
import org.ojalgo.matrix.store.MatrixStore;

/**
 * The covariance T between groups that maximises the restricted likelihood of their estimates. With few groups it is
 * usually singular, which iterations of moments approach only slowly. So this takes scoring steps, and after each sets
 * negative variances to 0.
 */
final class BetweenCovariance {
    private static final int MOST_STEPS = 5_000;
    private static final int MOST_HALVINGS = 30;

    // A step must gain this share of what the gradient promises. The best step on a parabola gains a half.
    private static final double SUFFICIENT_GAIN = 0.1;

    // The gain in twice the log likelihood that is lost in rounding, as a share of its size.
    private static final double NEGLIGIBLE_GAIN = 1e-14;

    private BetweenCovariance() {}

    /** The estimates at the best T that a search from a given one finds. */
    static Pooling estimate(List<Evidence> groups, MatrixStore<Double> start) {
        Pooling current = new Pooling(groups, start);
        MatrixStore<Double> expected = current.expectedScatter();
        MatrixStore<Double> ascent = current.observedScatter().subtract(expected);
        // For groups of equal information, one step of this length arrives.
        double longest = groups.size() - 1;
        double length = longest;
        for (int step = 0; step < MOST_STEPS; step++) {
            Pooling next = downhill(groups, current, expected, ascent, length);
            if (next.criterion() >= current.criterion()) {
                return current;
            }
            MatrixStore<Double> moved = next.between().subtract(current.between());
            expected = next.expectedScatter();
            MatrixStore<Double> nextAscent = next.observedScatter().subtract(expected);
            // Barzilai and Borwein's length, from the curvature along the last step.
            double curvature = Matrices.inner(moved, ascent.subtract(nextAscent));
            double squaredDistance = Matrices.inner(moved, Matrices.transformed(moved, expected));
            length = curvature > 0 ? squaredDistance / curvature : longest;
            current = next;
            ascent = nextAscent;
        }
        throw unsettled();
    }

    private static ConvergenceException unsettled() {
        return new ConvergenceException(
                "the covariance between the groups' coefficients did not settle", "Name fewer terms with `vary`");
    }

    // One step, or the same estimates if none gains. It is taken in the coordinates in which the expected scatter is I.
    private static Pooling downhill(
            List<Evidence> groups,
            Pooling current,
            MatrixStore<Double> expected,
            MatrixStore<Double> ascent,
            double firstLength) {
        MatrixStore<Double> root = Matrices.spectral(expected, Math::sqrt);
        MatrixStore<Double> inverseRoot = Matrices.spectral(expected, value -> 1 / Math.sqrt(value));
        MatrixStore<Double> from = Matrices.transformed(current.between(), root);
        MatrixStore<Double> direction = Matrices.transformed(ascent, inverseRoot);
        double length = firstLength;
        for (int halving = 0; halving < MOST_HALVINGS; halving++) {
            MatrixStore<Double> to =
                    Matrices.spectral(from.add(direction.multiply(length)), value -> Math.max(0, value));
            double promised = Matrices.inner(direction, to.subtract(from));
            if (!Double.isFinite(promised + current.criterion())) {
                throw unsettled();
            }
            if (promised <= NEGLIGIBLE_GAIN * (1 + Math.abs(current.criterion()))) {
                break;
            }
            Pooling tried = new Pooling(groups, Matrices.transformed(to, inverseRoot));
            if (current.criterion() - tried.criterion() >= SUFFICIENT_GAIN * promised) {
                return tried;
            }
            length /= 2;
        }
        return current;
    }
}
