package io.ratesmith.gam.internal;

import io.ratesmith.Node;
import java.util.Comparator;
import java.util.List;

/** A criterion along one smoothing parameter, for drawing. */
record Trace(String criterion, List<Point> points) {
    Node save(String name, double chosen) {
        List<Point> sorted = points.stream()
                .filter(point -> Double.isFinite(point.value))
                .sorted(Comparator.comparingDouble(Point::logLambda))
                .toList();
        Node.Builder saved = Node.builder()
                .put("name", name)
                .put("criterion", criterion)
                .put("chosen", chosen)
                .put("lambda", sorted, point -> Node.of(Math.exp(point.logLambda)))
                .put("value", sorted, point -> Node.of(point.value));
        if (criterion.equals("lcurve")) {
            saved.put("deviance", sorted, point -> Node.of(point.deviance))
                    .put("roughness", sorted, point -> Node.of(point.roughness));
        }
        return saved.build();
    }

    /** The criterion at one λ, with the two coordinates of the L-curve there, if they are known. */
    record Point(double logLambda, double value, double deviance, double roughness) {}
}
