package io.ratesmith.pricing;

import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.formula.Condition;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.model.SavedModels;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The steps from a study's tables as read to the rows that it prices, in their order.
 *
 * @param claims the keys that all perils share
 * @param perils the claims of each peril. A study that names none has one without a name, if it has claims
 * @param dropsDuplicates whether a row that repeats an earlier one in every column is left out
 */
@Internal
public record Preparation(
        boolean dropsDuplicates,
        Derivation derivation,
        Optional<CoverPeriod> period,
        Optional<Claims> claims,
        List<PerilClaims> perils,
        Optional<Condition> where,
        Optional<Holdout> holdout) {
    /** The columns that tell the records of one policy from those of another; none if no key says. */
    public List<String> policyKey() {
        List<String> given = period.map(CoverPeriod::keyColumns).orElse(List.of());
        return given.isEmpty() ? joinKey().map(JoinKey::ours).orElse(List.of()) : given;
    }

    /** How a table of claims joins the policies, if one does. */
    public Optional<JoinKey> joinKey() {
        return perils.stream().flatMap(peril -> peril.claims().key().stream()).findFirst();
    }

    /** The columns of the policies that the period and the claims read. */
    Set<String> columns() {
        Set<String> columns = new LinkedHashSet<>(policyKey());
        period.ifPresent(dates -> columns.addAll(List.of(dates.start(), dates.end())));
        for (PerilClaims peril : perils) {
            Claims own = peril.claims();
            peril.cover().ifPresent(columns::add);
            own.key().ifPresent(key -> columns.addAll(key.ours()));
            if (own.key().isEmpty()) {
                for (String read : List.of(own.count().orElseThrow(), own.amount())) {
                    columns.add(read);
                    columns.addAll(Expression.ofColumnOrText(
                                    read, name -> derivation.derivedColumn(name).isPresent())
                            .columns());
                }
                own.date().ifPresent(columns::add);
                own.condition().ifPresent(condition -> columns.addAll(condition.columns()));
            }
        }
        return columns;
    }

    /** The first key that needs all the rows in one place, if it has one. */
    Optional<String> localKey() {
        Map<String, Boolean> keys = new LinkedHashMap<>();
        keys.put("duplicates", dropsDuplicates);
        keys.put("lookups", !derivation.lookups().isEmpty());
        keys.put("period", period.isPresent());
        keys.put("derive", !derivation.derived().isEmpty());
        keys.put("holdout", holdout.isPresent());
        claims.ifPresent(settings -> {
            keys.put(
                    "claims: key with other names",
                    settings.key()
                            .filter(key -> !key.ours().equals(key.theirs()))
                            .isPresent());
            settings.save()
                    .asFields()
                    .keySet()
                    .forEach(key -> keys.put(
                            "claims: " + key,
                            !Set.of("key", "amount", "cap", "spread_excess").contains(key)));
        });
        return keys.keySet().stream()
                .filter(key -> keys.getOrDefault(key, false))
                .findFirst();
    }

    /** What a tariff saves of these steps, beside the source of its policies and of any table of claims. */
    Node provenance(Node ofPolicies, Optional<Node> ofClaims) {
        Node.Builder origin = Node.builder().putAll(ofPolicies);
        if (dropsDuplicates) {
            origin.put("duplicates", "drop");
        }
        if (!derivation.lookups().isEmpty()) {
            origin.put(
                    "lookups",
                    derivation.lookups(),
                    lookup -> SavedModels.save(
                            lookup.table().source(), lookup.table().rowCount(), Ratesmith.version()));
        }
        period.ifPresent(dates -> origin.put("period", dates.save()));
        where.ifPresent(condition -> origin.put("where", condition.toString()));
        claims.ifPresent(settings -> {
            Node.Builder saved = Node.builder();
            ofClaims.ifPresent(saved::putAll);
            origin.put("claims", saved.put("join", settings.save()).build());
        });
        if (perils.stream().anyMatch(peril -> !peril.name().isEmpty())) {
            ofClaims.filter(unused -> claims.isEmpty()).ifPresent(source -> origin.put("claims", source));
            origin.put("perils", perils, PerilClaims::save);
        }
        holdout.ifPresent(rule -> origin.put("holdout", rule.save()));
        return origin.build();
    }
}
