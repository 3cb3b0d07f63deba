package io.ratesmith.fitting.internal;

import io.ratesmith.design.Predictor;
import io.ratesmith.fitting.spi.RatedTerm;
import java.util.stream.IntStream;

/** Numbers all that a model estimates: first its coefficients, then the levels of each rated term in turn. */
final class JointLayout {
    private final Predictor predictor;
    private final int[] starts;

    JointLayout(Predictor predictor) {
        this.predictor = predictor;
        starts = new int[predictor.terms().size() + 1];
        starts[0] = predictor.size();
        for (int term = 0; term < predictor.terms().size(); term++) {
            int levels = predictor.terms().get(term) instanceof RatedTerm rated ? rated.effects().length : 0;
            starts[term + 1] = starts[term] + levels;
        }
    }

    Predictor predictor() {
        return predictor;
    }

    /** The positions of the rated terms in the predictor. */
    int[] ratedTerms() {
        return IntStream.range(0, predictor.terms().size())
                .filter(term -> levels(term) > 0)
                .toArray();
    }

    RatedTerm rated(int term) {
        return (RatedTerm) predictor.terms().get(term);
    }

    /** The number of a term's levels; 0 unless it is rated. */
    int levels(int term) {
        return starts[term + 1] - starts[term];
    }

    int position(int term, int level) {
        return starts[term] + level;
    }

    int coefficients() {
        return starts[0];
    }

    int size() {
        return starts[starts.length - 1];
    }
}
