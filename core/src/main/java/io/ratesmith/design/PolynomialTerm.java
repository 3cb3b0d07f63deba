package io.ratesmith.design;

import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * {@code poly(x, 3)}: polynomials of rising degree that are orthonormal over the rows of the fit, as in R. They span the
 * same curves as the powers of x, and stay well conditioned however large x is.
 *
 * <p>They follow from the recurrence bₖ₊₁pₖ₊₁ = (x - aₖ)pₖ - bₖpₖ₋₁, which starts at p₀ = 1/b₀.
 *
 * @param centres a
 * @param lengths b, of which there is one more
 * @param points where the rate table lists the curve
 */
record PolynomialTerm(Input.Numeric input, double[] centres, double[] lengths, double[] points) implements Term {
    static final String KIND = "poly";
    private static final int HIGHEST_DEGREE = 10;
    private static final int MOST_POINTS = 200;

    private static Term prepare(Arguments arguments, Summaries data) {
        Expression variable = arguments.next("a column");
        Expression given =
                arguments.expression("degree").orElseGet(() -> arguments.next("the degree, as in poly(age, 3)"));
        double[] numbers = arguments.numbersOf(given);
        if (numbers.length != 1
                || numbers[0] != Math.rint(numbers[0])
                || numbers[0] < 1
                || numbers[0] > HIGHEST_DEGREE) {
            throw arguments.fault(
                    "the degree is " + given,
                    "Give a whole number from 1 to " + HIGHEST_DEGREE + ", or use s() for a freer curve");
        }
        int degree = (int) numbers[0];
        Summaries.NumberTally tally = data.numbers(variable);
        double[] values = tally.values();
        if (values.length <= degree) {
            throw arguments.fault(
                    variable.label() + " has only " + Words.count(values.length, "distinct value"),
                    "Give a degree below that");
        }
        double[] centres = new double[degree];
        double[] lengths = new double[degree + 1];
        orthogonalise(values, tally.rows(), centres, lengths);
        double[] listed = data.portfolio().equals(data)
                ? values
                : data.portfolio().numbers(variable).values();
        Range fitted = Range.closed(values[0], values[values.length - 1]);
        return new PolynomialTerm(new Input.Numeric(variable, fitted), centres, lengths, thinned(listed));
    }

    // Stieltjes's procedure, on the distinct values with their numbers of rows.
    private static void orthogonalise(double[] values, double[] rows, double[] centres, double[] lengths) {
        lengths[0] = Math.sqrt(Vectors.sum(rows));
        double[] previous = new double[values.length];
        double[] current = Vectors.filled(values.length, 1 / lengths[0]);
        for (int k = 0; k < centres.length; k++) {
            for (int i = 0; i < values.length; i++) {
                centres[k] += rows[i] * values[i] * current[i] * current[i];
            }
            double[] next = new double[values.length];
            double squares = 0;
            for (int i = 0; i < values.length; i++) {
                next[i] = (values[i] - centres[k]) * current[i] - lengths[k] * previous[i];
                squares += rows[i] * next[i] * next[i];
            }
            lengths[k + 1] = Math.sqrt(squares);
            previous = current;
            current = Vectors.times(next, 1 / lengths[k + 1]);
        }
    }

    private static double[] thinned(double[] values) {
        int count = Math.min(values.length, MOST_POINTS);
        return IntStream.range(0, count)
                .mapToDouble(point -> values[(int) ((long) point * (values.length - 1) / (count - 1))])
                .toArray();
    }

    private static Term load(Node saved) {
        double[] range = saved.get("range").asNumbers(2);
        double[] centres = saved.get("centres").asNumbers();
        return new PolynomialTerm(
                new Input.Numeric(Expression.parse(saved.get("variable").asText()), Range.closed(range[0], range[1])),
                centres,
                saved.get("lengths").asNumbers(centres.length + 1),
                saved.get("points").asNumbers());
    }

    @Override
    public Node save() {
        return Node.builder()
                .put("variable", input.expression().toString())
                .put(
                        "range",
                        new double[] {input.fitted().lower(), input.fitted().upper()})
                .put("centres", centres)
                .put("lengths", lengths)
                .put("points", points)
                .build();
    }

    @Override
    public String kind() {
        return KIND;
    }

    @Override
    public String name() {
        return KIND + "(" + input.expression().label() + ", " + centres.length + ")";
    }

    @Override
    public List<Input> inputs() {
        return List.of(input);
    }

    @Override
    public List<String> coefficientNames() {
        return IntStream.rangeClosed(1, centres.length)
                .mapToObj(degree -> name() + "[" + degree + "]")
                .toList();
    }

    @Override
    public int nonZeros() {
        return centres.length;
    }

    @Override
    public void basis(double[] inputs, BasisRow row) {
        double previous = 0;
        double current = 1 / lengths[0];
        for (int k = 0; k < centres.length; k++) {
            double next = ((inputs[0] - centres[k]) * current - lengths[k] * previous) / lengths[k + 1];
            row.set(k, next);
            previous = current;
            current = next;
        }
    }

    @Override
    public List<Level> levels() {
        return Arrays.stream(points)
                .mapToObj(point -> new Level(Numerals.exact(point), point))
                .toList();
    }

    @Override
    public int levelOf(double[] inputs) {
        return Vectors.nearest(points, inputs[0]);
    }

    // The breaks change nothing, but keep an export's powers near the data.
    @Override
    public List<Pieces> pieces() {
        double[] ends = {input.fitted().lower(), input.fitted().upper()};
        return List.of(new Pieces(ends, centres.length, centres.length));
    }

    @Override
    public Optional<Term> inInteraction(boolean withBaseLevel) {
        return Optional.of(this);
    }

    /** Provides {@code poly(x, 3)}. */
    @Internal
    public static final class Kind implements TermKind {
        @Override
        public String name() {
            return KIND;
        }

        @Override
        public String description() {
            return "an orthogonal polynomial";
        }

        @Override
        public Term prepare(Arguments arguments, Summaries data) {
            return PolynomialTerm.prepare(arguments, data);
        }

        @Override
        public Term load(Node saved) {
            return PolynomialTerm.load(saved);
        }
    }
}
