package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Optional;

/** The result of a study: the tariff, the premiums of its policies, and how they compare with the experience. */
public final class Analysis {
    private static final int CLASSES_IN_SUMMARY = 1000;

    private final String title;
    // Its tariff has no derivation, since the study's rows have their derived columns already.
    private final SettledTariff settled;
    private final Tariff tariff;
    private final SettledTariff.Priced priced;
    private final Records records;
    private final Judged judged;
    private final Optional<ValidationResult> holdout;
    private final List<Diagnostic> diagnostics;

    /** What judges a tariff: its classes, the rows that it was fitted on, and its impact. */
    record Judged(ClassTable classes, Table fitted, Optional<ImpactResult> impact) {}

    Analysis(
            String title,
            SettledTariff settled,
            Tariff tariff,
            Records records,
            Judged judged,
            List<Diagnostic> diagnostics) {
        this.title = title;
        this.settled = settled;
        this.tariff = tariff;
        this.priced = settled.priced().local().orElseThrow();
        this.records = records;
        this.judged = judged;
        this.diagnostics = diagnostics;
        this.holdout = heldOutRows()
                .map(rows -> Validation.ofPrepared(settled.tariff(), rows)
                        .scoring(Scoring.DEFAULT.with(Scoring.Setting.UNSEEN_AS_BASE))
                        .result());
    }

    private Optional<Table> heldOutRows() {
        if (judged.fitted.rowCount() == policies().rowCount()) {
            return Optional.empty();
        }
        Column marks = policies().column(Holdout.COLUMN);
        return Optional.of(policies().select(marks.rowsWhere(entry -> marks.entryNumber(entry) == 1)));
    }

    /** The study's title; empty if it has none. */
    public String title() {
        return title;
    }

    /** The way from the files as read to what was modelled. */
    public Records records() {
        return records;
    }

    /** How well the tariff predicts the policies that were kept out of its fits, if the study has a {@link Holdout}. */
    public Optional<ValidationResult> holdout() {
        return holdout;
    }

    /** The tariff. */
    public Tariff tariff() {
        return tariff;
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
        return judged.classes;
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
        return judged.impact;
    }

    /** The tariff against the actual loss of the policies that it was fitted on. */
    public Validation validation() {
        return Validation.ofPrepared(settled.tariff(), judged.fitted);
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
        return Validation.of(model, tariff().rowsOf(role, judged.fitted));
    }

    /** Its premium rule, what scales its base rate, and its totals, under their JSON keys. */
    @Internal
    public Node settings() {
        return settled.settings();
    }

    /** The results, as {@code price --json} prints them. */
    public Node summary() {
        Node.Builder before = Node.builder();
        holdout.ifPresent(result -> before.put("holdout", result.summary()));
        before.put(
                "reconciliation",
                Node.list(Results.saveAll(records.reconciliation().lines())));
        judged.impact.ifPresent(change -> before.put("impact", change.summary()));
        before.put("credibility", Results.save(classes().credibility()));
        Node summary = settled.summary(
                before.build(),
                Node.builder()
                        .put("class_count", classes().count())
                        .put("classes", classes().largest(CLASSES_IN_SUMMARY))
                        .build());
        return Node.builder()
                .putAll(summary)
                .putAll(Diagnostic.summary(diagnostics))
                .build();
    }
}
