package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Range;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.Predictions;
import io.ratesmith.model.Scoring;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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

    private Impact(Tariff tariff, Predictions old, String column, Table all, Scoring scoring) {
        notices = Notices.of(scoring.has(Scoring.Setting.STRICT));
        Predictions quotes = tariff.predict(all, scoring);
        Stream.of(old, quotes).flatMap(some -> some.warnings().stream()).forEach(notices::warn);
        double[] was = old.column(Tariff.PREMIUM);
        double[] becomes = quotes.column(Tariff.PREMIUM);
        IntPredicate comparable = row -> was[row] > 0 && !Double.isNaN(becomes[row]);
        int[] rows = IntStream.range(0, was.length).filter(comparable).toArray();
        if (rows.length == 0) {
            throw new InputException(
                    all.source().name(),
                    "no policy has both an old premium above 0 and a new one",
                    "Check the old premiums");
        } else if (rows.length < was.length) {
            int[] lost =
                    IntStream.range(0, was.length).filter(comparable.negate()).toArray();
            notices.setAside(
                    all.place(lost, column),
                    "a premium is missing, or the old one is not above 0, in " + Words.count(lost.length, "row"),
                    "They are left out of the impact");
        }
        policies = all.select(rows);
        boolean exposed = tariff.lead()
                .provenance()
                .spec()
                .volume()
                .filter(volume -> all.has(volume.label()))
                .isPresent();
        exposures = exposed ? tariff.exposures(policies) : Vectors.filled(rows.length, 1);
        before = Vectors.select(was, rows);
        after = Vectors.select(becomes, rows);
        changes = IntStream.range(0, rows.length)
                .mapToDouble(i -> after[i] / before[i] - 1)
                .toArray();
    }

    /** Against an older tariff. */
    public static Impact of(Tariff tariff, Tariff old, Table policies, Scoring scoring) {
        return new Impact(tariff, old.predict(policies, scoring), "", policies, scoring);
    }

    /** Against a column of current premiums. */
    public static Impact of(Tariff tariff, String current, Table policies, Scoring scoring) {
        return new Impact(
                tariff,
                Predictions.of(
                        Tariff.PREMIUM,
                        new Expression.Name(current).numbers(policies).numbers(),
                        List.of()),
                current,
                policies,
                scoring);
    }

    /**
     * The results, as {@code impact --json} prints them.
     *
     * @param by the variables by which to list winners and losers
     * @param cap the largest increase to allow, such as 0.1, whose cost is then given
     */
    public Node summary(List<String> by, OptionalDouble cap) {
        Node.Builder summary = Node.builder();
        figures(new Segments("", List.of(""), new Codes(new int[changes.length], 1)))
                .accept(0, summary);
        cap.ifPresent(limit -> summary.put("cap", capped(limit)));
        Segments bands = bands();
        double[] counts = bands.codes().counts();
        return summary.put(
                        "distribution",
                        bands.records((i, record) ->
                                record.put("policies", counts[i]).put("share", counts[i] / changes.length)))
                .put("by", by, variable -> {
                    Segments segments =
                            Segments.of(Segments.variable(policies, variable), exposures, Assessment.MOST_NUMBERS);
                    return segments.table(figures(segments));
                })
                .put("warnings", Node.texts(notices.warnings()))
                .build();
    }

    private BiConsumer<Integer, Node.Builder> figures(Segments segments) {
        double[] counts = segments.codes().counts();
        double[] volumes = segments.sums(exposures);
        double[] olds = segments.sums(Outcomes.product(before, exposures));
        double[] news = segments.sums(Outcomes.product(after, exposures));
        double[] winners = segments.sums(Arrays.stream(changes)
                .map(change -> change < -UNCHANGED ? 1 : 0)
                .toArray());
        double[] losers = segments.sums(
                Arrays.stream(changes).map(change -> change > UNCHANGED ? 1 : 0).toArray());
        return (i, record) -> record.put("policies", counts[i])
                .put("exposure", volumes[i])
                .put("old_premium", olds[i])
                .put("new_premium", news[i])
                .put("change", news[i] / olds[i] - 1)
                .put("share_paying_less", winners[i] / counts[i])
                .put("share_paying_more", losers[i] / counts[i]);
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

    private Node capped(double limit) {
        if (!Range.NON_NEGATIVE.contains(limit)) {
            throw new InputException("the cap on increases is " + Numerals.exact(limit), "Give 0 or more; 10% is 0.1");
        }
        int[] rows = IntStream.range(0, changes.length)
                .filter(row -> changes[row] > limit + UNCHANGED)
                .toArray();
        double cost = Arrays.stream(rows)
                .mapToDouble(row -> exposures[row] * (after[row] - (1 + limit) * before[row]))
                .sum();
        return Node.builder()
                .put("limit", limit)
                .put("policies", rows.length)
                .put("cost", cost)
                .put("share_of_new_premium", cost / Vectors.dot(after, exposures))
                .build();
    }
}
