package io.ratesmith.spi;

import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;

/** A configured part with the call that names it, by which it can be found again on another machine. */
@Internal
public record NamedPart<T extends Part>(Class<T> spi, Expression.Call call, T part) {
    /** The call as users write it. */
    public String spelled() {
        return call.arguments().isEmpty() ? call.function() : call.toString();
    }
}
