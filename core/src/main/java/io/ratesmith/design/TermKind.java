package io.ratesmith.design;

import io.ratesmith.Node;
import io.ratesmith.formula.Arguments;
import io.ratesmith.spi.Part;

/** A function of the formula language, such as {@code band} or {@code s}. Plugins add theirs as a service. */
public interface TermKind extends Part {
    /** Settles a term's levels or knots from summaries of the data. */
    Term prepare(Arguments arguments, Summaries data);

    /** Reads what {@link Term#save} wrote. */
    Term load(Node saved);
}
