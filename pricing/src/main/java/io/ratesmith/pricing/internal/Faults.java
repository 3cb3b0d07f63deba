package io.ratesmith.pricing.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import java.util.function.Supplier;

/** Says in which model of a study a fault arose. */
public final class Faults {
    private Faults() {}

    /** The result of some work, whose errors name a wider place. */
    public static <T> T within(String place, Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException fault) {
            throw fault.within(place);
        } catch (ConvergenceException failure) {
            throw place.isEmpty() ? failure : failure.within(place);
        }
    }
}
