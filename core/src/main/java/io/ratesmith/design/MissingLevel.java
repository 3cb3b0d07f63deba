package io.ratesmith.design;

import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.internal.Internal;
import java.util.OptionalDouble;

/**
 * What {@code missing=TRUE} makes of a missing number: the level {@code (missing)}.
 *
 * @param isSeen whether the fitted data had that level. If not, it is an unseen level like any other
 * @param base the number that stands in for it if it is unseen, and the user asks for the base level
 */
@Internal
public record MissingLevel(boolean isSeen, double base) {
    /** The argument that asks for it. */
    public static final String ARGUMENT = "missing";

    /** Whether a term's arguments ask for it. */
    public static boolean isWanted(Arguments arguments) {
        return arguments.flag(ARGUMENT, false);
    }

    /** The volume of the rows that lack a number; empty if none does. */
    public static OptionalDouble volume(Expression number, Summaries data) {
        Summaries.LevelTally tally = data.levels(Call.of("is.na", number));
        int position = tally.labels().indexOf("TRUE");
        return position < 0 ? OptionalDouble.empty() : OptionalDouble.of(tally.volumes()[position]);
    }
}
