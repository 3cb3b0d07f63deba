package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Condition;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Portfolio;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.model.SavedModels;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.model.Scoring.Setting;
import io.ratesmith.pricing.internal.price.PolicyArithmetic;
import io.ratesmith.pricing.internal.price.Principle;
import io.ratesmith.pricing.internal.price.Quoter;
import io.ratesmith.pricing.internal.price.RateTables;
import io.ratesmith.pricing.internal.price.Risks;
import io.ratesmith.pricing.internal.price.Scale;
import io.ratesmith.pricing.internal.price.TwoStage;
import io.ratesmith.spi.Distribution;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Fitted models and a premium principle, which together price any policy. Immutable. */
public final class Tariff implements Scorer {
    /** The column of the expected loss per unit of exposure. */
    public static final String PURE_PREMIUM = "pure_premium";

    /** The column of the premium per unit of exposure. */
    public static final String PREMIUM = "premium";

    /** The column of the probability of a claim in one unit of exposure, from an incidence model. */
    public static final String CLAIM_PROBABILITY = "claim_probability";

    /** The column of the yearly loss's quantile, from a two-stage model. */
    public static final String QUANTILE = "quantile";

    private static final String FORMAT = "ratesmith-tariff";

    private final Map<Role, MeanModel> models;
    private final Role lead;
    private final Scale scale;
    private final Premium premium;
    private final Derivation derivation;
    private final Node origin;

    private final Optional<TwoStage> twoStage;
    private final Workers workers;
    private final RatingPlan plan;
    private volatile @Nullable Quoter quoter;

    Tariff(
            Map<Role, MeanModel> models,
            Optional<TwoStage> twoStage,
            Scale scale,
            Premium premium,
            Derivation derivation,
            Node origin,
            Workers workers) {
        requireFit(models.keySet(), twoStage.isPresent(), premium, origin.place());
        this.twoStage = twoStage;
        this.workers = workers;
        this.lead = Role.lead(models.keySet(), origin.place());
        this.models = Collections.unmodifiableMap(new EnumMap<>(models));
        this.scale = scale;
        this.premium = premium;
        this.derivation = derivation;
        this.origin = origin;
        this.plan = new RatingPlan(this.models, factor(), premium);
    }

    /** Refuses a quantile model or principle without what it builds on. */
    static void requireFit(Set<Role> roles, boolean hasQuantile, Premium premium, String place) {
        if (hasQuantile && !roles.contains(Role.INCIDENCE)) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    Place.of(place),
                    "a quantile model needs the probability of a claim",
                    "Use incidence and severity with it");
        }
        if (!hasQuantile && premium.principle() == Principle.QUANTILE) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    Place.of(place),
                    "the quantile principle has no quantile model",
                    "Add quantile: {formula: ..., level: 0.95} to the models");
        }
    }

    /** Whether a saved file says that it is a tariff. */
    @Internal
    public static boolean isTariff(Node saved) {
        return SavedModels.formatOf(saved).equals(FORMAT);
    }

    /** Reads what {@link #save} gave. */
    public static Tariff load(Ratesmith ratesmith, Node saved) {
        SavedModels.requireFormat(saved, FORMAT);
        Map<Role, MeanModel> models = new EnumMap<>(Role.class);
        Role.byRole(saved.get("models"))
                .forEach((role, model) -> models.put(role, ratesmith.load(model).as(MeanModel.class)));
        return new Tariff(
                models,
                saved.find("two_stage").map(stage -> TwoStage.load(ratesmith, stage)),
                Scale.load(saved),
                Premium.load(saved.get("premium")),
                saved.find("derivation").map(Derivation::load).orElse(Derivation.NONE),
                saved.get("provenance"),
                ratesmith.workers());
    }

    @Override
    public Node save() {
        Node.Builder saved = Node.builder();
        models.forEach((role, model) -> saved.put(role.key(), model.save()));
        Node.Builder head = SavedModels.header(FORMAT).put("provenance", origin);
        if (!derivation.isEmpty()) {
            head.put("derivation", derivation.save());
        }
        return head.putAll(scale.save())
                .put("premium", premium.save())
                .put("models", saved.build())
                .put("two_stage", twoStage.map(TwoStage::save).orElse(Node.nothing()))
                .build();
    }

    /** The fitted models, by role. */
    public Map<Role, MeanModel> models() {
        return models;
    }

    /** The factor on every pure premium that spreads the cost above the cap and balances the total; otherwise 1. */
    public double factor() {
        return scale.excess() * scale.balance();
    }

    /** The levels and reference values at which the rate table has the relativity 1, where the study moved them. */
    public Map<String, String> baseLevels() {
        return scale.baseLevels();
    }

    /** The way from a policy to its premium, which {@code predict}, {@code quote} and the exports all take. */
    @Internal
    public RatingPlan plan() {
        return plan;
    }

    /** The premium over the pure premium, if that is the same for every policy. */
    @Internal
    public OptionalDouble flatLoading() {
        return premium.flatFactor();
    }

    /** One model as a tariff, whose pure premium is its prediction per unit. */
    public static Tariff of(Ratesmith ratesmith, MeanModel model) {
        return new Tariff(
                Map.of(Role.PURE_PREMIUM, model),
                Optional.empty(),
                new Scale(1, 1, Map.of()),
                Premium.NET,
                Derivation.NONE,
                model.save().get("provenance"),
                ratesmith.workers());
    }

    /** What scales its base rate, its premium rule, and any quantile stage, under their JSON keys. */
    @Internal
    public Node settings() {
        Node.Builder settings = Node.builder().putAll(scale.save()).put("premium", premium.save());
        twoStage.ifPresent(stage -> settings.put("quantile", stage.summary().build()));
        return settings.build();
    }

    /** What sets its base rate beside its models. */
    @Internal
    public Scale scale() {
        return scale;
    }

    /** The same models at another scale. */
    @Internal
    public Tariff with(Scale other) {
        return new Tariff(models, twoStage, other, premium, derivation, origin, workers);
    }

    /** The pure premium where every effect is 0: at the base levels, and with numbers at their reference value, or 0. */
    public double baseRate() {
        return plan.purePremium(new PolicyArithmetic() {
            @Override
            public Double mean(RatingPlan.Part part) {
                return part.model().link().mean(part.model().base(baseLevels()).value());
            }

            @Override
            public Double withRiskLoad(Double purePremium) {
                return purePremium;
            }
        });
    }

    /** The rate table: that of the pure premium where all models multiply, then that of each model. */
    public List<Rate> rates() {
        return RateTables.of(this);
    }

    /** Gives {@code pure_premium} and {@code premium}, both per unit of exposure, and any other premium columns. */
    @Override
    public Predictions predict(Table policies, Scoring scoring) {
        if (scoring.has(Setting.STANDARD_ERRORS)) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "a tariff gives no standard errors",
                    "Leave out `se`, or score one of its models");
        }
        Notices notices = Notices.of(scoring.has(Setting.STRICT));
        return onRatedColumns(policies, notices, rows -> new Risks(this, rows, scoring))
                .after(notices)
                .predictions(premium);
    }

    /** Does some work on policies with the columns that its terms read. A key that a look-up lacks is named as the cause of any gap. */
    @Internal
    public <T> T onRatedColumns(Table policies, Notices notices, Function<Table, T> work) {
        Table rows = withRatedColumns(policies, notices);
        try {
            return work.apply(rows);
        } catch (InputException fault) {
            boolean ofAddedColumn = fault.diagnostic().place().column().stream()
                    .flatMap(name ->
                            derivation
                                    .withSources(Expression.ofColumnOrText(name, rows::has)
                                            .columns())
                                    .stream())
                    .anyMatch(name -> derivation.lookupOf(name).isPresent());
            notices.diagnostics().stream()
                    .filter(warning -> ofAddedColumn && warning.reason() == Reason.UNMATCHED_KEY)
                    .forEach(Notices.of(true)::warnOrRefuse);
            throw fault;
        }
    }

    /** How it makes columns from a policy's raw ones. */
    @Internal
    public Derivation derivation() {
        return derivation;
    }

    /** The columns that its terms read, derived or raw. */
    @Internal
    public Set<String> ratedColumns() {
        Set<String> columns = new LinkedHashSet<>();
        terms().forEach(term ->
                term.inputs().forEach(input -> columns.addAll(input.expression().columns())));
        return columns;
    }

    /** Policies with the columns that its terms read. */
    @Internal
    public Table withRatedColumns(Table policies, Notices notices) {
        return derivation.isEmpty() ? policies : derivation.complete(policies, ratedColumns(), notices);
    }

    boolean canPrice(Table policies) {
        return ratedColumns().stream().allMatch(policies::has);
    }

    Tariff with(Derivation other) {
        return new Tariff(models, twoStage, scale, premium, other, origin, workers);
    }

    /**
     * Prices one policy, from its values by column name: numbers, text, dates or flags, with null for an empty cell.
     * It is quick, and safe to call from many threads.
     *
     * @throws InputException if a number is missing or a level is unseen
     */
    public Quote quote(Map<String, ? extends @Nullable Object> policy) {
        return quote(policy, Scoring.DEFAULT);
    }

    /** As {@link #quote(Map)}, with a setting such as {@link Setting#UNSEEN_AS_BASE}. */
    public Quote quote(Map<String, ? extends @Nullable Object> policy, Scoring scoring) {
        Quoter known = quoter;
        if (known == null) {
            known = new Quoter(this);
            quoter = known;
        }
        return known.quote(policy, scoring);
    }

    /** The quantile regression of the two-stage model, if the study had one. */
    public Optional<QuantileModel> quantileModel() {
        return twoStage.map(TwoStage::model);
    }

    /** Policies with their claims joined as in the study that made this tariff, so that it can be validated on them. */
    public Table withClaims(Table policies, Table claims, Notices notices) {
        return asModelled(policies, Optional.of(claims), Optional.empty(), notices);
    }

    /**
     * Raw policies after the steps of the study that made this tariff, as far as they have not had them yet.
     *
     * @param until the last day that counts. By default it is the study's for the study's own file, and else none
     */
    @Internal
    public Table asModelled(Table policies, Optional<Table> claims, Optional<LocalDate> until, Notices notices) {
        return new RepeatedSteps(origin, derivation).apply(policies, claims, until, notices);
    }

    /** Its inputs, condition and product version. */
    public Node provenance() {
        return origin;
    }

    /** The exposure of each policy; 0 where it is missing, and 1 if the tariff has none. */
    @Internal
    public double[] exposures(Table policies) {
        return new Portfolio(policies, lead().provenance().spec().volume()).volumes();
    }

    /** The policies that one of its models describes: for severity, those with a claim. */
    Table rowsOf(Role role, Table policies) {
        Table rows = role == Role.SEVERITY ? claimants(lead().provenance().spec(), policies) : policies;
        return Objects.requireNonNull(models.get(role))
                .provenance()
                .spec()
                .option("where")
                .map(where -> Condition.parse(where).filter(rows, Notices.of(false)))
                .orElse(rows);
    }

    /** The policies with a claim. Their counts are not checked here: the fit has done that. */
    @Internal
    public static Table claimants(ModelSpec lead, Table policies) {
        Column counts = lead.formula().response().evaluate(policies);
        return policies.select(counts.rowsWhere(entry -> counts.entryNumber(entry) > 0));
    }

    /** The same models under another premium rule. */
    @Internal
    public Tariff with(Premium other) {
        return new Tariff(models, twoStage, scale, other, derivation, origin, workers);
    }

    /** The terms of all its models, which together define its risk classes. */
    public List<Term> terms() {
        return Stream.concat(models.values().stream(), quantileModel().stream())
                .flatMap(model -> model.terms().stream())
                .toList();
    }

    /** Its premium rule. */
    @Internal
    public Premium premium() {
        return premium;
    }

    /** Its quantile stage, if it has one. */
    @Internal
    public Optional<TwoStage> twoStage() {
        return twoStage;
    }

    /** The threads that it scores on. */
    @Internal
    public Workers workers() {
        return workers;
    }

    /** The role of the model that sees every policy. */
    @Internal
    public Role leadRole() {
        return lead;
    }

    /** The model that sees every policy. */
    @Internal
    public MeanModel lead() {
        return Objects.requireNonNull(models.get(lead));
    }

    /** The model whose response is money. */
    @Internal
    public MeanModel lossModel() {
        return models.getOrDefault(Role.SEVERITY, lead());
    }

    /** The factor from each policy's rate to its expected total: its exposure, except for a probability. */
    @Internal
    public double[] equivalentYears(Table policies, Scoring scoring) {
        ModelSpec spec = lead().provenance().spec();
        if (lead().distribution().exposureRule() != Distribution.ExposureRule.TIME_AT_RISK
                || spec.option("exposure").isEmpty()) {
            return exposures(policies);
        }
        double[] totals = lead().predict(policies, scoring).values();
        double[] rates =
                lead().predict(policies, scoring.with(Setting.PER_UNIT)).values();
        Arrays.setAll(totals, row -> totals[row] / rates[row]);
        return totals;
    }
}
