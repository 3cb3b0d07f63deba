package io.ratesmith.report;

import io.ratesmith.Node;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.Effect;
import io.ratesmith.model.Estimate;
import io.ratesmith.model.FittedModel;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.results.PartialPoint;
import io.ratesmith.table.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Draws what a term does: relativities over exposure bars, a curve with its band, or a surface. */
final class EffectCharts {
    private static final int MOST_LEVELS = 40;
    private static final int MOST_POINTS = 250;
    private static final int MOST_CURVES = 8;
    private static final int BARS = 50;
    private static final String PARTIAL = "partial residuals";

    // An interval as wide as this belongs to a level without claims, and would flatten the rest of the chart.
    private static final double USELESS_ERROR = 3;

    private final boolean multiplies;
    private final String yTitle;
    private final String volumeName;

    EffectCharts(MeanModel model) {
        this(
                model.link().isMultiplicative(),
                model.link().isMultiplicative()
                        ? "relativity"
                        : "effect on the " + model.link().name() + " scale",
                model);
    }

    /** Draws effects as they are, or as ratios if they multiply, over the volumes of a model. */
    EffectCharts(boolean multiplies, String yTitle, FittedModel model) {
        this.multiplies = multiplies;
        this.yTitle = yTitle;
        this.volumeName =
                model.provenance().spec().volume().map(Expression::label).orElse("rows");
    }

    String volumeName() {
        return volumeName;
    }

    /** The same term of one or more models, by their names. A plain slope has no chart. */
    List<Chart> of(Map<String, Effect> effects) {
        return of(effects, List.of());
    }

    /** One term with its partial residuals. With those, a plain slope has a chart too. */
    List<Chart> of(Effect effect, List<PartialPoint> partial) {
        Term term = effect.term();
        if (term.levels().size() < 2 && !term.isCategorical() && partial.size() > 2) {
            Chart chart = start(term.name(), term.inputs().get(0).expression().label())
                    .add(
                            yTitle,
                            "line",
                            Chart.column(partial, PartialPoint::x),
                            Chart.column(partial, point -> shown(point.effect())));
            return List.of(withPoints(chart, partial));
        }
        return of(Map.of("", effect), partial);
    }

    private Chart withPoints(Chart chart, List<PartialPoint> points) {
        return points.isEmpty()
                ? chart
                : chart.add(
                        PARTIAL, "points", Chart.column(points, PartialPoint::x), Chart.column(points, this::shown));
    }

    private List<Chart> of(Map<String, Effect> effects, List<PartialPoint> partial) {
        Term term = effects.values().iterator().next().term();
        long numbers =
                term.inputs().stream().filter(Input.Numeric.class::isInstance).count();
        if (term.isCategorical() || term.factors().size() > 1) {
            return List.of(levels(effects, partial));
        } else if (term.levels().size() < 2 || numbers > 2) {
            return List.of();
        }
        List<Chart> charts = new ArrayList<>();
        if (numbers == 2) {
            effects.forEach((name, effect) -> byLevel(effect, 2)
                    .forEach((level, lines) -> charts.add(surface(effect, lines, (name + " " + level).strip()))));
        } else {
            byLevel(effects.values().iterator().next(), 1)
                    .keySet()
                    .forEach(level -> charts.add(withPoints(
                            curve(effects, level),
                            partial.stream()
                                    .filter(point -> point.level().equals(level))
                                    .toList())));
        }
        List<Chart> shown = new ArrayList<>(charts.subList(0, Math.min(charts.size(), MOST_CURVES)));
        if (term.inputs().get(0) instanceof Input.Numeric number && number.ratesMissing()) {
            Map<String, Effect> ofMissing = new LinkedHashMap<>();
            effects.forEach((name, effect) -> ofMissing.put(name, missingLines(effect)));
            shown.add(levels(ofMissing, List.of()));
        }
        return shown;
    }

    // A missing number has no place on the axis of its curve.
    private static Effect missingLines(Effect curve) {
        List<Level> levels = curve.term().levels();
        return new Effect(
                curve.term(),
                IntStream.range(0, levels.size())
                        .filter(line -> Double.isNaN(levels.get(line).inputs()[0]))
                        .mapToObj(curve.lines()::get)
                        .toList());
    }

    // The lines of a smooth for each level of its by.
    private static Map<String, List<Integer>> byLevel(Effect effect, int numbers) {
        List<Input> inputs = effect.term().inputs();
        List<Level> levels = effect.term().levels();
        return IntStream.range(0, levels.size())
                .filter(line -> !Double.isNaN(levels.get(line).inputs()[0]))
                .boxed()
                .collect(Collectors.groupingBy(
                        line -> inputs.size() > numbers
                                ? ((Input.Levels) inputs.get(numbers)).labels().get((int)
                                        levels.get(line).inputs()[numbers])
                                : "",
                        LinkedHashMap::new,
                        Collectors.toList()));
    }

    /** The positions of the largest volumes, in their own order. */
    private static int[] largest(double[] volumes) {
        return Arrays.stream(Ranks.order(Vectors.times(volumes, -1)))
                .limit(MOST_LEVELS)
                .sorted()
                .toArray();
    }

    /** The lines with the largest volumes, in their own order. */
    static <T> List<T> largest(List<T> lines, ToDoubleFunction<T> volume) {
        return Arrays.stream(largest(Chart.column(lines, volume)))
                .mapToObj(lines::get)
                .toList();
    }

    private Chart levels(Map<String, Effect> effects, List<PartialPoint> partial) {
        Effect first = effects.values().iterator().next();
        double[] volumes =
                first.lines().stream().mapToDouble(Effect.Line::volume).toArray();
        List<String> labels = Arrays.stream(largest(volumes))
                .mapToObj(line -> first.lines().get(line).level())
                .toList();
        String part = labels.size() < volumes.length
                ? ": the " + labels.size() + " largest of " + Numerals.amount(volumes.length) + " levels"
                : "";
        Chart chart = start(first.term().name() + part, first.term().name())
                .levels(labels)
                .bars(volumeName, new double[0], Vectors.select(volumes, largest(volumes)));
        effects.forEach((name, effect) -> {
            Map<String, Estimate> byLabel = effect.lines().stream()
                    .collect(Collectors.toMap(Effect.Line::level, Effect.Line::estimate, (a, b) -> a));
            add(
                    chart,
                    name,
                    "points",
                    new double[0],
                    labels.stream()
                            .map(label ->
                                    byLabel.getOrDefault(label, new Estimate(Double.NaN, 0, Double.NaN, Double.NaN)))
                            .toList());
        });
        if (partial.isEmpty()) {
            return chart;
        }
        Map<String, Double> byLevel =
                partial.stream().collect(Collectors.toMap(PartialPoint::level, this::shown, (a, b) -> a));
        return chart.add(PARTIAL, "dashes", Chart.column(labels, label -> byLevel.getOrDefault(label, Double.NaN)));
    }

    private Chart curve(Map<String, Effect> effects, String level) {
        Effect first = effects.values().iterator().next();
        Chart chart = start(
                first.term().name() + (level.isEmpty() ? "" : ": " + level),
                first.term().inputs().get(0).expression().label());
        effects.forEach((name, effect) -> {
            List<Integer> all = byLevel(effect, 1).getOrDefault(level, List.of());
            int count = Math.min(all.size(), MOST_POINTS);
            List<Integer> lines = IntStream.range(0, count)
                    .mapToObj(i -> all.get(i * (all.size() - 1) / Math.max(1, count - 1)))
                    .toList();
            add(
                    chart,
                    name,
                    "line",
                    inputs(effect, lines, 0),
                    lines.stream()
                            .map(line -> effect.lines().get(line).estimate())
                            .toList());
        });
        List<Integer> lines = byLevel(first, 1).getOrDefault(level, List.of());
        double[] x = inputs(first, lines, 0);
        double[] volumes = lines.stream()
                .mapToDouble(line -> first.lines().get(line).volume())
                .toArray();
        if (x.length <= 2 * BARS) {
            return chart.bars(volumeName, x, volumes);
        }
        double width = (x[x.length - 1] - x[0]) / BARS;
        Codes bins = new Codes(
                Arrays.stream(x)
                        .mapToInt(value -> (int) Math.min(BARS - 1, (value - x[0]) / width))
                        .toArray(),
                BARS);
        return chart.bars(
                volumeName,
                IntStream.range(0, BARS)
                        .mapToDouble(bin -> x[0] + (bin + 0.5) * width)
                        .toArray(),
                bins.sums(volumes));
    }

    private Chart surface(Effect effect, List<Integer> lines, String part) {
        List<Input> inputs = effect.term().inputs();
        Node grid = Node.builder()
                .put("name", yTitle)
                .put("middle", multiplies ? 1 : 0)
                .put("x", inputs(effect, lines, 0))
                .put("y", inputs(effect, lines, 1))
                .put(
                        "z",
                        lines.stream()
                                .map(effect.lines()::get)
                                .mapToDouble(line -> line.volume() > 0
                                        ? shown(line.estimate().value())
                                        : Double.NaN)
                                .toArray())
                .build();
        return new Chart(
                        effect.term().name() + (part.isEmpty() ? "" : ": " + part) + ", " + yTitle
                                + " where there are policies",
                        inputs.get(0).expression().label(),
                        inputs.get(1).expression().label())
                .set("surface", grid);
    }

    private static double[] inputs(Effect effect, List<Integer> lines, int input) {
        List<Level> levels = effect.term().levels();
        return lines.stream()
                .mapToDouble(line -> levels.get(line).inputs()[input])
                .toArray();
    }

    private Chart start(String caption, String xTitle) {
        return new Chart(caption, xTitle, yTitle).set("reference", Node.of(multiplies ? 1 : 0));
    }

    private void add(Chart chart, String name, String style, double[] x, List<Estimate> estimates) {
        Function<ToDoubleFunction<Estimate>, double[]> end = bound -> estimates.stream()
                .mapToDouble(estimate -> multiplies && estimate.stdError() > USELESS_ERROR
                        ? Double.NaN
                        : shown(bound.applyAsDouble(estimate)))
                .toArray();
        chart.add(
                name.isEmpty() ? yTitle : name,
                style,
                x,
                estimates.stream()
                        .mapToDouble(estimate -> shown(estimate.value()))
                        .toArray(),
                end.apply(Estimate::lower),
                end.apply(Estimate::upper));
    }

    private double shown(PartialPoint point) {
        return multiplies ? point.relativity() : point.residual();
    }

    private double shown(double effect) {
        return multiplies ? Math.exp(effect) : effect;
    }
}
