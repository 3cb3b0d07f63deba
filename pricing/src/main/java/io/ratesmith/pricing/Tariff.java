package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.model.SavedModels;
import io.ratesmith.model.Scorer;
import io.ratesmith.model.Scoring;
import io.ratesmith.model.Scoring.Setting;
import io.ratesmith.pricing.internal.price.Principle;
import io.ratesmith.pricing.internal.price.Quoter;
import io.ratesmith.pricing.internal.price.RateTables;
import io.ratesmith.pricing.internal.price.Risks;
import io.ratesmith.pricing.internal.price.Scale;
import io.ratesmith.pricing.internal.price.TwoStage;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Fitted models and a premium principle, which together price any policy. Immutable. */
public final class Tariff implements Scorer {
    /** The column of the expected loss per unit of exposure. */
    public static final String PURE_PREMIUM = "pure_premium";

    /** The column of the premium per unit of exposure. */
    public static final String PREMIUM = "premium";

    /** The column of the premium before expenses, in a tariff with commercial terms. */
    public static final String RISK_PREMIUM = "risk_premium";

    /** The column of the probability of a claim in one unit of exposure, from an incidence model. */
    public static final String CLAIM_PROBABILITY = "claim_probability";

    /** The column of the yearly loss's quantile, from a two-stage model. */
    public static final String QUANTILE = "quantile";

    private static final String FORMAT = "ratesmith-tariff";

    private final List<RatedPeril> perils;
    private final Premium premium;
    private final Optional<Commercial> commercial;
    // The steps that made the columns of the study's table, and the same with the control variables held.
    private final Derivation derivation;
    private final Derivation held;
    private final Node origin;
    private final Workers workers;
    private final RatingPlan plan;
    private volatile @Nullable Quoter quoter;

    Tariff(
            List<RatedPeril> perils,
            Premium premium,
            Optional<Commercial> commercial,
            Derivation derivation,
            Node origin,
            Workers workers) {
        perils.forEach(
                peril -> requireFit(peril.models().keySet(), peril.twoStage().isPresent(), premium, origin.place()));
        this.perils = List.copyOf(perils);
        this.premium = premium;
        this.commercial = commercial;
        this.derivation = derivation;
        this.origin = origin;
        this.workers = workers;
        this.plan = new RatingPlan(this.perils, premium, commercial);
        this.held = derivation.holding(perils.get(0).judgement().controls());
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
        List<RatedPeril> perils = new ArrayList<>();
        saved.find("perils")
                .map(Node::asFields)
                .orElse(Map.of())
                .forEach((name, peril) -> perils.add(RatedPeril.load(ratesmith, name, peril)));
        return new Tariff(
                perils.isEmpty() ? List.of(RatedPeril.load(ratesmith, "", saved)) : perils,
                Premium.load(saved.get("premium")),
                saved.find("commercial")
                        .map(terms -> Commercial.load(terms)
                                .balancedBy(saved.get("risk_premium_factor").asNumber())),
                saved.find("derivation").map(Derivation::load).orElse(Derivation.NONE),
                saved.get("provenance"),
                ratesmith.workers());
    }

    @Override
    public Node save() {
        Node.Builder saved =
                SavedModels.header(FORMAT).put("provenance", origin).put("premium", premium.save());
        commercial.ifPresent(
                terms -> saved.put("commercial", terms.save()).put("risk_premium_factor", terms.balance()));
        if (!derivation.isEmpty()) {
            saved.put("derivation", derivation.save());
        }
        if (!namesPerils()) {
            return saved.putAll(perils.get(0).save()).build();
        }
        Node.Builder byName = Node.builder();
        perils.forEach(peril -> byName.put(peril.name(), peril.save()));
        return saved.put("perils", byName.build()).build();
    }

    private boolean namesPerils() {
        return !perils.get(0).name().isEmpty();
    }

    /** The pure premium of each peril as a tariff of its own, by name; none if the study named no perils. */
    public Map<String, Tariff> perils() {
        Map<String, Tariff> byName = new LinkedHashMap<>();
        perils.stream()
                .filter(peril -> namesPerils())
                .forEach(peril -> byName.put(
                        peril.name(),
                        new Tariff(List.of(peril), Premium.NET, Optional.empty(), derivation, origin, workers)));
        return Collections.unmodifiableMap(byName);
    }

    /** Its perils. A tariff that names none has one. */
    @Internal
    public List<RatedPeril> ratedPerils() {
        return perils;
    }

    private Optional<RatedPeril> onlyPeril() {
        return perils.size() == 1 ? Optional.of(perils.get(0)) : Optional.empty();
    }

    /** The fitted models, by role. A tariff of several {@link #perils} has none of its own. */
    public Map<Role, MeanModel> models() {
        return onlyPeril().map(RatedPeril::models).orElse(Map.of());
    }

    /** The factor on every pure premium for what is spread and for the balance; otherwise 1. NaN with several perils. */
    public double factor() {
        return onlyPeril().map(RatedPeril::factor).orElse(Double.NaN);
    }

    /** The levels and reference values at which the rate table has the relativity 1, where the study moved them. */
    public Map<String, String> baseLevels() {
        Map<String, String> levels = new LinkedHashMap<>();
        perils.forEach(peril -> levels.putAll(peril.scale().baseLevels()));
        return Collections.unmodifiableMap(levels);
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
                List.of(RatedPeril.of(Map.of(Role.PURE_PREMIUM, model), Optional.empty(), new Scale(1, 1, Map.of()))),
                Premium.NET,
                Optional.empty(),
                Derivation.NONE,
                model.save().get("provenance"),
                ratesmith.workers());
    }

    /** What scales its base rate, its premium rule, and any quantile stage, under their JSON keys. */
    @Internal
    public Node settings() {
        Node.Builder settings =
                Node.builder().putAll(perils.get(0).scale().save()).put("premium", premium.save());
        if (perils.size() > 1) {
            settings.put("excess_factor", Node.nothing())
                    .put("base_levels", new Scale(1, 1, baseLevels()).save().get("base_levels"));
        }
        commercial.ifPresent(terms -> settings.put("commercial", terms.save()).put("balance_factor", terms.balance()));
        onlyPeril()
                .flatMap(RatedPeril::twoStage)
                .ifPresent(stage -> settings.put("quantile", stage.summary().build()));
        return settings.build();
    }

    /** The same tariff with each peril changed. */
    @Internal
    public Tariff withEach(UnaryOperator<RatedPeril> change) {
        return new Tariff(perils.stream().map(change).toList(), premium, commercial, derivation, origin, workers);
    }

    /** The same tariff under other commercial terms. */
    @Internal
    public Tariff with(Optional<Commercial> terms) {
        return new Tariff(perils, premium, terms, derivation, origin, workers);
    }

    /** Its commercial terms, if it has any. */
    @Internal
    public Optional<Commercial> commercial() {
        return commercial;
    }

    /** The pure premium where every effect is 0: at the base levels, with numbers at their reference value or 0, and with every cover. */
    public double baseRate() {
        return perils.stream().mapToDouble(RatedPeril::baseRate).sum();
    }

    /** The rate tables of each peril: that of the pure premium where all models multiply, then that of each model. */
    public List<Rate> rates() {
        return perils.stream().flatMap(peril -> RateTables.of(peril).stream()).toList();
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
                .predictions(this);
    }

    /** Does some work on policies with the columns that its terms read. A key that a look-up lacks is named as the cause of any gap. */
    @Internal
    public <T> T onRatedColumns(Table policies, Notices notices, Function<Table, T> work) {
        Table rows = withRatedColumns(policies, notices);
        try {
            return work.apply(rows);
        } catch (InputException fault) {
            boolean ofAddedColumn = fault.diagnostic().place().column().stream()
                    .flatMap(name -> held
                            .withSources(
                                    Expression.ofColumnOrText(name, rows::has).columns())
                            .stream())
                    .anyMatch(name -> held.lookupOf(name).isPresent());
            notices.diagnostics().stream()
                    .filter(warning -> ofAddedColumn && warning.reason() == Reason.UNMATCHED_KEY)
                    .forEach(Notices.of(true)::warnOrRefuse);
            throw fault;
        }
    }

    /** How it makes columns from a policy's raw ones. */
    @Internal
    public Derivation derivation() {
        return held;
    }

    /** The columns that its terms and covers read under any premium principle, derived or raw. */
    @Internal
    public Set<String> ratedColumns() {
        return columnsOf(
                perils.stream().flatMap(peril -> peril.terms().stream()).toList());
    }

    /** Those that it needs under its own principle. */
    @Internal
    public Set<String> neededColumns() {
        return columnsOf(terms());
    }

    private Set<String> columnsOf(List<Term> terms) {
        Set<String> columns = new LinkedHashSet<>();
        terms.forEach(term ->
                term.inputs().forEach(input -> columns.addAll(input.expression().columns())));
        perils.forEach(peril -> peril.cover().ifPresent(columns::add));
        return columns;
    }

    /** Policies with the columns that its terms read. */
    @Internal
    public Table withRatedColumns(Table policies, Notices notices) {
        if (held.isEmpty()) {
            return policies;
        }
        Set<String> wanted = neededColumns();
        commercial
                .flatMap(Commercial::current)
                .filter(current -> held.gives(current, policies))
                .ifPresent(wanted::add);
        // A loading is searched under the net principle, whose plan does not read the columns of a dispersion.
        ratedColumns().stream().filter(policies::has).forEach(wanted::add);
        return held.complete(policies, wanted, notices);
    }

    /** The same tariff for rows that have their derived columns already. Those that a control variable moves are made again. */
    @Internal
    public Tariff onPreparedRows() {
        return perils.get(0).judgement().controls().isEmpty() ? with(Derivation.NONE) : this;
    }

    Tariff withStepsOf(Tariff other) {
        return with(other.derivation);
    }

    boolean canPrice(Table policies) {
        return neededColumns().stream().allMatch(policies::has);
    }

    Tariff with(Derivation other) {
        return new Tariff(perils, premium, commercial, other, origin, workers);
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
        return onlyPeril().flatMap(RatedPeril::twoStage).map(TwoStage::model);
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

    /** Policies with every column that the study derived and that they have the sources of. Control variables keep their own values. */
    @Internal
    public Table withDerived(Table policies) {
        return derivation.completeWherePossible(policies, Notices.of(false));
    }

    /** Its inputs, condition and product version. */
    public Node provenance() {
        return origin;
    }

    /** The exposure of each policy; 0 where it is missing, and 1 if the tariff has none. */
    @Internal
    public double[] exposures(Table policies) {
        return perils.get(0).exposures(policies);
    }

    /** The expression of its exposure, which all its perils share. */
    @Internal
    public Optional<Expression> exposure() {
        return perils.get(0).lead().provenance().spec().volume();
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
        return new Tariff(perils, other, commercial, derivation, origin, workers);
    }

    /** The terms of all its models, which together define its risk classes. */
    public List<Term> terms() {
        return plan.terms();
    }

    /** Its premium rule. */
    @Internal
    public Premium premium() {
        return premium;
    }

    /** The threads that it scores on. */
    @Internal
    public Workers workers() {
        return workers;
    }
}
