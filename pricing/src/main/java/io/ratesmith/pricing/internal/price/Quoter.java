package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.formula.PolicyEvaluator;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.Quote;
import io.ratesmith.pricing.RatingPlan;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Walks a rating plan for one policy at a time. Whatever is not plain goes through the tariff's own scoring. */
public final class Quoter {
    private final Tariff tariff;
    private final RatingPlan plan;
    private final InputReader[] readers;
    private final Map<Role, QuotedModel> models = new EnumMap<>(Role.class);
    private final double baseRate;
    private final QuotedDerivation derivation;

    public Quoter(Tariff tariff) {
        this.tariff = tariff;
        this.plan = tariff.plan();
        this.baseRate = tariff.baseRate();
        this.derivation = new QuotedDerivation(tariff.derivation(), tariff.ratedColumns());
        Map<String, Column.Kind> kinds = new HashMap<>();
        for (RatingPlan.Part part : plan.parts()) {
            kinds.putAll(part.model().columnKinds().byName());
            models.put(part.role(), new QuotedModel(part, tariff.baseLevels()));
        }
        this.readers = plan.inputs().stream()
                .map(input -> new InputReader(input, kinds))
                .toArray(InputReader[]::new);
    }

    public Quote quote(Map<String, ?> raw, Scoring scoring) {
        Map<String, ?> policy = derivation.complete(raw);
        if (tariff.twoStage().isPresent() || scoring.has(Scoring.Setting.STANDARD_ERRORS)) {
            return throughTable(raw, scoring);
        }
        double[] inputs = new double[readers.length];
        for (int slot = 0; slot < inputs.length; slot++) {
            inputs[slot] = readers[slot].plain(policy);
            if (Double.isNaN(inputs[slot])) {
                return throughTable(raw, scoring);
            }
        }
        PlainPolicy arithmetic = new PlainPolicy(inputs);
        double pure = plan.purePremium(arithmetic);
        double premium = pure > 0 ? plan.premium(arithmetic, pure) : Double.NaN;
        return premium >= pure && Double.isFinite(premium)
                ? new Quote(baseRate, pure, premium, () -> explain(inputs), List.of())
                : throughTable(raw, scoring);
    }

    private Quote throughTable(Map<String, ?> policy, Scoring scoring) {
        Table raw = tableOf(policy);
        double[] inputs = tariff.onRatedColumns(raw, Notices.of(false), this::inputsOf);
        Predictions premiums = tariff.predict(raw, scoring);
        double premium = premiums.column(Tariff.PREMIUM)[0];
        if (!(premium >= 0)) {
            throw new InputException(
                    Reason.DOUBTFUL_PREMIUM,
                    "the tariff has no premium for this policy (" + String.join(" ", premiums.warnings()) + ")",
                    "Check its values, or price it by hand");
        }
        return new Quote(baseRate, premiums.values()[0], premium, () -> explain(inputs), premiums.diagnostics());
    }

    private double[] inputsOf(Table policy) {
        Table asFitted = policy;
        for (RatingPlan.Part part : plan.parts()) {
            part.model().columnKinds().check(policy);
            asFitted = part.model().columnKinds().asFitted(asFitted);
        }
        double[] inputs = new double[readers.length];
        for (int slot = 0; slot < inputs.length; slot++) {
            inputs[slot] = readers[slot].read(asFitted);
        }
        return inputs;
    }

    private static Table tableOf(Map<String, ?> policy) {
        if (policy.isEmpty()) {
            return Table.of(Column.ofNumbers("", 0));
        }
        List<Column> cells = new ArrayList<>();
        policy.forEach((name, value) -> cells.add(Column.ofTexts(name, List.of(PolicyEvaluator.cell(value)))));
        return Table.of(cells);
    }

    private List<Quote.Relativity> explain(double[] inputs) {
        List<Quote.Relativity> relativities = new ArrayList<>();
        for (QuotedModel model : models.values()) {
            relativities.addAll(model.relativities(inputs));
        }
        return List.copyOf(relativities);
    }

    /** The arithmetic of a policy whose inputs are all plain. A mean is NaN where only a table can give its warning. */
    private final class PlainPolicy extends PolicyArithmetic {
        private final double[] inputs;
        // The means that a risk load builds on. A pure premium model has no severity.
        private double lead = Double.NaN;
        private double severity = 1;

        PlainPolicy(double[] inputs) {
            this.inputs = inputs;
        }

        @Override
        public Double mean(RatingPlan.Part part) {
            QuotedModel model = Objects.requireNonNull(models.get(part.role()));
            double mean = model.needsWarning(inputs) ? Double.NaN : model.mean(inputs);
            if (part.role() == Role.SEVERITY) {
                severity = mean;
            } else {
                lead = mean;
            }
            return mean;
        }

        @Override
        public Double withRiskLoad(Double purePremium) {
            return tariff.premium().charge(YearlyLoss.of(tariff, lead, severity));
        }
    }
}
