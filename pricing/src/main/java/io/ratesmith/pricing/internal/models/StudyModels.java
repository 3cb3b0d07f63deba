package io.ratesmith.pricing.internal.models;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedPortfolio;
import io.ratesmith.model.Portfolio;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.model.Scoring;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.pricing.internal.price.TwoStage;
import io.ratesmith.spi.Distribution;
import io.ratesmith.table.Table;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The fitted models of a study. */
@SuppressWarnings("serial") // javac takes any package below "internal" for the JDK's own, which a task must not use.
public final class StudyModels {
    private final Study study;
    private final Ratesmith ratesmith;
    private final Notices notices;
    private final Role lead;
    private final PartitionedPortfolio portfolio;
    private final Map<Role, MeanModel> means = new EnumMap<>(Role.class);
    private Optional<TwoStage> twoStage = Optional.empty();

    private StudyModels(Study study, Ratesmith ratesmith, PartitionedTable policies, Notices notices) {
        this.study = study;
        this.ratesmith = ratesmith;
        this.notices = notices;
        this.lead = study.lead();
        this.portfolio = new PartitionedPortfolio(policies, study.model(lead).volume());
    }

    /** Fits the leading model on all the policies, and any others on those with a claim. */
    public static StudyModels fit(Study study, Ratesmith ratesmith, PartitionedTable policies, Notices notices) {
        StudyModels models = new StudyModels(study, ratesmith, policies, notices);
        MeanModel first = models.fitLead(policies);
        if (models.lead != Role.PURE_PREMIUM) {
            ModelSpec leadSpec = study.model(models.lead);
            PartitionedTable claimants =
                    policies.narrowedTo(policies.parts().map(table -> Tariff.claimants(leadSpec, table)));
            models.fitSeverity(policies, claimants);
            models.twoStage = study.quantileStage()
                    .map(stage -> Faults.within(
                            stage.describedPlace(),
                            () -> models.fitQuantiles(
                                    stage, first, claimants.parts().local().orElseThrow())));
        }
        return models;
    }

    /** The models of the mean, by role. */
    public Map<Role, MeanModel> means() {
        return Collections.unmodifiableMap(means);
    }

    public Optional<TwoStage> twoStage() {
        return twoStage;
    }

    private MeanModel fitLead(PartitionedTable policies) {
        MeanModel model = fitModel(lead, policies);
        if (lead == Role.INCIDENCE && model.distribution().support().upper() != 1) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    Place.of(study.place(lead)),
                    "incidence is a probability",
                    "Set family: binomial");
        }
        ModelSpec spec = study.model(lead);
        if (spec.volume().isEmpty()
                && Stream.concat(Stream.of(spec.formula()), spec.furtherFormulas().values().stream())
                        .anyMatch(formula -> formula.calls(Set.of("offset")))) {
            notices.warn(
                    Reason.DOUBTFUL_EXPOSURE,
                    Place.NOWHERE,
                    "The " + lead.key()
                            + " model's offset stays in the premium. If it is the exposure, the premiums are not per unit of it",
                    "Name the column under exposure instead");
        }
        return model;
    }

    private void fitSeverity(PartitionedTable policies, PartitionedTable claimants) {
        long dropped = claimants.rowCount()
                - fitModel(Role.SEVERITY, claimants).statistics().rows();
        if (dropped > 0) {
            notices.warn(
                    Reason.OFF_BALANCE,
                    Place.NOWHERE,
                    "The severity model leaves out " + Words.count(dropped, "policy") + " whose claims the "
                            + lead.key()
                            + " model counts. Their product is biased unless those claims are like the others",
                    "");
        }
        // The task goes to the executors of a cluster, so it must not hold this object.
        Role counting = lead;
        ModelSpec leadSpec = study.model(lead);
        ModelSpec severity = study.model(Role.SEVERITY);
        policies.parts().map(notices, (table, own) -> CountCheck.report(table, counting, leadSpec, severity, own));
    }

    private TwoStage fitQuantiles(Study.Quantile stage, MeanModel incidence, Table claimants) {
        ModelSpec given = stage.spec().with("se", stage.spec().option("se").orElse("none"));
        ModelSpec spec = study.isStrict() ? given.strict() : given;
        Portfolio all = portfolio.local();
        double[] probabilities = incidence
                .predict(all.policies(), Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT))
                .values();
        TwoStage fitted = TwoStage.fit(
                stage.level(),
                all.policies(),
                probabilities,
                levels -> ratesmith.fit(spec.tau(levels), claimants, all).as(QuantileModel.class),
                notices);
        // Each policy has one level, so it does not matter here that the quantiles of close levels cross.
        fitted.model().diagnostics().stream()
                .filter(warning -> warning.reason() != Reason.CROSSING_QUANTILES)
                .forEach(warning -> notices.warn(warning.within("quantile")));
        return fitted;
    }

    private MeanModel fitModel(Role role, PartitionedTable rows) {
        ratesmith
                .workers()
                .progress(
                        "fitting " + role.key().replace('_', ' '),
                        means.size(),
                        study.models().size());
        MeanModel model = Faults.within(study.place(role), () -> fitOrExplain(role, rows));
        model.diagnostics().forEach(warning -> notices.warn(warning.within(role.key())));
        means.put(role, model);
        return model;
    }

    private MeanModel fitOrExplain(Role role, PartitionedTable rows) {
        ModelSpec spec = study.model(role);
        try {
            return ratesmith.fit(spec, rows, Optional.of(portfolio)).as(MeanModel.class);
        } catch (InputException fault) {
            spec.option("family")
                    .ifPresent(family ->
                            NilClaims.refuse(study, role, ratesmith.parts().get(Distribution.class, family), rows));
            throw fault;
        }
    }
}
