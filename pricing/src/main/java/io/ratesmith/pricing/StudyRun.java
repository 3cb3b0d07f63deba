package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.formula.Condition;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.SavedModels;
import io.ratesmith.model.Scoring;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.internal.models.ModelChecks;
import io.ratesmith.pricing.internal.models.StudyModels;
import io.ratesmith.pricing.internal.price.BaseRateCheck;
import io.ratesmith.pricing.internal.price.Calibration;
import io.ratesmith.pricing.internal.price.Scale;
import io.ratesmith.pricing.internal.records.FilterCheck;
import io.ratesmith.pricing.internal.records.Measures;
import io.ratesmith.pricing.internal.records.PeriodCheck;
import io.ratesmith.pricing.internal.records.PreparedRecords;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.Set;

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
        Preparation steps = study.preparation();
        PreparedRecords prepared = prepared(study, policies, claims, notices);
        List<Diagnostic> ofRecords = notices.diagnostics();
        FilterCheck.ofConditions(study, PartitionedTable.of(prepared.unfiltered()), notices);

        Node origin = steps.provenance(
                source(policies.source(), prepared.fitted().rowCount()),
                claims.map(table -> source(table.source(), table.rowCount())));
        Tariff unloaded = fit(PartitionedTable.of(prepared.fitted()), prepared.spreadFactor(), origin);
        // A level that only the held-out rows have is no fault of the data.
        Scoring scoring =
                steps.holdout().isPresent() ? Scoring.DEFAULT.with(Scoring.Setting.UNSEEN_AS_BASE) : Scoring.DEFAULT;
        SettledTariff settled = new Calibration(
                        study, unloaded, PartitionedTable.of(prepared.priced()), scoring, notices)
                .result(prepared.account());

        begin("judging the tariff");
        Records records = new Records(prepared, prepared.reconcile(unloaded.models(), ratesmith), ofRecords);
        ClassTable classes = ClassTable.of(
                settled.tariff(), settled.priced().local().orElseThrow(), study.judging(), scoring, notices);
        Optional<ImpactResult> impact = study.judging()
                .baseline()
                .map(baseline -> baseline.impactOf(settled.tariff(), prepared.priced(), scoring));
        Derivation kept = steps.derivation().keptFor(columnsToKeep(steps, settled.tariff()), prepared.priced());
        return new Analysis(
                study.title(),
                settled,
                settled.tariff().with(kept),
                records,
                new Analysis.Judged(classes, prepared.fitted(), impact),
                notices.diagnostics());
    }

    /** The steps before the models alone. */
    static Records prepare(Study study, Table policies, Optional<Table> claims) {
        Notices notices = Notices.of(study.isStrict());
        PreparedRecords prepared = prepared(study, policies, claims, notices);
        return new Records(prepared, prepared.reconcile(), notices.diagnostics());
    }

    private static PreparedRecords prepared(Study study, Table policies, Optional<Table> claims, Notices notices) {
        Measures ofModels = Measures.of(study.models());
        PeriodCheck.run(study.preparation(), ofModels, notices);
        return new PreparedRecords(study.preparation(), policies, claims, ofModels, notices);
    }

    /** The steps up to the tariff, which need only sums over the policies, so that those may lie on a cluster. */
    SettledTariff settle(PartitionedTable joined, Optional<JoinedClaims> claims) {
        study.requirePartitionable();
        if (study.quantileStage().isPresent()) {
            joined.parts().requireLocal("a quantile model");
        }
        PartitionedTable policies = study.condition()
                .map(condition -> condition.filter(joined, notices))
                .orElse(joined);
        FilterCheck.ofConditions(study, joined, notices);
        Optional<ClaimsAccount> account = claims.map(join -> join.account(policies, notices));
        double spreadFactor = account.filter(
                        unused -> study.claimsJoin().orElseThrow().spreadsExcess())
                .map(cost -> cost.cost() / (cost.cost() - cost.excess()))
                .orElse(1.0);
        Node origin = study.preparation()
                .provenance(
                        source(policies.source(), policies.rowCount()),
                        claims.map(join ->
                                source(join.source(), account.orElseThrow().read())));
        return new Calibration(study, fit(policies, spreadFactor, origin), policies, Scoring.DEFAULT, notices)
                .result(account);
    }

    // The tariff before any loading or balance.
    private Tariff fit(PartitionedTable policies, double spreadFactor, Node origin) {
        FilterCheck.ofEmptyResponses(study, policies, notices);
        StudyModels models = StudyModels.fit(study, ratesmith, policies, notices);

        begin("pricing");
        Scale scale = Scale.of(
                spreadFactor, study.filing().baseLevels(), models.means().values());
        Tariff unloaded = new Tariff(
                models.means(), models.twoStage(), scale, Premium.NET, Derivation.NONE, origin, ratesmith.workers());
        BaseRateCheck.report(unloaded, policies, notices);
        return unloaded;
    }

    // What prices a policy, and what a later validation reads.
    private static Set<String> columnsToKeep(Preparation steps, Tariff tariff) {
        Set<String> columns = steps.columns();
        columns.addAll(tariff.ratedColumns());
        for (MeanModel model : tariff.models().values()) {
            ModelSpec spec = model.provenance().spec();
            columns.addAll(spec.formula().response().columns());
            spec.volumes().forEach(volume -> columns.addAll(volume.columns()));
            spec.option("where")
                    .ifPresent(where -> columns.addAll(Condition.parse(where).columns()));
        }
        return columns;
    }

    private static Node source(Source source, long rows) {
        return SavedModels.save(source, rows, Ratesmith.version());
    }

    private void begin(String step) {
        ratesmith.workers().progress(step, 0, 0);
    }
}
