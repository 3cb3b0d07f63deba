package io.ratesmith.io.internal.read;

import java.util.function.Predicate;

/**
 * What decides how fast a table is read, and never what it holds.
 *
 * @param isExpected whether the column of a name is likely to be used. Any other may be left in the file until it is
 */
public record Effort(int threads, Predicate<String> isExpected) {
    /** Every column at once, on all processors. */
    public static Effort standard() {
        return new Effort(Runtime.getRuntime().availableProcessors(), name -> true);
    }
}
