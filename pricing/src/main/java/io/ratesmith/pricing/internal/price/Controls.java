package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.design.Term;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.Role;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.spi.Link;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.rootfinder.BrentSolver;

/** Prices a tariff without its control variables: each at a given value, or at the one relativity that keeps the total. */
public final class Controls {
    private static final BrentSolver SOLVER = new BrentSolver(1e-14, 1e-14, 0);
    // The search for a shift starts at this share of the largest linear predictor, and doubles.
    private static final double FIRST_REACH = 1e-6;
    private static final int MOST_DOUBLINGS = 60;

    private final Tariff fitted;
    private final Table policies;
    private final Scoring scoring;
    private final Map<String, String> given = new LinkedHashMap<>();
    private final Map<String, String> all = new LinkedHashMap<>();

    private Controls(Tariff fitted, Map<String, Optional<String>> controls, Table policies, Scoring scoring) {
        this.fitted = fitted;
        this.policies = policies;
        this.scoring = scoring.with(Scoring.Setting.PER_UNIT);
        Set<String> read = fitted.derivation()
                .withSources(fitted.ratedPerils().stream()
                        .flatMap(peril -> peril.terms().stream())
                        .flatMap(term -> PricedModel.columnsOf(term).stream())
                        .toList());
        controls.forEach((column, value) -> {
            if (!read.contains(column)) {
                throw new InputException(
                        Reason.UNKNOWN_NAME, "no model reads " + Words.quoted(column), Words.choices(column, read));
            }
            value.ifPresent(cell -> given.put(column, cell));
            all.put(column, value.orElseGet(() -> commonest(policies.column(column))));
        });
    }

    /** A tariff under some controls, each with its value; or without one for its mean. */
    public static Tariff apply(Tariff fitted, Map<String, Optional<String>> controls, Table policies, Scoring scoring) {
        return controls.isEmpty()
                ? fitted
                : Faults.within(
                        "control",
                        () -> fitted.withEach(new Controls(fitted, controls, policies, scoring)::controlled));
    }

    // A variable that is priced at its mean is held at any value that the models know, and the shift does the rest.
    private static String commonest(Column column) {
        double[] counts = column.codes().counts();
        Arrays.setAll(counts, entry -> column.isEntryMissing(entry) ? 0 : counts[entry]);
        return column.entryText(Vectors.largest(counts));
    }

    private Judgement holding(Map<String, String> values, Map<Role, Double> shifts) {
        Table row = fitted.derivation()
                .holding(values)
                .completeWherePossible(Table.of(Column.ofNumbers("", 0)), Notices.of(true));
        Map<String, String> held = new LinkedHashMap<>();
        row.columns().stream()
                .filter(column -> !column.name().isEmpty())
                .forEach(column -> held.put(column.name(), column.text(0)));
        return new Judgement(values, held, shifts, List.of(), 1);
    }

    private RatedPeril controlled(RatedPeril peril) {
        RatedPeril before = peril.with(holding(given, Map.of()));
        RatedPeril held = peril.with(holding(all, Map.of()));
        Set<String> atMean = new TreeSet<>(all.keySet());
        atMean.removeAll(given.keySet());
        for (Term term : held.terms()) {
            Set<String> sources = fitted.derivation().withSources(PricedModel.columnsOf(term));
            atMean.stream().filter(sources::contains).findFirst().ifPresent(column -> {
                throw new InputException(
                        Reason.UNSUPPORTED,
                        column + " has no one relativity, since "
                                + (term.name().equals(column)
                                        ? "a quantile model or another term reads it too"
                                        : "it is a part of " + term.name()),
                        "Give it a value in place of mean, or take it out of that term");
            });
        }
        Table rows = peril.covered(
                fitted.derivation().holding(given).complete(policies, fitted.ratedColumns(), Notices.of(false)));
        // The values must be ones that the models know, whatever the study does with the levels of held-out rows.

        for (MeanModel model : held.priced().values()) {
            if (model instanceof PricedModel priced) {
                priced.requireKnownValues();
            }
        }
        return atMean.isEmpty() ? held : peril.with(holding(all, shifts(before, held, rows)));
    }

    // Frequency keeps the number of claims. The last model that has such a variable keeps the pure premium.
    private Map<Role, Double> shifts(RatedPeril before, RatedPeril held, Table rows) {
        Map<Role, double[]> actual = means(before, rows);
        Map<Role, double[]> means = means(held, rows);
        List<Role> moving = actual.keySet().stream()
                .filter(role -> termsOf(held, role) < termsOf(before, role))
                .toList();
        double[] exposures = held.exposures(rows);
        Map<Role, Double> shifts = new EnumMap<>(Role.class);
        for (Role role : moving) {
            Set<Role> counted = role == moving.get(moving.size() - 1) ? actual.keySet() : Set.of(role);
            double[] weights = exposures.clone();
            double target = 0;
            for (int row = 0; row < weights.length; row++) {
                double total = exposures[row];
                for (Role other : counted) {
                    total *= at(actual, other)[row];
                    weights[row] *= other == role ? 1 : at(means, other)[row];
                }
                weights[row] = Double.isNaN(total) ? 0 : weights[row];
                target += Double.isNaN(total) ? 0 : total;
            }
            Link link = Objects.requireNonNull(held.models().get(role)).link();
            double[] predictors =
                    Arrays.stream(at(means, role)).map(link::predictor).toArray();
            double shift = shiftTo(target, link, predictors, weights);
            shifts.put(role, shift);
            means.put(
                    role,
                    Arrays.stream(predictors)
                            .map(predictor -> link.mean(predictor + shift))
                            .toArray());
        }
        return shifts;
    }

    private static int termsOf(RatedPeril peril, Role role) {
        MeanModel model = Objects.requireNonNull(peril.priced().get(role));
        return model.terms().size()
                + Predictors.atRisk(model).map(share -> share.terms().size()).orElse(0);
    }

    private static double[] at(Map<Role, double[]> means, Role role) {
        return Objects.requireNonNull(means.get(role));
    }

    private Map<Role, double[]> means(RatedPeril peril, Table rows) {
        Map<Role, double[]> means = new EnumMap<>(Role.class);
        peril.priced()
                .forEach((role, model) ->
                        means.put(role, model.predict(rows, scoring).values()));
        return means;
    }

    private static double shiftTo(double target, Link link, double[] predictors, double[] weights) {
        DoubleUnaryOperator total = shift -> IntStream.range(0, weights.length)
                .filter(row -> weights[row] != 0)
                .mapToDouble(row -> weights[row] * link.mean(predictors[row] + shift))
                .sum();
        if (link.isMultiplicative()) {
            return Math.log(target / total.applyAsDouble(0));
        }
        double reach = FIRST_REACH
                * Arrays.stream(predictors)
                        .filter(Double::isFinite)
                        .map(Math::abs)
                        .max()
                        .orElse(1);
        for (int doubling = 0;
                doubling < MOST_DOUBLINGS
                        && (total.applyAsDouble(-reach) - target) * (total.applyAsDouble(reach) - target) > 0;
                doubling++) {
            reach *= 2;
        }
        return SOLVER.findRoot(shift -> total.applyAsDouble(shift) - target, -reach, reach);
    }
}
