package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.formula.Condition;
import io.ratesmith.formula.Expression;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.SavedModels;
import io.ratesmith.model.Scoring;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.pricing.internal.models.ModelChecks;
import io.ratesmith.pricing.internal.models.StudyModels;
import io.ratesmith.pricing.internal.price.BaseRateCheck;
import io.ratesmith.pricing.internal.price.Calibration;
import io.ratesmith.pricing.internal.price.ControlCheck;
import io.ratesmith.pricing.internal.price.Controls;
import io.ratesmith.pricing.internal.price.Principle;
import io.ratesmith.pricing.internal.price.Scale;
import io.ratesmith.pricing.internal.price.Selecting;
import io.ratesmith.pricing.internal.price.TailCheck;
import io.ratesmith.pricing.internal.records.FilterCheck;
import io.ratesmith.pricing.internal.records.Measures;
import io.ratesmith.pricing.internal.records.PeriodCheck;
import io.ratesmith.pricing.internal.records.PreparedRecords;
import io.ratesmith.pricing.results.Exceedance;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;

/** Runs a study from top to bottom. Java, the command line and Spark all come through here. */
final class StudyRun {
    private final Study study;
    private final StudySettings settings;
    private final Ratesmith ratesmith;
    private final Notices notices;

    StudyRun(Study study, Ratesmith ratesmith) {
        this.study = study;
        this.settings = study.settings();
        this.ratesmith = ratesmith;
        this.notices = Notices.of(settings.strict);
        forEachPeril((peril, own) -> {
            Tariff.requireFit(peril.models().keySet(), peril.quantileStage().isPresent(), settings.premium, "");
            ModelChecks.run(peril, ratesmith, own);
        });
        ModelChecks.requireOneExposure(study.byPeril());
        SlipCheck.report(settings, study.preparation(), notices);
    }

    /** Every step, on tables that lie on this machine. */
    Analysis analyse(Table policies, Optional<Table> claims) {
        begin("preparing the records");
        Preparation steps = study.preparation();
        ControlCheck.requireOwnFacts(
                settings.controls.keySet(), steps, settings.commercial.flatMap(Commercial::current));
        PreparedRecords prepared = prepared(study, policies, claims, notices);
        List<Diagnostic> ofRecords = notices.diagnostics();
        Table priced = prepared.priced();

        List<RatedPeril> perils = fit(steps, prepared);
        Node origin = steps.provenance(
                source(policies.source(), prepared.fitted().rowCount()),
                claims.map(table -> source(table.source(), table.rowCount())));
        Tariff fitted = tariffOf(perils, origin);
        List<Exceedance> exceedances = checkTails(fitted, PartitionedTable.of(prepared.fitted()));
        fitted = fitted.with(steps.derivation().keptFor(columnsToKeep(steps, fitted), priced));

        begin("pricing");
        // A level that only the held-out rows have is no fault of the data.
        Scoring scoring =
                steps.holdout().isPresent() ? Scoring.DEFAULT.with(Scoring.Setting.UNSEEN_AS_BASE) : Scoring.DEFAULT;
        Tariff controlled =
                Controls.apply(fitted, settings.controls, priced, scoring).onPreparedRows();
        ControlCheck.report(settings.controls, fitted, priced, notices);
        BaseRateCheck.report(controlled, PartitionedTable.of(prepared.fitted()), notices);
        Tariff selected = Selecting.apply(controlled, settings.overrides, priced, scoring);
        Optional<Commercial> commercial =
                settings.commercial.map(terms -> Faults.within("the renewal limits", () -> terms.settledOn(priced)));
        SettledTariff settled = new Calibration(selected, PartitionedTable.of(priced), scoring, notices)
                .load(settings.premium, commercial, settings.total)
                .result(prepared.account(), steps.holdout().isPresent());

        begin("judging the tariff");
        Records records = new Records(prepared, prepared.reconcile(perils, ratesmith), ofRecords);
        Verdict verdict = Verdict.of(settled, prepared, records.reconciliation(), settings, scoring, notices)
                .withQuantiles(
                        SecondStage.coefficients(
                                study,
                                ratesmith,
                                settled.tariff(),
                                prepared.fitted(),
                                settled.priced().local().orElseThrow().premiums()),
                        exceedances);
        return new Analysis(
                settings, settled, settled.tariff().withStepsOf(fitted), records, verdict, notices.diagnostics());
    }

    /** The steps before the models alone. */
    static Records prepare(Study study, Table policies, Optional<Table> claims) {
        Notices notices = Notices.of(study.isStrict());
        PreparedRecords prepared = prepared(study, policies, claims, notices);
        return new Records(prepared, prepared.reconcile(), notices.diagnostics());
    }

    private static PreparedRecords prepared(Study study, Table policies, Optional<Table> claims, Notices notices) {
        List<Measures> ofModels = study.byPeril().values().stream()
                .map(peril -> Measures.of(peril.models()))
                .toList();
        ofModels.forEach(measures -> PeriodCheck.run(study.preparation(), measures, notices));
        return new PreparedRecords(study.preparation(), policies, claims, ofModels.get(0), notices);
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
        Tariff fitted = tariffOf(List.of(fit(study, policies, spreadFactor, notices)), origin);

        begin("pricing");
        checkTails(fitted, policies);
        BaseRateCheck.report(fitted, policies, notices);
        return new Calibration(fitted, policies, Scoring.DEFAULT, notices)
                .load(settings.premium, Optional.empty(), settings.total)
                .result(account, false);
    }

    private List<RatedPeril> fit(Preparation steps, PreparedRecords prepared) {
        List<RatedPeril> perils = new ArrayList<>();
        List<String> names = List.copyOf(study.byPeril().keySet());
        forEachPeril((peril, own) -> {
            String name = names.get(perils.size());
            Optional<String> cover = steps.perils().stream()
                    .filter(claims -> claims.name().equals(name))
                    .findFirst()
                    .flatMap(PerilClaims::cover);
            FilterCheck.ofConditions(
                    peril, PartitionedTable.of(RatedPeril.withClaimsOf(name, prepared.unfiltered())), own);
            Table rows = RatedPeril.withClaimsOf(name, prepared.fitted());
            Table covered = cover.map(column -> Condition.parse(new Expression.Name(column) + " == 1")
                            .filter(rows, Notices.of(false)))
                    .orElse(rows);
            perils.add(fit(peril, PartitionedTable.of(covered), prepared.spreadFactor(name), own)
                    .named(name, cover));
        });
        return perils;
    }

    private RatedPeril fit(Study peril, PartitionedTable policies, double spreadFactor, Notices own) {
        FilterCheck.ofEmptyResponses(peril, policies, own);
        StudyModels models = StudyModels.fit(peril, ratesmith, policies, own);
        return RatedPeril.of(
                models.means(),
                models.twoStage(),
                Scale.of(spreadFactor, settings.baseLevels, models.means().values()));
    }

    // At the levels that the premium rests on, and those of any principles side by side.
    private List<Exceedance> checkTails(Tariff fitted, PartitionedTable policies) {
        Premium rule = settings.premium;
        DoubleStream compared = settings.principles.stream()
                .flatMapToDouble(
                        request -> TailCheck.levels(Principle.CVAR, request.levelFor(rule, fitted.ratedPerils())));
        double[] levels = DoubleStream.concat(TailCheck.levels(rule.principle(), rule.givenLevel()), compared)
                .distinct()
                .sorted()
                .toArray();
        if (rule.principle().hasLevel()) {
            return TailCheck.run(fitted, policies, levels, notices);
        }
        // The tariff's own premiums do not rest on that distribution.
        Notices ofOthers = Notices.of(false);
        List<Exceedance> counted = TailCheck.run(fitted, policies, levels, ofOthers);
        ofOthers.diagnostics().forEach(warning -> notices.warn(warning.within("the principles side by side")));
        return counted;
    }

    // The tariff before any judgement, loading or balance.
    private Tariff tariffOf(List<RatedPeril> perils, Node origin) {
        Tariff tariff = new Tariff(perils, Premium.NET, Optional.empty(), Derivation.NONE, origin, ratesmith.workers());
        Scale.requireAll(settings.baseLevels, tariff);
        return tariff;
    }

    // The errors and the warnings of each peril bear its name.
    private void forEachPeril(BiConsumer<Study, Notices> work) {
        study.byPeril().forEach((name, peril) -> {
            Notices own = Notices.of(settings.strict);
            Faults.within(name, () -> {
                        work.accept(peril, own);
                        return own.diagnostics();
                    })
                    .forEach(warning -> notices.warn(warning.within(name)));
        });
    }

    // What prices a policy, and what a later validation reads.
    private Set<String> columnsToKeep(Preparation steps, Tariff tariff) {
        Set<String> columns = steps.columns();
        columns.addAll(tariff.ratedColumns());
        settings.commercial.flatMap(Commercial::current).ifPresent(columns::add);
        for (RatedPeril peril : tariff.ratedPerils()) {
            for (ModelSpec spec : peril.specs().values()) {
                columns.addAll(spec.formula().response().columns());
                spec.volumes().forEach(volume -> columns.addAll(volume.columns()));
                spec.option("where")
                        .ifPresent(
                                where -> columns.addAll(Condition.parse(where).columns()));
            }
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
