package io.ratesmith.pricing;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.Internal;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Portfolio;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.internal.price.Judgement;
import io.ratesmith.pricing.internal.price.Predictors;
import io.ratesmith.pricing.internal.price.Scale;
import io.ratesmith.pricing.internal.price.TwoStage;
import io.ratesmith.spi.Distribution;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One peril of a tariff: its models as fitted, and as they price after any control and override. Immutable. */
@Internal
public final class RatedPeril {
    private final String name;
    private final Optional<String> cover;
    private final Map<Role, MeanModel> models;
    private final Optional<TwoStage> twoStage;
    private final Scale scale;
    private final Judgement judgement;
    private final Map<Role, MeanModel> priced;

    private RatedPeril(
            String name,
            Optional<String> cover,
            Map<Role, MeanModel> models,
            Optional<TwoStage> twoStage,
            Scale scale,
            Judgement judgement) {
        this.name = name;
        this.cover = cover;
        this.models = Collections.unmodifiableMap(new EnumMap<>(models));
        this.twoStage = twoStage;
        this.scale = scale;
        this.judgement = judgement;
        this.priced = judgement.applyTo(this.models, scale.baseLevels());
    }

    /** A peril without a name, which covers every policy. */
    public static RatedPeril of(Map<Role, MeanModel> models, Optional<TwoStage> twoStage, Scale scale) {
        return new RatedPeril("", Optional.empty(), models, twoStage, scale, Judgement.NONE);
    }

    /** The same models under a name, for the policies that have 1 in a column. */
    public RatedPeril named(String newName, Optional<String> coverColumn) {
        return new RatedPeril(newName, coverColumn, models, twoStage, scale, judgement);
    }

    /** The same models at another scale. */
    public RatedPeril with(Scale other) {
        return new RatedPeril(name, cover, models, twoStage, other, judgement);
    }

    /** The same models under other controls and overrides. */
    public RatedPeril with(Judgement other) {
        return new RatedPeril(name, cover, models, twoStage, scale, other);
    }

    /** Its name; empty in a tariff that names no perils. */
    public String name() {
        return name;
    }

    /** The column that is 1 for the policies that have it, and 0 for the others; empty if all have it. */
    public Optional<String> cover() {
        return cover;
    }

    /** Its models as they were fitted. */
    public Map<Role, MeanModel> models() {
        return models;
    }

    /** What they were fitted from. */
    public Map<Role, ModelSpec> specs() {
        Map<Role, ModelSpec> specs = new EnumMap<>(Role.class);
        models.forEach((role, model) -> specs.put(role, model.provenance().spec()));
        return specs;
    }

    /** Its models as they price: without the terms of control variables, and with those of overrides. */
    public Map<Role, MeanModel> priced() {
        return priced;
    }

    /** Its quantile stage, if it has one. */
    public Optional<TwoStage> twoStage() {
        return twoStage;
    }

    /** What sets its base rate beside its models. */
    public Scale scale() {
        return scale;
    }

    /** Its controls and overrides. */
    public Judgement judgement() {
        return judgement;
    }

    /** Whether it has any control or override. */
    public boolean isJudged() {
        return !judgement.isEmpty();
    }

    /** The factor on its models' product, for what is spread and for the balance. */
    public double factor() {
        return scale.excess() * scale.balance();
    }

    /** Its pure premium where every effect is 0. */
    public double baseRate() {
        double rate = factor();
        for (MeanModel model : priced.values()) {
            MeanModel atRisk = model.further().get(MeanModel.Further.ZERO);
            rate *= meanAtBase(model) * (atRisk == null ? 1 : meanAtBase(atRisk));
        }
        return rate;
    }

    private double meanAtBase(MeanModel model) {
        return model.link().mean(model.base(scale.baseLevels()).value());
    }

    /** The role of the model that sees every policy. */
    public Role leadRole() {
        return Collections.min(models.keySet());
    }

    /** That model. */
    public MeanModel lead() {
        return Objects.requireNonNull(models.get(leadRole()));
    }

    /** The model whose response is money. */
    public MeanModel lossModel() {
        return models.getOrDefault(Role.SEVERITY, lead());
    }

    /** The terms that price a policy under some premium principle. */
    public List<Term> terms() {
        return Stream.concat(
                        priced.values().stream().flatMap(model -> Predictors.termsOf(model).stream()),
                        twoStage.stream().flatMap(stage -> stage.model().terms().stream()))
                .toList();
    }

    /** The column of its pure premium among a tariff's results. */
    public String column() {
        return PerilClaims.column(Tariff.PURE_PREMIUM, name);
    }

    /** The rows of a table that have this cover. */
    public int[] coveredRows(Table policies) {
        return cover.map(policies::column)
                .map(flags -> flags.rowsWhere(entry -> flags.entryNumber(entry) == 1))
                .orElseGet(() -> IntStream.range(0, policies.rowCount()).toArray());
    }

    /** The table of those rows. */
    public Table covered(Table policies) {
        return cover.isEmpty() ? policies : policies.select(coveredRows(policies));
    }

    /** A value for each row of a table, from those of the covered rows: 0 without the cover, and NaN where that is not known. */
    public double[] spread(double[] ofCovered, Table policies) {
        if (cover.isEmpty()) {
            return ofCovered;
        }
        double[] values = policies.column(cover.get()).numbers();
        int next = 0;
        for (int row = 0; row < values.length; row++) {
            values[row] = values[row] == 1 ? ofCovered[next++] : values[row] == 0 ? 0 : Double.NaN;
        }
        return values;
    }

    /** Policies whose {@code claim_count} and {@code claim_amount} are those of this peril. */
    public Table withOwnClaims(Table policies) {
        return withClaimsOf(name, policies);
    }

    static Table withClaimsOf(String peril, Table policies) {
        Table table = policies;
        for (String shared : peril.isEmpty() ? List.<String>of() : List.of(Claims.COUNT, Claims.AMOUNT)) {
            String own = PerilClaims.column(shared, peril);
            table = policies.has(own) ? table.replacing(shared, () -> policies.column(own)) : table;
        }
        return table;
    }

    /** The policies that one of its models describes: for severity, those with a claim. */
    Table rowsOf(Role role, Table policies) {
        Table own = covered(withOwnClaims(policies));
        Table rows =
                role == Role.SEVERITY ? Tariff.claimants(lead().provenance().spec(), own) : own;
        return Objects.requireNonNull(models.get(role))
                .provenance()
                .spec()
                .option("where")
                .map(where -> Condition.parse(where).filter(rows, Notices.of(false)))
                .orElse(rows);
    }

    /** The exposure of each policy; 0 where it is missing, and 1 if its models have none. */
    public double[] exposures(Table policies) {
        return new Portfolio(policies, lead().provenance().spec().volume()).volumes();
    }

    /** The factor from each policy's rate to its expected total: its exposure, except for a probability. */
    public double[] equivalentYears(Table policies, Scoring scoring) {
        if (lead().distribution().exposureRule() != Distribution.ExposureRule.TIME_AT_RISK
                || lead().provenance().spec().option("exposure").isEmpty()) {
            return exposures(policies);
        }
        MeanModel model = Objects.requireNonNull(priced.get(leadRole()));
        Table rows = covered(policies);
        double[] totals = model.predict(rows, scoring).values();
        double[] rates =
                model.predict(rows, scoring.with(Scoring.Setting.PER_UNIT)).values();
        Arrays.setAll(totals, row -> totals[row] / rates[row]);
        return spread(totals, policies);
    }

    /** Its keys in a saved tariff. */
    Node save() {
        Node.Builder saved = Node.builder();
        models.forEach((role, model) -> saved.put(role.key(), model.save()));
        Node.Builder all = Node.builder();
        cover.ifPresent(column -> all.put("cover", column));
        if (!judgement.isEmpty()) {
            all.put("judgement", judgement.save());
        }
        return all.putAll(scale.save())
                .put("models", saved.build())
                .put("two_stage", twoStage.map(TwoStage::save).orElse(Node.nothing()))
                .build();
    }

    static RatedPeril load(Ratesmith ratesmith, String name, Node saved) {
        Map<Role, MeanModel> models = new EnumMap<>(Role.class);
        Role.byRole(saved.get("models"))
                .forEach((role, model) -> models.put(role, ratesmith.load(model).as(MeanModel.class)));
        Role.lead(models.keySet(), saved.place());
        return new RatedPeril(
                name,
                saved.find("cover").map(Node::asText),
                models,
                saved.find("two_stage").map(stage -> TwoStage.load(ratesmith, stage)),
                Scale.load(saved),
                saved.find("judgement").map(Judgement::load).orElse(Judgement.NONE));
    }
}
