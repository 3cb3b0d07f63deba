package io.ratesmith.distributional.internal;

import io.ratesmith.Notices;
import io.ratesmith.Parts;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.fitting.JointFit;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.spi.Distribution;
import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The family of a specification, whose own parameter may be left to estimate. That parameter is then a constant of the
 * likelihood: a number u on the whole line, which a logistic curve brings into the range that the family searches.
 */
final class OpenFamily implements Serializable {
    /** The step of differences in u. It balances their truncation against the rounding of a log-likelihood. */
    static final double STEP = 3e-4;

    private static final long serialVersionUID = 1L;
    // Beyond this u, a parameter is in the last hundredth of its range.
    private static final double AT_EDGE = 4.6;
    // A standard error of u that spans all but the edges of the range.
    private static final double UNDETERMINED = 5;

    // It travels by its stand-in.
    @SuppressWarnings("serial")
    private final Parts parts;

    private final String call;
    private transient volatile @Nullable Distribution asGiven;
    // Every row of a pass asks for the same u.
    private transient volatile @Nullable Around last;

    /** The family at some u, and one step to either side. */
    record Around(double u, Distribution below, Distribution at, Distribution above) {}

    OpenFamily(ModelSpec spec, Parts parts) {
        this.parts = parts;
        this.call = spec.option("family").orElseThrow();
    }

    /** The family as the specification has it. */
    Distribution given() {
        Distribution known = asGiven;
        if (known == null) {
            known = parts.get(Distribution.class, call);
            asGiven = known;
        }
        return known;
    }

    /** Some predictors' starts, and after them that of the parameter if there is one to estimate. */
    double[] start(double... predictors) {
        return DoubleStream.concat(
                        Arrays.stream(predictors), given().unknown().stream().mapToDouble(unknown -> {
                            double point = unknown.toScale(unknown.start());
                            return Math.log(
                                    (point - unknown.toScale(unknown.search().lower()))
                                            / (unknown.toScale(unknown.search().upper()) - point));
                        }))
                .toArray();
    }

    /** The family under some predictors, of which the one at a position is its parameter if there are that many. */
    Distribution at(double[] predictors, int position) {
        return position < predictors.length ? around(predictors[position]).at : given();
    }

    Around around(double u) {
        Around known = last;
        if (known == null || known.u != u) {
            known = new Around(u, at(u - STEP), at(u), at(u + STEP));
            last = known;
        }
        return known;
    }

    private Distribution at(double u) {
        Distribution.Unknown unknown = given().unknown().orElseThrow();
        return parts.get(Distribution.class, Expression.Call.parsePart(call).with(unknown.name(), value(unknown, u)));
    }

    private static double value(Distribution.Unknown unknown, double u) {
        double lowest = unknown.toScale(unknown.search().lower());
        double highest = unknown.toScale(unknown.search().upper());
        return unknown.fromScale(lowest + (highest - lowest) * Logistic.of(Double.isNaN(u) ? 0 : u));
    }

    /** Warns of a parameter that the data do not fix. It is the predictor at a position of the fit. */
    void reportUndetermined(JointFit fit, int position, Notices notices) {
        given().unknown().ifPresent(unknown -> {
            Coefficient u = fit.coefficients(position).get(0);
            if (Math.abs(u.estimate()) > AT_EDGE || u.stdError() > UNDETERMINED) {
                notices.warn(
                        Reason.DOUBTFUL_FAMILY,
                        Place.NOWHERE,
                        unknown.name() + " ran to the edge of its range, so the data do not call for the "
                                + given().name() + " family here",
                        "Try a simpler one, or give " + unknown.name() + "=");
            }
        });
    }
}
