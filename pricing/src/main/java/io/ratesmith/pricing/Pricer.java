package io.ratesmith.pricing;

import io.ratesmith.ConvergenceException;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Ratesmith;
import io.ratesmith.formula.Condition;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.model.PartitionedPortfolio;
import io.ratesmith.model.Portfolio;
import io.ratesmith.model.QuantileModel;
import io.ratesmith.model.SavedModels;
import io.ratesmith.model.Scoring;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.internal.ClaimsAccount;
import io.ratesmith.pricing.internal.JoinedClaims;
import io.ratesmith.pricing.internal.SettledTariff;
import io.ratesmith.spi.Distribution;
import io.ratesmith.spi.Model;
import io.ratesmith.table.Column;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs one study: joins, filters, fits, and sets the tariff against the actual cost. */
final class Pricer {
    private static final Set<String> TRANSFORMS = Set.of("log", "log2", "log10", "log1p", "sqrt", "exp", "^");

    private final Study study;
    private final Ratesmith ratesmith;
    private final Notices notices;
    private final Role lead;
    private Optional<TwoStage> twoStage = Optional.empty();
    private final Map<Role, MeanModel> models = new EnumMap<>(Role.class);

    Pricer(Study study, Ratesmith ratesmith) {
        this.study = study;
        this.ratesmith = ratesmith;
        this.notices = Notices.of(study.isStrict());
        this.lead = Role.lead(study.models().keySet(), "");
        Tariff.requireFit(study.models().keySet(), study.quantileStage().isPresent(), study.principle(), "");
        study.models()
                .keySet()
                .forEach(role -> as(
                        study.place(role),
                        () -> check(
                                study.model(role), study.model(role).formula().response())));
        study.quantileStage().ifPresent(stage -> {
            Expression response = stage.spec().formula().response();
            Expression amount = TwoStage.isLogged(stage.spec()) ? ((Expression.Call) response).argument(0) : response;
            as(place(stage), () -> check(stage.spec().tau(stage.level()), amount));
            Expression loss = study.model(Role.SEVERITY).formula().response();
            if (!amount.equals(loss)) {
                throw new InputException(
                        place(stage),
                        "its response is not the severity model's loss",
                        "Write " + loss + " or log(" + loss + ")");
            }
        });
    }

    Analysis price(Table all, Optional<Table> claims) {
        Optional<ClaimsJoin> join =
                claims.map(rows -> new ClaimsJoin(study.claimsJoin().orElseThrow(), all, rows));
        Table joined = join.map(ClaimsJoin::joined).orElse(all);
        int[] rows = study.condition()
                .map(condition -> condition.rows(joined, notices))
                .orElseGet(() -> IntStream.range(0, joined.rowCount()).toArray());
        checkFilters(PartitionedTable.of(joined));
        Table policies = rows.length == joined.rowCount() ? joined : joined.select(rows);
        Optional<ClaimsAccount> account = join.map(matched -> matched.account(rows, notices));
        return Analysis.of(settle(PartitionedTable.of(policies), account, claims.map(Table::source)));
    }

    SettledTariff price(PartitionedTable joined, Optional<JoinedClaims> claims) {
        if (study.quantileStage().isPresent()) {
            joined.parts().requireLocal("a quantile model");
        }
        PartitionedTable policies = study.condition()
                .map(condition -> condition.filter(joined, notices))
                .orElse(joined);
        checkFilters(joined);
        return settle(policies, claims.map(join -> join.account(policies, notices)), claims.map(JoinedClaims::source));
    }

    private void checkFilters(PartitionedTable policies) {
        ModelSpec leadSpec = study.model(lead);
        Set<String> outcomes = new HashSet<>(Set.of(Claims.COUNT, Claims.AMOUNT));
        study.models()
                .values()
                .forEach(model -> outcomes.addAll(model.formula().response().columns()));
        if (lead != Role.PURE_PREMIUM) {
            study.model(Role.SEVERITY).volume().ifPresent(count -> outcomes.addAll(count.columns()));
        }
        leadSpec.volume().ifPresent(exposure -> outcomes.removeAll(exposure.columns()));
        Stream.concat(study.condition().stream(), leadSpec.option("where").map(Condition::parse).stream())
                .forEach(condition -> as(
                                study.place(lead), () -> FilterCheck.of(condition, policies, leadSpec, outcomes))
                        .report(notices));
    }

    private SettledTariff settle(PartitionedTable policies, Optional<ClaimsAccount> account, Optional<Source> claims) {
        as(study.place(lead), () -> FilterCheck.ofEmptyResponses(policies, study.model(lead)))
                .report(notices);
        fitModels(policies);
        double excessFactor = account.filter(
                        unused -> study.claimsJoin().orElseThrow().spreadsExcess())
                .map(cost -> cost.cost() / (cost.cost() - cost.excess()))
                .orElse(1.0);
        long count = policies.rowCount();
        Node.Builder origin = Node.builder().putAll(SavedModels.save(policies.source(), count, Ratesmith.version()));
        study.condition().ifPresent(condition -> origin.put("where", condition.toString()));
        claims.ifPresent(source -> origin.put(
                "claims",
                Node.builder()
                        .putAll(SavedModels.save(source, account.orElseThrow().read(), Ratesmith.version()))
                        .put("join", study.claimsJoin().orElseThrow().save())
                        .build()));
        Tariff unloaded = new Tariff(
                models,
                twoStage,
                Scale.of(excessFactor, study.filing().baseLevels(), models.values()),
                Premium.NET,
                origin.build(),
                ratesmith.workers());
        BaseRateCheck.report(unloaded, policies, notices);
        return new Calibration(study, unloaded, policies, notices).result(count, account);
    }

    private Model check(ModelSpec spec, Expression amount) {
        Expression response = amount;
        while (response instanceof Expression.Call call
                && call.function().equals("I")
                && call.arguments().size() == 1) {
            response = call.argument(0);
        }
        if (response instanceof Expression.Call call && TRANSFORMS.contains(call.function())) {
            throw new InputException(
                    "the mean of " + response + " is neither claims nor money, so it cannot enter a premium",
                    "Model the column itself, with the log link");
        }
        Set<String> joined = study.claimsJoin().isPresent() ? Set.of(Claims.COUNT, Claims.AMOUNT) : Set.of();
        if (spec.option("weights").isPresent() && joined.contains(response.label())) {
            throw new InputException(
                    response + " is a total, but weights say that it is an average",
                    "Write exposure in place of weights");
        }
        Set<String> outcomes = new HashSet<>(joined);
        study.models().values().stream()
                .map(model -> model.formula().response())
                .filter(Expression.Name.class::isInstance)
                .forEach(name -> outcomes.add(name.label()));
        outcomes.retainAll(spec.formula().columns());
        if (!outcomes.isEmpty()) {
            throw new InputException(
                    Words.list(outcomes) + " is not known when a policy is priced, so it cannot be a term",
                    "Take it out of the formula");
        }
        study.model(lead)
                .volume()
                .map(Expression::label)
                .filter(spec.formula().columns()::contains)
                .ifPresent(exposure -> notices.warn(Words.quoted(exposure) + " is among the terms of "
                        + spec.formula().response()
                        + ", so a policy's premium per unit depends on how long it was insured."));
        return ratesmith.modelFor(spec);
    }

    private void fitModels(PartitionedTable policies) {
        ModelSpec leadSpec = study.model(lead);
        PartitionedPortfolio portfolio = new PartitionedPortfolio(policies, leadSpec.volume());
        MeanModel first = fit(lead, policies, portfolio);
        if (lead == Role.INCIDENCE && first.distribution().support().upper() != 1) {
            throw new InputException(study.place(lead), "incidence is a probability", "Set family: binomial");
        }
        if (leadSpec.volume().isEmpty() && leadSpec.formula().calls(Set.of("offset"))) {
            notices.warn("The " + lead.key() + " model's offset stays in the premium. If it is the exposure, the"
                    + " premiums are not per unit of it: name the column under exposure instead.");
        }
        if (lead == Role.PURE_PREMIUM) {
            return;
        }

        ModelSpec severity = study.model(Role.SEVERITY);
        PartitionedTable claimants =
                policies.narrowedTo(policies.parts().map(table -> Tariff.claimants(leadSpec, table)));
        long dropped = claimants.rowCount()
                - fit(Role.SEVERITY, claimants, portfolio).statistics().rows();
        if (dropped > 0) {
            notices.warn("The severity model leaves out " + Words.count(dropped, "policy") + " whose claims the "
                    + lead.key() + " model counts. Their product is biased unless those claims are like the others.");
        }
        Role counting = lead;
        policies.parts().map(notices, (table, own) -> reportMismatch(table, counting, leadSpec, severity, own));
        twoStage = study.quantileStage()
                .map(stage -> as(
                        place(stage),
                        () -> fitQuantiles(
                                stage, first, claimants.parts().local().orElseThrow(), portfolio.local())));
    }

    private TwoStage fitQuantiles(Study.Quantile stage, MeanModel incidence, Table claimants, Portfolio portfolio) {
        ModelSpec spec = stage.spec().with("se", stage.spec().option("se").orElse("none"));
        double[] probabilities = incidence
                .predict(portfolio.policies(), Scoring.DEFAULT.with(Scoring.Setting.PER_UNIT))
                .values();
        TwoStage fitted = TwoStage.fit(
                stage.level(),
                portfolio.policies(),
                probabilities,
                levels -> ratesmith
                        .fit((study.isStrict() ? spec.strict() : spec).tau(levels), claimants, portfolio)
                        .as(QuantileModel.class),
                notices);
        // Each policy has one level, so it does not matter here that the quantiles of close levels cross.
        fitted.model().warnings().stream()
                .filter(warning -> !warning.contains("--rearrange"))
                .forEach(warning -> notices.warn("quantile: " + warning));
        return fitted;
    }

    private static String place(Study.Quantile stage) {
        return "the quantile model" + (stage.place().isEmpty() ? "" : " (" + stage.place() + ")");
    }

    private MeanModel fit(Role role, PartitionedTable rows, PartitionedPortfolio portfolio) {
        MeanModel model = as(study.place(role), () -> fitOrExplain(role, rows, portfolio));
        model.warnings().forEach(warning -> notices.warn(role.key() + ": " + warning));
        models.put(role, model);
        return model;
    }

    private MeanModel fitOrExplain(Role role, PartitionedTable rows, PartitionedPortfolio portfolio) {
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

    // Frequency times severity is the loss only if both count the same claims.
    private static boolean reportMismatch(
            Table policies, Role lead, ModelSpec leadSpec, ModelSpec severity, Notices notices) {
        Column counts = leadSpec.formula().response().evaluate(policies);
        Column losses = severity.formula().response().evaluate(policies);
        Column perPolicy = severity.volume().orElse(new Expression.Constant(1)).evaluate(policies);
        int[] uncounted = IntStream.range(0, policies.rowCount())
                .filter(row -> counts.number(row) == 0 && losses.number(row) > 0)
                .toArray();
        if (uncounted.length > 0) {
            notices.setAside(
                    policies.place(uncounted, losses.name()),
                    "there is a loss but no claim in " + Words.count(uncounted.length, "policy"),
                    "That loss is not in the tariff");
        }
        double[] claims = Totals.actual(leadSpec, policies);
        int[] unequal = IntStream.range(0, claims.length)
                .filter(row -> claims[row] > 0 && Math.abs(claims[row] - perPolicy.number(row)) > 0.01 * claims[row])
                .toArray();
        if (unequal.length > 0) {
            notices.warn(
                    policies.place(unequal, counts.name()) + ": in " + Words.count(unequal.length, "policy")
                            + " the " + lead.key()
                            + " model counts other claims than the severity model divides the loss by,"
                            + " so their product is biased. Give severity that count: as its exposure if its response is a total, or as its weights if it is an average.");
        }
        return uncounted.length + unequal.length > 0;
    }

    private static <T> T as(String place, Supplier<T> work) {
        try {
            return work.get();
        } catch (InputException fault) {
            throw fault.within(place);
        } catch (ConvergenceException failure) {
            throw failure.within(place);
        }
    }
}
