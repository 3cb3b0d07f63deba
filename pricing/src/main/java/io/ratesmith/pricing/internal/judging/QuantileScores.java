package io.ratesmith.pricing.internal.judging;

import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.design.Frame;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.pricing.results.ValidationResult.Errors;
import io.ratesmith.pricing.results.ValidationResult.QuantileScore;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Judges a quantile model by its pinball loss and its coverage. */
public final class QuantileScores {
    private QuantileScores() {}

    /**
     * The scores of some predictions, which have a column for each of the model's levels.
     *
     * @param splits the segments whose coverage is asked for
     */
    public static ValidationResult of(
            QuantileModel model, Table table, Predictions predictions, List<Blocks> splits, Notices notices) {
        predictions.diagnostics().forEach(notices::warn);
        ModelSpec spec = model.provenance().spec();
        double[] all = spec.formula().response().numbers(table).numbers();
        double[] volumes = Frame.volumeOf(spec.volume(), table).numbers();
        double[] first = predictions.values();
        int[] rows = IntStream.range(0, all.length)
                .filter(row -> Double.isFinite(all[row] + volumes[row] + first[row]))
                .toArray();
        if (rows.length < all.length) {
            int[] lost = IntStream.range(0, all.length)
                    .filter(row -> Arrays.binarySearch(rows, row) < 0)
                    .toArray();
            notices.warn(
                    Reason.MISSING_VALUE,
                    table.at(lost, ""),
                    "the weight, the result or the prediction is missing in " + Words.count(lost.length, "row")
                            + ". They are left out",
                    "");
        }
        double[] results = Vectors.select(all, rows);
        double[] weights = Vectors.select(volumes, rows);
        double total = Vectors.sum(weights);
        List<QuantileScore> scores = new ArrayList<>();
        List<Promise> promises = new ArrayList<>();
        for (int i = 0; i < model.levels().length; i++) {
            double level = model.levels()[i];
            double[] quantiles =
                    Vectors.select(predictions.column(predictions.names().get(i)), rows);
            double[] kept = Promise.kept(results, quantiles);
            promises.add(new Promise("", level, kept, Vectors.filled(rows.length, level), weights));
            scores.add(new QuantileScore(
                    level,
                    pinballLoss(level, results, quantiles, weights) / total,
                    Vectors.dot(kept, weights) / total));
        }
        List<Segments> segments = splits.stream()
                .map(split -> split.split(table.select(rows), weights))
                .toList();
        double none = Double.NaN;
        Errors unknown =
                new Errors("", none, none, none, none, none, none, OptionalDouble.empty(), OptionalDouble.empty());
        return new ValidationResult(
                rows.length,
                total,
                unknown,
                none,
                OptionalDouble.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                List.of(),
                List.of(),
                Optional.empty(),
                List.of(),
                List.of(),
                List.of(),
                List.of(),
                List.copyOf(scores),
                Promise.coverage(promises, List.of(Segments.whole(rows.length))),
                Promise.coverage(promises, segments),
                notices.diagnostics());
    }

    private static double pinballLoss(double level, double[] results, double[] quantiles, double[] weights) {
        double loss = 0;
        for (int row = 0; row < results.length; row++) {
            double residual = results[row] - quantiles[row];
            loss += weights[row] * residual * (residual < 0 ? level - 1 : level);
        }
        return loss;
    }
}
