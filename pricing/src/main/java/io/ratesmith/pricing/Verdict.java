package io.ratesmith.pricing;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.internal.price.Bridges;
import io.ratesmith.pricing.internal.price.Selecting;
import io.ratesmith.pricing.internal.records.PreparedRecords;
import io.ratesmith.pricing.results.Bridge;
import io.ratesmith.pricing.results.ClaimsTrend;
import io.ratesmith.pricing.results.Exceedance;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.pricing.results.PerilTotals;
import io.ratesmith.pricing.results.QuantileCoefficients;
import io.ratesmith.pricing.results.Reconciliation;
import io.ratesmith.pricing.results.Results;
import io.ratesmith.pricing.results.Selections;
import io.ratesmith.pricing.results.TailExcess;
import io.ratesmith.pricing.results.ValidationResult;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * What a study finds out about its tariff.
 *
 * @param fitted the rows that the models were given
 */
record Verdict(
        ClassTable classes,
        Table fitted,
        Optional<ValidationResult> holdout,
        Optional<ImpactResult> impact,
        List<PerilTotals> perils,
        List<TailExcess> tails,
        List<ClaimsTrend> trends,
        List<Selections> selections,
        List<Bridge> bridge,
        List<QuantileCoefficients> quantileCoefficients,
        List<Exceedance> exceedances) {
    static Verdict of(
            SettledTariff settled,
            PreparedRecords prepared,
            Reconciliation reconciliation,
            StudySettings settings,
            Scoring scoring,
            Notices notices) {
        Tariff tariff = settled.tariff();
        SettledTariff.Priced priced = settled.priced().local().orElseThrow();
        List<PerilTotals> perils = Totals.byPeril(tariff, priced.policies(), priced.premiums(), scoring);
        List<TailExcess> tails = prepared.tails();
        return new Verdict(
                ClassTable.of(tariff, priced, settings, scoring, notices),
                prepared.fitted(),
                settings.holdout.map(unused -> Validation.ofPrepared(tariff, heldOut(priced.policies()))
                        .scoring(scoring)
                        .result()),
                baseline(settings, priced.policies())
                        .map(baseline -> baseline.impactOf(tariff, priced.policies(), scoring)),
                perils,
                tails,
                prepared.trends(),
                Selecting.costs(tariff, prepared.fitted(), scoring),
                Bridges.of(reconciliation, tariff, perils, tails, settled.loadings()),
                List.of(),
                List.of());
    }

    /** The same with what is known of the quantiles of the losses. */
    Verdict withQuantiles(List<QuantileCoefficients> coefficients, List<Exceedance> counts) {
        return new Verdict(
                classes, fitted, holdout, impact, perils, tails, trends, selections, bridge, coefficients, counts);
    }

    /** What it has of the quantiles and the principles, under their JSON keys. */
    Node ofPrinciples() {
        Node.Builder summary = Node.builder();
        if (!quantileCoefficients.isEmpty()) {
            summary.put("quantile_coefficients", quantileCoefficients, Results::save);
        }
        if (!exceedances.isEmpty()) {
            summary.put("exceedances", exceedances, Results::save);
        }
        classes.principles().ifPresent(compared -> summary.put("principles", Results.save(compared)));
        return summary.build();
    }

    private static Table heldOut(Table policies) {
        Column marks = policies.column(Holdout.COLUMN);
        return policies.select(marks.rowsWhere(entry -> marks.entryNumber(entry) == 1));
    }

    // Renewal limits name the premiums in force too.
    private static Optional<Baseline> baseline(StudySettings settings, Table policies) {
        Optional<String> current = settings.commercial
                .flatMap(Commercial::current)
                .filter(column ->
                        Arrays.stream(policies.column(column).numbers()).anyMatch(premium -> premium > 0));
        return settings.baseline.or(() -> current.map(Baseline::ofColumn));
    }
}
