package io.ratesmith.glm.internal;

import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Lays a fit out as a base and an effect for each level of each term. */
final class TermEffects {
    private final GlmState state;
    private final Wald wald;
    private final Map<String, String> baseLevels;

    TermEffects(GlmState state, Wald wald, Map<String, String> baseLevels) {
        this.state = state;
        this.wald = wald;
        this.baseLevels = baseLevels;
    }

    Estimate base() {
        Predictor.Contrast base = state.predictor().base();
        for (int term = 0; term < state.predictor().terms().size(); term++) {
            base = base.plus(1, origin(term));
        }
        return wald.estimate(base);
    }

    List<Effect> of(Predicate<Term> wanted) {
        Predictor predictor = state.predictor();
        return IntStream.range(
                        predictor.hasIntercept() ? 1 : 0, predictor.terms().size())
                .filter(term -> wanted.test(predictor.terms().get(term)))
                .mapToObj(this::effect)
                .toList();
    }

    // The effect that a term's new base level had.
    private Predictor.Contrast origin(int position) {
        Term term = state.predictor().terms().get(position);
        return Optional.ofNullable(baseLevels.get(term.name()))
                .filter(unused -> term.levels().size() > 1)
                .flatMap(label -> term.levels().stream()
                        .filter(level -> level.label().equals(label))
                        .findFirst())
                .map(level -> state.predictor().effect(position, level.inputs()))
                .orElseGet(() ->
                        new Predictor.Contrast(new double[state.predictor().size()], 0));
    }

    private Effect effect(int position) {
        Term term = state.predictor().terms().get(position);
        Predictor.Contrast origin = origin(position);
        List<Level> levels = term.levels();
        List<Effect.Line> lines = new ArrayList<>();
        for (int i = 0; i < levels.size(); i++) {
            Predictor.Contrast contrast =
                    state.predictor().effect(position, levels.get(i).inputs()).plus(-1, origin);
            lines.add(new Effect.Line(
                    levels.get(i).label(), state.volumes().get(position)[i], wald.ofLevel(position, i, contrast)));
        }
        return new Effect(term, lines);
    }
}
