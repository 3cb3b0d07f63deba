package io.ratesmith.fitting.internal;

import io.ratesmith.Diagnostic;
import io.ratesmith.Notices;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.design.Design;
import io.ratesmith.design.Frame;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Members;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** A mean that is the product of some predictors of a joint fit, each through its link, on the rows of one table. */
final class JointScored {
    private final PredictorModel model;
    private final Scoring scoring;
    private final Notices notices;
    private final double[] shiftWeights;
    private final List<Factor> factors = new ArrayList<>();
    private final double[] scales;
    private final double[] means;

    private record Factor(int position, Link link, Design design, double[] predictors) {}

    /**
     * @param links by the position of each predictor in the product
     * @param shift what the model's own predictor gains from the constants
     * @param shiftWeights the slope of that in all coefficients; empty if there is no shift
     * @param volumes how exposure acts; empty for a mean that has none
     */
    JointScored(
            PredictorModel model,
            Map<Integer, Link> links,
            double[] shiftWeights,
            double shift,
            Optional<Volumes> volumes,
            Table table,
            Scoring scoring) {
        this.model = model;
        this.scoring = scoring;
        this.shiftWeights = shiftWeights;
        this.notices = Notices.of(scoring.has(Scoring.Setting.STRICT));
        this.means = Vectors.filled(table.rowCount(), 1);
        this.scales = Vectors.filled(table.rowCount(), 1);
        new TreeMap<>(links).forEach((position, link) -> {
            Design design = model.fit.encode(position, table, scoring, notices, model.workers);
            boolean isOwn = position == model.position;
            double[] offsets = volumes.filter(unused -> isOwn)
                    .map(given -> given.offsets(design))
                    .orElseGet(design::offsets);
            double[] predictors = design.times(model.fit.own(position));
            model.workers.blocks(means.length, (from, to) -> {
                for (int row = from; row < to; row++) {
                    predictors[row] += offsets[row] + (isOwn ? shift : 0);
                    means[row] *= link.mean(predictors[row]);
                }
            });
            factors.add(new Factor(position, link, design, predictors));
        });
        volumes.ifPresent(given -> {
            Arrays.setAll(scales, row -> given.isEmpty(row) ? 0 : given.scale(row));
            List<Column> numbers = new ArrayList<>(List.of(given.weight()));
            given.offsetExposure().ifPresent(numbers::add);
            Frame.reportMissing(table, numbers, notices);
        });
        setAsideOutside(table);
        for (Diagnostic warning : model.thinLevels().unplaced(model.diagnostics())) {
            notices.warn(warning.within("from the fit"));
        }
    }

    // No exposure, as an offset, gives the mean 0.
    private void setAsideOutside(Table table) {
        Range valid = model.distribution().means();
        int[] outside = IntStream.range(0, means.length)
                .filter(row -> !valid.isInside(means[row]) && scales[row] != 0)
                .filter(row -> factors.stream().noneMatch(factor -> Double.isNaN(factor.predictors[row])))
                .toArray();
        IntStream.of(outside).forEach(row -> means[row] = Double.NaN);
        if (outside.length > 0) {
            notices.setAside(
                    Reason.OUT_OF_RANGE,
                    table.at(outside, ""),
                    "the " + model.link().name() + " link gives no valid mean in " + Words.count(outside.length, "row"),
                    outside.length == 1 ? "Its result is left empty" : "Their result is left empty");
        }
    }

    Predictions predictions() {
        double[] totals = new double[means.length];
        Arrays.setAll(totals, row -> scales[row] * means[row]);
        Predictions predictions = Predictions.of(Predictions.PREDICTION, totals, notices);
        if (!scoring.has(Scoring.Setting.STANDARD_ERRORS)) {
            return predictions;
        }
        double[] errors = variancesOfSums(
                Vectors.filled(means.length, 1),
                new Codes(IntStream.range(0, means.length).toArray(), means.length));
        Arrays.setAll(errors, row -> Double.isNaN(totals[row]) ? Double.NaN : Math.sqrt(errors[row]));
        return predictions.with(Predictions.STD_ERROR, errors);
    }

    /** For each group, the variance of Σ weight × prediction over its rows that have a prediction, by the delta method. */
    double[] variancesOfSums(double[] weights, Codes groups) {
        Members members = Members.of(groups);
        double[] variances = new double[groups.count()];
        model.workers.blocks(variances.length, (from, to) -> {
            for (int group = from; group < to; group++) {
                double[] gradient = new double[model.fit.coefficients().length];
                for (int row : members.of(group)) {
                    double weight = weights[row] * scales[row];
                    if (weight != 0 && !Double.isNaN(weight * means[row])) {
                        addGradient(row, weight, gradient);
                    }
                }
                variances[group] = model.wald.variance(gradient);
            }
        });
        return variances;
    }

    private void addGradient(int row, double weight, double[] gradient) {
        for (Factor factor : factors) {
            double slope = weight * factor.link.slope(factor.predictors[row]);
            for (Factor other : factors) {
                slope *= other.position == factor.position ? 1 : other.link.mean(other.predictors[row]);
            }
            double[] columns = factor.design.row(row);
            int[] positions = model.fit.stacked().positions()[factor.position];
            for (int column = 0; column < columns.length; column++) {
                gradient[positions[column]] += slope * columns[column];
            }
            if (factor.position == model.position) {
                Vectors.addTimes(gradient, 0, shiftWeights, 0, shiftWeights.length, slope);
            }
        }
    }
}
