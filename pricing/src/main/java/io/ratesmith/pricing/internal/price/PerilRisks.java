package io.ratesmith.pricing.internal.price;

import io.ratesmith.Notices;
import io.ratesmith.design.Frame;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.table.Table;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/**
 * What the models of one peril say of some policies. A policy without the cover has the means 0.
 *
 * @param quantiles of the yearly loss, from a two-stage model
 */
record PerilRisks(RatedPeril peril, Map<Role, double[]> means, Optional<double[]> quantiles) {
    static PerilRisks of(RatedPeril peril, Table policies, Scoring scoring, Notices notices) {
        peril.cover()
                .map(name -> new Expression.Name(name).numbers(policies))
                .ifPresent(flags -> Frame.reportMissing(policies, List.of(flags), notices));
        Table rows = peril.covered(policies);
        boolean none = rows.rowCount() == 0 && peril.cover().isPresent();
        Notices own = Notices.of(false);
        Map<Role, double[]> means = new EnumMap<>(Role.class);
        // A model's own scoring works by distinct values, and words the warnings.
        peril.priced().forEach((role, model) -> {
            Predictions predictions = none
                    ? Predictions.of("", new double[0], own)
                    : Faults.within(peril.name(), () -> model.predict(rows, scoring.with(Scoring.Setting.PER_UNIT)));
            predictions.diagnostics().forEach(own::warn);
            means.put(role, predictions.values());
        });
        Optional<double[]> quantiles = peril.twoStage()
                .map(stage -> none
                        ? new double[0]
                        : stage.quantiles(rows, Objects.requireNonNull(means.get(Role.INCIDENCE)), scoring, own))
                .map(values -> peril.spread(Vectors.times(values, peril.factor()), policies));
        own.diagnostics().forEach(warning -> notices.warn(warning.within(peril.name())));
        means.replaceAll((role, values) -> peril.spread(values, policies));
        return new PerilRisks(peril, means, quantiles);
    }

    double[] meansOf(Role role) {
        return Objects.requireNonNull(means.get(role));
    }

    /** The loss of one policy, if it has the cover. */
    Optional<YearlyLoss> loss(int row) {
        double lead = meansOf(peril.leadRole())[row];
        if (lead == 0 && peril.cover().isPresent()) {
            return Optional.empty();
        }
        return Optional.of(
                YearlyLoss.of(peril, lead, means.containsKey(Role.SEVERITY) ? meansOf(Role.SEVERITY)[row] : 1));
    }
}
