package io.ratesmith.gam.internal;

import io.ratesmith.Node;
import io.ratesmith.design.BasisRow;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Term;
import io.ratesmith.design.TermPenalty;
import io.ratesmith.table.Column;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * A curve, and after it an unpenalised effect for the rows that lack its number: one for each level of {@code by}. The
 * curve is centred over the other rows, and is 0 on these.
 */
final class CurveWithMissing implements Term {
    private final Smooth curve;
    private final int curveWidth;
    private final int curveFunctions;
    private final int curveLines;
    private final Optional<double[][]> projection;

    private CurveWithMissing(Smooth curve) {
        this.curve = curve;
        this.curveWidth = curve.coefficientNames().size();
        this.curveFunctions = curve.projection().map(rows -> rows.length).orElse(curveWidth);
        this.curveLines = curve.levels().size();
        this.projection = curve.projection().map(this::extended);
    }

    /** A smooth, with the level of a missing number if it asks for one and the fitted data had one. */
    static Term ifSeen(Smooth smooth) {
        return smooth.inputs().get(0) instanceof Input.Numeric number && number.ratesMissing()
                ? new CurveWithMissing(smooth)
                : smooth;
    }

    private double[][] extended(double[][] ofCurve) {
        double[][] all = new double[curveFunctions + curve.copies()][curveWidth + curve.copies()];
        for (int function = 0; function < curveFunctions; function++) {
            System.arraycopy(ofCurve[function], 0, all[function], 0, curveWidth);
        }
        for (int copy = 0; copy < curve.copies(); copy++) {
            all[curveFunctions + copy][curveWidth + copy] = 1;
        }
        return all;
    }

    Smooth curve() {
        return curve;
    }

    @Override
    public String kind() {
        return curve.kind();
    }

    @Override
    public String name() {
        return curve.name();
    }

    @Override
    public List<Input> inputs() {
        return curve.inputs();
    }

    @Override
    public List<String> coefficientNames() {
        return joined(
                curve.coefficientNames(),
                copy -> name() + "[" + missingLine(copy).label() + "]");
    }

    @Override
    public List<Level> levels() {
        return joined(curve.levels(), this::missingLine);
    }

    private Level missingLine(int copy) {
        return curve.by()
                .map(by -> new Level(Column.MISSING_LEVEL + " : " + by.labels().get(copy), Double.NaN, copy))
                .orElseGet(() -> new Level(Column.MISSING_LEVEL, Double.NaN));
    }

    // A view, like the curve's own lists, which may be long.
    private <T> List<T> joined(List<T> ofCurve, IntFunction<T> ofCopy) {
        return new AbstractList<>() {
            @Override
            public T get(int index) {
                return index < ofCurve.size() ? ofCurve.get(index) : ofCopy.apply(index - ofCurve.size());
            }

            @Override
            public int size() {
                return ofCurve.size() + curve.copies();
            }
        };
    }

    @Override
    public int nonZeros() {
        return curve.nonZeros();
    }

    @Override
    public void basis(double[] inputs, BasisRow row) {
        if (Double.isNaN(inputs[0])) {
            row.set(curveFunctions + curve.copyOf(inputs), 1);
        } else {
            curve.basis(inputs, row);
        }
    }

    @Override
    public int levelOf(double[] inputs) {
        return Double.isNaN(inputs[0]) ? curveLines + curve.copyOf(inputs) : curve.levelOf(inputs);
    }

    @Override
    public Optional<double[][]> projection() {
        return projection;
    }

    @Override
    public double[] reportedCentre() {
        return padded(curve.reportedCentre());
    }

    @Override
    public List<double[]> constraints() {
        return curve.constraints().stream().map(this::padded).toList();
    }

    private double[] padded(double[] ofCurve) {
        return Arrays.copyOf(ofCurve, curveWidth + curve.copies());
    }

    @Override
    public List<TermPenalty> penalties() {
        return curve.penalties();
    }

    @Override
    public List<Pieces> pieces() {
        return curve.pieces();
    }

    @Override
    public Band band() {
        return curve.band();
    }

    @Override
    public Optional<String> model() {
        return curve.model();
    }

    @Override
    public Node save() {
        return curve.save();
    }
}
