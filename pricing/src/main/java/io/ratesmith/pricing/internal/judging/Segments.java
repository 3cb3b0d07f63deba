package io.ratesmith.pricing.internal.judging;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.results.OneWay;
import io.ratesmith.table.Column;
import io.ratesmith.table.LevelMatch;
import io.ratesmith.table.LevelOrder;
import io.ratesmith.table.Ranks;
import io.ratesmith.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Rows split by a variable, for a one-way table.
 *
 * @param labels one for each segment, in order
 * @param codes the segment of each row
 */
public record Segments(String name, List<String> labels, Codes codes) {
    private static final int BANDS = 20;
    private static final int MOST_LEVELS = 1000;

    /** A segment per level or number. More numbers than {@code mostNumbers} go into bands of about equal weight. */
    public static Segments of(Column column, double[] weights, int mostNumbers) {
        boolean codes = column.keepsSpelling() && LevelMatch.among(column).hasTwins();
        boolean numeric = (column.kind() == Column.Kind.NUMBER && !codes) || column.kind() == Column.Kind.DATE;
        if (numeric) {
            Ranks ranks = Ranks.of(column);

            DoubleFunction<String> spell = value -> column.kind() == Column.Kind.DATE
                    ? LocalDate.ofEpochDay((long) value).toString()
                    : Numerals.rounded(value, 4);
            return banded(column.name(), ranks, weights, ranks.values().length > mostNumbers ? BANDS : 0, spell);
        }
        Column levels = column.asLevels();
        if (levels.entryCount() > MOST_LEVELS) {
            throw new InputException(
                    Reason.LIMIT,
                    Words.quoted(column.name()) + " has more levels than the limit of " + Numerals.amount(MOST_LEVELS)
                            + " for a table",
                    "Choose another column");
        }
        List<String> typed = IntStream.range(0, levels.entryCount())
                .mapToObj(levels::entryText)
                .toList();
        List<String> sorted = LevelOrder.sorted(typed, false);
        return new Segments(
                column.name(),
                sorted,
                levels.codes().recode(typed.stream().mapToInt(sorted::indexOf).toArray(), sorted.size()));
    }

    /** The column of this name, or else the value of this expression. */
    public static Column variable(Table table, String text) {
        if (table.has(text)) {
            return table.column(text);
        }
        Expression expression = Expression.parse(text);
        if (expression.columns().isEmpty()) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    Words.quoted(text) + " reads no column, so it would put all rows into one block",
                    "Name a column, such as the year. For random blocks, give `blocks` a whole number");
        }
        return expression.evaluate(table);
    }

    /** Bands of about equal weight, from the lowest value up. Ties stay together. */
    public static Segments ranked(double[] values, double[] weights, int bands) {
        return ranked(Ranks.of(values), weights, bands);
    }

    public static Segments ranked(Ranks ranks, double[] weights, int bands) {
        return banded("", ranks, weights, bands, value -> Numerals.rounded(value, 4));
    }

    // With 0 bands, each value is a segment.
    private static Segments banded(
            String name, Ranks ranks, double[] weights, int bands, DoubleFunction<String> spell) {
        double[] values = ranks.values();
        double[] ofValue = ranks.codes().sums(weights);
        double total = Vectors.sum(ofValue);
        int[] segmentOfValue = new int[values.length];
        List<double[]> ranges = new ArrayList<>();
        double[] range = new double[2];
        double before = 0;
        int previous = -1;
        for (int at = 0; at < values.length; at++) {
            int band = (int) Math.min(bands - 1, bands * (before + ofValue[at] / 2) / total);
            if (bands == 0 || band != previous || Double.isNaN(values[at])) {
                range = new double[] {values[at], values[at]};
                ranges.add(range);
            }
            range[1] = values[at];
            segmentOfValue[at] = ranges.size() - 1;
            before += ofValue[at];
            previous = band;
        }
        List<String> labels = ranges.stream()
                .map(ends -> Double.isNaN(ends[0])
                        ? Column.MISSING_LEVEL
                        : spell.apply(ends[0]) + (ends[1] > ends[0] ? " to " + spell.apply(ends[1]) : ""))
                .toList();
        return new Segments(name, labels, ranks.codes().recode(segmentOfValue, ranges.size()));
    }

    /** The lines of a categorical term's rate table, with one more segment for unseen levels. */
    public static Segments of(Term term, Table table) {
        List<String> labels = Stream.concat(term.levels().stream().map(Level::label), Stream.of("(other)"))
                .toList();
        int[] levels = Predictor.of(List.of(term))
                .encode(table, true, Notices.of(false), Workers.of(1))
                .levels(0);
        Arrays.setAll(levels, row -> levels[row] < 0 ? labels.size() - 1 : levels[row]);
        return new Segments(term.name(), labels, new Codes(levels, labels.size()));
    }

    /** A segment for each pair of segments. */
    public Segments crossed(Segments other) {
        int[] pairs = new int[codes.ofRow().length];
        Arrays.setAll(
                pairs,
                row -> codes.ofRow()[row] * other.labels.size() + other.codes.ofRow()[row]);
        List<String> both = labels.stream()
                .flatMap(first -> other.labels.stream().map(second -> first + " : " + second))
                .toList();
        return new Segments(name + ":" + other.name, both, new Codes(pairs, both.size()));
    }

    public double[] sums(double[] ofRow) {
        return codes.sums(ofRow);
    }

    /** A line for each segment that has rows. */
    public <T> List<T> lines(Line<T> line) {
        double[] rows = codes.counts();
        List<T> lines = new ArrayList<>();
        for (int segment = 0; segment < rows.length; segment++) {
            if (rows[segment] > 0) {
                lines.add(line.of(labels.get(segment), segment));
            }
        }
        return List.copyOf(lines);
    }

    /** The same under the variable's name. */
    public <T> OneWay<T> table(Line<T> line) {
        return new OneWay<>(name, lines(line));
    }

    /** Parts that are called 1, 2 and so on. */
    static Segments numbered(String name, Codes codes) {
        return new Segments(
                name,
                IntStream.rangeClosed(1, codes.count())
                        .mapToObj(Integer::toString)
                        .toList(),
                codes);
    }

    /** All rows as one segment, without a label. */
    public static Segments whole(int rows) {
        return new Segments("", List.of(""), new Codes(new int[rows], 1));
    }

    /** Gives the figures of one segment. */
    @FunctionalInterface
    public interface Line<T> {
        T of(String label, int segment);
    }
}
