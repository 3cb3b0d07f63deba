package io.ratesmith.pricing;

import io.ratesmith.Node;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Optional;

/** The result of a study: the tariff, the premiums of its policies, and how they compare with the experience. */
public final class Analysis {
    private static final int CLASSES_IN_SUMMARY = 1000;

    private final Tariff tariff;
    private final ClassTable classes;
    private final Node additions;
    private final Table policies;
    private final Predictions premiums;
    private final Totals totals;
    private final Optional<ClaimsJoin.Account> claims;
    private final List<String> warnings;

    Analysis(
            Tariff tariff,
            Table policies,
            Predictions premiums,
            Totals totals,
            Optional<ClaimsJoin.Account> claims,
            List<String> warnings,
            ClassTable classes,
            Node additions) {
        this.additions = additions;
        this.tariff = tariff;
        this.policies = policies;
        this.premiums = premiums;
        this.totals = totals;
        this.claims = claims;
        this.warnings = warnings;
        this.classes = classes;
    }

    /** This analysis with more columns in its class table, a value per class, and a summary of them under a key. */
    public Analysis with(String key, Node summary, Predictions byClass) {
        return new Analysis(
                tariff,
                policies,
                premiums,
                totals,
                claims,
                warnings,
                classes.with(byClass),
                Node.builder().putAll(additions).put(key, summary).build());
    }

    /** This analysis with one more part in its summary. */
    public Analysis with(String key, Node summary) {
        return new Analysis(
                tariff,
                policies,
                premiums,
                totals,
                claims,
                warnings,
                classes,
                Node.builder().putAll(additions).put(key, summary).build());
    }

    /** The tariff. */
    public Tariff tariff() {
        return tariff;
    }

    /** The policies that were priced, in input order, with any joined claim columns. */
    public Table policies() {
        return policies;
    }

    /** The premiums of those policies. */
    public Predictions premiums() {
        return premiums;
    }

    /** The premiums by risk class. */
    public ClassTable classes() {
        return classes;
    }

    /** The modelled total against the actual one. */
    public Totals totals() {
        return totals;
    }

    /** What the user should know, from the join, the fits and the scoring. */
    public List<String> warnings() {
        return warnings;
    }

    /** The results, as {@code price --json} prints them. */
    public Node summary() {
        Node.Builder summary = Node.builder()
                .put("policies", policies.rowCount())
                .put("base_rate", tariff.baseRate())
                .putAll(tariff.scale().save())
                .put(
                        "totals",
                        Node.builder()
                                .putAll(totals.save())
                                .put("actual_is_sum_of", lossName())
                                .build());
        summary.put("premium", tariff.premium().save());
        tariff.twoStage()
                .ifPresent(stage -> summary.put("quantile", stage.summary().build()));
        claims.ifPresent(account -> summary.put("claims", account.save()));
        Node.Builder models = Node.builder();
        tariff.models().forEach((role, model) -> models.put(role.key(), model.summary()));
        return summary.putAll(additions)
                .put("rates", tariff.rates(), Rate::save)
                .put("class_count", classes.count())
                .put("classes", classes.largest(CLASSES_IN_SUMMARY))
                .put("models", models.build())
                .put("warnings", Node.texts(warnings))
                .build();
    }

    private String lossName() {
        ModelSpec spec = tariff.lossModel().provenance().spec();
        return spec.formula().response().label()
                + spec.option("weights").map(weights -> " * " + weights).orElse("");
    }
}
