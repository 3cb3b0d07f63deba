package io.ratesmith.design;

import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.numbers.Vectors;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.partition.Partitioned;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Narrows a table to the rows that can enter a fit, and says what is lost on the way. */
final class Selection {
    private final Expression response;
    private final Optional<Expression> volume;
    private final Notices notices;
    private Table rows;
    private int emptyRows;
    // The rows, the volume and the response that were reported.
    private final double[] lost = new double[3];

    private Selection(Table rows, Expression response, Optional<Expression> volume, Notices notices) {
        this.rows = rows;
        this.response = response;
        this.volume = volume;
        this.notices = notices;
    }

    /**
     * Leaves out the rows without volume, and those that lack one of some numbers.
     *
     * @param couldBeLevels those of the numbers whose terms could take a missing one as a level
     */
    static Result of(
            PartitionedTable data,
            Expression response,
            Optional<Expression> volume,
            List<Expression> numbers,
            List<Expression> couldBeLevels,
            Notices notices) {
        Partitioned<Selection> parts = data.parts().map(notices, (table, own) -> {
            Selection selection = new Selection(table, response, volume, own);
            selection.dropWithoutVolume();
            numbers.forEach(number -> selection.dropMissing(number, couldBeLevels.contains(number)));
            return selection;
        });
        double[] sums = parts.sums(part -> new double[] {part.lost[0], part.lost[1], part.lost[2], part.emptyRows});
        if (sums[0] > 0 && parts.local().isEmpty()) {
            notices.warn(
                    Reason.MISSING_VALUE,
                    Place.NOWHERE,
                    "Over all partitions that leaves out " + Words.count((long) sums[0], "row") + ", with "
                            + held(volume, response, sums[1], sums[2]),
                    "");
        }
        boolean narrowed = sums[0] + sums[3] > 0;
        PartitionedTable rows = narrowed ? data.narrowedTo(parts.map(part -> part.rows)) : data;
        return new Result(narrowed ? requireRows(rows, notices) : rows, narrowed, (long) sums[3]);
    }

    static PartitionedTable requireRows(PartitionedTable rows, Notices notices) {
        return rows.requireRows("no row can enter the fit", "Check the data. ", notices);
    }

    private void dropWithoutVolume() {
        Column volumes = RowVolumes.of(volume, rows);
        int[] zero = volumes.rowsWhere(entry -> volumes.entryNumber(entry) == 0);
        if (zero.length == 0) {
            return;
        }
        // The response need not be defined on these rows: an average over no claims is 0 / 0.
        Column responses = response.evaluate(rows);
        int[] withResponse = Arrays.stream(zero)
                .filter(row -> Double.isFinite(responses.number(row)) && responses.number(row) != 0)
                .toArray();
        if (withResponse.length > 0) {
            report(
                    Reason.DOUBTFUL_EXPOSURE,
                    withResponse,
                    volumes.name(),
                    "it is 0, but " + response.label() + " is not,",
                    "");
        }
        emptyRows = zero.length - withResponse.length;
        rows = rows.select(volumes.rowsWhere(entry -> volumes.entryNumber(entry) != 0));
    }

    private void dropMissing(Expression number, boolean couldBeLevel) {
        if (rows.rowCount() == 0) {
            return;
        }
        Column column = number.numbers(rows);
        int[] missing = column.rowsWhere(entry -> !Double.isFinite(column.entryNumber(entry)));
        if (missing.length > 0) {
            report(
                    Reason.MISSING_VALUE,
                    missing,
                    column.name(),
                    "the number is missing",
                    couldBeLevel ? ". To keep such rows as a level, add missing=TRUE to the term" : "");
            rows = rows.select(column.rowsWhere(entry -> Double.isFinite(column.entryNumber(entry))));
        }
    }

    private void report(Reason reason, int[] left, String column, String cause, String remedy) {
        double[] sums = {
            left.length, volume.map(expression -> total(expression, left)).orElse(0.0), total(response, left)
        };
        Vectors.addTimes(lost, 0, sums, 0, lost.length, 1);
        notices.setAside(
                reason,
                rows.at(left, column),
                cause + " in " + Words.count(left.length, "row"),
                "Left out of the fit, with " + held(volume, response, sums[1], sums[2]) + remedy);
    }

    private static String held(Optional<Expression> volume, Expression response, double ofVolume, double ofResponse) {
        return volume.map(expression -> Numerals.amount(ofVolume) + " of " + expression.label() + " and ")
                        .orElse("") + Numerals.amount(ofResponse) + " of " + response.label();
    }

    private double total(Expression expression, int[] left) {
        return Arrays.stream(left)
                .mapToDouble(expression.evaluate(rows)::number)
                .filter(Double::isFinite)
                .sum();
    }

    record Result(PartitionedTable rows, boolean narrowed, long emptyRows) {}
}
