package io.ratesmith.design;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Numerals;
import io.ratesmith.internal.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Narrows a table to the rows that can enter a fit, and says what is lost on the way. */
final class Selection {
    private final Expression response;
    private final Optional<Expression> volume;
    private final Notices notices;
    private Table rows;
    private int emptyRows;

    Selection(Table rows, Expression response, Optional<Expression> volume, Notices notices) {
        this.rows = rows;
        this.response = response;
        this.volume = volume;
        this.notices = notices;
        requireRows();
    }

    Table rows() {
        return rows;
    }

    int emptyRows() {
        return emptyRows;
    }

    void dropWithoutVolume() {
        Column volumes = Frame.volumeOf(volume, rows);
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
            report(withResponse, volumes.name(), "it is 0, but " + response.label() + " is not,");
        }
        emptyRows = zero.length - withResponse.length;
        keep(volumes.rowsWhere(entry -> volumes.entryNumber(entry) != 0));
    }

    void dropMissing(Expression number) {
        Column column = number.numbers(rows);
        int[] missing = column.rowsWhere(entry -> !Double.isFinite(column.entryNumber(entry)));
        if (missing.length > 0) {
            report(missing, column.name(), "the number is missing");
            keep(column.rowsWhere(entry -> Double.isFinite(column.entryNumber(entry))));
        }
    }

    private void report(int[] lost, String column, String cause) {
        String held = Stream.concat(volume.stream(), Stream.of(response))
                .map(expression -> total(expression, lost) + " of " + expression.label())
                .collect(Collectors.joining(" and "));
        notices.setAside(
                rows.place(lost, column),
                cause + " in " + Words.count(lost.length, "row"),
                "Left out of the fit, with " + held);
    }

    private String total(Expression expression, int[] lost) {
        return Numerals.amount(Arrays.stream(lost)
                .mapToDouble(expression.evaluate(rows)::number)
                .filter(Double::isFinite)
                .sum());
    }

    private void keep(int[] kept) {
        rows = rows.select(kept);
        requireRows();
    }

    private void requireRows() {
        if (rows.rowCount() == 0) {
            throw new InputException(
                    rows.source().name(),
                    "no row can enter the fit",
                    ("Check the data. " + String.join(" ", notices.warnings()))
                            .strip()
                            .replaceAll("\\.$", ""));
        }
    }
}
