package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.Ratesmith;
import io.ratesmith.formula.Condition;
import io.ratesmith.internal.Internal;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.internal.JoinedClaims;
import io.ratesmith.pricing.internal.SettledTariff;
import io.ratesmith.table.Table;
import java.util.Collections;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;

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
    private final Map<Role, ModelSpec> models;
    private final Optional<Quantile> quantile;
    private final Optional<Claims> claims;
    private final Optional<Condition> where;
    private final Premium premium;
    private final boolean strict;
    private final Filing filing;

    // Where each model stands in its file, for messages.
    private final Map<Role, String> places;

    private Study(
            Map<Role, ModelSpec> models,
            Optional<Quantile> quantile,
            Optional<Claims> claims,
            Optional<Condition> where,
            Premium premium,
            boolean strict,
            Map<Role, String> places,
            Filing filing) {
        this.filing = filing;
        this.models = models;
        this.quantile = quantile;
        this.claims = claims;
        this.where = where;
        this.premium = premium;
        this.strict = strict;
        this.places = places;
    }

    /** A study of frequency and severity, of incidence and severity, or of the pure premium alone. */
    public static Study of(Map<Role, ModelSpec> models) {
        Role.lead(models.keySet(), "");
        return new Study(
                new EnumMap<>(models),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Premium.NET,
                false,
                Map.of(),
                Filing.NONE);
    }

    /** Reads the keys of a study file. The keys {@code data}, {@code read} and {@code impact}, which concern files, are left to the caller. */
    public static Study load(Node saved) {
        saved.allowOnly(List.of("data", "read", "claims", "where", "models", "premium", "rebase", "balance", "impact"));
        Map<Role, ModelSpec> models = new EnumMap<>(Role.class);
        Map<Role, String> places = new EnumMap<>(Role.class);
        Role.byRole(saved.get("models"), "quantile").forEach((role, model) -> {
            models.put(role, ModelSpec.load(model));
            places.put(role, model.place());
        });
        Role.lead(models.keySet(), saved.get("models").place());
        return new Study(
                models,
                saved.get("models").find("quantile").map(Quantile::load),
                saved.find("claims").map(Claims::load),
                saved.find("where").map(Study::condition),
                saved.find("premium").map(Premium::load).orElse(Premium.NET),
                false,
                places,
                Filing.load(saved));
    }

    private static Condition condition(Node where) {
        String text = where.asText();
        try {
            return Condition.parse(text);
        } catch (InputException fault) {
            throw fault.within(where.place());
        }
    }

    /** With a two-stage model of this quantile of the yearly loss. It needs an incidence model. */
    public Study quantile(ModelSpec spec, double level) {
        return new Study(
                models, Optional.of(new Quantile(spec, level, "")), claims, where, premium, strict, places, filing);
    }

    /** With a table of claims to join. */
    public Study claims(Claims join) {
        return new Study(models, quantile, Optional.of(join), where, premium, strict, places, filing);
    }

    /** On the policies that meet this condition too. It is applied after the claims have joined. */
    public Study where(String condition) {
        Condition added = Condition.parse(condition);
        Condition both = where.map(earlier -> earlier.and(added)).orElse(added);
        return new Study(models, quantile, claims, Optional.of(both), premium, strict, places, filing);
    }

    /** With a premium principle other than net. */
    public Study premium(Premium principle) {
        return new Study(models, quantile, claims, where, principle.complete(), strict, places, filing);
    }

    /**
     * With a term's relativity 1 at another level, or with a column of numbers counted from a reference value, such as
     * {@code rebase("year", "2024")}. The base rate moves to match, so no premium changes.
     */
    public Study rebase(String term, String level) {
        Map<String, String> levels = new LinkedHashMap<>(filing.baseLevels);
        levels.put(term, level);
        return new Study(models, quantile, claims, where, premium, strict, places, new Filing(levels, filing.total));
    }

    /** With the base rate scaled so that premium × exposure adds up to a total. */
    public Study balance(double total) {
        return new Study(
                models,
                quantile,
                claims,
                where,
                premium,
                strict,
                places,
                new Filing(filing.baseLevels, OptionalDouble.of(total)));
    }

    /** Refusing rows and claims that cannot be used, instead of leaving them out with a warning. */
    public Study strict() {
        return new Study(models, quantile, claims, where, premium, true, places, filing);
    }

    /** Prices policies that carry their own claim columns. */
    public Analysis price(Ratesmith ratesmith, Table policies) {
        requireClaims(false);
        return new Pricer(this, ratesmith).price(policies, Optional.empty());
    }

    /** Prices policies with a table of their claims. */
    public Analysis price(Ratesmith ratesmith, Table policies, Table claimRows) {
        requireClaims(true);
        return new Pricer(this, ratesmith).price(policies, Optional.of(claimRows));
    }

    /** Prices policies that may lie on a cluster, with any claims joined to them. */
    @Internal
    public SettledTariff price(Ratesmith ratesmith, PartitionedTable policies, Optional<JoinedClaims> joined) {
        return new Pricer(this, ratesmith).price(policies, joined);
    }

    /** Refuses a table of claims that the study does not join, or the lack of one that it does. */
    @Internal
    public void requireClaims(boolean given) {
        if (claims.isPresent() && !given) {
            throw new InputException("the study joins claims, but none were given", "Pass the table of claims too");
        } else if (claims.isEmpty() && given) {
            throw new InputException("the study does not say how claims join policies", "Call claims(...) on it");
        }
    }

    /** The specification of each model. */
    @Internal
    public Map<Role, ModelSpec> models() {
        return Collections.unmodifiableMap(models);
    }

    ModelSpec model(Role role) {
        ModelSpec spec = Objects.requireNonNull(models.get(role));
        return strict ? spec.strict() : spec;
    }

    String place(Role role) {
        String place = places.getOrDefault(role, "");
        return "the " + role.key() + " model" + (place.isEmpty() ? "" : " (" + place + ")");
    }

    /** How its claims join the policies, if they come in a table of their own. */
    @Internal
    public Optional<Claims> claimsJoin() {
        return claims;
    }

    /** The condition that its policies must meet, if it has one. */
    @Internal
    public Optional<Condition> condition() {
        return where;
    }

    Premium principle() {
        return premium;
    }

    boolean isStrict() {
        return strict;
    }

    Optional<Quantile> quantileStage() {
        return quantile;
    }

    /** The quantile regression, the level θ of the yearly loss, and where they stand in their file. */
    record Quantile(ModelSpec spec, double level, String place) {
        Quantile {
            if (!Range.open(0, 1).contains(level) || spec.option("tau").isPresent()) {
                throw new InputException(
                        place, "the quantile model needs a level above 0 and below 1, and no tau", "Write level: 0.95");
            }
        }

        static Quantile load(Node saved) {
            return new Quantile(
                    ModelSpec.load(saved).without("level"), saved.get("level").asNumber(), saved.place());
        }
    }

    Filing filing() {
        return filing;
    }

    /** The base levels and the total that the user asks for. */
    record Filing(Map<String, String> baseLevels, OptionalDouble total) {
        static final Filing NONE = new Filing(Map.of(), OptionalDouble.empty());

        static Filing load(Node saved) {
            return new Filing(
                    saved.find("rebase").map(Scale::levels).orElse(Map.of()),
                    saved.find("balance")
                            .map(total -> OptionalDouble.of(total.asNumber()))
                            .orElse(OptionalDouble.empty()));
        }
    }
}
