package io.ratesmith.fitting.internal;

import io.ratesmith.Diagnostic;
import io.ratesmith.Notices;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.design.Design;
import io.ratesmith.design.Frame;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.model.Scoring.Setting;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A fitted model applied to the rows of one table. */
final class Scored {

    private final FitState state;
    private final Table table;
    private final Volumes volumes;
    private final Notices notices;
    private final Design design;
    private final double[] predictors;
    private final double[] means;

    Scored(FitState state, Table table, Volumes volumes, Scoring scoring, Workers workers) {
        this.state = state;
        this.table = table;
        this.volumes = volumes;
        notices = Notices.of(scoring.has(Setting.STRICT));
        design = state.predictor().encode(table, scoring.has(Setting.UNSEEN_AS_BASE), notices, workers);
        predictors = Vectors.plus(design.times(state.coefficients()), 1, volumes.offsets(design));
        means = new double[predictors.length];
        Link link = state.family().link();
        Range valid = state.family().distribution().means();
        workers.blocks(means.length, (from, to) -> {
            for (int row = from; row < to; row++) {
                double mean = link.mean(predictors[row]);
                means[row] = valid.isInside(mean) ? mean : Double.NaN;
            }
        });
        reportUnscored();
        for (Diagnostic warning : state.predictor().thinLevels().unplaced(state.warnings())) {
            notices.warn(warning.within("from the fit"));
        }
        if (!state.factor().dropped().isEmpty()) {
            design.reportUndetermined(state.factor().nullDirection(), table, notices);
        }
    }

    void warn(Diagnostic warning) {
        notices.warn(warning);
    }

    Predictions predictions() {
        return Predictions.of(Predictions.PREDICTION, perRow(row -> means[row]), notices);
    }

    /** By the delta method: |dμ/dη|·√(x'Σx). */
    double[] standardErrors(Wald wald) {
        double[] variances = new PredictorVariances(wald, design, table).ofRows();
        Link link = state.family().link();
        return perRow(row -> Math.abs(link.slope(predictors[row])) * Math.sqrt(variances[row]));
    }

    /** For each group, the variance of Σ factor × prediction over its rows that have a prediction. */
    double[] variancesOfSums(double[] factors, Codes groups, Wald wald) {
        double[] slopes = perRow(row -> factors[row] * state.family().link().slope(predictors[row]));
        Arrays.setAll(slopes, row -> Double.isNaN(slopes[row]) ? 0 : slopes[row]);
        return new PredictorVariances(wald, design, table).ofSums(slopes, groups);
    }

    private double[] perRow(IntToDoubleFunction ofAverage) {
        double[] values = new double[means.length];
        design.workers().blocks(values.length, (from, to) -> {
            for (int row = from; row < to; row++) {
                double scale = volumes.isEmpty(row) ? 0 : volumes.scale(row);
                values[row] = Double.isNaN(means[row]) ? Double.NaN : scale * ofAverage.applyAsDouble(row);
            }
        });
        return values;
    }

    double[] residuals(MeanModel.Residual kind) {
        Distribution distribution = state.family().distribution();
        Column response = state.provenance().spec().formula().response().numbers(table);
        double[] y = volumes.averages(response, volumes.distinct(response), distribution, table);
        double[] residuals = new double[y.length];
        design.workers().blocks(y.length, (from, to) -> {
            for (int row = from; row < to; row++) {
                residuals[row] = volumes.isEmpty(row) || Double.isNaN(y[row] + means[row])
                        ? Double.NaN
                        : kind.of(
                                distribution,
                                y[row],
                                means[row],
                                volumes.weight().number(row),
                                volumes.scale(row));
            }
        });
        return residuals;
    }

    /** Divides by √(φ(1 - h)), with the leverage h = w·(dμ/dη)²/V(μ)·x'(X'WX)⁻¹x. */
    double[] standardise(double[] residuals, Wald wald) {
        double[] forms = wald.unscaledVariances(design);
        Family family = state.family();
        Arrays.setAll(residuals, row -> {
            double slope = family.link().slope(predictors[row]);
            double leverage = forms[row]
                    * volumes.weight().number(row)
                    * slope
                    * slope
                    / family.distribution().variance(means[row]);
            return leverage > 1 - 1e-10
                    ? Double.NaN
                    : residuals[row] / Math.sqrt(state.statistics().dispersion() * (1 - leverage));
        });
        return residuals;
    }

    private void reportUnscored() {
        int[] unscored = IntStream.range(0, means.length)
                .filter(row -> Double.isNaN(means[row]) || Double.isNaN(volumes.scale(row)))
                .toArray();
        if (unscored.length == 0) {
            return;
        }
        List<Column> numbers = new ArrayList<>(state.predictor().numbersRead(table));
        numbers.add(volumes.weight());
        volumes.offsetExposure().ifPresent(numbers::add);
        Frame.reportMissing(table, numbers, notices);
        int[] outside = Arrays.stream(unscored)
                .filter(row -> Double.isNaN(means[row]) && !Double.isNaN(predictors[row]))
                .toArray();
        if (outside.length > 0) {
            notices.setAside(
                    Reason.OUT_OF_RANGE,
                    table.at(outside, ""),
                    "the " + state.family().linkName() + " link gives no valid mean in "
                            + Words.count(outside.length, "row"),
                    outside.length == 1 ? "Its result is left empty" : "Their result is left empty");
        }
    }
}
