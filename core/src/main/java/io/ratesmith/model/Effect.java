package io.ratesmith.model;

import io.ratesmith.design.Term;
import java.util.List;

/**
 * What one term adds to the linear predictor.
 *
 * @param term the term
 * @param lines one for each of the term's levels
 */
public record Effect(Term term, List<Line> lines) {
    /** Copies the lines. */
    public Effect {
        lines = List.copyOf(lines);
    }

    /**
     * The effect at one level. Under the log link its exponential is the relativity.
     *
     * @param level the level's label
     * @param volume the exposure (else weight, trials or rows) that the fit had at this level
     * @param estimate the effect
     */
    public record Line(String level, double volume, Estimate estimate) {}
}
