package io.ratesmith.table;

import io.ratesmith.internal.Internal;
import java.util.Set;
import java.util.TreeSet;

/**
 * How a model compares a column with text. Its fit settles that, since a few policies show too little: a lone N may be
 * "no" or "north", and a lone 1.10 a code or a number.
 *
 * @param texts all that the model's terms compare the column with
 * @param codes those of them that only their own spelling matches, though they have a number
 * @param unmatched those of them that no cell matches: release 1 did not take "50%" for 0.5, and its fits rest on that
 * @param kind what the column held. If that was only yes and no, any word for yes matches any other
 * @param keepsSpelling whether its 1.10 differs from the 1.1 of another column
 */
@Internal
public record Comparing(
        Set<String> texts, Set<String> codes, Set<String> unmatched, Column.Kind kind, boolean keepsSpelling) {
    /** This and how another model of the same data compares the column. */
    public Comparing and(Comparing other) {
        return new Comparing(
                union(texts, other.texts),
                union(codes, other.codes),
                union(unmatched, other.unmatched),
                kind,
                keepsSpelling || other.keepsSpelling);
    }

    private static Set<String> union(Set<String> first, Set<String> second) {
        Set<String> both = new TreeSet<>(first);
        both.addAll(second);
        return both;
    }
}
