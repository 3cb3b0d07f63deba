package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.Frame;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.NearTwins;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.internal.distribution.AmountAnalysis;
import io.ratesmith.pricing.internal.distribution.CountAnalysis;
import io.ratesmith.pricing.internal.distribution.Sample;
import io.ratesmith.pricing.internal.judging.Segments;
import io.ratesmith.pricing.results.DistributionResult;
import io.ratesmith.pricing.results.DistributionResult.Box;
import io.ratesmith.pricing.results.OneWay;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Asks which distribution describes a column of claim amounts or of claim counts, before any model. Immutable.
 *
 * <pre>{@code DistributionChoice.of(claims, "paid").by("zone").threshold(10_000).amounts()}</pre>
 */
public final class DistributionChoice {
    // A variable with more distinct numbers is cut into bands for its box plots.
    private static final int MOST_NUMBERS = 25;

    private final Table table;
    private final Expression values;
    private final Notices earlier;
    private final List<String> by;
    private final OptionalDouble threshold;
    private final List<Double> caps;

    private DistributionChoice(
            Table table,
            Expression values,
            Notices earlier,
            List<String> by,
            OptionalDouble threshold,
            List<Double> caps) {
        this.table = table;
        this.values = values;
        this.earlier = earlier;
        this.by = by;
        this.threshold = threshold;
        this.caps = caps;
    }

    /** Of a column, or of an expression such as {@code paid / claims}. */
    public static DistributionChoice of(Table table, String column) {
        return of(table, column, Notices.of(false));
    }

    /** The same after earlier warnings, which the result repeats. Under strict notices no row may be left out. */
    public static DistributionChoice of(Table table, String column, Notices notices) {
        return new DistributionChoice(
                table,
                Expression.ofColumnOrText(column, table::has),
                copy(notices),
                List.of(),
                OptionalDouble.empty(),
                List.of());
    }

    private static Notices copy(Notices notices) {
        Notices copy = Notices.of(notices.isStrict());
        notices.diagnostics().forEach(copy::warn);
        return copy;
    }

    /** With box plots of the amounts by the levels of these columns or expressions. */
    public DistributionChoice by(String... variables) {
        return new DistributionChoice(table, values, earlier, List.of(variables), threshold, caps);
    }

    /** With a generalised Pareto tail of the amounts above this one. */
    public DistributionChoice threshold(double amount) {
        if (!(amount >= 0 && Double.isFinite(amount))) {
            throw new InputException(
                    Reason.BAD_SETTING, "`threshold` is " + Numerals.exact(amount), "Give an amount of 0 or more");
        }
        // Adding 0 turns −0 into 0.
        return new DistributionChoice(table, values, earlier, by, OptionalDouble.of(amount + 0.0), caps);
    }

    /** With the cost above these caps, in place of round ones. */
    public DistributionChoice caps(double... amounts) {
        for (double cap : amounts) {
            if (!(cap > 0 && Double.isFinite(cap))) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        "`caps` holds " + Numerals.exact(cap),
                        "Give amounts above 0, without separators for thousands");
            }
        }
        List<Double> rising =
                DoubleStream.of(amounts).sorted().distinct().boxed().toList();
        return new DistributionChoice(table, values, earlier, by, threshold, rising);
    }

    /** Takes the column as amounts. Rows where it is missing, 0 or negative are left out, with a warning. */
    public DistributionResult amounts() {
        Notices notices = copy(earlier);
        Column column = values.numbers(table);
        double[] amounts = column.numbers();
        setAsideMissing(column, notices);
        setAside(rows(row -> amounts[row] == 0), Reason.NIL_CLAIM, "the amount is 0", notices);
        setAside(rows(row -> amounts[row] < 0), Reason.NIL_CLAIM, "the amount is negative", notices);
        int[] used = rows(row -> amounts[row] > 0);
        double[] positive = Vectors.select(amounts, used);
        AmountAnalysis analysis = new AmountAnalysis(Sample.of(positive), place(values.label()), notices);
        List<OneWay<Box>> boxes = by.stream()
                .map(variable -> boxes(Segments.variable(table.select(used), variable), positive, notices))
                .toList();
        return analysis.result(values.label(), boxes, threshold, caps);
    }

    private OneWay<Box> boxes(Column variable, double[] amounts, Notices notices) {
        Segments segments = Segments.of(variable, Vectors.filled(amounts.length, 1), MOST_NUMBERS);
        NearTwins.among(segments.labels().stream().distinct().toList())
                .ifPresent(twins -> notices.warn(
                        Reason.DOUBTFUL_LEVELS,
                        place(variable.name()),
                        "the levels " + Words.quoted(twins.first()) + " and " + Words.quoted(twins.second())
                                + " differ only in case or spacing, and are kept apart",
                        "Correct the data if they are one"));
        List<DoubleStream.Builder> ofSegment = Stream.generate(DoubleStream::builder)
                .limit(segments.labels().size())
                .toList();
        int[] segmentOfRow = segments.codes().ofRow();
        for (int row = 0; row < amounts.length; row++) {
            ofSegment.get(segmentOfRow[row]).add(amounts[row]);
        }
        return segments.table((label, segment) ->
                Sample.of(ofSegment.get(segment).build().toArray()).box(label));
    }

    /** Takes the column as numbers of claims, each on one unit of exposure. */
    public DistributionResult counts() {
        return counts("1");
    }

    /** The same with each row's exposure, a column or an expression. A row's expected count is in proportion to it. */
    public DistributionResult counts(String exposure) {
        if (!by.isEmpty() || threshold.isPresent() || !caps.isEmpty()) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    "`by`, `threshold` and `caps` describe amounts, and cannot go with `counts`",
                    "Leave them out. For the counts of one level, choose its rows with `where`");
        }
        Notices notices = copy(earlier);
        Column column = values.numbers(table);
        Column volume = Frame.volumeOf(Optional.of(Expression.ofColumnOrText(exposure, table::has)), table);
        double[] counts = column.numbers();
        double[] exposures = volume.numbers();
        int[] noCounts = rows(row -> counts[row] < 0 || counts[row] > Math.floor(counts[row]));
        if (noCounts.length > 0) {
            throw new InputException(
                    Reason.OUT_OF_RANGE,
                    table.at(noCounts, values.label()),
                    Numerals.exact(counts[noCounts[0]]) + " is no number of claims",
                    "Give whole numbers of 0 or more, or leave `counts` out if these are amounts");
        }
        setAsideMissing(column, notices);
        setAsideMissing(volume, notices);
        // A row with neither exposure nor claims says nothing, so it leaves without a warning.
        setAside(
                rows(row -> exposures[row] == 0 && counts[row] > 0),
                Reason.DOUBTFUL_EXPOSURE,
                "there are claims but no exposure",
                notices);
        int[] used = rows(row -> exposures[row] > 0 && counts[row] >= 0);
        return new CountAnalysis(
                        Vectors.select(counts, used), Vectors.select(exposures, used), place(values.label()), notices)
                .result(values.label());
    }

    private int[] rows(IntPredicate test) {
        return IntStream.range(0, table.rowCount()).filter(test).toArray();
    }

    private void setAsideMissing(Column column, Notices notices) {
        int[] missing = column.rowsWhere(entry -> Double.isNaN(column.entryNumber(entry)));
        setAside(missing, column.name(), Reason.MISSING_VALUE, "the number is missing", notices);
    }

    private void setAside(int[] rows, Reason reason, String cause, Notices notices) {
        setAside(rows, values.label(), reason, cause, notices);
    }

    private void setAside(int[] rows, String column, Reason reason, String cause, Notices notices) {
        if (rows.length > 0) {
            notices.setAside(
                    reason,
                    table.at(rows, column),
                    cause + " in " + Words.count(rows.length, "row"),
                    rows.length == 1 ? "It is left out of every figure" : "They are left out of every figure");
        }
    }

    private Place place(String name) {
        String file = table.source().name();
        String column = "column " + Words.quoted(name);
        return Place.of(file.isEmpty() ? column : file + ", " + column, file, name);
    }
}
