package io.ratesmith.pricing.internal.records;

import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.pricing.results.Reconciliation;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;

/** Keeps account of all that leaves a study, row by row. */
public final class Departures {
    private static final int LONGEST_DETAIL = 40;
    private static final int LEAST_DECIMALS = 2;
    private static final int LEAST_DIGITS = 7;
    // The lines and the end are summed apart. Beyond this share of their size, a gap is a fault and no rounding.
    private static final double ROUNDING = 1e-9;

    private final List<Departure> departures = new ArrayList<>();
    private final Map<Cause, double[]> changes = new EnumMap<>(Cause.class);
    private final Map<Cause, String> details = new EnumMap<>(Cause.class);
    private double[] read = new double[Amounts.FIGURES];

    private record Departure(Cause cause, Rows table, int[] rows, Amounts amounts) {}

    /** A table, with the columns by which a person finds one of its rows. */
    record Rows(Table cells, List<String> key) {
        String keyOf(int row) {
            return key.stream()
                    .filter(cells::has)
                    .map(name -> cells.column(name).text(row))
                    .collect(Collectors.joining(", "));
        }
    }

    /** Adds to what was read. */
    void read(double[] totals) {
        read = Vectors.plus(read, 1, totals);
    }

    /** Notes what leaves with some rows of a table. */
    void leave(Cause cause, Rows table, int[] rows, Amounts amounts) {
        if (rows.length > 0) {
            departures.add(new Departure(cause, table, rows, amounts));
            change(cause, Vectors.times(amounts.totals(rows), -1));
        }
    }

    /** Notes a change that belongs to no row in particular. */
    void change(Cause cause, double[] totals) {
        changes.merge(cause, totals, (earlier, more) -> Vectors.plus(earlier, 1, more));
    }

    /** Adds a condition or a limit to the words for a cause, if it leaves room for the figures in their line. */
    void detail(Cause cause, String detail) {
        if (detail.length() <= LONGEST_DETAIL) {
            details.put(cause, detail);
        }
    }

    private String reason(Cause cause) {
        return cause.reason() + (details.containsKey(cause) ? ", " + details.get(cause) : "");
    }

    /** The lines from what was read to some totals, which were summed from the rows that remain. */
    Reconciliation close(String code, String reason, double[] remaining) {
        List<Cause> causes = changes.keySet().stream().toList();
        BigDecimal[][] figures = new BigDecimal[Amounts.FIGURES][];
        for (int i = 0; i < figures.length; i++) {
            int figure = i;
            figures[i] = rounded(
                    read[i],
                    changes.values().stream()
                            .mapToDouble(totals -> totals[figure])
                            .toArray(),
                    remaining[i]);
        }
        List<Reconciliation.Line> lines = new ArrayList<>();
        lines.add(line("read", "as read", figures, 0));
        for (int i = 0; i < causes.size(); i++) {
            lines.add(line(causes.get(i).code(), reason(causes.get(i)), figures, i + 1));
        }
        lines.add(line(code, reason, figures, causes.size() + 1));
        return new Reconciliation(List.copyOf(lines));
    }

    private static Reconciliation.Line line(String code, String reason, BigDecimal[][] figures, int at) {
        return new Reconciliation.Line(
                code, reason, figures[0][at].longValueExact(), figures[1][at], figures[2][at], figures[3][at]);
    }

    // The start, the changes and the end of one column. The largest change takes what rounding leaves over.
    private static BigDecimal[] rounded(double start, double[] changes, double end) {
        double[] sizes = Arrays.stream(changes).map(Math::abs).toArray();
        double size = Math.abs(start) + Vectors.sum(sizes) + Math.abs(end);
        if (Math.abs(start + Vectors.sum(changes) - end) > ROUNDING * size) {
            throw new IllegalStateException("the reconciliation does not add up: " + start + " + "
                    + Arrays.toString(changes) + " is not " + end);
        }
        double largest = Math.max(Math.abs(start), Math.abs(end));
        int decimals = largest == 0
                ? LEAST_DECIMALS
                : Math.max(LEAST_DECIMALS, LEAST_DIGITS - 1 - (int) Math.floor(Math.log10(largest)));
        BigDecimal[] column = DoubleStream.concat(
                        DoubleStream.concat(DoubleStream.of(start), Arrays.stream(changes)), DoubleStream.of(end))
                .mapToObj(value -> BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN))
                .toArray(BigDecimal[]::new);
        int last = column.length - 1;
        BigDecimal gap = Arrays.stream(column, 0, last).reduce(column[last], BigDecimal::subtract);
        int taker = Vectors.isZero(sizes) ? 0 : 1 + Vectors.largest(sizes);
        column[taker] = column[taker].add(gap);
        return column;
    }

    /** A row for each row of a file that loses something, with what it loses. */
    public Table rows() {
        List<Departure> ordered = departures.stream()
                .sorted(Comparator.comparing(Departure::cause))
                .toList();
        List<Column> columns = new ArrayList<>();
        columns.add(texts("code", ordered, (departure, row) -> departure.cause.code()));
        columns.add(texts("reason", ordered, (departure, row) -> reason(departure.cause)));
        columns.add(texts("file", ordered, (departure, row) -> departure.table.cells.fileOf(row)));
        columns.add(numbers("line", ordered, departure -> departure.table.cells::lineOf));
        columns.add(texts("key", ordered, (departure, row) -> departure.table.keyOf(row)));
        List<String> names = List.of("policies", "exposure", "claims", "cost");
        for (int i = 0; i < names.size(); i++) {
            int figure = i;
            columns.add(numbers(names.get(i), ordered, departure -> row -> departure.amounts.at(figure, row)));
        }
        return Table.of(columns);
    }

    private static Column texts(String name, List<Departure> departures, BiFunction<Departure, Integer, String> cell) {
        List<String> cells = new ArrayList<>();
        for (Departure departure : departures) {
            Arrays.stream(departure.rows).forEach(row -> cells.add(cell.apply(departure, row)));
        }
        return Column.ofTexts(name, cells);
    }

    private static Column numbers(
            String name, List<Departure> departures, Function<Departure, IntToDoubleFunction> cell) {
        return Column.ofNumbers(
                name,
                departures.stream()
                        .flatMapToDouble(
                                departure -> Arrays.stream(departure.rows).mapToDouble(cell.apply(departure)))
                        .toArray());
    }
}
