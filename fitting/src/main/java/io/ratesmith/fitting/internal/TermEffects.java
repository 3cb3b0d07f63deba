package io.ratesmith.fitting.internal;

import io.ratesmith.Node;
import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Lays a fit out as a base and an effect for each level of each term. */
public final class TermEffects {
    private static final Estimate NO_RELATIVITY = Estimate.withoutError(Double.NaN);

    private final Predictor predictor;
    private final List<double[]> volumes;
    private final Estimator estimator;
    private final Function<List<Rebasing.Share>, Estimate> ofShares;
    private final Rebasing rebasing;

    /** Gives a contrast plus a sum of effects, with its error. */
    @FunctionalInterface
    interface Estimator {
        Estimate of(Predictor.Contrast start, List<Rebasing.Share> shares);
    }

    TermEffects(FitState state, Wald wald, Map<String, String> baseLevels) {
        this(state.predictor(), state.volumes(), wald::estimate, wald::estimate, baseLevels);
    }

    /** @param volumes for each term, the volume at each of its levels */
    TermEffects(Predictor predictor, List<double[]> volumes, Estimator estimator, Map<String, String> baseLevels) {
        this(
                predictor,
                volumes,
                estimator,
                shares -> estimator.of(new Predictor.Contrast(new double[predictor.size()], 0), shares),
                baseLevels);
    }

    private TermEffects(
            Predictor predictor,
            List<double[]> volumes,
            Estimator estimator,
            Function<List<Rebasing.Share>, Estimate> ofShares,
            Map<String, String> baseLevels) {
        this.predictor = predictor;
        this.ofShares = ofShares;
        this.volumes = volumes;
        this.estimator = estimator;
        this.rebasing = new Rebasing(predictor.terms(), baseLevels);
    }

    /** Whether a term's coefficients are shown. Those of a penalised term, such as a spline, mean nothing one by one. */
    static boolean listsCoefficients(Term term) {
        return term.model().isEmpty() && term.penalties().isEmpty();
    }

    Estimate base() {
        return estimator.of(predictor.base(), rebasing.base());
    }

    public List<Effect> of(Predicate<Term> wanted) {

        return IntStream.range(
                        predictor.hasIntercept() ? 1 : 0, predictor.terms().size())
                .filter(term -> wanted.test(predictor.terms().get(term)))
                .mapToObj(this::effect)
                .toList();
    }

    /** The lines of the terms that list their coefficients, for a summary under the log link. */
    Node relativities() {
        List<Node> lines = new ArrayList<>();
        for (Effect effect : of(TermEffects::listsCoefficients)) {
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

    private Effect effect(int position) {
        Term term = predictor.terms().get(position);
        List<Level> levels = term.levels();
        List<Effect.Line> lines = new ArrayList<>();
        for (int i = 0; i < levels.size(); i++) {
            Level level = levels.get(i);
            Estimate estimate =
                    Rebasing.isOffset(term) ? NO_RELATIVITY : ofShares.apply(rebasing.atLine(position, level));
            lines.add(new Effect.Line(rebasing.label(position, level), volumes.get(position)[i], estimate));
        }
        return new Effect(term, lines);
    }
}
