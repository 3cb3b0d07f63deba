package io.ratesmith.design;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.design.Summaries.NumberTally;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One table's share of the summaries. Rows whose number is missing are passed over. */
record Tallies(Table table, double[] volume) {
    private static final int MOST_LEVELS = 100_000;

    Levels levels(Expression expression) {
        Column column = expression.evaluate(table);
        boolean numeric = column.kind() == Column.Kind.NUMBER;
        if (numeric) {
            expression.numbers(table);
        } else if (column.kind() == Column.Kind.TEXT) {
            LevelChecks.refuseErrors(table, column);
        }
        double[] sums = column.codes().sums(volume);
        Levels levels = new Levels(
                new HashMap<>(),
                column.kind(),
                numeric || column.kind() == Column.Kind.TEXT ? NumberChecks.ofFactor(column) : Optional.empty(),
                LevelChecks.hasLevelNa(column));
        for (int entry = 0; entry < sums.length; entry++) {
            levels.add(column.entryLevel(entry), sums[entry], expression);
        }
        return levels;
    }

    NumberTally numbers(Expression expression) {
        Column column = expression.numbers(table);
        double[] numbers = IntStream.range(0, column.entryCount())
                .mapToDouble(column::entryNumber)
                .toArray();
        return tally(numbers, column.codes().sums(volume), column.codes().counts());
    }

    static NumberTally merge(NumberTally first, NumberTally second) {
        return tally(
                joined(first.values(), second.values()),
                joined(first.volumes(), second.volumes()),
                joined(first.rows(), second.rows()));
    }

    private static double[] joined(double[] first, double[] second) {
        return DoubleStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
    }

    private static NumberTally tally(double[] numbers, double[] volumes, double[] rows) {
        double[] sorted = Arrays.stream(numbers).filter(Double::isFinite).toArray();
        Arrays.sort(sorted);
        int count = 0;
        for (double value : sorted) {
            if (count == 0 || value != sorted[count - 1]) {
                sorted[count++] = value;
            }
        }
        NumberTally tally = new NumberTally(Arrays.copyOf(sorted, count), new double[count], new double[count]);
        for (int entry = 0; entry < rows.length; entry++) {
            int at = Arrays.binarySearch(tally.values(), numbers[entry]);
            if (at >= 0) {
                tally.volumes()[at] += volumes[entry];
                tally.rows()[at] += rows[entry];
            }
        }
        return tally;
    }

    /** The volume of each band, and then the number of values. */
    double[] bands(Expression expression, double[] cuts) {
        Column column = expression.numbers(table);
        double[] volumes = column.codes().sums(volume);
        double[] sums = new double[cuts.length + 2];
        for (int entry = 0; entry < volumes.length; entry++) {
            if (Double.isFinite(column.entryNumber(entry))) {
                sums[BandClasses.bandOf(cuts, column.entryNumber(entry))] += volumes[entry];
                sums[cuts.length + 1]++;
            }
        }
        return sums;
    }

    /** The sum of each basis function, and then the number of rows. */
    double[] basis(Term term) {
        CodedTerm coded = new Encoder(table, false, Notices.of(false)).encode(term);
        double[] rows = coded.block().codes().counts();
        Arrays.setAll(rows, code -> Double.isNaN(coded.offsets()[code]) ? 0 : rows[code]);
        return joined(coded.block().columnSums(rows), new double[] {Vectors.sum(rows)});
    }

    /** What was assumed about the days in the columns of an expression that has been evaluated. */
    static List<Diagnostic> remarksOnDays(Table table, Expression expression) {
        List<Diagnostic> remarks = new ArrayList<>();
        for (String name : expression.columns()) {
            if (table.has(name)) {
                table.column(name)
                        .remarkOnDays()
                        .ifPresent(remark -> remarks.add(Doubts.about(Reason.AMBIGUOUS_DATA, name, remark)));
            }
        }
        return remarks;
    }

    Content content(Expression expression) {
        Column column = expression.evaluate(table);
        int[] rows = column.isMostlyNumbers()
                ? column.rowsWhere(entry -> Double.isNaN(column.entryNumber(entry)) && !column.isEntryMissing(entry))
                : new int[0];
        if (rows.length > 0) {
            throw new InputException(
                    Reason.BAD_CELL,
                    table.at(rows, column.name()),
                    Words.quoted(column.text(rows[0])) + " is not a number, in a column of numbers",
                    "Write it like 1234.5 or leave the cell empty; if the column holds levels, write factor("
                            + expression + ")");
        }
        return new Content(
                column.kind() != Column.Kind.NUMBER && column.kind() != Column.Kind.DATE,
                column.kind() == Column.Kind.NUMBER ? NumberChecks.ofSlope(column) : Optional.empty());
    }

    /** Whether an expression holds levels, and any reason to doubt that it holds numbers. */
    record Content(boolean levels, Optional<String> warning) {
        Content plus(Content other) {
            return new Content(levels || other.levels, warning.or(other::warning));
        }
    }

    record Levels(Map<String, Double> volumes, Column.Kind kind, Optional<String> warning, boolean hasLevelNa) {
        Levels plus(Levels other, Expression expression) {
            Levels both = new Levels(
                    new HashMap<>(volumes),
                    kind == other.kind ? kind : Column.Kind.TEXT,
                    warning.or(other::warning),
                    hasLevelNa || other.hasLevelNa);
            other.volumes.forEach((level, volume) -> both.add(level, volume, expression));
            return both;
        }

        private void add(String level, double volume, Expression expression) {
            volumes.merge(level, volume, Double::sum);
            if (volumes.size() > MOST_LEVELS) {
                throw FactorTerm.tooManyLevels(expression.label(), MOST_LEVELS);
            }
        }
    }
}
