package io.ratesmith.fitting.internal;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Parts;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.formula.Formula;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Provenance;
import io.ratesmith.model.Scoring;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** A further predictor of a {@link JointMean}, as a model of the share at risk or of the dispersion. */
final class FurtherModel extends PredictorModel {
    private final Provenance provenance;
    private final Distribution range;
    private final Link link;

    FurtherModel(JointMeanState state, StackedWald wald, Further kind, int position, Parts parts, Workers workers) {
        super(state.fit(), wald, position, workers);
        Provenance whole = state.provenance();
        Formula formula = Objects.requireNonNull(whole.spec().furtherFormulas().get(kind.key()));
        this.provenance =
                new Provenance(whole.model(), ModelSpec.of(formula), whole.input(), whole.rows(), whole.version());
        this.range = parts.get(Distribution.class, kind == Further.ZERO ? "binomial" : "gamma");
        this.link = kind == Further.ZERO ? new ReverseLogit() : parts.get(Link.class, "log");
    }

    @Override
    JointScored scored(Table table, Scoring scoring) {
        return new JointScored(this, Map.of(position, link), new double[0], 0, Optional.empty(), table, scoring);
    }

    // It has no response of its own, so the family says only which values its predictions take.
    @Override
    public Distribution distribution() {
        return range;
    }

    @Override
    public Link link() {
        return link;
    }

    @Override
    public double[] residuals(Table table, Residual kind, boolean standardised, Scoring scoring) {
        return Vectors.filled(table.rowCount(), Double.NaN);
    }

    @Override
    public Provenance provenance() {
        return provenance;
    }

    @Override
    public List<Diagnostic> diagnostics() {
        return List.of();
    }

    @Override
    public Node summary() {
        String formula = provenance.spec().formula().toString();
        return Node.builder()
                .put(
                        "formula",
                        formula.substring(provenance
                                        .spec()
                                        .formula()
                                        .response()
                                        .toString()
                                        .length())
                                .strip())
                .put("coefficients", coefficients(), Coefficient::save)
                .putAll(tuning().save())
                .build();
    }

    @Override
    public Node state() {
        throw new InputException(
                Reason.UNSUPPORTED,
                "this is one predictor of a " + provenance.model() + " model",
                "Save the whole model");
    }
}
