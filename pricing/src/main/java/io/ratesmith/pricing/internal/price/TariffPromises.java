package io.ratesmith.pricing.internal.price;

import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.internal.judging.Outcomes;
import io.ratesmith.pricing.internal.judging.Promise;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The quantiles that a tariff rests on, peril by peril: the value at risk, or else that of a two-stage model. A policy is
 * judged by the quantile of its own exposure, since three months' loss keeps to a year's quantile too easily.
 */
public final class TariffPromises {
    private TariffPromises() {}

    /**
     * The promises on each row of a table.
     *
     * @param levelAtRisk of {@code var} or {@code cvar}; NaN under another principle
     */
    public static List<Promise> of(Tariff tariff, double levelAtRisk, Table table, Scoring scoring, Notices notices) {
        List<Promise> promises = new ArrayList<>();
        for (RatedPeril peril : tariff.ratedPerils()) {
            if (peril.twoStage().isEmpty() && Double.isNaN(levelAtRisk)) {
                continue;
            }
            Table rows = peril.withOwnClaims(tariff.withRatedColumns(table, Notices.of(false)));
            if (!Outcomes.isKnown(peril.lossModel().provenance().spec(), rows)
                    || !Outcomes.isKnown(peril.lead().provenance().spec(), rows)) {
                continue;
            }
            ModelSpec lead = peril.lead().provenance().spec();
            if (!Double.isNaN(levelAtRisk)) {
                promises.add(atRisk(peril, levelAtRisk, rows));
            } else if (lead.option("trials").isEmpty() && lead.option("weights").isEmpty()) {
                promises.add(ofTwoStages(peril, rows, scoring));
            } else {
                notices.warn(
                        Reason.UNSUPPORTED,
                        Place.of(peril.name()),
                        "A row may stand for several policies, so the coverage of a policy's quantile is not judged",
                        "");
            }
        }
        return promises;
    }

    /** The study that fits a peril's models again, with any quantile stage. */
    public static Study studyOf(RatedPeril peril) {
        Study study = Study.of(peril.specs());
        return peril.twoStage()
                .map(stage -> study.quantile(stage.model().provenance().spec().without("tau"), stage.level()))
                .orElse(study);
    }

    private static Promise ofTwoStages(RatedPeril peril, Table rows, Scoring scoring) {
        TwoStage stage = peril.twoStage().orElseThrow();
        double level = stage.level();
        int[] positions = peril.coveredRows(rows);
        double[] kept = Vectors.filled(rows.rowCount(), Double.NaN);
        double[] chances = kept.clone();
        if (positions.length > 0) {
            Table covered = rows.select(positions);
            boolean hasExposure =
                    peril.lead().provenance().spec().option("exposure").isPresent();
            double[] ofClaim = LossChances.controlled(peril, peril.leadRole())
                    .predict(covered, hasExposure ? scoring : scoring.with(Scoring.Setting.PER_UNIT))
                    .values();
            // The warnings of the second stage are about premiums.
            double[] quantiles = stage.quantiles(covered, ofClaim, scoring, Notices.of(false));
            double[] ofCovered =
                    Promise.kept(Outcomes.actual(peril.lossModel().provenance().spec(), covered), quantiles);
            for (int i = 0; i < positions.length; i++) {
                kept[positions[i]] = ofCovered[i];
                chances[positions[i]] = Math.max(level, 1 - ofClaim[i]);
            }
        }
        return new Promise(peril.name(), level, kept, chances, Vectors.filled(kept.length, 1));
    }

    // A loss x above 0 exceeds the quantile at θ exactly if P(S > x) < 1 - θ.
    private static Promise atRisk(RatedPeril peril, double level, Table rows) {
        LossChances chances = LossChances.of(peril, rows);
        double[] kept = Arrays.stream(chances.ofMore())
                .map(ofMore -> Double.isNaN(ofMore) ? Double.NaN : ofMore < 1 - level ? 0 : 1)
                .toArray();
        double[] promised = Arrays.stream(chances.ofAnyLoss())
                .map(ofAnyLoss -> Math.max(level, 1 - ofAnyLoss))
                .toArray();
        return new Promise(peril.name(), level, kept, promised, Vectors.filled(kept.length, 1));
    }
}
