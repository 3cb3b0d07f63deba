package io.ratesmith.gam.internal;

import io.ratesmith.Node;
import io.ratesmith.algebra.SumOfSquares.Row;
import io.ratesmith.design.Summaries;
import io.ratesmith.internal.numbers.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Cubic B-splines that add up to 1, and continue as straight lines beyond their knots. A natural spline has a function
 * per knot and the roughness ∫f″². A P-spline has even knots, and second differences stand in for that integral.
 */
final class Spline {
    private static final int ORDER = 4;

    private final double[] knots;
    private final boolean natural;

    // The knots with three more at each end: repeats for a natural spline, even steps for a P-spline.
    private final double[] padded;

    Spline(double[] knots, boolean natural) {
        if (knots.length < 2 || IntStream.range(1, knots.length).anyMatch(i -> !(knots[i] > knots[i - 1]))) {
            throw new IllegalArgumentException("the knots do not rise");
        }
        this.knots = knots;
        this.natural = natural;
        int last = knots.length - 1;
        double step = natural ? 0 : knots[1] - knots[0];
        padded = new double[knots.length + 6];
        Arrays.setAll(padded, i -> {
            int inside = Math.max(0, Math.min(last, i - 3));
            return knots[inside] + (i - 3 - inside) * step;
        });
    }

    static Spline load(Node saved) {
        return new Spline(saved.get("knots").asNumbers(), saved.get("natural").asFlag());
    }

    Node save() {
        return Node.builder().put("natural", natural).put("knots", knots).build();
    }

    double[] knots() {
        return knots;
    }

    /** The number of functions. */
    int size() {
        return natural ? knots.length : knots.length + 2;
    }

    int nonZeros() {
        return Math.min(ORDER, size());
    }

    double range() {
        return knots[knots.length - 1] - knots[0];
    }

    /** Writes the {@link #nonZeros} consecutive functions that can be non-zero at x, and returns the first's position. */
    int evaluate(double x, double[] values) {
        double inside = Math.max(knots[0], Math.min(knots[knots.length - 1], x));
        int found = Arrays.binarySearch(knots, inside);
        int interval = Math.min(found >= 0 ? found : -found - 2, knots.length - 2);
        double[] raw = bSplines(interval + 3, inside, x - inside);
        if (!natural) {
            System.arraycopy(raw, 0, values, 0, ORDER);
            return interval;
        }
        int first = Math.max(0, Math.min(interval - 1, size() - nonZeros()));
        Arrays.fill(values, 0);
        int end = knots.length + 1;
        for (int i = 0; i < ORDER; i++) {
            int function = interval + i;
            if (function == 0 || function == end) {
                // f″ = 0 at an end puts the outermost coefficient on the line through the next two.
                int inwards = function == 0 ? 1 : -1;
                double ratio = function == 0 ? span(1) / span(2) : span(end) / span(end - 1);
                values[function + inwards - 1 - first] += (1 + ratio) * raw[i];
                values[function + 2 * inwards - 1 - first] -= ratio * raw[i];
            } else {
                values[function - 1 - first] += raw[i];
            }
        }
        return first;
    }

    // De Boor's recurrence. Its last stage also gives the slopes, along which the functions continue.
    private double[] bSplines(int left, double x, double beyond) {
        double[] values = {1, 0, 0, 0};
        for (int degree = 1; degree < ORDER; degree++) {
            double carry = 0;
            double extension = degree == 3 ? 3 * beyond : 0;
            for (int i = 0; i < degree; i++) {
                double high = padded[left + i + 1];
                double low = padded[left + i + 1 - degree];
                double share = values[i] / (high - low);
                values[i] = carry + (high - x - extension) * share;
                carry = (x - low + extension) * share;
            }
            values[degree] = carry;
        }
        return values;
    }

    private double span(int function) {
        return padded[function + 3] - padded[function];
    }

    /** The coefficients of f(x) = x - lowest knot: Greville's abscissae. */
    double[] line() {
        int shift = natural ? 1 : 0;
        return IntStream.range(shift, shift + size())
                .mapToDouble(
                        j -> (padded[j + 1] - knots[0] + (padded[j + 2] - knots[0]) + (padded[j + 3] - knots[0])) / 3)
                .toArray();
    }

    /** The mean of each function over the rows. */
    double[] mean(Summaries.NumberTally tally) {
        double[] mean = new double[size()];
        double[] values = new double[nonZeros()];
        double rows = Vectors.sum(tally.rows());
        for (int i = 0; i < tally.values().length; i++) {
            Vectors.addTimes(
                    mean, evaluate(tally.values()[i], values), values, 0, values.length, tally.rows()[i] / rows);
        }
        return mean;
    }

    /** The {@code size - 2} rows R of the roughness ‖Rc‖². */
    List<Row> roughness() {
        if (!natural) {
            double scale = Math.pow(knots[1] - knots[0], -1.5);
            return IntStream.range(0, size() - 2)
                    .mapToObj(j -> new Row(j, scale, -2 * scale, scale))
                    .toList();
        }
        // f″ is linear between its values γ at the knots, so ∫f″² = γ'Tγ with T tridiagonal. Each row is one of T's
        // root.
        List<Row> rows = new ArrayList<>();
        double coupling = 0;
        for (int i = 1; i < knots.length - 1; i++) {
            double pivot = Math.sqrt((knots[i + 1] - knots[i - 1]) / 3 - coupling * coupling);
            coupling = (knots[i + 1] - knots[i]) / 6 / pivot;
            boolean last = i == knots.length - 2;
            double[] weights = new double[last ? 3 : 4];
            Vectors.addTimes(weights, 0, secondDerivative(i), 0, 3, pivot);
            if (!last) {
                Vectors.addTimes(weights, 1, secondDerivative(i + 1), 0, 3, coupling);
            }
            rows.add(new Row(i - 1, weights));
        }
        return rows;
    }

    // f″ at an inner knot, as weights on the coefficients of that knot and its two neighbours.
    private double[] secondDerivative(int knot) {
        double scale = 6 / (knots[knot + 1] - knots[knot - 1]);
        double before = scale / span(knot + 1);
        double after = scale / span(knot + 2);
        return new double[] {before, -before - after, after};
    }
}
