package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Range;
import io.ratesmith.Reason;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.MeanModel;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.pricing.internal.judging.Assessment;
import io.ratesmith.pricing.internal.judging.Outcomes;
import io.ratesmith.pricing.internal.judging.RelativityChanges;
import io.ratesmith.pricing.internal.judging.Segments;
import io.ratesmith.pricing.results.ImpactResult;
import io.ratesmith.pricing.results.ImpactResult.Band;
import io.ratesmith.pricing.results.ImpactResult.Cap;
import io.ratesmith.pricing.results.ImpactResult.Change;
import io.ratesmith.pricing.results.OneWay;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What a new tariff does to the premiums in force. Both are per unit of exposure, and totals weigh them by it. */
public final class Impact {
    private static final double[] EDGES = {-0.5, -0.3, -0.2, -0.1, -0.05, 0, 0.05, 0.1, 0.2, 0.3, 0.5};
    private static final double UNCHANGED = 1e-9;

    private final Notices notices;
    private final Table policies;
    private final double[] exposures;
    private final double[] before;
    private final double[] after;
    private final double[] changes;
    private final double[] losses;
    private final Commercial terms;
    private final Scoring scoring;
    private final List<ImpactResult.Relativity> relativities;
    private final List<PerilPart> perils = new ArrayList<>();

    /** One peril's part of the old premiums, the new ones and the expected losses. */
    private record PerilPart(String name, double[] before, double[] after, double[] losses) {}

    private Impact(
            Tariff tariff,
            BiFunction<Table, Predictions, OldPremiums> baseline,
            Table given,
            Scoring scoring,
            List<ImpactResult.Relativity> relativities) {
        this.scoring = scoring;
        this.relativities = relativities;
        this.terms = tariff.commercial().orElse(Commercial.NONE);
        notices = Notices.of(scoring.has(Scoring.Setting.STRICT));
        Predictions quotes = tariff.predict(given, scoring);
        Table all = tariff.withDerived(given);
        OldPremiums old = baseline.apply(all, quotes);
        old.diagnostics().forEach(notices::warn);
        quotes.diagnostics().forEach(notices::warn);
        double[] was = old.totals();
        double[] becomes = quotes.column(Tariff.PREMIUM);
        IntPredicate comparable = row -> was[row] > 0 && !Double.isNaN(becomes[row]);
        int[] rows = IntStream.range(0, was.length).filter(comparable).toArray();
        if (rows.length == 0) {
            throw new InputException(
                    Reason.NO_ROWS,
                    Place.ofFile(all.source().name()),
                    "no policy has both an old premium above 0 and a new one",
                    "Check the old premiums");
        } else if (rows.length < was.length) {
            int[] lost =
                    IntStream.range(0, was.length).filter(comparable.negate()).toArray();
            notices.setAside(
                    Reason.MISSING_VALUE,
                    all.at(lost, old.column()),
                    "a premium is missing, or the old one is not above 0, in " + Words.count(lost.length, "row"),
                    "They are left out of the impact");
        }
        policies = all.select(rows);
        boolean exposed = tariff.exposure()
                .filter(volume -> volume.columns().stream().allMatch(all::has))
                .isPresent();
        double unbalancing = 1 / tariff.ratedPerils().get(0).scale().balance();
        losses = Vectors.times(Vectors.select(quotes.values(), rows), unbalancing);
        exposures = exposed ? tariff.exposures(policies) : Vectors.filled(rows.length, 1);
        before = Vectors.select(was, rows);
        after = Vectors.select(becomes, rows);
        changes = IntStream.range(0, rows.length)
                .mapToDouble(i -> after[i] / before[i] - 1)
                .toArray();
        if (!old.byPeril().isEmpty()) {
            Predictions compared = quotes.select(rows);
            OldPremiums.shares(tariff, compared)
                    .forEach((peril, share) -> perils.add(new PerilPart(
                            peril,
                            Vectors.select(Objects.requireNonNull(old.byPeril().get(peril)), rows),
                            share,
                            Vectors.times(
                                    compared.column(PerilClaims.column(Tariff.PURE_PREMIUM, peril)), unbalancing))));
        }
    }

    /** Against an older tariff. If that has the same perils, each is compared too. */
    public static Impact of(Tariff tariff, Tariff old, Table policies, Scoring scoring) {
        Predictions quotes = old.predict(policies, scoring);
        return new Impact(
                tariff,
                (all, unused) -> OldPremiums.ofTariff(old, quotes, tariff),
                policies,
                scoring,
                RelativityChanges.of(tariff, old));
    }

    /** Against a column of current premiums, or an expression. */
    public static Impact of(Tariff tariff, String current, Table policies, Scoring scoring) {
        return new Impact(tariff, (all, quotes) -> OldPremiums.ofColumn(current, all), policies, scoring, List.of());
    }

    /** Against such a column for each peril, by the peril's name. Each peril is compared, and their sum. */
    public static Impact of(Tariff tariff, Map<String, String> current, Table policies, Scoring scoring) {
        return new Impact(
                tariff,
                (all, quotes) -> OldPremiums.ofPerils(current, tariff, all, quotes),
                policies,
                scoring,
                List.of());
    }

    /**
     * Compares the premiums.
     *
     * @param by the variables by which to list winners and losers
     * @param cap the largest increase to allow, such as 0.1, whose cost is then given
     */
    public ImpactResult result(List<String> by, OptionalDouble cap) {
        return result(by, cap, Optional.empty());
    }

    /**
     * The same, with what is expected to remain after the lapses.
     *
     * @param lapses a model of the probability that a policy does not renew
     * @param change its column of the change in price, which is set to the new premium over the old one, less 1
     */
    public ImpactResult result(List<String> by, OptionalDouble cap, MeanModel lapses, String change) {
        Set<String> read = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        lapses.terms()
                .forEach(term -> term.inputs()
                        .forEach(input -> read.addAll(input.expression().columns())));
        if (lapses.distribution().support().upper() != 1) {
            throw new InputException(
                    Reason.UNSUPPORTED, "the lapse model gives no probability", "Fit it with the binomial family");
        } else if (!read.contains(change)) {
            throw new InputException(
                    Reason.UNKNOWN_NAME,
                    "the lapse model does not read " + Words.quoted(change),
                    Words.choices(change, read));
        }
        return result(
                by,
                cap,
                Optional.of(new ImpactResult.Retention(kept(lapses, change, after), kept(lapses, change, before))));
    }

    private ImpactResult.Kept kept(MeanModel lapses, String change, double[] premiums) {
        double[] moves = IntStream.range(0, premiums.length)
                .mapToDouble(row -> premiums[row] / before[row] - 1)
                .toArray();
        Table offered = policies.replacing(change, () -> Column.ofNumbers(change, moves));
        Predictions predicted =
                Faults.within("the lapse model", () -> lapses.predict(offered, scoring.with(Scoring.Setting.PER_UNIT)));
        predicted.diagnostics().forEach(warning -> notices.warn(warning.within("the lapse model")));
        double[] probabilities = predicted.values();
        int[] rows = IntStream.range(0, premiums.length)
                .filter(row -> !Double.isNaN(probabilities[row]))
                .toArray();
        ToDoubleFunction<IntToDoubleFunction> kept = ofRow -> Arrays.stream(rows)
                .mapToDouble(row -> (1 - probabilities[row]) * ofRow.applyAsDouble(row))
                .sum();
        double count = kept.applyAsDouble(row -> 1);
        return new ImpactResult.Kept(
                count,
                count / rows.length,
                kept.applyAsDouble(row -> exposures[row] * premiums[row]),
                kept.applyAsDouble(row -> exposures[row] * (terms.afterExpenses(premiums[row]) - losses[row])));
    }

    private ImpactResult result(List<String> by, OptionalDouble cap, Optional<ImpactResult.Retention> retention) {
        Segments bands = bands();
        double[] counts = bands.codes().counts();
        List<OneWay<Change>> tables = new ArrayList<>();
        for (String variable : by) {
            tables.add(changes(Segments.of(Segments.variable(policies, variable), exposures, Assessment.MOST_NUMBERS)));
        }
        if (!perils.isEmpty()) {
            tables.add(new OneWay<>("peril", perils.stream().map(this::change).toList()));
        }
        return new ImpactResult(
                changes(Segments.whole(changes.length)).levels().get(0),
                cap.isPresent() ? Optional.of(capped(cap.getAsDouble())) : Optional.empty(),
                retention,
                relativities,
                bands.lines((label, i) -> new Band(label, (long) counts[i], counts[i] / changes.length)),
                List.copyOf(tables),
                notices.diagnostics());
    }

    /** The {@link #result}, as {@code impact --json} prints it. */
    public Node summary(List<String> by, OptionalDouble cap) {
        return result(by, cap).summary();
    }

    private OneWay<Change> changes(Segments segments) {
        double[] counts = segments.codes().counts();
        double[] volumes = segments.sums(exposures);
        double[] olds = segments.sums(Outcomes.product(before, exposures));
        double[] news = segments.sums(Outcomes.product(after, exposures));
        double[] expected = segments.sums(Outcomes.product(losses, exposures));
        double[] winners = segments.sums(Arrays.stream(changes)
                .map(change -> change < -UNCHANGED ? 1 : 0)
                .toArray());
        double[] losers = segments.sums(
                Arrays.stream(changes).map(change -> change > UNCHANGED ? 1 : 0).toArray());
        return segments.table((label, i) -> new Change(
                label,
                (long) counts[i],
                volumes[i],
                olds[i],
                news[i],
                news[i] / olds[i] - 1,
                winners[i] / counts[i],
                losers[i] / counts[i],
                expected[i],
                expected[i] / olds[i],
                expected[i] / news[i]));
    }

    // A policy counts for a peril if it pays for it, before or after.
    private Change change(PerilPart peril) {
        int[] rows = IntStream.range(0, exposures.length)
                .filter(row -> peril.before[row] != 0 || peril.after[row] != 0)
                .toArray();
        ToDoubleFunction<IntPredicate> share =
                test -> (double) Arrays.stream(rows).filter(test).count() / rows.length;
        double was = Vectors.dot(peril.before, exposures);
        double becomes = Vectors.dot(peril.after, exposures);
        double expected = Vectors.dot(peril.losses, exposures);
        return new Change(
                peril.name,
                rows.length,
                Vectors.sum(Vectors.select(exposures, rows)),
                was,
                becomes,
                ratio(becomes, was) - 1,
                share.applyAsDouble(row -> peril.after[row] < peril.before[row] * (1 - UNCHANGED)),
                share.applyAsDouble(row -> peril.after[row] > peril.before[row] * (1 + UNCHANGED)),
                expected,
                ratio(expected, was),
                ratio(expected, becomes));
    }

    private static double ratio(double amount, double premium) {
        return premium == 0 ? Double.NaN : amount / premium;
    }

    private Segments bands() {
        IntFunction<String> edge = i -> Math.round(100 * EDGES[i]) + "%";
        List<String> labels = IntStream.rangeClosed(0, EDGES.length)
                .mapToObj(i -> i == EDGES.length
                        ? "over " + edge.apply(i - 1)
                        : (i == 0 ? "up" : edge.apply(i - 1)) + " to " + edge.apply(i))
                .toList();
        int[] codes = Arrays.stream(changes)
                .mapToInt(change -> -Arrays.binarySearch(EDGES, change - UNCHANGED) - 1)
                .map(at -> at < 0 ? -at - 1 : at)
                .toArray();
        return new Segments("change", labels, new Codes(codes, labels.size()));
    }

    private Cap capped(double limit) {
        if (!Range.NON_NEGATIVE.contains(limit)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "the cap on increases is " + Numerals.exact(limit),
                    "Give 0 or more; 10% is 0.1");
        } else if (limit > 1) {
            notices.warn(
                    Reason.BAD_SETTING,
                    Place.NOWHERE,
                    "The cap allows increases of " + Numerals.amount(100 * limit) + "%",
                    "For " + Numerals.exact(limit) + "% write " + Numerals.rounded(limit / 100, 6));
        }
        int[] rows = IntStream.range(0, changes.length)
                .filter(row -> changes[row] > limit + UNCHANGED)
                .toArray();
        double cost = Arrays.stream(rows)
                .mapToDouble(row -> exposures[row] * (after[row] - (1 + limit) * before[row]))
                .sum();
        return new Cap(limit, rows.length, cost, cost / Vectors.dot(after, exposures));
    }
}
