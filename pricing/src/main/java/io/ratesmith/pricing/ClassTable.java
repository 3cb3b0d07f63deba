package io.ratesmith.pricing;

import io.ratesmith.Node;
import io.ratesmith.internal.Vectors;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.RiskClasses;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The tariff by risk class: what each pays, beside what it would pay under a flat loading with the same total. */
public final class ClassTable {
    private final RiskClasses classes;
    private final int[] largestFirst;
    private final Predictions figures;

    private final Table examples;

    private ClassTable(RiskClasses classes, int[] largestFirst, Predictions figures, Table examples) {
        this.examples = examples;
        this.classes = classes;
        this.largestFirst = largestFirst;
        this.figures = figures;
    }

    static ClassTable of(Tariff tariff, Table policies, Predictions premiums) {
        RiskClasses classes = RiskClasses.of(tariff.terms(), policies, tariff.workers());
        double[] exposures = classes.sums(tariff.exposures(policies));
        int[] examples = classes.examples();
        Predictions figures = Predictions.of(
                        "policies", classes.sums(Vectors.filled(policies.rowCount(), 1)), List.of())
                .with("exposure", exposures);
        for (String name : premiums.names()) {
            figures = figures.with(name, Vectors.select(premiums.column(name), examples));
        }
        double[] pure = figures.column(Tariff.PURE_PREMIUM);
        double[] charged = figures.column(Tariff.PREMIUM);
        int[] priced = IntStream.range(0, pure.length)
                .filter(i -> !Double.isNaN(charged[i]))
                .toArray();
        double[] weights = Vectors.select(exposures, priced);
        double[] flat = Vectors.times(
                pure,
                Vectors.dot(weights, Vectors.select(charged, priced))
                        / Vectors.dot(weights, Vectors.select(pure, priced)));
        figures = figures.with("flat_premium", flat)
                .with(
                        "over_flat",
                        IntStream.range(0, flat.length)
                                .mapToDouble(i -> charged[i] / flat[i])
                                .toArray());
        int[] order = Vectors.order(Vectors.times(exposures, -1));
        return new ClassTable(
                classes,
                order,
                figures.select(order),
                policies.select(Arrays.stream(order).map(i -> examples[i]).toArray()));
    }

    /** The number of classes. */
    public int count() {
        return classes.count();
    }

    /** The rating variables of each class, largest exposure first. */
    public Table levels() {
        return classes.levels().columnNames().isEmpty()
                ? Table.of(Column.ofTexts("class", List.of("all")))
                : classes.levels().select(largestFirst);
    }

    /** Policies, exposure, the premium columns, {@code flat_premium} and {@code over_flat}, in the same order. */
    public Predictions figures() {
        return figures;
    }

    /** One policy of each class, in the same order. */
    public Table examples() {
        return examples;
    }

    ClassTable with(Predictions more) {
        Predictions all = figures;
        for (String name : more.names()) {
            all = all.with(name, more.column(name));
        }
        return new ClassTable(classes, largestFirst, all, examples);
    }

    /** A record for each of the largest classes. */
    Node largest(int most) {
        int[] shown = Arrays.copyOf(largestFirst, Math.min(most, count()));
        List<Node> records =
                figures.select(IntStream.range(0, shown.length).toArray()).records();
        return Node.list(IntStream.range(0, shown.length)
                .mapToObj(i -> Node.builder()
                        .put("levels", classes.describe(shown[i]))
                        .putAll(records.get(i))
                        .build())
                .toList());
    }
}
