package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.model.Scoring;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.pricing.ClaimsAccount;
import io.ratesmith.pricing.Commercial;
import io.ratesmith.pricing.Holdout;
import io.ratesmith.pricing.Premium;
import io.ratesmith.pricing.SettledTariff;
import io.ratesmith.pricing.Tariff;
import io.ratesmith.pricing.Totals;
import io.ratesmith.pricing.results.PerilTotals;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.rootfinder.BrentSolver;

/** Sets a tariff's loading and its balance on a portfolio, and prices that. */
@SuppressWarnings("serial") // javac takes any package below "internal" for the JDK's own, which a task must not use.
public final class Calibration {
    private static final double OFF_BALANCE = 0.03;
    // The factors on the risk premium between which a total is sought.
    private static final double LEAST_FACTOR = 1e-6;
    private static final double LARGEST_FACTOR = 1e6;
    private static final BrentSolver SOLVER = new BrentSolver(1e-15, 1e-15, 0);

    private final PartitionedTable policies;
    private final Scoring scoring;
    private final Notices notices;
    private Tariff tariff;
    private Partitioned<Scored> scored;

    /** Some policies with what the models say of them. */
    private record Scored(Table policies, Risks risks) {
        SettledTariff.Priced under(Tariff tariff) {
            return new SettledTariff.Priced(policies, risks.predictions(tariff));
        }

        // Each step's total, over the policies that have a premium.
        Map<String, Double> steps(Tariff tariff) {
            Map<String, double[]> amounts = new LinkedHashMap<>();
            double[] charged = risks.charged(tariff, risks.riskPremiums(tariff, amounts::put), amounts::put);
            double[] exposures = tariff.exposures(policies);
            Map<String, Double> totals = new LinkedHashMap<>();
            amounts.forEach((step, after) -> totals.put(
                    step,
                    IntStream.range(0, after.length)
                            .filter(row -> !Double.isNaN(charged[row]))
                            .mapToDouble(row -> after[row] * exposures[row])
                            .sum()));
            return totals;
        }
    }

    /** Scores the policies under a tariff of pure premiums. */
    public Calibration(Tariff unloaded, PartitionedTable policies, Scoring scoring, Notices notices) {
        this.policies = policies;
        this.scoring = scoring;
        this.notices = notices;
        this.tariff = unloaded;
        this.scored = score(unloaded, policies, notices.isStrict() ? scoring.with(Scoring.Setting.STRICT) : scoring);
    }

    private static Partitioned<Scored> score(Tariff tariff, PartitionedTable policies, Scoring scoring) {
        return policies.parts()
                .map(table -> new Scored(
                        table,
                        tariff.onRatedColumns(table, Notices.of(false), rows -> new Risks(tariff, rows, scoring))))
                .kept();
    }

    /** Adds a premium rule and any commercial terms, and meets any total. */
    public Calibration load(Premium rule, Optional<Commercial> terms, OptionalDouble total) {
        tariff = tariff.with(rule.settled(scored.map(Scored::risks))).with(terms);
        if (total.isEmpty()) {
            return this;
        } else if (!Range.POSITIVE.contains(total.getAsDouble())) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the base rate cannot be balanced to " + Numerals.amount(total.getAsDouble()),
                    "Give a total above 0");
        } else if (terms.isEmpty() && !rule.scales()) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the base rate cannot be balanced to " + Numerals.amount(total.getAsDouble())
                            + " under this premium rule, whose premiums are not in proportion to it",
                    "Leave out balance, and give that total as the premium's target in place of a loading");
        } else if (terms.isPresent()) {
            tariff = tariff.with(Optional.of(terms.get().balancedBy(factorFor(total.getAsDouble(), terms.get()))));
            return this;
        }
        double factor = total.getAsDouble() / lastTotal(tariff);
        tariff = tariff.withEach(peril -> peril.with(peril.scale().balancedBy(factor)));
        scored = score(tariff, policies, scoring);
        return this;
    }

    private Map<String, Double> steps(Tariff trial) {
        return scored.reduce(some -> some.steps(trial), (first, second) -> {
            Map<String, Double> both = new LinkedHashMap<>(first);
            second.forEach((step, total) -> both.merge(step, total, Double::sum));
            return both;
        });
    }

    private double lastTotal(Tariff trial) {
        return steps(trial).values().stream().reduce((earlier, later) -> later).orElseThrow();
    }

    // The total before rounding never falls as the risk premium rises, but limits and a minimum bound it.
    private double factorFor(double total, Commercial terms) {
        DoubleUnaryOperator totalAt =
                logFactor -> lastTotal(tariff.with(Optional.of(terms.round(0).balancedBy(Math.exp(logFactor)))));
        double lowest = totalAt.applyAsDouble(Math.log(LEAST_FACTOR));
        double highest = totalAt.applyAsDouble(Math.log(LARGEST_FACTOR));
        if (total < lowest || total > highest) {
            String cause = total < lowest
                    ? "the fixed expenses, the minimum and the renewal limits alone bring "
                            + Numerals.amount(Math.ceil(lowest))
                    : "the renewal limits allow no more than " + Numerals.amount(Math.floor(highest));
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the premiums cannot be balanced to " + Numerals.amount(total) + ": " + cause,
                    "Give a " + (total < lowest ? "higher" : "lower") + " total, or wider limits");
        }
        return Math.exp(SOLVER.findRoot(
                logFactor -> Math.log(totalAt.applyAsDouble(logFactor) / total),
                Math.log(LEAST_FACTOR),
                0,
                Math.log(LARGEST_FACTOR)));
    }

    /** The tariff with its premiums and totals. */
    public SettledTariff result(Optional<ClaimsAccount> claims, boolean holdsOut) {
        Tariff settled = tariff;
        Scoring settings = scoring;
        Partitioned<SettledTariff.Priced> priced =
                scored.map(some -> some.under(settled)).kept();
        priced.map(notices, (some, own) -> {
            some.premiums().diagnostics().forEach(own::warn);
            String column = settled.commercial().isPresent() ? Tariff.RISK_PREMIUM : Tariff.PREMIUM;
            if (Arrays.stream(some.premiums().column(column)).anyMatch(premium -> premium < 0)) {
                throw new InputException(
                        Reason.DOUBTFUL_PREMIUM,
                        "the tariff would charge some policies less than nothing",
                        "Use the log link, and on a quantile a higher level, or a target that needs a loading below 1");
            }
            return true;
        });
        Totals totals =
                priced.reduce(some -> Totals.of(settled, some.policies(), some.premiums(), settings), Totals::plus);
        Optional<SettledTariff.Priced> local = priced.local();
        if (local.isPresent() && (holdsOut || !settled.perils().isEmpty())) {
            fittedTotals(local.get(), holdsOut)
                    .forEach(peril -> reportBalance(peril.peril(), peril.modelled() / peril.actual()));
        } else {
            reportBalance("", totals.modelled() / totals.actual());
        }
        return new SettledTariff(
                settled,
                policies.rowCount(),
                totals,
                claims,
                priced,
                local.isPresent() ? steps(settled) : Map.of(),
                notices.diagnostics());
    }

    // Held-out rows differ from the models by chance, which says nothing about the balance.
    private List<PerilTotals> fittedTotals(SettledTariff.Priced all, boolean holdsOut) {
        if (!holdsOut) {
            return Totals.byPeril(tariff, all.policies(), all.premiums(), scoring);
        }
        Column marks = all.policies().column(Holdout.COLUMN);
        int[] rows = marks.rowsWhere(entry -> marks.entryNumber(entry) == 0);
        return Totals.byPeril(
                tariff, all.policies().select(rows), all.premiums().select(rows), scoring);
    }

    private void reportBalance(String peril, double modelledOverActual) {
        if (Math.abs(modelledOverActual - 1) > OFF_BALANCE) {
            notices.warn(
                    Reason.OFF_BALANCE,
                    Place.of(peril),
                    "The modelled loss is " + Numerals.rounded(100 * modelledOverActual, 3) + "% of the actual one",
                    "Check that the models count the same claims, and that none lacks a strong term");
        }
    }
}
