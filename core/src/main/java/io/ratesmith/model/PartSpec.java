package io.ratesmith.model;

import io.ratesmith.Parts;
import io.ratesmith.formula.Expression;
import io.ratesmith.spi.Part;

/**
 * A part by its name, with its arguments: the typed form of {@code tweedie(power=1.5)}. Immutable. The modules that
 * provide parts have these ready made.
 *
 * @param <T> the SPI that the part serves, so that a link cannot be given for a family
 */
public final class PartSpec<T extends Part> {
    private final Class<T> spi;
    private final Expression.Call call;

    private PartSpec(Class<T> spi, Expression.Call call) {
        this.spi = spi;
        this.call = call;
    }

    /** The part of this name, without arguments. */
    public static <T extends Part> PartSpec<T> of(Class<T> spi, String name) {
        return new PartSpec<>(spi, Expression.Call.of(name));
    }

    /** With one more argument. */
    public PartSpec<T> with(String argument, double value) {
        return new PartSpec<>(spi, call.with(argument, value));
    }

    /** The part itself. */
    public T in(Parts parts) {
        return parts.get(spi, call);
    }

    /** The part as a flag or a study names it. */
    @Override
    public String toString() {
        return call.arguments().isEmpty() ? call.function() : call.toString();
    }
}
