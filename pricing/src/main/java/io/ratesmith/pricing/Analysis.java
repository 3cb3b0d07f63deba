package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Optional;

/** The result of a study: the tariff, the premiums of its policies, and how they compare with the experience. */
public final class Analysis {
    private static final int CLASSES_IN_SUMMARY = 1000;

    private final SettledTariff settled;
    private final SettledTariff.Priced priced;
    private final ClassTable classes;
    private final Optional<ImpactResult> impact;
    private final List<Diagnostic> diagnostics;

    Analysis(SettledTariff settled, ClassTable classes, Optional<ImpactResult> impact, List<Diagnostic> diagnostics) {
        this.settled = settled;
        this.priced = settled.priced().local().orElseThrow();
        this.classes = classes;
        this.impact = impact;
        this.diagnostics = diagnostics;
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
        return Diagnostic.messages(diagnostics);
    }

    /** The same with their reasons and places. */
    public List<Diagnostic> diagnostics() {
        return diagnostics;
    }

    /** The new premiums against those in force, if the study has a {@link Baseline}. */
    public Optional<ImpactResult> impact() {
        return impact;
    }

    /** The tariff against the actual loss of its own policies. */
    public Validation validation() {
        return Validation.of(tariff(), policies());
    }

    /** One of its models against the rows that it was fitted on. */
    public Validation validation(Role role) {
        MeanModel model = tariff().models().get(role);
        if (model == null) {
            throw new InputException(
                    Reason.UNKNOWN_NAME,
                    "the study has no " + role.key() + " model",
                    "Choose from: "
                            + Words.list(tariff().models().keySet().stream()
                                    .map(Role::key)
                                    .toList()));
        }
        return Validation.of(model, tariff().rowsOf(role, policies()));
    }

    /** Its premium rule, what scales its base rate, and its totals, under their JSON keys. */
    @Internal
    public Node settings() {
        return settled.settings();
    }

    /** The results, as {@code price --json} prints them. */
    public Node summary() {
        Node.Builder judged = Node.builder();
        impact.ifPresent(change -> judged.put("impact", change.summary()));
        judged.put("credibility", Results.save(classes.credibility()));
        Node summary = settled.summary(
                judged.build(),
                Node.builder()
                        .put("class_count", classes.count())
                        .put("classes", classes.largest(CLASSES_IN_SUMMARY))
                        .build());
        return Node.builder()
                .putAll(summary)
                .putAll(Diagnostic.summary(diagnostics))
                .build();
    }
}
