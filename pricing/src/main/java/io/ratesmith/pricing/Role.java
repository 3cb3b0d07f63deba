package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The part that a model plays in a tariff. */
public enum Role {
    /** Claims per unit of exposure. */
    FREQUENCY,
    /** The probability that a policy has a claim. */
    INCIDENCE,
    /** The cost of a claim, or beside {@link #INCIDENCE} the loss of a policy that has one. */
    SEVERITY,
    /** The loss per unit of exposure, in one model. */
    PURE_PREMIUM;

    /** The name in study and tariff files. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The nodes of a mapping by role, which refuses keys that are neither roles nor named here. */
    static Map<Role, Node> byRole(Node models, String... otherKeys) {
        models.allowOnly(Stream.concat(Stream.of(values()).map(Role::key), Stream.of(otherKeys))
                .toList());
        Map<Role, Node> found = new EnumMap<>(Role.class);
        for (Role role : values()) {
            models.find(role.key()).ifPresent(node -> found.put(role, node));
        }
        return found;
    }

    /** The role of the model that sees every policy. It refuses models that do not make a tariff. */
    static Role lead(Set<Role> roles, String place) {
        for (Set<Role> valid :
                List.of(Set.of(FREQUENCY, SEVERITY), Set.of(INCIDENCE, SEVERITY), Set.of(PURE_PREMIUM))) {
            if (valid.equals(roles)) {
                return Collections.min(valid);
            }
        }
        throw new InputException(
                Reason.BAD_SETTING,
                Place.of(place),
                "the models [" + Words.list(roles.stream().map(Role::key).toList()) + "] do not make a tariff",
                "Give frequency and severity, or incidence and severity, or pure_premium alone");
    }
}
