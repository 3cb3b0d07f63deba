package io.ratesmith.glm.internal;

import io.ratesmith.Node;
import io.ratesmith.Workers;
import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.RatedTerm;
import io.ratesmith.design.Term;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.FitStatistics;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Provenance;
import io.ratesmith.model.Scoring;
import io.ratesmith.model.Scoring.Setting;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A fitted GLM. The GAM extends it with its smooths. */
public class FittedGlm implements MeanModel {
    private final GlmState state;
    private final Workers workers;
    private volatile @Nullable Wald wald;

    /** A model that scores on the given threads. */
    public FittedGlm(GlmState state, Workers workers) {
        this.state = state;
        this.workers = workers;
    }

    /** Whether a term's coefficients mean something one by one. Those of a spline do not. */
    protected boolean listsCoefficients(Term term) {
        return true;
    }

    /** Standard errors and tests. They are worked out on first use. */
    public final Wald wald() {
        Wald known = wald;
        if (known == null) {
            known = new Wald(state);
            wald = known;
        }
        return known;
    }

    @Override
    public final Provenance provenance() {
        return state.provenance();
    }

    @Override
    public final List<Term> terms() {
        return state.predictor().terms();
    }

    @Override
    public final List<String> warnings() {
        return state.warnings();
    }

    @Override
    public final Distribution distribution() {
        return state.family().distribution();
    }

    @Override
    public final Link link() {
        return state.family().link();
    }

    @Override
    public final FitStatistics statistics() {
        return state.statistics();
    }

    @Override
    public final Estimate base() {
        return wald().estimate(state.predictor().base());
    }

    @Override
    public final List<Coefficient> coefficients() {
        Predictor predictor = state.predictor();
        List<Coefficient> coefficients = new ArrayList<>();
        for (int term = 0; term < predictor.terms().size(); term++) {
            if (!listsCoefficients(predictor.terms().get(term))) {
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
    public final List<Effect> effects() {
        return effects(term -> true);
    }

    private List<Effect> effects(Predicate<Term> wanted) {
        Predictor predictor = state.predictor();
        return IntStream.range(
                        predictor.hasIntercept() ? 1 : 0, predictor.terms().size())
                .filter(term -> wanted.test(predictor.terms().get(term)))
                .mapToObj(this::effect)
                .toList();
    }

    private Effect effect(int position) {
        Term term = state.predictor().terms().get(position);
        List<Level> levels = term.levels();
        List<Effect.Line> lines = new ArrayList<>();
        for (int i = 0; i < levels.size(); i++) {
            Estimate estimate = wald().estimate(
                            state.predictor().effect(position, levels.get(i).inputs()),
                            term instanceof RatedTerm rated ? rated.variance(i) : 0);
            lines.add(new Effect.Line(levels.get(i).label(), state.volumes().get(position)[i], estimate));
        }
        return new Effect(term, lines);
    }

    @Override
    public final Predictions predict(Table table, Scoring scoring) {
        Volumes volumes = Volumes.forScoring(provenance().spec(), distribution(), table, scoring.has(Setting.PER_UNIT));
        Scored scored = new Scored(state, table, volumes, scoring, workers);
        return scoring.has(Setting.STANDARD_ERRORS)
                ? scored.predictions().with(Predictions.STD_ERROR, scored.standardErrors(wald().unscaledCovariance()))
                : scored.predictions();
    }

    @Override
    public final double[] residuals(Table table, Residual kind, boolean standardised, Scoring scoring) {
        Scored scored =
                new Scored(state, table, Volumes.of(provenance().spec(), distribution(), table), scoring, workers);
        if (!standardised) {
            return scored.residuals(kind);
        }
        return scored.standardise(
                scored.residuals(kind == Residual.RESPONSE ? Residual.PEARSON : kind), wald().unscaledCovariance());
    }

    @Override
    public final double varianceOfSum(Table table, double[] factors, Scoring scoring) {
        Volumes volumes = Volumes.forScoring(provenance().spec(), distribution(), table, scoring.has(Setting.PER_UNIT));
        return new Scored(state, table, volumes, scoring, workers).varianceOfSum(factors);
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
                .put("empty_rows", state.emptyRows())
                .put("coefficients", coefficients(), Coefficient::save);
        List<Node> rated = terms().stream()
                .filter(RatedTerm.class::isInstance)
                .map(term -> ((RatedTerm) term).summary())
                .toList();
        if (!rated.isEmpty()) {
            summary.put("credibility", Node.list(rated));
        }
        if (link().isMultiplicative()) {
            summary.put("base_rate", Math.exp(base().value())).put("relativities", relativities());
        }
        return summary.put("warnings", Node.texts(warnings())).build();
    }

    private Node relativities() {
        List<Node> lines = new ArrayList<>();
        for (Effect effect : effects(this::listsCoefficients)) {
            for (int level = 0; level < effect.lines().size(); level++) {
                Effect.Line line = effect.lines().get(level);
                Node.Builder record = Node.builder()
                        .put("term", effect.term().name())
                        .put("level", line.level())
                        .put("volume", line.volume())
                        .put("relativity", Math.exp(line.estimate().value()))
                        .put("lower", Math.exp(line.estimate().lower()))
                        .put("upper", Math.exp(line.estimate().upper()));
                effect.term().details(level).forEach(record::put);
                lines.add(record.build());
            }
        }
        return Node.list(lines);
    }
}
