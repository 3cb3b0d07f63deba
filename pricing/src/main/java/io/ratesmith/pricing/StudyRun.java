package io.ratesmith.pricing;

import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.internal.models.ModelChecks;
import io.ratesmith.pricing.internal.models.StudyModels;
import io.ratesmith.pricing.internal.price.BaseRateCheck;
import io.ratesmith.pricing.internal.price.Calibration;
import io.ratesmith.pricing.internal.price.Scale;
import io.ratesmith.pricing.internal.records.ModellingTable;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.table.Table;
import java.util.Optional;

/** Runs a study from top to bottom. Java, the command line and Spark all come through here. */
final class StudyRun {
    private final Study study;
    private final Ratesmith ratesmith;
    private final Notices notices;

    StudyRun(Study study, Ratesmith ratesmith) {
        this.study = study;
        this.ratesmith = ratesmith;
        this.notices = Notices.of(study.isStrict());
        Tariff.requireFit(study.models().keySet(), study.quantileStage().isPresent(), study.principle(), "");
        ModelChecks.run(study, ratesmith, notices);
    }

    /** Every step, on tables that lie on this machine. */
    Analysis analyse(Table policies, Optional<Table> claims) {
        begin("preparing the records");
        ModellingTable records = ModellingTable.of(study, policies, claims, notices);
        SettledTariff settled = settle(records);
        SettledTariff.Priced priced = settled.priced().local().orElseThrow();

        begin("judging the risk classes");
        ClassTable classes = ClassTable.of(settled.tariff(), priced, study.judging(), notices);
        Optional<ImpactResult> impact =
                study.judging().baseline().map(baseline -> baseline.impactOf(settled.tariff(), priced.policies()));
        return new Analysis(settled, classes, impact, notices.diagnostics());
    }

    /** The steps up to the tariff, which need only sums over the policies, so that those may lie on a cluster. */
    SettledTariff settle(PartitionedTable policies, Optional<JoinedClaims> claims) {
        if (study.quantileStage().isPresent()) {
            policies.parts().requireLocal("a quantile model");
        }
        return settle(ModellingTable.of(study, policies, claims, notices));
    }

    private SettledTariff settle(ModellingTable records) {
        StudyModels models = StudyModels.fit(study, ratesmith, records.policies(), notices);

        begin("pricing");
        Scale scale = Scale.of(
                records.excessFactor(study),
                study.filing().baseLevels(),
                models.means().values());
        Tariff unloaded = new Tariff(
                models.means(), models.twoStage(), scale, Premium.NET, records.provenance(study), ratesmith.workers());
        BaseRateCheck.report(unloaded, records.policies(), notices);
        return new Calibration(study, unloaded, records.policies(), notices)
                .result(records.policies().rowCount(), records.account());
    }

    private void begin(String step) {
        ratesmith.workers().progress(step, 0, 0);
    }
}
