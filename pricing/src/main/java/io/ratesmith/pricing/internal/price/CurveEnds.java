package io.ratesmith.pricing.internal.price;

import io.ratesmith.design.Level;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import io.ratesmith.pricing.RateOverride;
import io.ratesmith.table.Column;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;

/**
 * Lists a curve at the ends of its overrides too. A point stands for the values up to the next, so without them the rate
 * table would show another range than the one that is priced, and give that one when it is read back.
 */
final class CurveEnds {
    private CurveEnds() {}

    private record Point(Level level, Effect.Line line, Map<String, Double> details) {
        double value() {
            return level.inputs()[0];
        }
    }

    /** A table with a line at each end of its overrides, if it is a curve. */
    static PurePremiumEffects.Named listed(PurePremiumEffects.Named table, List<RateOverride.Entry> overrides) {
        TableLines shape = table.shape();
        if (shape.kind() != TableLines.Kind.CURVE || overrides.isEmpty()) {
            return table;
        }
        List<Point> points = new ArrayList<>();
        for (int line = 0; line < table.lines().size(); line++) {
            points.add(new Point(
                    shape.levels().get(line),
                    table.lines().get(line),
                    table.details().apply(line)));
        }
        Level first = points.get(0).level();
        Spelling spelling = Double.isNaN(Numerals.parse(first.label())) ? Spelling.DATE : Spelling.NUMBER;
        List<String> labels = points.stream().map(point -> point.line().level()).toList();
        double[] ends = overrides.stream()
                .filter(entry -> entry.level().filter(labels::contains).isEmpty())
                .flatMapToDouble(entry -> ends(entry, first.inputs()[0], spelling))
                .filter(Double::isFinite)
                .distinct()
                .toArray();
        for (double end : ends) {
            double effect = shape.shown().applyAsDouble(new double[] {end});
            if (Double.isFinite(effect)
                    && points.stream()
                            .noneMatch(point -> point.value() == end
                                    || spelling.value(point.line().level()) == end)) {
                String label = spelling.label(end);
                points.add(new Point(
                        new Level(label, end),
                        new Effect.Line(label, Double.NaN, Estimate.withoutError(effect)),
                        Map.of()));
            }
        }
        // A missing number stays last.
        points.sort(Comparator.comparingDouble(Point::value));
        return new PurePremiumEffects.Named(
                table.name(),
                points.stream().map(Point::line).toList(),
                line -> points.get(line).details(),
                shape.withLevels(points.stream().map(Point::level).toList()));
    }

    private static DoubleStream ends(RateOverride.Entry entry, double firstPoint, Spelling spelling) {
        if (entry.level().isPresent()) {
            // A file of rates brings the ends that it was written with. Its fitted relativities prove them.
            return Double.isNaN(entry.fitted())
                    ? DoubleStream.empty()
                    : DoubleStream.of(spelling.value(entry.level().get()));
        }
        // An open range below all points needs one within it.
        boolean isBelow = Double.isInfinite(entry.from()) && entry.to() <= firstPoint;
        return DoubleStream.of(isBelow ? Math.ceil(entry.to()) - 1 : entry.from(), entry.to())
                .map(end -> spelling == Spelling.DATE ? Math.ceil(end) : end);
    }

    /** How a curve names its points. */
    private enum Spelling {
        NUMBER,
        DATE;

        String label(double value) {
            return this == DATE ? LocalDate.ofEpochDay((long) value).toString() : Numerals.exact(value);
        }

        double value(String label) {
            return this == DATE ? Column.dayOf(label) : Numerals.parse(label);
        }
    }
}
