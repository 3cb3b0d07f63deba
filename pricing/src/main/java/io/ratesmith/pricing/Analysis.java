package io.ratesmith.pricing;

import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import io.ratesmith.model.Predictions;
import io.ratesmith.pricing.internal.SettledTariff;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.stream.Stream;

/** The result of a study: the tariff, the premiums of its policies, and how they compare with the experience. */
public final class Analysis {
    private static final int CLASSES_IN_SUMMARY = 1000;

    private final SettledTariff settled;
    private final SettledTariff.Priced priced;
    private final ClassTable classes;
    private final Node additions;
    private final List<String> warnings;

    private Analysis(SettledTariff settled, ClassTable classes, Node additions, List<String> warnings) {
        this.warnings = warnings;
        this.settled = settled;
        this.priced = settled.priced().local().orElseThrow();
        this.classes = classes;
        this.additions = additions;
    }

    static Analysis of(SettledTariff settled) {
        SettledTariff.Priced priced = settled.priced().local().orElseThrow();
        return new Analysis(
                settled,
                ClassTable.of(settled.tariff(), priced.policies(), priced.premiums()),
                Node.builder().build(),
                settled.warnings());
    }

    /** This analysis with more columns in its class table, a value per class, their warnings, and a summary under a key. */
    @Internal
    public Analysis with(String key, Node summary, Predictions byClass) {
        List<String> all = Stream.concat(warnings.stream(), byClass.warnings().stream())
                .distinct()
                .toList();
        return new Analysis(settled, classes.with(byClass), additions, all).with(key, summary);
    }

    /** This analysis with one more part in its summary. */
    @Internal
    public Analysis with(String key, Node summary) {
        return new Analysis(
                settled,
                classes,
                Node.builder().putAll(additions).put(key, summary).build(),
                warnings);
    }

    /** The tariff. */
    public Tariff tariff() {
        return settled.tariff();
    }

    /** The policies that were priced, in input order, with any joined claim columns. */
    public Table policies() {
        return priced.policies();
    }

    /** The premiums of those policies. */
    public Predictions premiums() {
        return priced.premiums();
    }

    /** The premiums by risk class. */
    public ClassTable classes() {
        return classes;
    }

    /** The modelled total against the actual one. */
    public Totals totals() {
        return settled.totals();
    }

    /** What the user should know, from the join, the fits and the scoring. */
    public List<String> warnings() {
        return warnings;
    }

    /** The results, as {@code price --json} prints them. */
    public Node summary() {
        Node summary = settled.summary(
                additions,
                Node.builder()
                        .put("class_count", classes.count())
                        .put("classes", classes.largest(CLASSES_IN_SUMMARY))
                        .build());
        return Node.builder()
                .putAll(summary)
                .put("warnings", Node.texts(warnings))
                .build();
    }
}
