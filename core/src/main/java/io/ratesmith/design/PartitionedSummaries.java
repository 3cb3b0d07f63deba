package io.ratesmith.design;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.table.Column;
import io.ratesmith.table.LevelOrder;
import io.ratesmith.table.Source;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Summaries that are added up over the parts of a table. */
final class PartitionedSummaries implements Summaries {
    private static final int MOST_SHARED_VALUES = 1_000_000;

    private final Partitioned<Tallies> parts;
    private final Source source;
    private final @Nullable Summaries portfolio;
    private final Notices notices;

    PartitionedSummaries(
            PartitionedTable rows, Optional<Expression> volume, @Nullable Summaries portfolio, Notices notices) {
        this.parts = rows.parts()
                .map(table -> new Tallies(table, RowVolumes.orZero(volume, table)))
                .kept();
        this.source = rows.source();
        this.portfolio = portfolio;
        this.notices = notices;
    }

    @Override
    public LevelTally levels(Expression expression) {
        Tallies.Levels levels =
                reduce(expression, part -> part.levels(expression), (first, second) -> first.plus(second, expression));
        List<String> labels = LevelOrder.sorted(levels.volumes().keySet(), levels.kind() == Column.Kind.NUMBER);
        levels.warning().ifPresent(remark -> doubt(expression, remark));
        if (levels.hasLevelNa()) {
            doubt(expression, LevelChecks.levelNa(expression));
        }
        boolean areTexts = levels.kind() == Column.Kind.TEXT || levels.kind() == Column.Kind.CODE;
        LevelChecks.warnings(expression.label(), labels, areTexts).forEach(remark -> doubt(expression, remark));
        return new LevelTally(
                labels,
                labels.stream()
                        .mapToDouble(label -> levels.volumes().getOrDefault(label, 0.0))
                        .toArray());
    }

    @Override
    public NumberTally numbers(Expression expression) {
        int most = parts.local().isPresent() ? Integer.MAX_VALUE : MOST_SHARED_VALUES;
        NumberTally tally = reduce(
                expression,
                part -> limited(part.numbers(expression), most, expression),
                (first, second) -> limited(Tallies.merge(first, second), most, expression));
        requireAny(tally.values().length > 0, expression);
        return tally;
    }

    // Without a limit, the tally of a continuous column would bring all its rows to one place.
    private static NumberTally limited(NumberTally tally, int most, Expression expression) {
        if (tally.values().length > most) {
            throw new InputException(
                    Reason.LIMIT,
                    expression + " has more distinct values than a cluster's limit of " + Numerals.amount(most),
                    "Round the column, or use band()");
        }
        return tally;
    }

    @Override
    public double[] bandVolumes(Expression expression, double[] cuts) {
        double[] sums = reduce(
                expression, part -> part.bands(expression, cuts), (first, second) -> Vectors.plus(first, 1, second));
        requireAny(sums[cuts.length + 1] > 0, expression);
        return Arrays.copyOf(sums, cuts.length + 1);
    }

    private void requireAny(boolean any, Expression expression) {
        if (!any) {
            throw new InputException(
                    Reason.MISSING_VALUE,
                    Place.ofFile(source.name()),
                    expression + " is missing in every row",
                    "Take it out of the formula");
        }
    }

    @Override
    public double[] meanBasis(Term term) {
        double[] sums = parts.sums(part -> part.basis(term));
        double rows = Math.max(1, sums[sums.length - 1]);
        return Arrays.stream(sums, 0, sums.length - 1).map(sum -> sum / rows).toArray();
    }

    @Override
    public boolean holdsLevels(Expression expression) {
        Tallies.Content content = reduce(expression, part -> part.content(expression), Tallies.Content::plus);
        content.warning().ifPresent(remark -> doubt(expression, remark));
        return content.levels();
    }

    @Override
    public Summaries portfolio() {
        return portfolio == null ? this : portfolio;
    }

    @Override
    public void warn(String warning) {
        notices.warn(warning);
    }

    @Override
    public void warn(Diagnostic warning) {
        notices.warn(warning);
    }

    private void doubt(Expression expression, String remark) {
        warn(Doubts.about(Reason.DOUBTFUL_LEVELS, expression.label(), remark));
    }

    // The remarks travel with the sums, since on a cluster each further pass is a job.
    private <T> T reduce(Expression expression, Partitioned.Task<Tallies, T> task, Partitioned.Merge<T> merge) {
        Remarked<T> whole = parts.reduce(
                part -> new Remarked<>(task.apply(part), Tallies.remarksOnDays(part.table(), expression)),
                (first, second) -> new Remarked<>(merge.apply(first.sums(), second.sums()), first.remarks()));
        whole.remarks().forEach(this::warn);
        return whole.sums();
    }

    /** Every part has the same remarks, as they follow from the whole column. */
    private record Remarked<T>(T sums, List<Diagnostic> remarks) {}
}
