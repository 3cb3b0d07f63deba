package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.fitting.ClassPrecision;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.Internal;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.pricing.internal.records.Measures;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The plan of a tariff analysis: its models, claims, rows and premium principle. Immutable.
 *
 * <pre>{@code
 * Analysis analysis = Study.of(Map.of(
 *                 Role.FREQUENCY, ModelSpec.of("claim_count ~ zone").family("poisson").exposure("years"),
 *                 Role.SEVERITY, ModelSpec.of("claim_amount ~ zone").family("gamma").exposure("claim_count")))
 *         .claims(Claims.of(List.of("policy_id"), "paid").cappedAt(100_000))
 *         .price(ratesmith, policies, claims);
 * }</pre>
 */
public final class Study {
    private final StudySettings keys;

    private Study(StudySettings keys) {
        this.keys = keys;
    }

    private Study changed(Consumer<StudySettings> change) {
        StudySettings copy = keys.copy();
        change.accept(copy);
        return new Study(copy);
    }

    /** A study of frequency and severity, of incidence and severity, or of the pure premium alone. */
    public static Study of(Map<Role, ModelSpec> models) {
        Role.lead(models.keySet(), "");
        StudySettings keys = new StudySettings();
        keys.models = new EnumMap<>(models);
        return new Study(keys);
    }

    /** A study of several perils, whose premiums add up. */
    public static Study ofPerils(List<Peril> perils) {
        StudySettings keys = new StudySettings();
        keys.perils = StudySettings.distinct(perils);
        return new Study(keys);
    }

    /**
     * Reads the keys of a study file. The keys {@code data}, {@code read}, {@code lookups} and {@code impact} concern
     * files and are left to the caller. Overrides that are a file's name are refused: {@code StudyFile} reads those.
     */
    public static Study load(Node saved) {
        return new Study(StudySettings.load(saved));
    }

    /** With a two-stage model of this quantile of the yearly loss. It needs an incidence model. */
    public Study quantile(ModelSpec spec, double level) {
        if (!keys.perils.isEmpty()) {
            throw new InputException(
                    Reason.BAD_SETTING, "a study of perils has no models of its own", "Give each peril its quantile");
        }
        return changed(copy -> copy.quantile = Optional.of(new Quantile(spec, level, "")));
    }

    /** With a title for its report. */
    public Study title(String title) {
        return changed(copy -> copy.title = title);
    }

    /** Without the policies that repeat an earlier one in every column. By default they are kept, with a warning. */
    public Study droppingDuplicates() {
        return changed(copy -> copy.dropsDuplicates = true);
    }

    /** With the columns of one more look-up. */
    public Study lookup(Lookup lookup) {
        return changed(copy -> copy.lookups = Stream.concat(keys.lookups.stream(), Stream.of(lookup.indexed()))
                .toList());
    }

    /** With the exposure worked out from dates. */
    public Study period(CoverPeriod period) {
        return changed(copy -> copy.period = Optional.of(period));
    }

    /** With one more column, computed from earlier ones. The tariff keeps the expression, and so prices raw policies. */
    public Study derive(String name, String expression) {
        DerivedColumn column = DerivedColumn.parse(name, expression, "");
        return changed(copy -> copy.derived =
                Stream.concat(keys.derived.stream(), Stream.of(column)).toList());
    }

    /** With some policies kept out of the fits, to judge the tariff on. */
    public Study holdout(Holdout holdout) {
        return changed(copy -> copy.holdout = Optional.of(holdout));
    }

    /** With claims: a table to join, or columns of the policies. */
    public Study claims(Claims join) {
        return changed(copy -> copy.claims = Optional.of(join));
    }

    /** On the policies that meet this condition too. It is applied after the claims have joined. */
    public Study where(String condition) {
        Condition added = Condition.parse(condition);
        Condition both = keys.where.map(earlier -> earlier.and(added)).orElse(added);
        return changed(copy -> copy.where = Optional.of(both));
    }

    /** With a variable that is fitted, but priced at one value for every policy, such as the year at the latest. */
    public Study control(String column, String value) {
        return control(column, Optional.of(value));
    }

    /** With a variable that is fitted, but priced at the one relativity that keeps the total. */
    public Study controlAtMean(String column) {
        return control(column, Optional.empty());
    }

    private Study control(String column, Optional<String> value) {
        Map<String, Optional<String>> controls = new LinkedHashMap<>(keys.controls);
        controls.put(column, value);
        return changed(copy -> copy.controls = controls);
    }

    /** With more relativities that judgement sets. */
    public Study override(RateOverride... overrides) {
        return changed(copy -> copy.overrides = Stream.concat(
                        keys.overrides.stream(), Stream.of(overrides).map(RateOverride::entry))
                .toList());
    }

    /** With expenses, profit and limits between the risk premium and the price. */
    public Study commercial(Commercial terms) {
        return changed(copy -> copy.commercial = Optional.of(terms));
    }

    /** With a premium principle other than net. */
    public Study premium(Premium principle) {
        return changed(copy -> copy.premium = principle.complete());
    }

    /** With all the premium principles side by side in its risk classes. No premium changes. */
    public Study principles(SideBySide request) {
        return changed(copy -> copy.principles = Optional.of(request));
    }

    /** The same at the total and the level that it has asked for already, or else at the default ones. */
    @Internal
    public Study withPrinciples() {
        return principles(keys.principles.orElse(SideBySide.DEFAULT));
    }

    /**
     * With a term's relativity 1 at another level, or with a column of numbers counted from a reference value, such as
     * {@code rebase("year", "2024")}. The base rate moves to match, so no premium changes.
     */
    public Study rebase(String term, String level) {
        Map<String, String> levels = new LinkedHashMap<>(keys.baseLevels);
        levels.put(term, level);
        return changed(copy -> copy.baseLevels = levels);
    }

    /** With the base rate scaled so that premium × exposure adds up to a total; under commercial terms, the risk premium. */
    public Study balance(double total) {
        return changed(copy -> copy.total = OptionalDouble.of(total));
    }

    /** With the impact of the new premiums against those in force. */
    public Study impact(Baseline baseline) {
        return changed(copy -> copy.baseline = Optional.of(baseline));
    }

    /**
     * With another standard for its risk classes. A class is fully credible if its rate lies within a tolerance of the
     * truth with some probability; by default within 0.05 with the probability 0.9.
     */
    public Study fullCredibility(double tolerance, double probability) {
        ClassPrecision.requireStandard(tolerance, probability);
        return changed(copy -> {
            copy.tolerance = tolerance;
            copy.probability = probability;
        });
    }

    /** Refusing rows and claims that cannot be used, instead of leaving them out with a warning. */
    public Study strict() {
        return changed(copy -> copy.strict = true);
    }

    /** Prices policies that carry their own claim columns. */
    public Analysis price(Ratesmith ratesmith, Table policies) {
        requireClaims(false);
        return new StudyRun(resolvedOn(policies::has), ratesmith).analyse(policies, Optional.empty());
    }

    /** Prices policies with a table of their claims. */
    public Analysis price(Ratesmith ratesmith, Table policies, Table claimRows) {
        requireClaims(true);
        return new StudyRun(resolvedOn(policies::has), ratesmith).analyse(policies, Optional.of(claimRows));
    }

    /** The steps before the models alone, for policies that carry their own claim columns. */
    public Records prepare(Table policies) {
        requireClaims(false);
        return StudyRun.prepare(resolvedOn(policies::has), policies, Optional.empty());
    }

    /** The same with a table of claims. */
    public Records prepare(Table policies, Table claimRows) {
        requireClaims(true);
        return StudyRun.prepare(resolvedOn(policies::has), policies, Optional.of(claimRows));
    }

    /** Prices policies that may lie on a cluster, with any claims joined to them. */
    @Internal
    public SettledTariff price(Ratesmith ratesmith, PartitionedTable policies, Optional<JoinedClaims> joined) {
        return new StudyRun(this, ratesmith).settle(policies, joined);
    }

    /** Refuses a table of claims that the study does not join, or the lack of one that it does. */
    @Internal
    public void requireClaims(boolean given) {
        boolean joins = preparation().joinKey().isPresent();
        if (joins && !given) {
            throw new InputException(
                    Reason.BAD_SETTING, "the study joins claims, but none were given", "Pass the table of claims too");
        } else if (!joins && given) {
            throw new InputException(
                    Reason.BAD_SETTING, "the study does not say how claims join policies", "Call claims(...) on it");
        }
    }

    /** The specification of each model. */
    @Internal
    public Map<Role, ModelSpec> models() {
        return Collections.unmodifiableMap(keys.models);
    }

    /** The model that sees every policy. */
    @Internal
    public Role lead() {
        return Role.lead(keys.models.keySet(), "");
    }

    /** The specification of one model, strict if the study is. */
    @Internal
    public ModelSpec model(Role role) {
        ModelSpec spec = Objects.requireNonNull(keys.models.get(role));
        return keys.strict ? spec.strict() : spec;
    }

    /** One model in words, with where it stands in its file. */
    @Internal
    public String place(Role role) {
        String place = keys.places.getOrDefault(role, "");
        return "the " + role.key() + " model" + (place.isEmpty() ? "" : " (" + place + ")");
    }

    /** How its claims join the policies, if they come in a table of their own. */
    @Internal
    public Optional<Claims> claimsJoin() {
        return keys.claims;
    }

    /** The condition that its policies must meet, if it has one. */
    @Internal
    public Optional<Condition> condition() {
        return keys.where;
    }

    /** Whether it refuses rows that it cannot use. */
    @Internal
    public boolean isStrict() {
        return keys.strict;
    }

    /** Its quantile model, if it has one. */
    @Internal
    public Optional<Quantile> quantileStage() {
        return keys.quantile;
    }

    /** The quantile regression, the level θ of the yearly loss, and where they stand in their file. */
    @Internal
    public record Quantile(ModelSpec spec, double level, String place) {
        /** Refuses a level that is no probability. */
        public Quantile {
            if (!Range.open(0, 1).contains(level) || spec.option("tau").isPresent()) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        Place.of(place),
                        "the quantile model needs a level above 0 and below 1, and no tau",
                        "Write level: 0.95");
            }
        }

        /** This model in words, with its place. */
        public String describedPlace() {
            return "the quantile model" + (place.isEmpty() ? "" : " (" + place + ")");
        }

        static Quantile load(Node saved) {
            return new Quantile(
                    ModelSpec.load(saved).without("level"), saved.get("level").asNumber(), saved.place());
        }
    }

    StudySettings settings() {
        return keys;
    }

    /** Refuses the keys that need all the rows in one place. */
    @Internal
    public void requirePartitionable() {
        Map<String, Boolean> given = new TreeMap<>(Map.of(
                "perils",
                !keys.perils.isEmpty(),
                "control",
                !keys.controls.isEmpty(),
                "overrides",
                !keys.overrides.isEmpty(),
                "principles",
                keys.principles.isPresent(),
                "commercial",
                keys.commercial.isPresent()));
        given.values().removeIf(isGiven -> !isGiven);
        given.keySet().stream().findFirst().or(preparation()::localKey).ifPresent(key -> {
            throw Partitioned.needsOneMachine("the key " + key);
        });
    }

    /** The same study for policies with some columns, beside which it adds its own: see {@link ModelSpec#resolvedOn}. */
    @Internal
    public Study resolvedOn(Predicate<String> hasColumn) {
        Derivation derivation = preparation().derivation();
        Predicate<String> isColumn = name -> hasColumn.test(name)
                || derivation.derivedColumn(name).isPresent()
                || derivation.lookupOf(name).isPresent();
        Map<Role, ModelSpec> resolved = new EnumMap<>(Role.class);
        keys.models.forEach(
                (role, spec) -> resolved.put(role, Faults.within(place(role), () -> spec.resolvedOn(isColumn))));
        return changed(copy -> {
            copy.models = resolved;
            copy.perils = keys.perils.stream()
                    .map(peril -> peril.with(peril.models().resolvedOn(isColumn)))
                    .toList();
        });
    }

    Preparation preparation() {
        List<DerivedColumn> derived = new ArrayList<>(keys.derived);
        List<PerilClaims> perils = new ArrayList<>();
        for (Peril peril : keys.perils) {
            peril.coverColumn().ifPresent(derived::add);
            // Without any keys for them, a peril's claims are what its models read.
            Measures read = Measures.of(peril.models().models());
            Claims claims = peril.claimsUnder(keys.claims)
                    .orElseGet(() ->
                            Claims.ofColumns(read.claims().label(), read.cost().label()));
            perils.add(new PerilClaims(peril.name(), peril.coverColumn().map(DerivedColumn::name), claims));
        }
        if (keys.perils.isEmpty()) {
            keys.claims.ifPresent(claims -> perils.add(new PerilClaims("", Optional.empty(), claims)));
        }
        return new Preparation(
                keys.dropsDuplicates,
                new Derivation(keys.lookups, List.copyOf(derived)),
                keys.period,
                keys.claims,
                List.copyOf(perils),
                keys.where,
                keys.holdout);
    }

    /** Each peril as a study of its own, by its name; or this study alone, without a name. */
    Map<String, Study> byPeril() {
        Map<String, Study> studies = new LinkedHashMap<>();
        for (Peril peril : keys.perils) {
            studies.put(peril.name(), peril.models().changed(copy -> {
                copy.claims = peril.claimsUnder(keys.claims);
                copy.where = keys.where;
                copy.strict = keys.strict;
            }));
        }
        return studies.isEmpty() ? Map.of("", this) : studies;
    }
}
