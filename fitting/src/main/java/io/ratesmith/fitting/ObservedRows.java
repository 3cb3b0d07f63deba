package io.ratesmith.fitting;

import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.fitting.internal.Volumes;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The rows of a table that a fitted model can learn from, as its likelihood sees them.
 *
 * @param rows their positions in the table
 * @param averages each one's response per unit of its weight
 * @param weights the w of Var = φV(μ)/w
 * @param exposures the exposure where its logarithm is an offset, and else 1
 * @param predictors the model's linear predictor, with every offset
 */
@Internal
public record ObservedRows(int[] rows, double[] averages, double[] weights, double[] exposures, double[] predictors) {
    /** Reads the rows, and reports those that it leaves out. */
    public static ObservedRows of(MeanModel model, Table table, Scoring scoring, Notices notices) {
        ModelSpec spec = model.provenance().spec();
        Predictions predicted = model.predict(table, scoring.with(Scoring.Setting.PER_UNIT));
        predicted.diagnostics().forEach(notices::warn);
        double[] rates = predicted.values();
        Volumes volumes = Volumes.of(spec, model.distribution(), table);
        Column response = spec.formula().response().numbers(table);
        double[] averages = volumes.averages(response, volumes.distinct(response), model.distribution(), table);
        double[] weights = volumes.weight().numbers();
        double[] exposures =
                volumes.offsetExposure().map(Column::numbers).orElseGet(() -> Vectors.filled(rates.length, 1));
        int[] incomplete = IntStream.range(0, rates.length)
                .filter(row -> !volumes.isEmpty(row) && Double.isNaN(averages[row] + weights[row] + exposures[row]))
                .toArray();
        if (incomplete.length > 0) {
            notices.setAside(
                    Reason.MISSING_VALUE,
                    table.at(incomplete, Double.isNaN(response.number(incomplete[0])) ? response.name() : ""),
                    "the response or its volume is missing in " + Words.count(incomplete.length, "row"),
                    "They are left out");
        }
        int[] withoutVolume = IntStream.range(0, rates.length)
                .filter(row -> volumes.isEmpty(row) && spec.option("weights").isEmpty() && response.number(row) > 0)
                .toArray();
        if (withoutVolume.length > 0) {
            notices.setAside(
                    Reason.DOUBTFUL_EXPOSURE,
                    table.at(withoutVolume, response.name()),
                    "there is a response but no volume in " + Words.count(withoutVolume.length, "row"),
                    "They are left out");
        }
        int[] rows = IntStream.range(0, rates.length)
                .filter(row -> !volumes.isEmpty(row)
                        && !Double.isNaN(averages[row] + weights[row] + exposures[row] + rates[row]))
                .toArray();
        return new ObservedRows(
                rows,
                Vectors.select(averages, rows),
                Vectors.select(weights, rows),
                Vectors.select(exposures, rows),
                Arrays.stream(rows)
                        .mapToDouble(row -> model.link().predictor(rates[row]) + Math.log(exposures[row]))
                        .toArray());
    }

    /** Some of these rows, by their places here. */
    public ObservedRows select(int[] places) {
        return new ObservedRows(
                Arrays.stream(places).map(place -> rows[place]).toArray(),
                Vectors.select(averages, places),
                Vectors.select(weights, places),
                Vectors.select(exposures, places),
                Vectors.select(predictors, places));
    }
}
