package io.ratesmith.gam.internal;

import io.ratesmith.Diagnostic;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.design.Input;
import io.ratesmith.design.MissingLevel;
import io.ratesmith.design.Shape;
import io.ratesmith.design.Summaries;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Reads the arguments of one smooth, and settles its knots. */
final class SmoothBuilder {
    private static final List<String> BASES = List.of("cr", "ps", "ss", "cc", "re");
    private static final int CURVE_K = 10;
    private static final int MARGIN_K = 5;
    private static final int FEWEST_CYCLIC_KNOTS = 4;
    private static final int MOST_MARGINS = 3;
    private static final int MOST_DENSE_COEFFICIENTS = 3000;
    private static final int MOST_POINTS = 2000;
    private static final int CURVE_POINTS = 200;

    private final String kind;
    private final Arguments arguments;
    private final Summaries data;
    private final List<Expression> variables = new ArrayList<>();
    private final Optional<Input.Levels> by;
    private final String label;
    private Shape shape = Shape.FREE;

    SmoothBuilder(String kind, Arguments arguments, Summaries data) {
        this.kind = kind;
        this.arguments = arguments;
        this.data = data;
        do {
            variables.add(arguments.next("a column"));
        } while (arguments.hasNext());
        by = arguments.expression("by").map(variable -> {
            Summaries.LevelTally tally = data.portfolio().levels(withoutFactor(variable));
            return new Input.Levels(withoutFactor(variable), tally.labels(), Vectors.largestSum(tally.volumes()));
        });
        label = variables.stream()
                .map(SmoothBuilder::withoutFactor)
                .map(Expression::label)
                .collect(Collectors.joining(", ", kind + "(", ")"));
    }

    private static Expression withoutFactor(Expression variable) {
        return variable instanceof Expression.Call call
                        && call.function().equals("factor")
                        && call.arguments().size() == 1
                ? call.argument(0)
                : variable;
    }

    Smooth curve() {
        if (variables.size() > 1) {
            throw arguments.fault("s takes one column", "Use te() for a surface, and name other arguments, as in k=20");
        }
        String bs = arguments.text("bs").orElse("");
        if (!bs.isEmpty() && !BASES.contains(bs)) {
            throw arguments.fault("there is no basis " + Words.quoted(bs), Words.choices(bs, BASES));
        }
        Expression variable = variables.get(0);
        if (bs.equals("re")) {
            List<String> labels =
                    data.portfolio().levels(withoutFactor(variable)).labels();
            requireVarying(variable, labels.size());
            Input.Levels levels = new Input.Levels(withoutFactor(variable), labels, Input.Levels.OPEN);
            return smooth(List.of(Axis.of(levels)), new RandomBasis(labels.size()));
        }
        if (bs.equals("cc")) {
            return cycle(variable);
        }
        Summaries.NumberTally tally = tally(variable);
        Spline spline = bs.equals("ss") ? full(tally.values()) : spline(bs, tally, sizes(CURVE_K)[0], variable);
        shape = Shape.of(arguments);
        boolean banded = bs.equals("ss") && by.isEmpty() && shape == Shape.FREE;
        requireRoom(banded ? 0 : spline.size());
        return smooth(
                List.of(withMissingIfWanted(
                        Axis.of(variable, tally, portfolio(variable, tally), MOST_POINTS, CURVE_POINTS), tally)),
                new CurveBasis(spline, spline.mean(tally), banded));
    }

    // The term reads its variable within one period, so that an export needs no more than the spline's pieces.
    private Smooth cycle(Expression variable) {
        double period = arguments.requiredNumber("period", Range.POSITIVE);
        Expression length = new Expression.Constant(period);
        // Months run up to 12 and hours from 0, and the rate table should list each as the data has it.
        Expression inPeriod = tally(variable).values()[0] > 0
                ? Expression.Call.of("cycle", variable, length)
                : Expression.Call.of("%%", variable, length);
        Summaries.NumberTally tally = tally(inPeriod);
        int wanted = sizes(CURVE_K)[0];
        int knots = Math.min(wanted, tally.values().length + 1);
        if (knots < FEWEST_CYCLIC_KNOTS) {
            throw arguments.fault(
                    "a cycle needs k of " + FEWEST_CYCLIC_KNOTS + " or more, and three values within its period",
                    "Raise k, or use factor()");
        }
        reportLowered(wanted, knots, variable);
        requireRoom(knots);
        double[] even = IntStream.range(0, knots)
                .mapToDouble(knot -> period * knot / (knots - 1))
                .toArray();
        Spline spline = new Spline(even, false);
        double[] points = Axis.of(inPeriod, tally, portfolio(inPeriod, tally), MOST_POINTS, CURVE_POINTS)
                .points();
        Axis axis = new Axis(new Input.Numeric(inPeriod, Range.closed(0, period)), points);
        return smooth(List.of(withMissingIfWanted(axis, tally)), new CyclicBasis(spline, spline.mean(tally)));
    }

    private Axis withMissingIfWanted(Axis axis, Summaries.NumberTally tally) {
        if (!MissingLevel.isWanted(arguments)) {
            return axis;
        }
        boolean isSeen =
                MissingLevel.volume(axis.input().expression(), data.portfolio()).isPresent();
        return axis.with(new MissingLevel(isSeen, tally.values()[Vectors.largestSum(tally.volumes())]));
    }

    Smooth tensor(boolean interactionOnly) {
        if (variables.size() > MOST_MARGINS || new HashSet<>(variables).size() < variables.size()) {
            throw arguments.fault(kind + " takes up to " + MOST_MARGINS + " different columns", "Name each once");
        }
        if (!arguments.text("bs").orElse("cr").equals("cr")) {
            throw arguments.fault("the margins of " + kind + " are cr splines", "Leave bs out");
        }
        int[] sizes = sizes(MARGIN_K);
        int perAxis = (int) Math.pow(MOST_POINTS, 1.0 / variables.size());
        List<Summaries.NumberTally> tallies =
                variables.stream().map(this::tally).toList();
        List<Spline> margins = new ArrayList<>();
        List<Axis> axes = new ArrayList<>();
        for (int m = 0; m < sizes.length; m++) {
            Expression variable = variables.get(m);
            margins.add(spline("cr", tallies.get(m), sizes[m], variable));
            axes.add(Axis.of(
                    variable,
                    tallies.get(m),
                    portfolio(variable, tallies.get(m)),
                    sizes.length < 3 ? 100 : perAxis,
                    perAxis));
        }
        requireRoom(margins.stream().mapToLong(Spline::size).reduce(1, Math::multiplyExact));
        if (interactionOnly) {
            return smooth(
                    axes,
                    TensorBasis.of(
                            margins,
                            IntStream.range(0, sizes.length)
                                    .mapToObj(m -> Modes.centred(
                                            margins.get(m), margins.get(m).mean(tallies.get(m))))
                                    .toList()));
        }
        Smooth products =
                new Smooth(kind, label, axes, TensorBasis.products(margins), Optional.empty(), new double[0], shape);
        return smooth(axes, TensorBasis.centred(margins, data.meanBasis(products)));
    }

    private Smooth smooth(List<Axis> axes, Basis basis) {
        return new Smooth(
                kind,
                label,
                axes,
                basis,
                by,
                perVariable("lambda", Range.NON_NEGATIVE).orElse(new double[0]),
                shape);
    }

    private Summaries.NumberTally tally(Expression variable) {
        if (!variable.equals(withoutFactor(variable)) || data.holdsLevels(variable)) {
            throw arguments.fault(
                    Words.quoted(variable.label()) + " holds text or levels, and a smooth needs numbers",
                    "Use it as a factor, or as a random effect with bs=\"re\"");
        }
        Summaries.NumberTally tally = data.numbers(variable);
        requireVarying(variable, tally.values().length);
        return tally;
    }

    private Summaries.NumberTally portfolio(Expression variable, Summaries.NumberTally fitted) {
        return data.portfolio().equals(data) ? fitted : data.portfolio().numbers(variable);
    }

    private void requireVarying(Expression variable, int distinct) {
        if (distinct < 2) {
            throw arguments.fault(Words.quoted(variable.label()) + " is constant", "Take it out of the formula");
        }
    }

    private void requireRoom(long functions) {
        long all = functions * by.map(levels -> levels.labels().size()).orElse(1);
        if (all > MOST_DENSE_COEFFICIENTS) {
            throw arguments.fault(
                    "it needs " + Words.count(all, "coefficient") + ", above the limit of "
                            + Numerals.amount(MOST_DENSE_COEFFICIENTS),
                    "Use a smaller k, or a by with fewer levels");
        }
    }

    private Spline spline(String bs, Summaries.NumberTally tally, int wanted, Expression variable) {
        int k = Math.min(wanted, tally.values().length);
        reportLowered(wanted, k, variable);
        if (bs.equals("ps") && k >= 4) {
            return new Spline(Knots.even(tally.values(), k), false);
        }
        return new Spline(bs.isEmpty() ? Knots.whereTheRowsAre(tally, k) : Knots.atQuantiles(tally.values(), k), true);
    }

    private void reportLowered(int wanted, int k, Expression variable) {
        if (k < wanted) {
            data.warn(Diagnostic.of(
                    Reason.SMOOTHNESS,
                    Place.of(label),
                    "k was lowered from " + wanted + " to " + k + ", as " + variable.label()
                            + " has too few distinct values for more",
                    "Write k=" + k));
        }
    }

    private Spline full(double[] values) {
        double[] knots = Knots.everywhere(values);
        if (knots.length < values.length) {
            data.warn(Diagnostic.of(
                    Reason.SMOOTHNESS,
                    Place.of(label),
                    Numerals.amount(knots.length) + " of the " + Numerals.amount(values.length)
                            + " distinct values are knots. The others lie within 1/"
                            + Numerals.amount(Knots.FINEST_DIVISION)
                            + " of the range from one, and enter unrounded",
                    ""));
        }
        return new Spline(knots, true);
    }

    private int[] sizes(int otherwise) {
        double[] sizes =
                perVariable("k", Range.closed(3, 1_000_000)).orElse(Vectors.filled(variables.size(), otherwise));
        if (Arrays.stream(sizes).anyMatch(k -> k != Math.rint(k))) {
            throw arguments.fault("k is not a whole number", "Give the number of knots");
        }
        return Arrays.stream(sizes).mapToInt(k -> (int) k).toArray();
    }

    // One number for all the variables, or one for each.
    private Optional<double[]> perVariable(String name, Range allowed) {
        return arguments.expression(name).map(given -> {
            double[] numbers = arguments.numbersOf(given);
            if ((numbers.length != 1 && numbers.length != variables.size())
                    || !Arrays.stream(numbers).allMatch(allowed::contains)) {
                throw arguments.fault(
                        name + " is " + given,
                        "Give a number " + allowed
                                + (variables.size() > 1 ? ", or c(...) with one for each column" : ""));
            }
            return numbers.length == 1 ? Vectors.filled(variables.size(), numbers[0]) : numbers;
        });
    }
}
