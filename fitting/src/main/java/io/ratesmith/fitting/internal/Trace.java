package io.ratesmith.fitting.internal;

import io.ratesmith.fitting.spi.Smoothing;
import io.ratesmith.model.Tuning;
import io.ratesmith.spi.LikelihoodSolver.Cost;
import java.util.Comparator;
import java.util.List;

/** A criterion along one smoothing parameter, as a search met it. */
record Trace(Smoothing criterion, List<Point> points) {
    Tuning.Trace of(Cost cost) {
        List<Point> sorted = points.stream()
                .filter(point -> Double.isFinite(point.value))
                .sorted(Comparator.comparingDouble(Point::logLambda))
                .toList();
        List<Point> ofLCurve = criterion == Smoothing.LCURVE ? sorted : List.of();
        return new Tuning.Trace(
                Roughness.of(cost).label(),
                criterion.key(),
                cost.strength(),
                sorted.stream().map(point -> Math.exp(point.logLambda)).toList(),
                sorted.stream().map(Point::value).toList(),
                ofLCurve.stream().map(Point::deviance).toList(),
                ofLCurve.stream().map(Point::roughness).toList(),
                List.of());
    }

    /** The criterion at one λ, with the two coordinates of the L-curve there, if they are known. */
    record Point(double logLambda, double value, double deviance, double roughness) {}
}
