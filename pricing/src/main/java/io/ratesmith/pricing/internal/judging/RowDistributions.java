package io.ratesmith.pricing.internal.judging;

import io.ratesmith.fitting.ModelInference;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.RowFamily;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;

/** Each row's own distribution under a model of the mean. Its arguments and its variances are those of totals. */
final class RowDistributions {
    private final MeanModel model;
    private final List<RowFamily> families;
    private final double[] weights;

    RowDistributions(MeanModel model, Table table, Scoring scoring) {
        this.model = model;
        this.families = model.rowFamilies(table, scoring);
        this.weights = Outcomes.averagedOver(model, table);
    }

    double[] variances(double[] expected) {
        double[] variances = new double[expected.length];
        Arrays.setAll(variances, row -> {
            RowFamily own = families.get(row);
            return own.dispersion()
                    * weights[row]
                    * Math.max(0, own.distribution().variance(expected[row] / weights[row]));
        });
        return variances;
    }

    /**
     * Each row's log probability or density. A GLM reports Pearson's dispersion, but is judged here at that of its
     * greatest likelihood, as the models are that it may be set against. On heavy tails the two lie far apart.
     */
    double[] logLikelihoods(double[] actual, double[] expected) {
        OptionalDouble likeliest = ModelInference.likelihoodDispersion(model);
        double[] logs = new double[actual.length];
        for (int row = 0; row < logs.length; row++) {
            RowFamily own = families.get(row);
            double average = actual[row] / weights[row];
            double mean = expected[row] / weights[row];
            double dispersion = likeliest.orElse(own.dispersion());
            boolean defined = Double.isFinite(average + mean + dispersion)
                    && own.distribution().means().isInside(mean);
            logs[row] =
                    defined ? own.distribution().logLikelihood(average, mean, weights[row], dispersion) : Double.NaN;
        }
        return logs;
    }
}
