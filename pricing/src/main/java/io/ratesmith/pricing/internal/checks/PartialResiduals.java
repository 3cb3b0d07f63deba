package io.ratesmith.pricing.internal.checks;

import io.ratesmith.design.Input;
import io.ratesmith.design.Term;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.internal.judging.Segments;
import io.ratesmith.pricing.results.PartialPoint;
import io.ratesmith.spi.Link;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A term's effect plus the working residual (y - μ)·dη/dμ: where the row would put the term, all else held. */
public final class PartialResiduals {
    private static final int BANDS = 40;
    // A plot of a curve per level shows no more than the first few.
    private static final int MOST_CURVES = 8;
    // The residuals of a freely estimated level add up to 0, within the accuracy of the fit.
    private static final double ON_THE_EFFECT = 1e-4;

    private final RowLaws rows;
    private final MeanModel model;
    private final double[] working;
    // The inverse variance of each working residual; 0 for a row that is not usable.
    private final double[] weights;

    /** Works out the residuals that all terms share. */
    public PartialResiduals(RowLaws rows) {
        this.rows = rows;
        this.model = rows.model();
        this.working = Vectors.filled(rows.table().rowCount(), Double.NaN);
        this.weights = new double[working.length];
        Link link = model.link();
        for (int row : rows.usable()) {
            RowLaw law = rows.law(row);
            double slope = link.slope(link.predictor(law.mean()));
            double dispersion = law.dispersion() > 0 ? law.dispersion() : 1;
            working[row] = (rows.average(row) - law.mean()) / slope;
            weights[row] =
                    law.weight() * slope * slope / (dispersion * law.family().variance(law.mean()));
        }
    }

    /** A residual per row for each term that reads the row and was estimated, by the term's name. */
    public Map<String, double[]> byTerm() {
        Map<String, double[]> residuals = new LinkedHashMap<>();
        for (int position = 0; position < model.terms().size(); position++) {
            Term term = model.terms().get(position);
            if (term.isEstimated() && !term.inputs().isEmpty()) {
                int own = position;
                double[] effects = new TermReading(term, inputs -> model.effectAt(own, inputs)).on(rows.table());
                residuals.put(term.name(), Vectors.plus(effects, 1, working));
            }
        }
        return residuals;
    }

    /** Their weighted means, by the term's name: for each level, or for bands of equal weight along a number. */
    public Map<String, List<PartialPoint>> points() {
        Map<String, List<PartialPoint>> points = new LinkedHashMap<>();
        for (int position = 0; position < model.terms().size(); position++) {
            Term term = model.terms().get(position);
            if (term.isCategorical()) {
                points.put(term.name(), byLevel(position, term));
            } else if (term.isEstimated() && isCurve(term)) {
                points.put(term.name(), alongCurves(position, term));
            }
        }
        return points;
    }

    private static boolean isCurve(Term term) {
        List<Input> inputs = term.inputs();
        return term.factors().size() == 1
                && !inputs.isEmpty()
                && inputs.get(0) instanceof Input.Numeric
                && (inputs.size() == 1 || (inputs.size() == 2 && inputs.get(1) instanceof Input.Levels));
    }

    // None where every point would lie on its effect.
    private List<PartialPoint> byLevel(int position, Term term) {
        Segments levels = Segments.of(term, rows.table());
        double[] means = means(levels.codes().select(rows.usable()), rows.usable(), working);
        List<PartialPoint> points = new ArrayList<>();
        boolean saysMore = false;
        for (int level = 0; level < term.levels().size(); level++) {
            if (!Double.isNaN(means[level])) {
                points.add(new PartialPoint(
                        levels.labels().get(level),
                        Double.NaN,
                        model.effectAt(position, term.levels().get(level).inputs()),
                        means[level]));
                saysMore |= Math.abs(means[level]) > ON_THE_EFFECT;
            }
        }
        return saysMore ? points : List.of();
    }

    private List<PartialPoint> alongCurves(int position, Term term) {
        double[] numbers = new TermReading(term, inputs -> inputs[0]).on(rows.table());
        int[] known = IntStream.of(rows.usable())
                .filter(row -> !Double.isNaN(numbers[row]) && weights[row] > 0)
                .toArray();
        if (term.inputs().size() == 1) {
            return along(position, "", new double[1], numbers, known);
        }
        List<String> labels = ((Input.Levels) term.inputs().get(1)).labels();
        double[] levels = new TermReading(term, inputs -> inputs[1]).on(rows.table());
        List<PartialPoint> points = new ArrayList<>();
        for (int level = 0; level < Math.min(labels.size(), MOST_CURVES); level++) {
            double[] inputs = {0, level};
            int[] own =
                    IntStream.of(known).filter(row -> levels[row] == inputs[1]).toArray();
            points.addAll(along(position, labels.get(level), inputs, numbers, own));
        }
        return points;
    }

    // The effect is taken at the band's mean, so that a curve's bend within a wide band does not look like a misfit.
    private List<PartialPoint> along(int position, String level, double[] inputs, double[] numbers, int[] some) {
        Codes bands = Segments.ranked(Vectors.select(numbers, some), Vectors.select(weights, some), BANDS)
                .codes();
        double[] centres = means(bands, some, numbers);
        double[] residuals = means(bands, some, working);
        List<PartialPoint> points = new ArrayList<>();
        for (int band = 0; band < centres.length; band++) {
            double[] at = inputs.clone();
            at[0] = centres[band];
            points.add(new PartialPoint(level, centres[band], model.effectAt(position, at), residuals[band]));
        }
        return points;
    }

    private double[] means(Codes groups, int[] some, double[] values) {
        double[] weighted = new double[some.length];
        Arrays.setAll(weighted, i -> weights[some[i]] * values[some[i]]);
        double[] totals = groups.sums(Vectors.select(weights, some));
        double[] means = groups.sums(weighted);
        Arrays.setAll(means, group -> means[group] / totals[group]);
        return means;
    }
}
