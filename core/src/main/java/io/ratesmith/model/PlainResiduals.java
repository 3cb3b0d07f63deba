package io.ratesmith.model;

import io.ratesmith.design.Frame;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.spi.Distribution;
import io.ratesmith.table.Table;

/** The residuals of any model of the mean, from its predictions alone. */
final class PlainResiduals {
    private PlainResiduals() {}

    static double[] of(MeanModel model, Table table, MeanModel.Residual kind, Scoring scoring) {
        ModelSpec spec = model.provenance().spec();
        // An exposure that enters as an offset is no part of the weight.
        boolean exposureWeighs = model.distribution().exposureRule() == Distribution.ExposureRule.KEY_RATIO;
        double[] weights = Frame.knownVolumes((exposureWeighs ? spec : spec.without("exposure")).volume(), table);
        boolean isTotal = spec.option("weights").isEmpty();
        double[] responses = spec.formula().response().numbers(table).numbers();
        double[] predictions = model.predict(table, scoring).values();
        double[] residuals = Vectors.filled(responses.length, Double.NaN);
        for (int row = 0; row < residuals.length; row++) {
            double scale = isTotal ? weights[row] : 1;
            if (weights[row] > 0 && !Double.isNaN(responses[row] + predictions[row])) {
                residuals[row] = kind.of(
                        model.distribution(), responses[row] / scale, predictions[row] / scale, weights[row], scale);
            }
        }
        return residuals;
    }
}
