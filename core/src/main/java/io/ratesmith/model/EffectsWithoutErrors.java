package io.ratesmith.model;

import io.ratesmith.design.Level;
import io.ratesmith.design.Rebasing;
import io.ratesmith.design.Term;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The rate tables of a model that knows its effects, and neither their errors nor their volumes. */
final class EffectsWithoutErrors {
    private EffectsWithoutErrors() {}

    /** As {@link MeanModel#effectAt}. */
    @FunctionalInterface
    interface EffectAt {
        double of(int term, double[] inputs);
    }

    static Estimate base(List<Term> terms, EffectAt effect, Map<String, String> baseLevels) {
        double base = sum(new Rebasing(terms, baseLevels).base(), effect);
        for (int position = 0; position < terms.size(); position++) {
            base += terms.get(position).inputs().isEmpty() ? effect.of(position, new double[0]) : 0;
        }
        return Estimate.withoutError(base);
    }

    static List<Effect> effects(List<Term> terms, EffectAt effect, Map<String, String> baseLevels) {
        Rebasing rebasing = new Rebasing(terms, baseLevels);
        List<Effect> effects = new ArrayList<>();
        for (int position = 0; position < terms.size(); position++) {
            Term term = terms.get(position);
            List<Effect.Line> lines = new ArrayList<>();
            for (Level level : term.levels()) {
                double value = Rebasing.isOffset(term) ? Double.NaN : sum(rebasing.atLine(position, level), effect);
                lines.add(new Effect.Line(rebasing.label(position, level), Double.NaN, Estimate.withoutError(value)));
            }
            if (!term.inputs().isEmpty()) {
                effects.add(new Effect(term, lines));
            }
        }
        return effects;
    }

    static double sum(List<Rebasing.Share> shares, EffectAt effect) {
        double sum = 0;
        for (Rebasing.Share share : shares) {
            sum += share.sign() * effect.of(share.term(), share.inputs());
        }
        return sum;
    }
}
