package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.pricing.results.Bridge;
import io.ratesmith.pricing.results.ClaimsTrend;
import io.ratesmith.pricing.results.Exceedance;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.pricing.results.PerilTotals;
import io.ratesmith.pricing.results.QuantileCoefficients;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.pricing.results.Selections;
import io.ratesmith.pricing.results.TailExcess;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The result of a study: the tariff, the premiums of its policies, and how they compare with the experience. */
public final class Analysis {
    private static final int CLASSES_IN_SUMMARY = 1000;

    private final String title;
    private final Map<String, Optional<String>> controls;
    // Its tariff has no derivation, since the study's rows have their derived columns already.
    private final SettledTariff settled;
    private final Tariff tariff;
    private final SettledTariff.Priced priced;
    private final Records records;
    private final Verdict verdict;
    private final List<Diagnostic> diagnostics;

    Analysis(
            StudySettings settings,
            SettledTariff settled,
            Tariff tariff,
            Records records,
            Verdict verdict,
            List<Diagnostic> diagnostics) {
        this.title = settings.title;
        this.controls = Collections.unmodifiableMap(new LinkedHashMap<>(settings.controls));
        this.settled = settled;
        this.tariff = tariff;
        this.priced = settled.priced().local().orElseThrow();
        this.records = records;
        this.verdict = verdict;
        this.diagnostics = diagnostics;
    }

    /** The study's title; empty if it has none. */
    public String title() {
        return title;
    }

    /** The study's control variables, each with its value, or without one if it is priced at its mean. */
    @Internal
    public Map<String, Optional<String>> controls() {
        return controls;
    }

    /** The way from the files as read to what was modelled. */
    public Records records() {
        return records;
    }

    /** How well the tariff predicts the policies that were kept out of its fits, if the study has a {@link Holdout}. */
    public Optional<ValidationResult> holdout() {
        return verdict.holdout();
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
        return verdict.classes();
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
        return verdict.impact();
    }

    /** The tariff against the actual loss of the policies that it was fitted on. */
    public Validation validation() {
        return Validation.ofPrepared(settled.tariff(), verdict.fitted());
    }

    /** One of its models against the rows that it was fitted on. */
    public Validation validation(Role role) {
        return validation(
                tariff.ratedPerils().size() == 1 ? tariff.ratedPerils().get(0).name() : "", role);
    }

    /** The same for a model of one peril. */
    public Validation validation(String peril, Role role) {
        RatedPeril rated = tariff.ratedPerils().stream()
                .filter(one -> one.name().equals(peril))
                .findFirst()
                .orElseThrow(() -> new InputException(
                        Reason.UNKNOWN_NAME,
                        "the study has no peril " + Words.quoted(peril),
                        Words.choices(peril, tariff.perils().keySet())));
        MeanModel model = rated.models().get(role);
        if (model == null) {
            throw new InputException(
                    Reason.UNKNOWN_NAME,
                    "the study has no " + role.key() + " model",
                    "Choose from: "
                            + Words.list(rated.models().keySet().stream()
                                    .map(Role::key)
                                    .toList()));
        }
        return Validation.of(model, rated.rowsOf(role, verdict.fitted()));
    }

    /** Each peril against its experience. A study that names no perils has one. */
    public List<PerilTotals> perils() {
        return verdict.perils();
    }

    /** The tail of each peril that takes the cost above its cap from one. */
    public List<TailExcess> tails() {
        return verdict.tails();
    }

    /** The yearly frequency and severity of each peril whose claims have dates, with their trends. */
    public List<ClaimsTrend> trends() {
        return verdict.trends();
    }

    /** The overrides of each peril that has any, beside the fitted relativities. */
    public List<Selections> selections() {
        return verdict.selections();
    }

    /** The steps from the claims that were paid to the premium that is charged. */
    public List<Bridge> bridge() {
        return verdict.bridge();
    }

    /** The coefficients of the quantile regression of each peril that has two stages, with their standard errors. */
    public List<QuantileCoefficients> quantileCoefficients() {
        return verdict.quantileCoefficients();
    }

    /** How often the losses lay above the quantiles that {@code var} or {@code cvar} rests on; none under other principles. */
    public List<Exceedance> exceedances() {
        return verdict.exceedances();
    }

    private Node savedPerils() {
        List<Node> saved = new ArrayList<>();
        for (int i = 0; i < perils().size(); i++) {
            Node.Builder models = Node.builder();
            tariff.ratedPerils().get(i).models().forEach((role, model) -> models.put(role.key(), model.summary()));
            saved.add(Node.builder()
                    .putAll(Results.save(perils().get(i)))
                    .put("models", models.build())
                    .build());
        }
        return Node.list(saved);
    }

    /** Its premium rule, what scales its base rate, and its totals, under their JSON keys. */
    @Internal
    public Node settings() {
        return settled.settings();
    }

    /** The results, as {@code price --json} prints them. */
    public Node summary() {
        Node.Builder before = Node.builder();
        holdout().ifPresent(result -> before.put("holdout", result.summary()));
        before.put(
                "reconciliation",
                Node.list(Results.saveAll(records.reconciliation().lines())));
        verdict.impact().ifPresent(change -> before.put("impact", change.summary()));
        before.put("bridge", Node.list(Results.saveAll(bridge())));
        if (!tails().isEmpty()) {
            before.put("tails", Node.list(Results.saveAll(tails())));
        }
        before.put("trends", Node.list(Results.saveAll(trends())));
        before.put("overrides", Node.list(Results.saveAll(selections())));
        if (!tariff.perils().isEmpty()) {
            before.put("perils", savedPerils());
        }
        before.put("credibility", Results.save(classes().credibility()));
        before.putAll(verdict.ofPrinciples());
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
