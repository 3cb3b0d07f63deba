package io.ratesmith.gam.internal;

import io.ratesmith.Node;
import io.ratesmith.algebra.SumOfSquares;
import io.ratesmith.algebra.SumOfSquares.Row;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Term;
import io.ratesmith.design.TermPenalty;
import io.ratesmith.internal.numbers.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * A curve as a straight line plus the inner functions of a spline. The line is free and the rest has a penalty of full
 * rank, so a huge λ gives the line without any cancellation.
 *
 * @param mean the mean of each of the spline's functions over the rows
 * @param banded whether centring is left to the intercept, so that the inner functions keep their band
 */
record CurveBasis(Spline spline, double[] mean, boolean banded) implements Basis {
    // The first bending mode of a free beam of length 1: 4.73⁴.
    private static final double FIRST_MODE = 500;

    static CurveBasis load(Node saved) {
        Spline spline = Spline.load(saved);
        return new CurveBasis(
                spline,
                saved.get("mean").asNumbers(spline.size()),
                saved.get("banded").asFlag());
    }

    @Override
    public Node save() {
        return Node.builder()
                .putAll(spline.save())
                .put("mean", mean)
                .put("banded", banded)
                .build();
    }

    @Override
    public int width() {
        return spline.size() - 1;
    }

    private int inner() {
        return spline.size() - 2;
    }

    @Override
    public int functions() {
        return banded ? width() : spline.size();
    }

    @Override
    public int nonZeros() {
        return spline.nonZeros() + (banded ? 1 : 0);
    }

    @Override
    public void write(double[] inputs, int shift, BasisRow row) {
        double[] values = new double[spline.nonZeros()];
        int first = spline.evaluate(inputs[0], values);
        for (int i = 0; i < values.length; i++) {
            if (!banded) {
                row.set(shift + first + i, values[i]);
            } else if (first + i > 0 && first + i <= inner()) {
                row.set(shift + first + i - 1, values[i]);
            }
        }
        if (banded) {
            row.set(shift + inner(), (inputs[0] - spline.knots()[0]) / spline.range());
        }
    }

    // The functions add up to 1, so taking a constant off all their weights takes it off the curve.
    @Override
    public Optional<double[][]> projection() {
        if (banded) {
            return Optional.empty();
        }
        double[] line = spline.line();
        double[] centre = centre();
        double[][] projection = new double[spline.size()][width()];
        for (int function = 0; function < projection.length; function++) {
            for (int j = 0; j < inner(); j++) {
                projection[function][j] = (function == j + 1 ? 1 : 0) - centre[j];
            }
            projection[function][inner()] = line[function] / spline.range() - centre[inner()];
        }
        return Optional.of(projection);
    }

    private double[] centre() {
        double[] centre = Arrays.copyOfRange(mean, 1, spline.size());
        centre[inner()] = Vectors.dot(mean, spline.line()) / spline.range();
        return centre;
    }

    @Override
    public double[] reportedCentre() {
        return banded ? centre() : new double[width()];
    }

    @Override
    public Term.Band band() {
        return new Term.Band(banded ? inner() : 0, banded ? 3 : 0);
    }

    @Override
    public List<TermPenalty> penalties() {
        List<Row> rows = new ArrayList<>();
        for (Row row : spline.roughness()) {
            int from = row.first() == 0 ? 1 : 0;
            int to = Math.min(row.weights().length, inner() + 1 - row.first());
            rows.add(new Row(row.first() + from - 1, Arrays.copyOfRange(row.weights(), from, to)));
        }
        return List.of(
                TermPenalty.of(SumOfSquares.of(rows), inner()).withGentlest(FIRST_MODE / Math.pow(spline.range(), 3)));
    }

    @Override
    public List<Spline> splines() {
        return List.of(spline);
    }
}
