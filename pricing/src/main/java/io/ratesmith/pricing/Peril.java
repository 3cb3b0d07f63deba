package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.formula.Condition;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.internal.Faults;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * One cover of a study, such as liability or glass, with its own claims and models. Immutable.
 *
 * <pre>{@code Peril.of("glass", models).cover("has_glass").claims(claims -> claims.where("cover == \"GLASS\""))}</pre>
 */
public final class Peril {
    private final String name;
    private final Study models;
    private final Optional<Condition> cover;
    private final UnaryOperator<Optional<Claims>> claims;

    private Peril(String name, Study models, Optional<Condition> cover, UnaryOperator<Optional<Claims>> claims) {
        this.name = name;
        this.models = models;
        this.cover = cover;
        this.claims = claims;
    }

    /** A peril of every policy, on all the study's claims. Its models read its own {@code claim_count} and {@code claim_amount}. */
    public static Peril of(String name, Map<Role, ModelSpec> models) {
        return of(name, Study.of(models));
    }

    private static Peril of(String name, Study models) {
        if (name.isBlank()) {
            throw new InputException(Reason.BAD_SETTING, "a peril has no name", "Give it one, such as liability");
        }
        return new Peril(name, models, Optional.empty(), UnaryOperator.identity());
    }

    /** Of the policies that meet a condition. The others neither enter its models nor pay for it. */
    public Peril cover(String condition) {
        return new Peril(name, models, Optional.of(Condition.parse(condition)), claims);
    }

    /** With the study's claims changed, as by a further condition or another cap. */
    public Peril claims(UnaryOperator<Claims> change) {
        return new Peril(
                name,
                models,
                cover,
                shared -> Optional.of(change.apply(claims.apply(shared)
                        .orElseThrow(() -> new InputException(
                                Reason.BAD_SETTING,
                                "the peril " + name + " changes the study's claims, but the study has none",
                                "Give the study its claims")))));
    }

    /** With claims of its own, in two columns of the policies. */
    public Peril claims(Claims own) {
        return new Peril(name, models, cover, shared -> Optional.of(own));
    }

    /** With a two-stage model of this quantile of its yearly loss. */
    public Peril quantile(ModelSpec spec, double level) {
        return new Peril(name, models.quantile(spec, level), cover, claims);
    }

    static Peril load(String name, Node saved, Optional<Node> sharedClaims) {
        saved.allowOnly(List.of("cover", "claims", "models"));
        Study models = Study.load(saved.pick("models"));
        Optional<Claims> own = saved.find("claims").map(keys -> Claims.load(keys, sharedClaims));
        return new Peril(
                Faults.within(saved.place(), () -> of(name, models)).name,
                models,
                saved.find("cover").map(StudyKeys::condition),
                shared -> own.or(() -> shared));
    }

    String name() {
        return name;
    }

    Study models() {
        return models;
    }

    Peril with(Study otherModels) {
        return new Peril(name, otherModels, cover, claims);
    }

    /** The derived column that is 1 for a policy with this cover, and else 0. */
    Optional<DerivedColumn> coverColumn() {
        return cover.map(condition ->
                DerivedColumn.parse("covered_" + name, "ifelse(" + condition + ", 1, 0)", "the cover of " + name));
    }

    Optional<Claims> claimsUnder(Optional<Claims> shared) {
        return claims.apply(shared);
    }
}
