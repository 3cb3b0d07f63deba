package io.ratesmith.pricing.internal.checks;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.design.Frame;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.RowFamily;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.Distribution;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.stream.IntStream;

/** What each row of a table holds, and the distribution that a model of the mean gives it over its own exposure. */
public final class RowLaws {
    private final MeanModel model;
    private final Table table;
    private final Column responses;
    private final double[] predictions;
    private final double[] weights;
    private final boolean isTotal;
    private final List<RowFamily> families;
    private final int[] usable;

    /** Scores the rows, which must hold the response. */
    public RowLaws(MeanModel model, Table table, Scoring scoring, Notices notices) {
        if (scoring.has(Scoring.Setting.PER_UNIT)) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "a row is checked against its prediction over its own exposure",
                    "Leave out `per-unit`");
        }
        ModelSpec spec = model.provenance().spec();
        Predictions scored = model.predict(table, scoring);
        scored.diagnostics().forEach(notices::warn);
        // An exposure that enters as an offset is in the mean, and no part of the weight.
        boolean exposureWeighs = model.distribution().exposureRule() == Distribution.ExposureRule.KEY_RATIO;
        this.model = model;
        this.table = table;
        this.responses = spec.formula().response().numbers(table);
        this.predictions = scored.values();
        this.weights = Frame.knownVolumes((exposureWeighs ? spec : spec.without("exposure")).volume(), table);
        this.isTotal = spec.option("weights").isEmpty();
        this.families = model.rowFamilies(table, scoring);
        double[] volumes = Frame.knownVolumes(spec.volume(), table);
        this.usable = IntStream.range(0, table.rowCount())
                .filter(row -> volumes[row] > 0
                        && weights[row] > 0
                        && Double.isFinite(responses.number(row) + predictions[row]))
                .toArray();
    }

    /** The rows that have a volume, a response and a prediction. The array is shared. */
    public int[] usable() {
        return usable;
    }

    /** The distribution of a usable row. */
    public RowLaw law(int row) {
        RowFamily family = families.get(row);
        return new RowLaw(family.distribution(), predictions[row] / scale(row), weights[row], family.dispersion());
    }

    /** The observed average of a usable row. */
    public double average(int row) {
        return responses.number(row) / scale(row);
    }

    private double scale(int row) {
        return isTotal ? weights[row] : 1;
    }

    /** Refuses a response that the family cannot produce. */
    public RowLaws withinSupport() {
        int[] outside = IntStream.of(usable)
                .filter(row -> !families.get(row).distribution().support().contains(average(row)))
                .toArray();
        if (outside.length > 0) {
            throw new InputException(
                    Reason.OUT_OF_RANGE,
                    table.at(outside, responses.name()),
                    responses.text(outside[0]) + " is outside the range of the "
                            + model.distribution().name() + " family, so it has no residual",
                    "Correct it, or leave such rows out with `where`");
        }
        return this;
    }

    MeanModel model() {
        return model;
    }

    Table table() {
        return table;
    }

    String responseName() {
        return responses.name();
    }
}
