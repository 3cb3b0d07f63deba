package io.ratesmith.fitting.internal;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Reason;
import io.ratesmith.Workers;
import io.ratesmith.design.Design;
import io.ratesmith.design.Frame;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The rows of one partition under several formulas. Rows that agree in everything may stand as one cell.
 *
 * @param table a row for each cell
 * @param designs one for each formula
 * @param repeats the number of rows in each cell
 */
record StackedCells(Table table, List<Design> designs, Column response, Column volume, double[] repeats) {
    // Above this share of the rows, cells save less than it costs to make them.
    private static final double WORTH_MERGING = 0.8;

    /** A cell for each row. With a family, it refuses a response outside its range. */
    static StackedCells of(
            Table table, ModelSpec spec, List<Predictor> predictors, Optional<Family> family, Workers workers) {
        Column response = spec.formula().response().numbers(table);
        family.map(Family::distribution).ifPresent(distribution -> {
            Volumes volumes = Volumes.of(spec, distribution, table);
            volumes.averages(response, volumes.distinct(response), distribution, table);
        });
        return new StackedCells(
                table,
                predictors.stream()
                        .map(predictor -> predictor.encode(table, false, Notices.of(false), workers))
                        .toList(),
                response,
                Frame.volumeOf(spec.volume(), table),
                Vectors.filled(table.rowCount(), 1));
    }

    /** The number of rows, their response and their volume. */
    double[] totals(boolean isAverage) {
        double[] totals = new double[3];
        for (int cell = 0; cell < repeats.length; cell++) {
            totals[0] += repeats[cell];
            totals[1] += repeats[cell] * response.number(cell) * (isAverage ? volume.number(cell) : 1);
            totals[2] += repeats[cell] * volume.number(cell);
        }
        return totals;
    }

    /** For the terms of all formulas in turn, the sum of a column at each level. */
    List<double[]> byLevel(List<Predictor> predictors, Column column) {
        double[] values = column.numbers();
        Arrays.setAll(values, cell -> values[cell] * repeats[cell]);
        List<double[]> sums = new ArrayList<>();
        for (int k = 0; k < predictors.size(); k++) {
            List<Term> terms = predictors.get(k).terms();
            for (int term = 0; term < terms.size(); term++) {
                sums.add(designs.get(k)
                        .sumsByLevel(term, terms.get(term).levels().size(), values));
            }
        }
        return sums;
    }

    /** These rows merged, without those on some lines, which are given for the terms of all formulas in turn. */
    StackedCells mergedWithout(ModelSpec spec, List<Predictor> predictors, List<BitSet> lines) {
        int rows = repeats.length;
        List<Codes> keys = new ArrayList<>(List.of(response.codes(), volume.codes()));
        designs.forEach(design -> keys.addAll(design.codes()));
        keys.removeIf(key -> key.count() == 1);
        BitSet gone = rowsOn(predictors, lines);
        if (gone.isEmpty() && keys.stream().anyMatch(key -> key.count() > WORTH_MERGING * rows)) {
            return this;
        }
        Codes cells = Codes.joint(keys, rows);
        if (gone.isEmpty() && cells.count() > WORTH_MERGING * rows) {
            return this;
        }
        int[] examples = cells.firstRows();
        int[] kept = IntStream.range(0, examples.length)
                .filter(cell -> !gone.get(examples[cell]))
                .toArray();
        int[] chosen = Arrays.stream(kept).map(cell -> examples[cell]).toArray();
        Table merged = table.select(chosen);
        return new StackedCells(
                merged,
                designs.stream().map(design -> design.select(chosen)).toList(),
                spec.formula().response().numbers(merged),
                Frame.volumeOf(spec.volume(), merged),
                Vectors.select(cells.counts(), kept));
    }

    private BitSet rowsOn(List<Predictor> predictors, List<BitSet> lines) {
        BitSet rows = new BitSet();
        Iterator<BitSet> ofTerm = lines.iterator();
        for (int k = 0; k < predictors.size(); k++) {
            for (int term = 0; term < predictors.get(k).terms().size(); term++) {
                BitSet named = ofTerm.next();
                int[] lineOfRow = named.isEmpty() ? new int[0] : designs.get(k).levels(term);
                for (int row = 0; row < lineOfRow.length; row++) {
                    if (lineOfRow[row] >= 0 && named.get(lineOfRow[row])) {
                        rows.set(row);
                    }
                }
            }
        }
        return rows;
    }

    /** Its distinct responses, rising, as far as the first {@code count}. */
    double[] lowestResponses(int count) {
        return Arrays.stream(response.codes().firstRows())
                .mapToDouble(response::number)
                .distinct()
                .sorted()
                .limit(count)
                .toArray();
    }

    /** Refuses a count that is no whole number. */
    void requireWholeCounts() {
        int[] rows = response.rowsWhere(entry -> response.entryNumber(entry) != Math.rint(response.entryNumber(entry)));
        if (rows.length > 0) {
            throw new InputException(
                    Reason.OUT_OF_RANGE,
                    table.at(rows, response.name()),
                    response.text(rows[0]) + " is no whole count, and this model needs the probability of each",
                    "Model the count, with its `exposure`");
        }
    }
}
