package io.ratesmith.fitting.internal;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.design.ColumnKinds;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import io.ratesmith.design.ThinLevels;
import io.ratesmith.fitting.spi.RatedTerm;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Provenance;
import io.ratesmith.model.Scoring;
import io.ratesmith.model.Scoring.Setting;
import io.ratesmith.model.Significance;
import io.ratesmith.model.Tuning;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** A model of the mean with one linear predictor, as the engine leaves it: a GLM, a GAM, or one of a plugin. */
public final class FittedMean implements MeanModel {
    private final FitState state;
    private final Workers workers;
    private final List<ToDoubleFunction<double[]>> effects;
    private volatile @Nullable Wald wald;

    /** A model that scores on the given threads. */
    public FittedMean(FitState state, Workers workers) {
        this.state = state;
        this.workers = workers;
        this.effects = state.predictor().effectsUnder(state.coefficients());
    }

    /** Standard errors and tests. They are worked out on first use. */
    private Wald wald() {
        Wald known = wald;
        if (known == null) {
            known = new Wald(state);
            wald = known;
        }
        return known;
    }

    /** Wald's test of a whole term that has no penalty, if the covariance allows one. */
    public Optional<Significance> termTest(String name) {
        int term = terms().stream().map(Term::name).toList().indexOf(name);
        boolean testable = term >= 0
                && terms().get(term).penalties().isEmpty()
                && state.errors() == FitState.Errors.KNOWN
                && terms().stream().noneMatch(RatedTerm.class::isInstance);
        return testable ? Optional.of(wald().termTest(term)) : Optional.empty();
    }

    /** The dispersion of greatest likelihood; NaN if that is not known. */
    public double likelihoodDispersion() {
        return state.likelihoodDispersion();
    }

    @Override
    public Provenance provenance() {
        return state.provenance();
    }

    @Override
    public List<Term> terms() {
        return state.predictor().terms();
    }

    @Override
    public ColumnKinds columnKinds() {
        return state.predictor().kinds();
    }

    @Override
    public ThinLevels thinLevels() {
        return state.predictor().thinLevels();
    }

    @Override
    public Estimate estimateOf(List<Rebasing.Share> shares) {
        return wald().estimate(shares);
    }

    @Override
    public List<String> warnings() {
        return Diagnostic.messages(state.warnings());
    }

    @Override
    public List<Diagnostic> diagnostics() {
        return state.warnings();
    }

    @Override
    public Tuning tuning() {
        return state.tuning();
    }

    @Override
    public Distribution distribution() {
        return state.family().distribution();
    }

    @Override
    public Link link() {
        return state.family().link();
    }

    @Override
    public FitStatistics statistics() {
        return state.statistics();
    }

    @Override
    public Estimate base(Map<String, String> baseLevels) {
        return new TermEffects(state, wald(), baseLevels).base();
    }

    @Override
    public double effectAt(int term, double... inputs) {
        return effects.get(term).applyAsDouble(inputs);
    }

    @Override
    public List<Coefficient> coefficients() {
        Predictor predictor = state.predictor();
        List<Coefficient> coefficients = new ArrayList<>();
        for (int term = 0; term < predictor.terms().size(); term++) {
            if (!TermEffects.listsCoefficients(predictor.terms().get(term))) {
                continue;
            }
            List<String> names = predictor.terms().get(term).coefficientNames();
            for (int j = 0; j < names.size(); j++) {
                coefficients.add(wald().coefficient(
                                names.get(j), predictor.coefficient(term, j).weights()));
            }
        }
        return coefficients;
    }

    @Override
    public List<Effect> effects(Map<String, String> baseLevels) {
        return new TermEffects(state, wald(), baseLevels).of(term -> true);
    }

    @Override
    public Predictions predict(Table table, Scoring scoring) {
        Volumes volumes = Volumes.forScoring(provenance().spec(), distribution(), table, scoring.has(Setting.PER_UNIT));
        Scored scored = new Scored(state, table, volumes, scoring, workers);
        if (scoring.has(Setting.STANDARD_ERRORS)) {
            varianceWarnings().forEach(scored::warn);
        }
        return scoring.has(Setting.STANDARD_ERRORS)
                ? scored.predictions().with(Predictions.STD_ERROR, scored.standardErrors(wald()))
                : scored.predictions();
    }

    @Override
    public double[] residuals(Table table, Residual kind, boolean standardised, Scoring scoring) {
        Scored scored =
                new Scored(state, table, Volumes.of(provenance().spec(), distribution(), table), scoring, workers);
        if (!standardised) {
            return scored.residuals(kind);
        }
        return scored.standardise(scored.residuals(kind == Residual.RESPONSE ? Residual.PEARSON : kind), wald());
    }

    @Override
    public double varianceOfSum(Table table, double[] factors, Scoring scoring) {
        return variancesOfSums(table, factors, new Codes(new int[factors.length], 1), scoring)[0];
    }

    @Override
    public double[] variancesOfSums(Table table, double[] factors, Codes groups, Scoring scoring) {
        Volumes volumes = Volumes.forScoring(provenance().spec(), distribution(), table, scoring.has(Setting.PER_UNIT));
        return new Scored(state, table, volumes, scoring, workers).variancesOfSums(factors, groups, wald());
    }

    @Override
    public List<Diagnostic> varianceWarnings() {
        if (state.errors() != FitState.Errors.KNOWN) {
            String cause = state.errors() == FitState.Errors.LOST_TO_SELECTION
                    ? "A lasso chose this model's terms, so it has no standard errors"
                    : "The " + provenance().model() + " model has no standard errors";
            return List.of(Diagnostic.of(Reason.DOUBTFUL_ERRORS, Place.NOWHERE, cause, ""));
        }
        for (Term term : terms()) {
            if (state.levels().isEmpty() && term instanceof RatedTerm rated && rated.betweenVariance() > 0) {
                return List.of(Diagnostic.of(
                        Reason.DOUBTFUL_ERRORS,
                        Place.of(term.name()),
                        "this model was saved without the covariance of its levels with the other terms, so its standard errors can be far out",
                        "Fit it again"));
            }
        }
        return List.of();
    }

    @Override
    public Node state() {
        return state.save();
    }

    @Override
    public Node summary() {
        Node.Builder parameters = Node.builder();
        distribution().parameters().forEach(parameters::put);
        Node.Builder summary = Node.builder()
                .put("model", provenance().model())
                .put("formula", provenance().spec().formula().toString())
                .put("family", distribution().name())
                .put("link", state.family().linkName())
                .put("parameters", parameters.build())
                .putAll(statistics().save())
                .put("empty_rows", (double) state.emptyRows())
                .put("coefficients", coefficients(), Coefficient::save);
        List<Node> rated = terms().stream()
                .filter(RatedTerm.class::isInstance)
                .map(term -> ((RatedTerm) term).summary())
                .toList();
        if (!rated.isEmpty()) {
            summary.put("credibility", Node.list(rated));
        }
        if (link().isMultiplicative()) {
            summary.put("base_rate", Math.exp(base().value()))
                    .put("relativities", new TermEffects(state, wald(), Map.of()).relativities());
        }
        return summary.putAll(state.tuning().save())
                .putAll(Diagnostic.summary(diagnostics()))
                .build();
    }
}
