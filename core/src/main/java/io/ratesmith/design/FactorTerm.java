package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.formula.Arguments;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.cells.PlainSpelling;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.LevelMatch;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A column for each class but the base. Factors, bands and groups differ only in how a row finds its class.
 *
 * @param withRows the classes that the fit has rows of, which are the ones that a shape holds
 */
record FactorTerm(Classes classes, int base, boolean withBaseLevel, Shape shape, int[] withRows) implements Term {
    private static final int MOST_LEVELS = 10_000;
    private static final Pattern THREE_DIGITS_AFTER_MARK = Pattern.compile("[.,]\\d{3}(?!\\d)");

    FactorTerm {
        Objects.checkIndex(base, classes.labels().size());
        if (classes.labels().size() > MOST_LEVELS) {
            throw tooManyLevels(classes.variable().label(), MOST_LEVELS);
        }
    }

    /** A rule that puts each row into one class. */
    interface Classes {
        String kind();

        Expression variable();

        List<String> labels();

        /** The input, given the base class. */
        Input input(int base);

        int classOf(double input);

        /** The volume of each class. */
        double[] volumes(Summaries data);

        /** An input that falls into the given class. */
        double member(int index);

        Node save();

        /** Where each class but the first begins; none if the classes have no order. */
        default double[] cuts() {
            return new double[0];
        }
    }

    static InputException tooManyLevels(String name, int limit) {
        return new InputException(
                Reason.LIMIT,
                Words.quoted(name) + " has more levels than the limit of " + Numerals.amount(limit),
                "If it identifies policies, take it out of the formula; otherwise use band() or group()");
    }

    /** The position of the level that the user named; a number, an amount or a date may be spelled in any way. */
    static int find(List<String> labels, String label) {
        int exact = labels.indexOf(label);
        if (exact >= 0) {
            return exact;
        }
        double number = Numerals.parse(label);
        if (!Double.isNaN(number)) {
            return new LevelMatch(labels).find(Numerals.exact(number));
        }
        Optional<String> plain = PlainSpelling.of(label);
        if (plain.isEmpty()) {
            return LevelMatch.UNSEEN;
        }
        LevelMatch match = new LevelMatch(labels);
        return mayBeAnotherLevel(label, plain.get(), match) ? LevelMatch.UNSEEN : match.find(plain.get());
    }

    // Whether "1,500" is 1500 or 1.5 depends on the file, so it names no level if its other reading is one.
    private static boolean mayBeAnotherLevel(String label, String plain, LevelMatch match) {
        double number = Numerals.parse(plain);
        if (Double.isNaN(number) || !THREE_DIGITS_AFTER_MARK.matcher(label).find()) {
            return false;
        }
        BigDecimal value = BigDecimal.valueOf(number);
        return match.find(value.movePointLeft(3).toPlainString()) != LevelMatch.UNSEEN
                || match.find(value.movePointRight(3).toPlainString()) != LevelMatch.UNSEEN;
    }

    /** The term whose base is named by {@code base=}, or else is the portfolio's largest class that the fit has rows of. */
    static FactorTerm of(Classes classes, double[] ofPortfolio, Summaries data, Arguments arguments) {
        double[] volumes = data.portfolio().equals(data) ? ofPortfolio : classes.volumes(data);
        int[] withRows = IntStream.range(0, volumes.length)
                .filter(index -> volumes[index] > 0 && !Double.isNaN(classes.member(index)))
                .toArray();
        Arrays.setAll(volumes, index -> volumes[index] > 0 ? ofPortfolio[index] : -1);
        Optional<String> named = arguments.text("base");
        int base = named.map(label -> find(classes.labels(), label)).orElse(Vectors.largestSum(volumes));
        if (base < 0) {
            String label = named.orElseThrow();
            throw arguments.fault("there is no level " + Words.quoted(label), Words.choices(label, classes.labels()));
        }
        Shape shape = Shape.of(arguments);
        if (shape != Shape.FREE && classes.cuts().length == 0) {
            throw arguments.fault("these levels have no order", "Use shape with band(), or with a factor of numbers");
        }
        return new FactorTerm(classes, base, false, shape, withRows);
    }

    static FactorTerm load(Classes classes, Node saved) {
        return new FactorTerm(
                classes,
                classes.labels().indexOf(saved.get("base").asText()),
                saved.get("base_has_column").asFlag(),
                Shape.FREE,
                new int[0]);
    }

    @Override
    public String kind() {
        return classes.kind();
    }

    @Override
    public String name() {
        return classes.variable().label();
    }

    @Override
    public List<Input> inputs() {
        return List.of(classes.input(base));
    }

    @Override
    public List<String> coefficientNames() {
        return IntStream.range(0, classes.labels().size())
                .filter(index -> withBaseLevel || index != base)
                .mapToObj(index -> name() + "[" + classes.labels().get(index) + "]")
                .toList();
    }

    @Override
    public int nonZeros() {
        return 1;
    }

    @Override
    public void basis(double[] inputs, BasisRow row) {
        int index = levelOf(inputs);
        if (withBaseLevel || index != base) {
            row.set(withBaseLevel || index < base ? index : index - 1, 1);
        }
    }

    @Override
    public List<Level> levels() {
        return IntStream.range(0, classes.labels().size())
                .mapToObj(index -> new Level(classes.labels().get(index), classes.member(index)))
                .toList();
    }

    @Override
    public int levelOf(double[] inputs) {
        return classes.classOf(inputs[0]);
    }

    @Override
    public boolean isCategorical() {
        return true;
    }

    @Override
    public Optional<Order> order() {
        // The level of a missing number has no place among the bands.
        return withBaseLevel || classes.cuts().length == 0 || classes.labels().size() > classes.cuts().length + 1
                ? Optional.empty()
                : Optional.of(new Order(base, classes.cuts()));
    }

    @Override
    public List<Pieces> pieces() {
        return classes.input(base) instanceof Input.Numeric ? List.of(new Pieces(classes.cuts(), 0, 0)) : List.of();
    }

    @Override
    public List<double[]> constraints() {
        int width = classes.labels().size() - 1;
        return shape.constraints(withRows.length, position -> {
            int level = withRows[position];
            double[] row = new double[width];
            if (level != base) {
                row[level < base ? level : level - 1] = 1;
            }
            return row;
        });
    }

    @Override
    public Band band() {
        return new Band(classes.labels().size() - (withBaseLevel ? 0 : 1), 0);
    }

    @Override
    public Optional<Term> inInteraction(boolean withBase) {
        return shape == Shape.FREE
                ? Optional.of(new FactorTerm(classes, base, withBase, shape, withRows))
                : Optional.empty();
    }

    @Override
    public Node save() {
        return Node.builder()
                .put("variable", classes.variable().toString())
                .putAll(classes.save())
                .put("base", classes.labels().get(base))
                .put("base_has_column", withBaseLevel)
                .build();
    }
}
