package io.ratesmith.gam;

import io.ratesmith.design.Shape;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.formula.Expression.Name;
import io.ratesmith.formula.Expression.Text;
import io.ratesmith.formula.TermSpec;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * A smooth term, stated in Java. Immutable.
 *
 * <pre>{@code Formula.of("claims", curve("age").knots(20).by("sex"), surface("power", "vehicle_age"), random("broker"))}</pre>
 */
public final class SmoothSpec implements TermSpec {
    private final Call call;

    private SmoothSpec(Call call) {
        this.call = call;
    }

    private static SmoothSpec of(String kind, String... columns) {
        return new SmoothSpec(Call.of(kind, Stream.of(columns).map(Name::new).toArray(Expression[]::new)));
    }

    /** A curve: {@code s(x)}. */
    public static SmoothSpec curve(String column) {
        return of("s", column);
    }

    /** A surface: {@code te(x, z)}. */
    public static SmoothSpec surface(String first, String second) {
        return of("te", first, second);
    }

    /** A surface without its main effects: {@code ti(x, z)}. */
    public static SmoothSpec interaction(String first, String second) {
        return of("ti", first, second);
    }

    /** A random effect for each level: {@code s(x, bs="re")}. */
    public static SmoothSpec random(String column) {
        return new SmoothSpec(of("s", column).call.with("bs", new Text("re")));
    }

    /** With this many knots along each column. */
    public SmoothSpec knots(int count) {
        return new SmoothSpec(call.with("k", count));
    }

    /** With another kind of spline than the default, whose knots lie where the rows are. */
    public SmoothSpec spline(Spline spline) {
        return new SmoothSpec(call.with("bs", new Text(spline.name().toLowerCase(Locale.ROOT))));
    }

    /** As a cyclic spline, which repeats with this period: 12 for a month, or 24 for an hour. */
    public SmoothSpec cyclic(double period) {
        return new SmoothSpec(call.with("bs", new Text("cc")).with("period", period));
    }

    /** With a smooth for each level of a column. */
    public SmoothSpec by(String column) {
        return new SmoothSpec(call.with("by", new Name(column)));
    }

    /** With a given smoothing parameter. */
    public SmoothSpec lambda(double lambda) {
        return new SmoothSpec(call.with("lambda", lambda));
    }

    /** With a curve that never falls, or never rises. */
    public SmoothSpec shape(Shape shape) {
        return shape == Shape.FREE
                ? this
                : new SmoothSpec(call.with("shape", new Text(shape.name().toLowerCase(Locale.ROOT))));
    }

    @Override
    public SmoothSpec withMissingLevel() {
        return new SmoothSpec((Call) TermSpec.super.withMissingLevel().expression());
    }

    @Override
    public Expression expression() {
        return call;
    }

    /** The kinds of spline, by mgcv's names. */
    public enum Spline {
        /** A cubic regression spline, with knots at quantiles of the distinct values. */
        CR,
        /** A P-spline, with even knots. */
        PS,
        /** A smoothing spline, with a knot at every value. */
        SS
    }
}
