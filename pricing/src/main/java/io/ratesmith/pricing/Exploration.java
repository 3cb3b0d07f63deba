package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.design.Frame;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.TopLevel;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.internal.judging.Segments;
import io.ratesmith.pricing.results.ExplorationResult;
import io.ratesmith.pricing.results.ExplorationResult.ClaimSizes;
import io.ratesmith.pricing.results.ExplorationResult.Experience;
import io.ratesmith.pricing.results.ExplorationResult.Overdispersion;
import io.ratesmith.pricing.results.ExplorationResult.SizeQuantile;
import io.ratesmith.pricing.results.OneWay;
import io.ratesmith.table.Column;
import io.ratesmith.table.Ranks;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.statistics.distribution.NormalDistribution;

/** A first look at a portfolio, before any model: one-way and two-way tables, claim sizes, and overdispersion. */
public final class Exploration {
    private static final int MOST_NUMBERS = 25;
    private static final int MOST_LEVELS_UNASKED = 50;
    private static final double[] SIZE_LEVELS = {0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.99, 0.999};

    private final Table table;
    private final List<String> used;
    private final Notices notices;
    private final double[] exposures;
    private final boolean hasClaims;
    private final double[] claims;
    private final Optional<double[]> amounts;

    private Exploration(
            Table all,
            Optional<Expression> exposure,
            Optional<Expression> count,
            Optional<Expression> amount,
            Notices notices) {
        Column volumes = exposure.isPresent()
                ? Frame.volumeOf(exposure, all)
                : Column.ofNumbers("", Vectors.filled(all.rowCount(), 1));
        Optional<Column> counts = count.map(unused -> Frame.volumeOf(count, all));
        Optional<Column> costs = amount.map(cost -> cost.numbers(all))
                .map(cells -> counts.isPresent() ? nothingWithoutClaims(cells, counts.get()) : cells);
        List<Column> columns = Stream.of(Optional.of(volumes), counts, costs)
                .flatMap(Optional::stream)
                .toList();
        for (Column column : columns) {
            int[] missing = column.rowsWhere(entry -> Double.isNaN(column.entryNumber(entry)));
            if (missing.length > 0) {
                notices.setAside(
                        Reason.MISSING_VALUE,
                        all.at(missing, column.name()),
                        "the number is missing in " + Words.count(missing.length, "row"),
                        "They are left out");
            }
        }
        int[] rows = IntStream.range(0, all.rowCount())
                .filter(row -> columns.stream().noneMatch(column -> Double.isNaN(column.number(row))))
                .toArray();
        this.table = all.select(rows);
        this.used = Stream.of(exposure, count, amount)
                .flatMap(Optional::stream)
                .flatMap(measure -> measure.columns().stream())
                .filter(all::has)
                .map(name -> all.column(name).name())
                .toList();
        this.notices = notices;
        this.exposures = Vectors.select(volumes.numbers(), rows);
        this.hasClaims = counts.isPresent();
        this.claims = counts.map(column -> Vectors.select(column.numbers(), rows))
                .orElse(Vectors.filled(rows.length, Double.NaN));
        this.amounts = costs.map(column -> Vectors.select(column.numbers(), rows));
        if (Vectors.isZero(exposures)) {
            throw new InputException(
                    Reason.NO_ROWS,
                    Place.ofFile(all.source().name()),
                    "no row has exposure",
                    "Check the column " + Words.quoted(volumes.name()));
        }
    }

    // Files often leave the amount of a policy without claims empty.
    private static Column nothingWithoutClaims(Column amounts, Column counts) {
        double[] filled = amounts.numbers();
        Arrays.setAll(filled, row -> Double.isNaN(filled[row]) && counts.number(row) == 0 ? 0 : filled[row]);
        return Column.ofNumbers(amounts.name(), filled);
    }

    /** Names the columns of exposure, of the number of claims, and of their total amount if there is one. */
    public static Exploration of(
            Table table, String exposure, String claims, Optional<String> amount, Notices notices) {
        return of(table, Optional.of(exposure), Optional.of(claims), amount, notices);
    }

    /**
     * The same with each as a column or an expression, and any of them left out. Without an exposure each row counts as
     * 1, and a figure that needs the claims or their amount is NaN without them.
     */
    public static Exploration of(
            Table table, Optional<String> exposure, Optional<String> claims, Optional<String> amount, Notices notices) {
        return new Exploration(
                table, measure(table, exposure), measure(table, claims), measure(table, amount), notices);
    }

    /** The rows that a study would price, with the exposure, the claims and the cost that its models read. */
    public static Exploration of(Records records) {
        return of(records, Optional.empty(), Optional.empty(), Optional.empty(), Notices.of(false));
    }

    /** The same with other measures in place of any of the study's. */
    @Internal
    public static Exploration of(
            Records records,
            Optional<String> exposure,
            Optional<String> claims,
            Optional<String> amount,
            Notices notices) {
        records.diagnostics().forEach(notices::warn);
        Table table = records.policies();
        // A study has the constant 0 for what its models do not measure.
        List<Optional<Expression>> own = records.measures().stream()
                .map(measure -> Optional.of(measure).filter(given -> !given.equals(new Expression.Constant(0))))
                .toList();
        return new Exploration(
                table,
                measure(table, exposure).or(() -> own.get(0)),
                measure(table, claims).or(() -> own.get(1)),
                measure(table, amount).or(() -> own.get(2)),
                notices);
    }

    private static Optional<Expression> measure(Table table, Optional<String> text) {
        return text.map(given -> Expression.ofColumnOrText(given, table::has));
    }

    /** The {@link #result}, as {@code explore --json} prints it. */
    public Node summary(List<String> by) {
        return result(by).summary();
    }

    /**
     * Tabulates the portfolio.
     *
     * @param by columns or expressions; {@code a:b} is a two-way table, which two plain ones also get. If empty, every
     *     column of numbers or of up to 50 levels
     */
    public ExplorationResult result(List<String> by) {
        List<String> variables = new ArrayList<>(by.isEmpty() ? candidates() : by);
        List<Segments> segments =
                new ArrayList<>(variables.stream().map(this::segments).toList());
        if (by.size() == 2 && by.stream().allMatch(name -> crossed(name).size() == 1)) {
            segments.add(segments.get(0).crossed(segments.get(1)));
        }
        Experience total = experience(
                "",
                Vectors.sum(exposures),
                Vectors.sum(claims),
                amounts.map(Vectors::sum).orElse(Double.NaN));
        return new ExplorationResult(
                new ExplorationResult.Total(table.rowCount(), total),
                hasClaims ? overdispersion() : new Overdispersion(Double.NaN, Double.NaN, Double.NaN),
                !hasClaims || Vectors.isZero(claims) ? Optional.empty() : amounts.map(this::sizes),
                segments.stream().map(this::table).toList(),
                notices.diagnostics());
    }

    private List<String> candidates() {
        return table.columns().stream()
                .filter(column ->
                        !used.contains(column.name()) && !column.name().isEmpty())
                .filter(column -> column.entryCount() <= MOST_LEVELS_UNASKED
                        || (column.kind() == Column.Kind.NUMBER && column.entryCount() < column.size()))
                .map(Column::name)
                .toList();
    }

    private List<String> crossed(String variable) {
        return table.has(variable) ? List.of(variable) : TopLevel.split(variable, ':');
    }

    private Segments segments(String variable) {
        return crossed(variable).stream()
                .map(one -> Segments.of(Segments.variable(table, one), exposures, MOST_NUMBERS))
                .reduce(Segments::crossed)
                .orElseThrow();
    }

    private OneWay<Experience> table(Segments segments) {
        double[] volumes = segments.sums(exposures);
        double[] counts = segments.sums(claims);
        double[] losses = amounts.map(segments::sums).orElse(Vectors.filled(volumes.length, Double.NaN));
        return segments.table((label, i) -> experience(label, volumes[i], counts[i], losses[i]));
    }

    private static Experience experience(String level, double exposure, double count, double amount) {
        return new Experience(level, exposure, count, amount, count / exposure, amount / count, amount / exposure);
    }

    private Overdispersion overdispersion() {
        int[] rows = IntStream.range(0, claims.length)
                .filter(row -> exposures[row] > 0)
                .toArray();
        double[] counts = Vectors.select(claims, rows);
        double[] means = Vectors.times(Vectors.select(exposures, rows), Vectors.sum(counts) / Vectors.sum(exposures));
        double[] errors = Vectors.plus(counts, -1, means);
        double statistic =
                (Vectors.dot(errors, errors) - Vectors.sum(counts)) / Math.sqrt(2 * Vectors.dot(means, means));
        double pearson = IntStream.range(0, rows.length)
                .mapToDouble(i -> errors[i] * errors[i] / means[i])
                .sum();
        double pValue = Double.isNaN(statistic)
                ? Double.NaN
                : NormalDistribution.of(0, 1).survivalProbability(statistic);
        return new Overdispersion(pearson / (rows.length - 1), statistic, pValue);
    }

    private ClaimSizes sizes(double[] totals) {
        int[] rows =
                IntStream.range(0, claims.length).filter(row -> claims[row] > 0).toArray();
        double[] counts = Vectors.select(claims, rows);
        double[] sizes = Arrays.stream(rows)
                .mapToDouble(row -> totals[row] / claims[row])
                .toArray();
        double count = Vectors.sum(counts);
        double mean = Vectors.dot(sizes, counts) / count;
        List<SizeQuantile> quantiles = new ArrayList<>();
        double below = 0;
        double cost = 0;
        for (int i : Ranks.order(sizes)) {
            below += counts[i];
            cost += counts[i] * sizes[i];
            while (quantiles.size() < SIZE_LEVELS.length && below >= SIZE_LEVELS[quantiles.size()] * count) {
                quantiles.add(new SizeQuantile(SIZE_LEVELS[quantiles.size()], sizes[i], 1 - cost / (mean * count)));
            }
        }
        double variance = IntStream.range(0, rows.length)
                        .mapToDouble(i -> counts[i] * Math.pow(sizes[i] - mean, 2))
                        .sum()
                / (rows.length - 1);
        return new ClaimSizes(mean, Math.sqrt(variance) / mean, sizes[Vectors.largest(sizes)], List.copyOf(quantiles));
    }
}
