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
import io.ratesmith.pricing.internal.models.Faults;
import io.ratesmith.pricing.internal.price.Scale;
import io.ratesmith.table.Table;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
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
    private final Keys keys;

    private Study(Keys keys) {
        this.keys = keys;
    }

    private Study changed(Consumer<Keys> change) {
        Keys copy = keys.copy();
        change.accept(copy);
        return new Study(copy);
    }

    /** A study of frequency and severity, of incidence and severity, or of the pure premium alone. */
    public static Study of(Map<Role, ModelSpec> models) {
        Role.lead(models.keySet(), "");
        Keys keys = new Keys();
        keys.models = new EnumMap<>(models);
        return new Study(keys);
    }

    /** Reads the keys of a study file. The keys {@code data}, {@code read}, {@code lookups} and {@code impact}, which concern files, are left to the caller. */
    public static Study load(Node saved) {
        saved.allowOnly(List.of(
                "title",
                "data",
                "read",
                "duplicates",
                "lookups",
                "period",
                "derive",
                "claims",
                "where",
                "holdout",
                "models",
                "premium",
                "rebase",
                "balance",
                "impact"));
        Map<Role, ModelSpec> models = new EnumMap<>(Role.class);
        Map<Role, String> places = new EnumMap<>(Role.class);
        Role.byRole(saved.get("models"), "quantile").forEach((role, model) -> {
            models.put(role, ModelSpec.load(model));
            places.put(role, model.place());
        });
        Role.lead(models.keySet(), saved.get("models").place());
        Keys keys = new Keys();
        keys.models = models;
        keys.places = places;
        keys.quantile = saved.get("models").find("quantile").map(Quantile::load);
        keys.claims = saved.find("claims").map(Claims::load);
        keys.where = saved.find("where").map(StudyKeys::condition);
        keys.title = saved.find("title").map(Node::asSpelled).orElse("");
        keys.dropsDuplicates =
                StudyKeys.word(saved, "duplicates", "keep", "drop").equals("drop");
        keys.period = saved.find("period").map(CoverPeriod::load);
        keys.derived = StudyKeys.derived(saved);
        keys.holdout = saved.find("holdout").map(Holdout::load);
        keys.premium = saved.find("premium").map(Premium::load).orElse(Premium.NET);
        keys.filing = Filing.load(saved);
        return new Study(keys);
    }

    /** With a two-stage model of this quantile of the yearly loss. It needs an incidence model. */
    public Study quantile(ModelSpec spec, double level) {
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

    /** With a premium principle other than net. */
    public Study premium(Premium principle) {
        return changed(copy -> copy.premium = principle.complete());
    }

    /**
     * With a term's relativity 1 at another level, or with a column of numbers counted from a reference value, such as
     * {@code rebase("year", "2024")}. The base rate moves to match, so no premium changes.
     */
    public Study rebase(String term, String level) {
        Map<String, String> levels = new LinkedHashMap<>(filing().baseLevels);
        levels.put(term, level);
        return changed(copy -> copy.filing = new Filing(levels, filing().total));
    }

    /** With the base rate scaled so that premium × exposure adds up to a total. */
    public Study balance(double total) {
        return changed(copy -> copy.filing = new Filing(filing().baseLevels, OptionalDouble.of(total)));
    }

    /** With the impact of the new premiums against those in force. */
    public Study impact(Baseline baseline) {
        return changed(
                copy -> copy.judging = new Judging(judging().tolerance, judging().probability, Optional.of(baseline)));
    }

    /**
     * With another standard for its risk classes. A class is fully credible if its rate lies within a tolerance of the
     * truth with some probability; by default within 0.05 with the probability 0.9.
     */
    public Study fullCredibility(double tolerance, double probability) {
        ClassPrecision.requireStandard(tolerance, probability);
        return changed(copy -> copy.judging = new Judging(tolerance, probability, judging().baseline));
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
        boolean joins = keys.claims.flatMap(Claims::key).isPresent();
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

    /** Its premium rule. */
    @Internal
    public Premium principle() {
        return keys.premium;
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

    /** Its base levels and its total. */
    @Internal
    public Filing filing() {
        return keys.filing;
    }

    /** The base levels and the total that the user asks for. */
    @Internal
    public record Filing(Map<String, String> baseLevels, OptionalDouble total) {
        static final Filing NONE = new Filing(Map.of(), OptionalDouble.empty());

        static Filing load(Node saved) {
            return new Filing(
                    saved.find("rebase").map(Scale::levels).orElse(Map.of()),
                    saved.find("balance")
                            .map(total -> OptionalDouble.of(total.asNumber()))
                            .orElse(OptionalDouble.empty()));
        }
    }

    /** Refuses the keys that need all the rows in one place. */
    @Internal
    public void requirePartitionable() {
        preparation().localKey().ifPresent(key -> {
            throw Partitioned.needsOneMachine("the key " + key);
        });
    }

    /** Whether it keeps some policies out of its fits. */
    @Internal
    public boolean holdsOut() {
        return keys.holdout.isPresent();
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
        return changed(copy -> copy.models = resolved);
    }

    Preparation preparation() {
        return new Preparation(
                keys.dropsDuplicates,
                new Derivation(keys.lookups, keys.derived),
                keys.period,
                keys.claims,
                keys.where,
                keys.holdout);
    }

    String title() {
        return keys.title;
    }

    Judging judging() {
        return keys.judging;
    }

    /** What the tariff is judged by: the standard of full credibility, and the premiums in force. */
    record Judging(double tolerance, double probability, Optional<Baseline> baseline) {
        static final Judging USUAL = new Judging(0.05, 0.9, Optional.empty());
    }

    /** The keys of a study. They change only in a copy that no study holds yet. */
    private static final class Keys {
        Map<Role, ModelSpec> models = Map.of();
        // Where each model stands in its file, for messages.
        Map<Role, String> places = Map.of();
        Optional<Quantile> quantile = Optional.empty();
        Optional<Claims> claims = Optional.empty();
        Optional<Condition> where = Optional.empty();
        Premium premium = Premium.NET;
        Filing filing = Filing.NONE;
        Judging judging = Judging.USUAL;
        boolean strict;
        String title = "";
        boolean dropsDuplicates;
        List<LookupTable> lookups = List.of();
        Optional<CoverPeriod> period = Optional.empty();
        List<DerivedColumn> derived = List.of();
        Optional<Holdout> holdout = Optional.empty();

        Keys copy() {
            Keys copy = new Keys();
            copy.models = models;
            copy.places = places;
            copy.quantile = quantile;
            copy.claims = claims;
            copy.where = where;
            copy.premium = premium;
            copy.filing = filing;
            copy.judging = judging;
            copy.strict = strict;
            copy.title = title;
            copy.dropsDuplicates = dropsDuplicates;
            copy.lookups = lookups;
            copy.period = period;
            copy.derived = derived;
            copy.holdout = holdout;

            return copy;
        }
    }
}
