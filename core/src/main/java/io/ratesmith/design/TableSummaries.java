package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.LevelOrder;
import io.ratesmith.internal.Vectors;
import io.ratesmith.internal.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Summaries of a table in memory. Rows whose number is missing are passed over. */
final class TableSummaries implements Summaries {
    private static final int MOST_LEVELS = 100_000;

    private final Table table;
    private final double[] volume;
    private final @Nullable Summaries portfolio;
    private final Notices notices;

    TableSummaries(Table table, double[] volume, @Nullable Summaries portfolio, Notices notices) {
        this.table = table;
        this.volume = volume;
        this.portfolio = portfolio;
        this.notices = notices;
    }

    @Override
    public LevelTally levels(Expression expression) {
        Column column = expression.evaluate(table);
        boolean numeric = column.kind() == Column.Kind.NUMBER;
        if (numeric) {
            expression.numbers(table);
        }
        double[] sums = column.codes().sums(volume);
        Map<String, Double> volumes = new HashMap<>();
        for (int entry = 0; entry < sums.length; entry++) {
            volumes.merge(column.entryLevel(entry), sums[entry], Double::sum);
            if (volumes.size() > MOST_LEVELS) {
                throw FactorTerm.tooManyLevels(expression.label(), MOST_LEVELS);
            }
        }
        List<String> labels = LevelOrder.sorted(volumes.keySet(), numeric);
        warnOfNearTwins(expression, labels);
        return new LevelTally(
                labels,
                labels.stream()
                        .mapToDouble(label -> volumes.getOrDefault(label, 0.0))
                        .toArray());
    }

    @Override
    public NumberTally numbers(Expression expression) {
        Column column = expression.numbers(table);
        double[] sorted = IntStream.range(0, column.entryCount())
                .mapToDouble(column::entryNumber)
                .filter(Double::isFinite)
                .toArray();
        Arrays.sort(sorted);
        int count = 0;
        for (double value : sorted) {
            if (count == 0 || value != sorted[count - 1]) {
                sorted[count++] = value;
            }
        }
        if (count == 0) {
            throw new InputException(
                    table.source().name(), expression + " is missing in every row", "Take it out of the formula");
        }
        NumberTally tally = new NumberTally(Arrays.copyOf(sorted, count), new double[count], new double[count]);
        double[] volumes = column.codes().sums(volume);
        double[] rows = column.codes().counts();
        for (int entry = 0; entry < rows.length; entry++) {
            int at = Arrays.binarySearch(tally.values(), column.entryNumber(entry));
            if (at >= 0) {
                tally.volumes()[at] += volumes[entry];
                tally.rows()[at] += rows[entry];
            }
        }
        return tally;
    }

    @Override
    public double[] meanBasis(Term term) {
        CodedTerm coded = new Encoder(table, false, Notices.of(false)).encode(term);
        double[] rows = coded.block().codes().counts();
        for (int code = 0; code < rows.length; code++) {
            rows[code] = Double.isNaN(coded.offsets()[code]) ? 0 : rows[code];
        }
        double total = Math.max(1, Vectors.sum(rows));
        return Arrays.stream(coded.block().columnSums(rows))
                .map(sum -> sum / total)
                .toArray();
    }

    @Override
    public boolean holdsLevels(Expression expression) {
        Column column = expression.evaluate(table);
        if (column.isMostlyNumbers()) {
            int[] rows =
                    column.rowsWhere(entry -> Double.isNaN(column.entryNumber(entry)) && !column.isEntryMissing(entry));
            throw new InputException(
                    table.place(rows, column.name()),
                    Words.quoted(column.text(rows[0])) + " is not a number, in a column of numbers",
                    "Write it like 1234.5 or leave the cell empty; if the column holds levels, write factor("
                            + expression + ")");
        }
        return column.kind() != Column.Kind.NUMBER && column.kind() != Column.Kind.DATE;
    }

    @Override
    public Summaries portfolio() {
        return portfolio == null ? this : portfolio;
    }

    @Override
    public void warn(String warning) {
        notices.warn(warning);
    }

    private void warnOfNearTwins(Expression expression, List<String> labels) {
        Map<String, String> seen = new HashMap<>();
        for (String label : labels) {
            // In upper case, the Turkish dotless i meets I.
            String twin =
                    seen.putIfAbsent(label.replace(" ", "").replace('İ', 'I').toUpperCase(Locale.ROOT), label);
            if (twin != null) {
                warn(
                        "The levels " + Words.quoted(twin) + " and " + Words.quoted(label) + " of " + expression.label()
                                + " differ only in case or spacing. They are kept apart; correct the data, or merge them with group().");
                return;
            }
        }
    }
}
