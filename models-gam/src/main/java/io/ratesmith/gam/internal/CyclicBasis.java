package io.ratesmith.gam.internal;

import io.ratesmith.Node;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.TermPenalty;
import io.ratesmith.internal.numbers.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A cubic spline whose two ends meet with the same value, slope and bend. Its knots are even, so the last three
 * B-splines are the first three again, one period on, and share their weights.
 *
 * @param spline a P-spline's functions over one period
 * @param mean the mean of each of those over the rows
 */
record CyclicBasis(Spline spline, double[] mean) implements Basis {
    static CyclicBasis load(Node saved) {
        Spline spline = Spline.load(saved);
        return new CyclicBasis(spline, saved.get("mean").asNumbers(spline.size()));
    }

    @Override
    public Node save() {
        return Node.builder()
                .put("cyclic", true)
                .putAll(spline.save())
                .put("mean", mean)
                .build();
    }

    private int intervals() {
        return spline.knots().length - 1;
    }

    // The last weight is held at 0, since the constant belongs to the intercept.
    @Override
    public int width() {
        return intervals() - 1;
    }

    @Override
    public int functions() {
        return spline.size();
    }

    @Override
    public int nonZeros() {
        return spline.nonZeros();
    }

    @Override
    public void write(double[] inputs, int shift, BasisRow row) {
        double[] values = new double[spline.nonZeros()];
        int first = spline.evaluate(inputs[0], values);
        for (int i = 0; i < values.length; i++) {
            row.set(shift + first + i, values[i]);
        }
    }

    // The functions add up to 1, so taking a constant off all their weights takes it off the curve.
    @Override
    public Optional<double[][]> projection() {
        double[] centre = new double[intervals()];
        for (int function = 0; function < mean.length; function++) {
            centre[function % intervals()] += mean[function];
        }
        double[][] projection = new double[functions()][width()];
        for (int function = 0; function < projection.length; function++) {
            for (int column = 0; column < width(); column++) {
                projection[function][column] = (function % intervals() == column ? 1 : 0) - centre[column];
            }
        }
        return Optional.of(projection);
    }

    // f″ runs straight from a at one knot to b at the next, so its square adds up to h((a + b)²/4 + (a - b)²/12).
    @Override
    public List<TermPenalty> penalties() {
        double step = spline.range() / intervals();
        List<SumOfSquares.Row> rows = new ArrayList<>();
        for (int knot = 0; knot < intervals(); knot++) {
            double[] here = bend(knot, step);
            double[] next = bend(knot + 1, step);
            rows.add(new SumOfSquares.Row(0, Vectors.times(Vectors.plus(here, 1, next), Math.sqrt(step / 4))));
            rows.add(new SumOfSquares.Row(0, Vectors.times(Vectors.plus(here, -1, next), Math.sqrt(step / 12))));
        }
        double ofOneWave = Math.pow(2 * Math.PI / spline.range(), 4) * spline.range();
        return List.of(TermPenalty.of(SumOfSquares.of(rows), width()).withGentlest(ofOneWave));
    }

    // f″ at a knot: the second difference of three weights.
    private double[] bend(int knot, double step) {
        double[] weights = new double[intervals()];
        weights[knot % intervals()] += 1 / (step * step);
        weights[(knot + 1) % intervals()] -= 2 / (step * step);
        weights[(knot + 2) % intervals()] += 1 / (step * step);
        return Arrays.copyOf(weights, width());
    }

    @Override
    public List<Spline> splines() {
        return List.of(spline);
    }
}
