package io.ratesmith.pricing.internal.price;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.PolicyEvaluator;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.RowFamily;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.Commercial;
import io.ratesmith.pricing.Quote;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.RatingPlan;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Walks a rating plan for one policy at a time. Whatever is not plain goes through the tariff's own scoring. */
public final class Quoter {
    private final Tariff tariff;
    private final RatingPlan plan;
    private final QuotedPeril[] perils;
    private final QuotedDerivation derivation;
    private final Optional<String> current;
    private final PolicyEvaluator numbers = new PolicyEvaluator(Map.of());
    private final boolean needsTable;

    public Quoter(Tariff tariff) {
        this.tariff = tariff;
        this.plan = tariff.plan();
        this.perils = plan.sections().stream().map(QuotedPeril::new).toArray(QuotedPeril[]::new);
        this.derivation = new QuotedDerivation(tariff.derivation(), tariff.neededColumns());
        this.current = tariff.commercial().flatMap(Commercial::current);
        this.needsTable = tariff.ratedPerils().stream()
                        .anyMatch(peril -> peril.twoStage().isPresent())
                || (tariff.flatLoading().isEmpty()
                        && plan.parts().stream().anyMatch(part -> part.further().isPresent()))
                || current.filter(column ->
                                tariff.derivation().withSources(List.of(column)).size() > 1)
                        .isPresent();
    }

    public Quote quote(Map<String, ?> raw, Scoring scoring) {
        if (needsTable
                || scoring.has(Scoring.Setting.STANDARD_ERRORS)
                || (current.isPresent() && !hasPlain(raw, current.get()))) {
            return throughTable(raw, scoring);
        }
        Map<String, ?> policy = derivation.complete(raw);
        Policy arithmetic = new Policy(
                column -> numbers.compile(new Expression.Name(column)).of(policy));
        for (int i = 0; i < perils.length; i++) {
            if (arithmetic.covers(i)) {
                double[] inputs = perils[i].plainInputs(policy);
                if (inputs == null) {
                    return throughTable(raw, scoring);
                }
                arithmetic.inputs[i] = inputs;
                arithmetic.means[i] = perils[i].means(inputs);
            }
        }
        double pure = plan.purePremium(arithmetic);
        arithmetic.loaded =
                pure > 0 && tariff.flatLoading().isEmpty() ? tariff.premium().charge(arithmetic.loss()) : pure;
        double premium = plan.premium(arithmetic, pure);
        if (!(pure > 0 && arithmetic.loaded >= pure && Double.isFinite(premium))) {
            return throughTable(raw, scoring);
        }
        return arithmetic.quote(
                pure, premium, peril -> plan.purePremium(arithmetic, perils[peril].section()), List.of());
    }

    // A premium in force is plain if it is a number, or if the policy is new and has none under any spelling.
    private boolean hasPlain(Map<String, ?> policy, String column) {
        if (policy.get(column) != null) {
            return Double.isFinite(numbers.compile(new Expression.Name(column)).of(policy));
        }
        return policy.containsKey(column) || policy.keySet().stream().noneMatch(column::equalsIgnoreCase);
    }

    private Quote throughTable(Map<String, ?> policy, Scoring scoring) {
        Table given = tableOf(policy);
        Table raw = current.filter(column -> !tariff.derivation().gives(column, given))
                .map(column -> given.with(Column.ofNumbers(column, Double.NaN)))
                .orElse(given);
        Policy arithmetic = tariff.onRatedColumns(raw, Notices.of(false), row -> {
            Policy read = new Policy(column -> row.column(column).number(0));
            IntStream.range(0, perils.length)
                    .filter(read::covers)
                    .forEach(i -> read.inputs[i] = perils[i].inputsOf(row));
            return read;
        });
        Predictions premiums = tariff.predict(raw, scoring);
        double premium = premiums.column(Tariff.PREMIUM)[0];
        if (!(premium >= 0)) {
            throw new InputException(
                    Reason.DOUBTFUL_PREMIUM,
                    "the tariff has no premium for this policy (" + String.join(" ", premiums.warnings()) + ")",
                    "Check its values, or price it by hand");
        }
        arithmetic.loaded = tariff.commercial()
                .map(terms -> premiums.column(Tariff.RISK_PREMIUM)[0] / terms.balance())
                .orElse(premium);
        return arithmetic.quote(
                premiums.values()[0],
                premium,
                peril -> premiums.column(perils[peril].section().peril().column())[0],
                premiums.diagnostics());
    }

    private static Table tableOf(Map<String, ?> policy) {
        if (policy.isEmpty()) {
            return Table.of(Column.ofNumbers("", 0));
        }
        List<Column> cells = new ArrayList<>();
        policy.forEach((name, value) -> cells.add(Column.ofTexts(name, List.of(PolicyEvaluator.cell(value)))));
        return Table.of(cells);
    }

    /** One policy on its way through the plan. A peril that it lacks has neither inputs nor means. */
    private final class Policy extends PolicyArithmetic {
        final double[] @Nullable [] inputs = new double[perils.length][];
        final double[] @Nullable [] means = new double[perils.length][];
        // The premium under the principle.
        double loaded;
        // A quote is explained later, by when the caller may have changed the policy's map.
        private final Map<String, Double> read = new HashMap<>();
        private final ToDoubleFunction<String> cells;

        Policy(ToDoubleFunction<String> cells) {
            this.cells = cells;
        }

        @Override
        double number(String column) {
            return read.computeIfAbsent(column, cells::applyAsDouble);
        }

        boolean covers(int peril) {
            Optional<String> cover = perils[peril].section().peril().cover();
            return cover.isEmpty() || number(cover.get()) == 1;
        }

        @Override
        public Double mean(RatingPlan.Part part) {
            int peril = 0;
            while (!perils[peril].section().peril().name().equals(part.peril())) {
                peril++;
            }
            double[] own = means[peril];
            List<RatingPlan.Part> parts = perils[peril].section().parts();
            int position = 0;
            while (parts.get(position).role() != part.role()
                    || !parts.get(position).further().equals(part.further())) {
                position++;
            }
            return own == null ? Double.NaN : own[position];
        }

        @Override
        public Double withRiskLoad(Double purePremium) {
            return loaded;
        }

        // A model with further predictors goes through a table.
        Loss loss() {
            List<YearlyLoss> losses = new ArrayList<>(perils.length);
            for (int i = 0; i < perils.length; i++) {
                double[] own = means[i];
                if (own != null) {
                    RatedPeril peril = perils[i].section().peril();
                    losses.add(YearlyLoss.of(peril, own[0], own.length > 1 ? own[1] : 1, role -> {
                        MeanModel model = Objects.requireNonNull(peril.models().get(role));
                        return new RowFamily(
                                model.distribution(), model.statistics().dispersion());
                    }));
                }
            }
            return Loss.sum(losses);
        }

        Quote quote(double pure, double premium, IntToDoubleFunction pureOfPeril, List<Diagnostic> warnings) {
            current.ifPresent(this::number);
            return new Quote(pure, premium, () -> explained(pureOfPeril), () -> steps(pure), warnings);
        }

        private List<Quote.Pure> explained(IntToDoubleFunction pureOfPeril) {
            List<Quote.Pure> parts = new ArrayList<>();
            for (int i = 0; i < perils.length; i++) {
                double[] own = inputs[i];
                if (own != null) {
                    parts.add(perils[i].explained(pureOfPeril.applyAsDouble(i), own));
                }
            }
            return List.copyOf(parts);
        }

        private List<Quote.Step> steps(double pure) {
            List<Quote.Step> steps = new ArrayList<>();
            BiConsumer<String, Double> note = (name, after) -> steps.add(new Quote.Step(
                    name,
                    after
                            - (steps.isEmpty()
                                    ? pure
                                    : steps.get(steps.size() - 1).after()),
                    after));
            plan.charged(this, plan.riskPremium(this, pure, note), note);
            return List.copyOf(steps);
        }
    }
}
