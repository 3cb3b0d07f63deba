package io.ratesmith.spi;

import io.ratesmith.formula.Arguments;

/**
 * Something that plugs in by name. The instance that is discovered is a prototype: a call such as
 * {@code tweedie(power=1.5)} is answered by {@link #configure}. Parts are immutable, and used from many threads.
 */
public interface Part {
    /** The name that users type and that model files keep: lower case, with hyphens between words. */
    String name();

    /** A few words for the list of plugins. */
    default String description() {
        return "";
    }

    /** This part with the given arguments. A part without arguments returns itself. */
    default Part configure(Arguments arguments) {
        return this;
    }
}
