package io.ratesmith.fitting.internal;

import io.ratesmith.ConvergenceException;
import io.ratesmith.Parts;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Minimum;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.spi.Distribution;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.UnaryOperator;

/**
 * Estimates a family's own parameter by maximum likelihood. It is orthogonal to the coefficients, so taking turns with
 * them settles in a few rounds.
 */
final class FamilySearch {
    private static final int MOST_ROUNDS = 30;
    private static final double TOLERANCE = 1e-5;
    private static final double SETTLED = 2e-5;
    private static final double FLAT = 1e-7;

    // The share of the search range, at either end, that counts as its edge.
    private static final double NEAR_EDGE = 0.01;

    private FamilySearch() {}

    /** Runs {@code fit} once if the family is complete, and otherwise until its parameter has settled. */
    static Optimum settle(Estimation estimation, Optimum start, UnaryOperator<Optimum> unrated) {
        UnaryOperator<Optimum> fit = from -> estimation.rated(from, unrated);
        Family open = estimation.start().family();
        Optional<Distribution.Unknown> missing = open.distribution().unknown();
        if (missing.isEmpty()) {
            return fit.apply(start);
        }
        Distribution.Unknown unknown = missing.get();
        Parts parts = estimation.request().parts();
        DoubleFunction<Family> familyAt = point -> open.with(unknown.name(), unknown.fromScale(point), parts);
        double lowest = unknown.toScale(unknown.search().lower());
        double highest = unknown.toScale(unknown.search().upper());
        double point = unknown.toScale(
                start.family().distribution().parameters().getOrDefault(unknown.name(), unknown.start()));
        double step = (highest - lowest) / 20;
        Optimum optimum = fit.apply(start.with(familyAt.apply(point)));
        for (int round = 0; round < MOST_ROUNDS; round++) {
            estimation.request().workers().progress("estimating " + unknown.name(), round, 0);
            double[] coefficients = optimum.coefficients();
            DoubleUnaryOperator cost = at -> {
                Family trial = familyAt.apply(at);
                return -estimation
                        .rows()
                        .bestLogLikelihood(trial, estimation.rows().deviance(trial, coefficients));
            };

            Minimum best =
                    Minimum.near(cost, point, step, lowest, highest, TOLERANCE).polished(cost, lowest, highest);
            step = Math.abs(best.at() - point);
            boolean settled = step < SETTLED || !(cost.applyAsDouble(point) - best.value() > FLAT);
            point = best.at();
            optimum = fit.apply(optimum.with(familyAt.apply(point)));
            if (settled) {
                warnAtEdge(estimation, unknown, point, Math.min(point - lowest, highest - point) / (highest - lowest));
                return optimum;
            }
            step = Math.max(step / 10, SETTLED);
        }
        throw new ConvergenceException(
                unknown.name() + " did not settle",
                "Give it, as in " + open.distribution().name() + "(" + unknown.name() + "="
                        + Numerals.rounded(unknown.fromScale(point), 3) + ")");
    }

    private static void warnAtEdge(Estimation estimation, Distribution.Unknown unknown, double point, double margin) {
        if (margin < NEAR_EDGE) {
            estimation
                    .request()
                    .notices()
                    .warn(
                            Reason.DOUBTFUL_FAMILY,
                            Place.NOWHERE,
                            unknown.name() + " ran to " + Numerals.rounded(unknown.fromScale(point), 3)
                                    + ", the edge of its search range, so the data does not call for this family",
                            "Try a simpler one");
        }
    }
}
