package io.ratesmith.fitting.internal;

import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Lays a fit out as a base and an effect for each level of each term. */
final class TermEffects {
    private static final Estimate NO_RELATIVITY = Estimate.withoutError(Double.NaN);

    private final FitState state;
    private final Wald wald;
    private final Rebasing rebasing;

    TermEffects(FitState state, Wald wald, Map<String, String> baseLevels) {
        this.state = state;
        this.wald = wald;
        this.rebasing = new Rebasing(state.predictor().terms(), baseLevels);
    }

    Estimate base() {
        return wald.estimate(state.predictor().base(), rebasing.base());
    }

    List<Effect> of(Predicate<Term> wanted) {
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
            Level level = levels.get(i);
            Estimate estimate =
                    Rebasing.isOffset(term) ? NO_RELATIVITY : wald.estimate(rebasing.atLine(position, level));
            lines.add(new Effect.Line(
                    rebasing.label(position, level), state.volumes().get(position)[i], estimate));
        }
        return new Effect(term, lines);
    }
}
