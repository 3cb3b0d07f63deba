package io.ratesmith.pricing.internal.judging;

import io.ratesmith.Notices;
import io.ratesmith.design.Frame;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.pricing.results.ValidationResult.Errors;
import io.ratesmith.pricing.results.ValidationResult.QuantileScore;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;

/** Judges a quantile model by its pinball loss and its coverage. */
public final class QuantileScores {
    // A fitted quantile passes through some of its rows, which rounding must not put above it.
    private static final double ON_THE_QUANTILE = 1e-10;

    private QuantileScores() {}

    /** The scores of some predictions, which have a column for each of the model's levels. */
    public static ValidationResult of(QuantileModel model, Table table, Predictions predictions, Notices notices) {
        predictions.diagnostics().forEach(notices::warn);
        ModelSpec spec = model.provenance().spec();
        double[] results = spec.formula().response().numbers(table).numbers();
        double[] volumes = Frame.volumeOf(spec.volume(), table).numbers();
        double[] first = predictions.values();
        int[] rows = IntStream.range(0, results.length)
                .filter(row -> !Double.isNaN(results[row] + volumes[row] + first[row]))
                .toArray();
        double[] weights = Vectors.select(volumes, rows);
        List<QuantileScore> scores = new ArrayList<>();
        for (int i = 0; i < model.levels().length; i++) {
            double[] quantiles = predictions.column(predictions.names().get(i));
            scores.add(
                    score(model.levels()[i], Vectors.select(results, rows), Vectors.select(quantiles, rows), weights));
        }
        double none = Double.NaN;
        Errors unknown = new Errors("", none, none, none, none, none, OptionalDouble.empty(), OptionalDouble.empty());
        return new ValidationResult(
                rows.length,
                Vectors.sum(weights),
                unknown,
                none,
                OptionalDouble.empty(),
                Optional.empty(),
                Optional.empty(),
                List.of(),
                List.of(),
                Optional.empty(),
                List.of(),
                List.of(),
                List.of(),
                List.copyOf(scores),
                notices.diagnostics());
    }

    private static QuantileScore score(double level, double[] results, double[] quantiles, double[] weights) {
        double loss = 0;
        double covered = 0;
        for (int row = 0; row < results.length; row++) {
            double residual = results[row] - quantiles[row];
            loss += weights[row] * residual * (residual < 0 ? level - 1 : level);
            if (residual <= ON_THE_QUANTILE * Math.abs(results[row])) {
                covered += weights[row];
            }
        }
        double total = Vectors.sum(weights);
        return new QuantileScore(level, loss / total, covered / total);
    }
}
