package io.ratesmith.fitting.internal;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.fitting.spi.JointFamily;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Provenance;
import io.ratesmith.model.RowFamily;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * All that a model of the mean with several linear predictors keeps.
 *
 * @param typical the mean of each predictor over the volume of the fit
 * @param findings further keys of its summary
 */
public record JointMeanState(
        Provenance provenance,
        Family family,
        StackedState fit,
        double[] typical,
        Node findings,
        List<Diagnostic> warnings) {
    private static final Link AT_RISK = new ReverseLogit();
    // A total is off if it misses by this share, as in a study, and by this many standard deviations.
    private static final double OFF_BALANCE = 0.03;
    private static final double BEYOND_CHANCE = 2;

    /** Makes the last pass over the data. */
    public static JointMeanState of(StackedData data, StackedState fit, JointFamily ofRow, Node findings) {
        Family family =
                data.family().orElseThrow(() -> new IllegalArgumentException("a model of the mean needs a family"));
        ModelSpec spec = data.request().spec();
        int zero = further(spec).getOrDefault(MeanModel.Further.ZERO, -1);
        boolean isAverage = spec.option("weights").isPresent();
        int count = fit.tunings().size();
        double[] coefficients = fit.coefficients();
        double[] sums = StackedEstimation.partitions(data, fit.stacked(), ofRow)
                .sums(rows -> rows.sums(coefficients, count + 5, (response, volume, predictors, values) -> {
                    double mean = family.link().mean(predictors[0] + ofRow.shift(predictors))
                            * (zero < 0 ? 1 : AT_RISK.mean(predictors[zero]));
                    for (int k = 0; k < count; k++) {
                        values[k] = volume * predictors[k];
                    }
                    values[count] = volume;
                    RowFamily own = ofRow.at(predictors);
                    double y = isAverage ? response : response / volume;
                    values[count + 1] = squaredResidual(own.distribution(), y, mean, volume);
                    values[count + 2] = volume * y;
                    values[count + 3] = volume * mean;
                    values[count + 4] =
                            volume * own.dispersion() * own.distribution().variance(mean);
                }));
        double[] typical = Vectors.times(Arrays.copyOf(sums, count), 1 / sums[count]);
        if (ofRow.shift(typical) != 0) {
            reportTotal(
                    sums[count + 2],
                    sums[count + 3],
                    sums[count + 4],
                    family,
                    data.request().notices());
        }
        FitStatistics joint = fit.statistics();
        double edf = joint.edf() - (count - data.formulas().size());
        FitStatistics statistics = new FitStatistics(
                joint.rows(),
                joint.iterations(),
                joint.deviance(),
                Double.NaN,
                edf,
                ofRow.at(typical).dispersion(),
                sums[count + 1] / ((double) joint.rows() - edf),
                joint.logLikelihood(),
                joint.parameterCount(),
                joint.volume(),
                joint.flatRate());
        return new JointMeanState(
                data.request().provenance(joint.rows()),
                family,
                fit.with(statistics),
                typical,
                findings,
                data.request().notices().diagnostics());
    }

    // A mean that the constants shift away from the first predictor rests on the family's shape, and need not balance.
    private static void reportTotal(double actual, double fitted, double variance, Family family, Notices notices) {
        if (Math.abs(fitted - actual) > Math.max(OFF_BALANCE * actual, BEYOND_CHANCE * Math.sqrt(variance))) {
            notices.warn(
                    Reason.OFF_BALANCE,
                    Place.NOWHERE,
                    "The fitted total is " + Numerals.rounded(100 * fitted / actual, 3)
                            + "% of the actual one. The mean rests on the shape of the "
                            + family.distribution().name()
                            + " family, which these amounts do not have",
                    "Use the gamma family, whose mean does not");
        }
    }

    // Pearson's, from the response and the mean per unit of volume.
    private static double squaredResidual(Distribution distribution, double y, double mean, double volume) {
        double square = volume * (y - mean) * (y - mean);
        return distribution.exposureRule() == Distribution.ExposureRule.KEY_RATIO
                ? square / distribution.variance(mean)
                : square * volume / distribution.variance(volume * mean);
    }

    /** The position of each further predictor. */
    static Map<MeanModel.Further, Integer> further(ModelSpec spec) {
        Map<MeanModel.Further, Integer> positions = new EnumMap<>(MeanModel.Further.class);
        for (String option : spec.furtherFormulas().keySet()) {
            MeanModel.Further kind = Stream.of(MeanModel.Further.values())
                    .filter(known -> known.key().equals(option))
                    .findFirst()
                    .orElseThrow(() -> new IllegalArgumentException("a model of the mean has no predictor " + option));
            positions.put(kind, positions.size() + 1);
        }
        return positions;
    }

    /** Reads what {@link #save} wrote. */
    public static JointMeanState load(Node saved, Provenance provenance, Parts parts) {
        StackedState fit = StackedState.load(saved, parts);
        return new JointMeanState(
                provenance,
                Family.named(saved.get("family").asText(), saved.get("link").asText(), parts),
                fit,
                saved.get("typical_predictors").asNumbers(fit.tunings().size()),
                saved.get("findings"),
                Diagnostic.loadAll(saved));
    }

    Node save() {
        return Node.builder()
                .put("family", family.distributionName())
                .put("link", family.linkName())
                .put("typical_predictors", typical)
                .put("findings", findings)
                .putAll(Diagnostic.state(warnings))
                .putAll(fit.save())
                .build();
    }
}
