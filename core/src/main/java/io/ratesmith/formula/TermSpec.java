package io.ratesmith.formula;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.formula.Expression.Constant;
import io.ratesmith.formula.Expression.Name;
import io.ratesmith.formula.Expression.Text;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * A term of a formula, stated in Java. Names and levels stay text, whatever signs they hold. The modules that add
 * terms state theirs in the same way, and {@link #of} takes any other.
 *
 * <pre>{@code Formula.of("claims", factor("zone", "rural"), band("age", 25, 60).times(column("fuel")), log("density"))}</pre>
 */
@FunctionalInterface
public interface TermSpec {
    /** The term as a formula writes it. */
    Expression expression();

    /** The interaction {@code a:b} of this term and another, without their main effects. */
    default TermSpec times(TermSpec other) {
        return of(Call.of(":", expression(), other.expression()));
    }

    /** This term, another, and their interaction: {@code a * b}. */
    default TermSpec crossedWith(TermSpec other) {
        return of(Call.of("*", expression(), other.expression()));
    }

    /** This band or curve with a missing number as the level {@code (missing)}, where such a row would be left out. */
    default TermSpec withMissingLevel() {
        if (!(expression() instanceof Call call) || !List.of("band", "s").contains(call.function())) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    Place.of(expression().toString()),
                    "only a band or a curve takes a missing number as a level",
                    "Call withMissingLevel() on the band or the curve itself");
        }
        return of(call.with("missing", new Name("TRUE")));
    }

    /** Any term, such as that of a plugin. */
    static TermSpec of(Expression expression) {
        return () -> expression;
    }

    /** A slope on a column of numbers or dates, and a factor on any other. */
    static TermSpec column(String column) {
        return of(new Name(column));
    }

    /** A slope on the logarithm of a column. */
    static TermSpec log(String column) {
        return of(Call.of("log", new Name(column)));
    }

    /** A relativity per level. The base level is the one with most exposure. */
    static TermSpec factor(String column) {
        return of(Call.of("factor", new Name(column)));
    }

    /** A relativity per level, against the given base level. */
    static TermSpec factor(String column, String baseLevel) {
        return of(Call.of("factor", new Name(column)).with("base", new Text(baseLevel)));
    }

    /** A relativity per interval between rising cuts. Each interval includes its lower end. */
    static TermSpec band(String column, double... cuts) {
        return of(Call.of(
                "band",
                Stream.concat(Stream.of(new Name(column)), Arrays.stream(cuts).mapToObj(Constant::new))
                        .toArray(Expression[]::new)));
    }

    /** A relativity per group of levels, given by the group's name. Levels in no group stay apart. */
    static TermSpec group(String column, Map<String, List<String>> groups) {
        Call call = Call.of("group", new Name(column));
        for (Map.Entry<String, List<String>> group : new TreeMap<>(groups).entrySet()) {
            call = call.with(
                    group.getKey(),
                    Call.of("c", group.getValue().stream().map(Text::new).toArray(Expression[]::new)));
        }
        return of(call);
    }

    /**
     * Relativities that are given, and not estimated. Levels that are not named are estimated. The base is then the level
     * given as 1, or else the one with most exposure that is not named.
     */
    static TermSpec fixed(String column, Map<String, Double> relativities) {
        return fixed(column(column), relativities);
    }

    /** The same for the levels of a {@link #band}, {@link #group} or {@link #factor}, named as in the rate table. */
    static TermSpec fixed(TermSpec levels, Map<String, Double> relativities) {
        Call call = Call.of("fixed", levels.expression());
        for (Map.Entry<String, Double> level : new TreeMap<>(relativities).entrySet()) {
            call = call.with(level.getKey(), level.getValue());
        }
        return of(call);
    }

    /** A known part of the linear predictor, such as {@code offset(log("discount"))}. */
    static TermSpec offset(TermSpec value) {
        return of(Call.of("offset", value.expression()));
    }
}
