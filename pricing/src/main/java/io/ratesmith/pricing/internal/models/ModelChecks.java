package io.ratesmith.pricing.internal.models;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.Claims;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Study;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.pricing.internal.price.TwoStage;
import io.ratesmith.spi.Model;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** Refuses models that cannot make a tariff, before any row is read. */
public final class ModelChecks {
    private static final Set<String> TRANSFORMS = Set.of("log", "log2", "log10", "log1p", "sqrt", "exp", "^");

    private final Study study;
    private final Ratesmith ratesmith;
    private final Notices notices;

    private ModelChecks(Study study, Ratesmith ratesmith, Notices notices) {
        this.study = study;
        this.ratesmith = ratesmith;
        this.notices = notices;
    }

    public static void run(Study study, Ratesmith ratesmith, Notices notices) {
        ModelChecks checks = new ModelChecks(study, ratesmith, notices);
        for (Role role : study.models().keySet()) {
            ModelSpec spec = study.model(role);
            Faults.within(
                    study.place(role), () -> checks.check(spec, spec.formula().response()));
        }
        study.quantileStage().ifPresent(checks::check);
    }

    /** The premiums of several perils add up only if they are for the same unit. */
    public static void requireOneExposure(Map<String, Study> perils) {
        Map<String, String> perilByExposure = new LinkedHashMap<>();
        perils.forEach((name, peril) -> perilByExposure.putIfAbsent(
                peril.model(peril.lead()).volume().map(Expression::label).orElse("1"), name));
        if (perilByExposure.size() > 1) {
            List<String> each = perilByExposure.entrySet().stream()
                    .map(one -> one.getValue() + " is priced per unit of " + one.getKey())
                    .toList();
            throw new InputException(
                    Reason.DOUBTFUL_EXPOSURE,
                    String.join(", and ", each) + ", so their premiums cannot be added",
                    "Give the first model of every peril the same exposure");
        }
    }

    private void check(Study.Quantile stage) {
        Expression response = stage.spec().formula().response();
        Expression amount = TwoStage.isLogged(stage.spec()) ? ((Expression.Call) response).argument(0) : response;
        Faults.within(stage.describedPlace(), () -> check(stage.spec().tau(stage.level()), amount));
        Expression loss = study.model(Role.SEVERITY).formula().response();
        if (!amount.equals(loss)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    Place.of(stage.describedPlace()),
                    "its response is not the severity model's loss",
                    "Write " + loss + " or log(" + loss + ")");
        }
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
                    Reason.UNSUPPORTED,
                    "the mean of " + response + " is neither claims nor money, so it cannot enter a premium",
                    "Model the column itself, with the log link");
        }
        Set<String> joined = study.claimsJoin().isPresent() ? Set.of(Claims.COUNT, Claims.AMOUNT) : Set.of();
        if (spec.option("weights").isPresent() && joined.contains(response.label())) {
            throw new InputException(
                    Reason.DOUBTFUL_EXPOSURE,
                    response + " is a total, but weights say that it is an average",
                    "Write exposure in place of weights");
        }
        Set<String> outcomes = new HashSet<>(joined);
        study.models().values().stream()
                .map(model -> model.formula().response())
                .filter(Expression.Name.class::isInstance)
                .forEach(name -> outcomes.add(name.label()));
        Set<String> read = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        read.addAll(spec.formula().columns());
        spec.furtherFormulas().values().forEach(formula -> read.addAll(formula.columns()));
        outcomes.removeIf(outcome -> !read.contains(outcome));
        if (!outcomes.isEmpty()) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    Words.list(outcomes) + " is not known when a policy is priced, so it cannot be a term",
                    "Take it out of the formula");
        }
        study.model(study.lead())
                .volume()
                .map(Expression::label)
                .filter(read::contains)
                .ifPresent(exposure -> notices.warn(
                        Reason.DOUBTFUL_EXPOSURE,
                        Place.NOWHERE,
                        Words.quoted(exposure) + " is among the terms of "
                                + spec.formula().response()
                                + ", so a policy's premium per unit depends on how long it was insured",
                        "Take it out of the formula"));
        return ratesmith.modelFor(spec);
    }
}
