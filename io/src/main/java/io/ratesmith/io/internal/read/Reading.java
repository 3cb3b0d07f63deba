package io.ratesmith.io.internal.read;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * How one column is to be read.
 *
 * @param rewrite gives a cell's plain spelling, or else the cell
 * @param notation the notation in use, where that is not the plain one
 * @param assumptions what the user is told once the column is used
 */
record Reading(
        UnaryOperator<String> rewrite, Optional<String> notation, List<String> assumptions, Optional<Flaw> flaw) {
    static final Reading AS_TYPED = new Reading(cell -> cell, Optional.empty(), List.of(), Optional.empty());

    static Reading refused(Flaw flaw) {
        return new Reading(cell -> cell, Optional.empty(), List.of(), Optional.of(flaw));
    }
}
