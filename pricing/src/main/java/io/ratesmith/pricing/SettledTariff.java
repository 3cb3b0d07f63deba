package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.internal.Internal;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Predictions;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a study finds from sums alone, wherever its policies lie. The loadings are the total after each step to the premium. */
@Internal
public record SettledTariff(
        Tariff tariff,
        long policies,
        Totals totals,
        Optional<ClaimsAccount> claims,
        Partitioned<Priced> priced,
        Map<String, Double> loadings,
        List<Diagnostic> diagnostics) {
    /** The premium rule, what scales the base rate, and the totals. */
    Node settings() {
        ModelSpec loss = tariff.ratedPerils().get(0).lossModel().provenance().spec();
        Node.Builder summary = Node.builder()
                .put("policies", (double) policies)
                .put("base_rate", tariff.baseRate())
                .putAll(tariff.settings().pick("excess_factor", "balance_factor", "base_levels"))
                .put(
                        "totals",
                        Node.builder()
                                .put("exposure", totals.exposure())
                                .put("actual", totals.actual())
                                .put("modelled", totals.modelled())
                                .put("modelled_over_actual", totals.modelled() / totals.actual())
                                .put("premium", totals.premium())
                                .put(
                                        "actual_is_sum_of",
                                        loss.formula().response().label()
                                                + loss.column("weights")
                                                        .map(weights -> " * " + weights.label())
                                                        .orElse(""))
                                .build())
                .putAll(tariff.settings());
        claims.ifPresent(account -> summary.put("claims", account.save()));
        return summary.build();
    }

    /** The results, with further fields before the rates and after them. */
    public Node summary(Node beforeRates, Node afterRates) {
        Node.Builder models = Node.builder();
        tariff.models().forEach((role, model) -> models.put(role.key(), model.summary()));
        return Node.builder()
                .putAll(settings())
                .putAll(beforeRates)
                .put("rates", tariff.rates(), Rate::save)
                .putAll(afterRates)
                .put("models", models.build())
                .putAll(Diagnostic.summary(diagnostics))
                .build();
    }

    /** Some policies with their premiums. */
    public record Priced(Table policies, Predictions premiums) {}
}
