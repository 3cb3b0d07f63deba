package io.ratesmith.table;

import io.ratesmith.internal.Internal;
import io.ratesmith.internal.cells.Habits;
import java.io.Serializable;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What the cells of a column spell. Partitions add theirs up, so that all read the column as one table would.
 *
 * @param kinds the kinds of its cells that are not missing
 * @param numeric the rows that look like numbers
 * @param other the rows that hold other text
 * @param habits how it writes numbers and times
 */
@Internal
public record Spelling(Set<Column.Kind> kinds, double numeric, double other, Habits habits) implements Serializable {
    /** The spelling of two parts of a column together. */
    public Spelling plus(Spelling more) {
        return new Spelling(
                Stream.concat(kinds.stream(), more.kinds.stream()).collect(Collectors.toSet()),
                numeric + more.numeric,
                other + more.other,
                habits.plus(more.habits));
    }
}
