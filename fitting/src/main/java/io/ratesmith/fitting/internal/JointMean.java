package io.ratesmith.fitting.internal;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Workers;
import io.ratesmith.design.Design;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Rebasing;
import io.ratesmith.fitting.spi.JointFamily;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Provenance;
import io.ratesmith.model.RowFamily;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.AbstractList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** A model of the mean whose distribution has further linear predictors or constants, as the engine leaves it. */
public final class JointMean extends PredictorModel {
    // Central differences with this step keep about ten digits.
    private static final double STEP = 1e-5;

    private final JointMeanState state;
    private final JointFamily family;
    private final Distribution typical;
    private final Map<Further, Integer> positions;
    private final Map<Further, MeanModel> further = new EnumMap<>(Further.class);
    private final double[] bases;
    private final double shift;
    private final double[] shiftWeights;

    public JointMean(JointMeanState state, JointFamily family, Parts parts, Workers workers) {
        super(state.fit(), new StackedWald(state.fit()), 0, workers);
        this.state = state;
        this.family = family;
        this.typical = family.at(state.typical()).distribution();
        this.positions = JointMeanState.further(state.provenance().spec());
        positions.forEach((kind, at) -> further.put(kind, new FurtherModel(state, wald, kind, at, parts, workers)));
        this.bases = fit.bases();
        this.shift = family.shift(bases);
        double[] slopes = new double[bases.length];
        for (int constant = positions.size() + 1; constant < bases.length; constant++) {
            double[] at = bases.clone();
            at[constant] += STEP;
            double above = family.shift(at);
            at[constant] -= 2 * STEP;
            slopes[constant] = (above - family.shift(at)) / (2 * STEP);
        }
        this.shiftWeights = wald.weightsOfBases(slopes);
    }

    @Override
    JointScored scored(Table table, Scoring scoring) {
        Map<Integer, Link> links = new HashMap<>(Map.of(0, link()));
        Optional.ofNullable(positions.get(Further.ZERO)).ifPresent(zero -> links.put(zero, new ReverseLogit()));
        Volumes volumes =
                Volumes.forScoring(provenance().spec(), typical, table, scoring.has(Scoring.Setting.PER_UNIT));
        return new JointScored(this, links, shiftWeights, shift, Optional.of(volumes), table, scoring);
    }

    @Override
    public Map<Further, MeanModel> further() {
        return Collections.unmodifiableMap(further);
    }

    /** That of a policy with the mean of each further predictor. */
    @Override
    public Distribution distribution() {
        return typical;
    }

    @Override
    public List<RowFamily> rowFamilies(Table table, Scoring scoring) {
        if (positions.isEmpty()) {
            return Collections.nCopies(table.rowCount(), family.at(bases));
        }
        double[][] predictors = new double[positions.size()][];
        for (int k = 1; k <= predictors.length; k++) {
            Design design = fit.encode(k, table, scoring, Notices.of(scoring.has(Scoring.Setting.STRICT)), workers);
            predictors[k - 1] = Vectors.plus(design.times(fit.own(k)), 1, design.offsets());
        }
        return new AbstractList<>() {
            @Override
            public RowFamily get(int row) {
                double[] ofRow = bases.clone();
                for (int k = 1; k <= predictors.length; k++) {
                    ofRow[k] = predictors[k - 1][row];
                }
                return family.at(ofRow);
            }

            @Override
            public int size() {
                return table.rowCount();
            }
        };
    }

    @Override
    public Link link() {
        return state.family().link();
    }

    @Override
    public Estimate base(Map<String, String> baseLevels) {
        Predictor.Contrast base = wald.ofWhole(0, fit.predictor(0).base(), new Rebasing(terms(), baseLevels).base());
        return wald.estimate(
                Vectors.plus(base.weights(), 1, shiftWeights),
                base.constant() + shift - Vectors.dot(shiftWeights, fit.coefficients()));
    }

    // The leverage of a row is the variance of its mean over that of its response.
    @Override
    public double[] residuals(Table table, Residual kind, boolean standardised, Scoring scoring) {
        ModelSpec spec = provenance().spec();
        Volumes volumes = Volumes.of(spec, typical, table);
        Column response = spec.formula().response().numbers(table);
        double[] y = volumes.averages(response, volumes.distinct(response), typical, table);
        Predictions predictions =
                predict(table, standardised ? scoring.with(Scoring.Setting.STANDARD_ERRORS) : scoring);
        double[] totals = predictions.values();
        double[] errors = standardised ? predictions.column(Predictions.STD_ERROR) : new double[0];
        List<RowFamily> families = rowFamilies(table, scoring);
        Residual wanted = standardised && kind == Residual.RESPONSE ? Residual.PEARSON : kind;
        double[] residuals = Vectors.filled(y.length, Double.NaN);
        workers.blocks(y.length, (from, to) -> {
            for (int row = from; row < to; row++) {
                if (!volumes.isEmpty(row) && !Double.isNaN(y[row] + totals[row])) {
                    RowFamily own = families.get(row);
                    double scale = volumes.scale(row);
                    double weight = volumes.weight().number(row);
                    double mean = totals[row] / scale;
                    residuals[row] = wanted.of(own.distribution(), y[row], mean, weight, scale);
                    if (standardised) {
                        double explained = weight
                                * Math.pow(errors[row] / scale, 2)
                                / own.distribution().variance(mean);
                        residuals[row] /= Math.sqrt(own.dispersion() - explained);
                    }
                }
            }
        });
        return residuals;
    }

    @Override
    public Provenance provenance() {
        return state.provenance();
    }

    @Override
    public List<Diagnostic> diagnostics() {
        return state.warnings();
    }

    @Override
    public Node state() {
        return state.save();
    }

    @Override
    public Node summary() {
        Node.Builder parameters = Node.builder();
        new TreeMap<>(family.parameters(bases)).forEach(parameters::put);
        Node.Builder summary = Node.builder()
                .put("model", provenance().model())
                .put("formula", provenance().spec().formula().toString())
                .put("family", typical.name())
                .put("link", state.family().linkName())
                .put("parameters", parameters.build())
                .putAll(statistics().save())
                .put("coefficients", coefficients(), Coefficient::save);
        // Under excess zeros, the effects of the count are not those of the mean.
        if (link().isMultiplicative() && !further.containsKey(Further.ZERO)) {
            summary.put("base_rate", Math.exp(base().value()))
                    .put("relativities", wald.effects(0, Map.of()).relativities());
        }
        summary.putAll(tuning().save());
        further.forEach((kind, model) -> summary.put(kind.key() + "_model", model.summary()));
        return summary.putAll(state.findings())
                .putAll(Diagnostic.summary(diagnostics()))
                .build();
    }
}
