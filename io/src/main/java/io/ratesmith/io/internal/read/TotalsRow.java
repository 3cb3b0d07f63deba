package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells a last row that adds up the others from a policy. */
final class TotalsRow {
    private static final Pattern LABEL = Pattern.compile(
            "(grand |genel )?(totals?|totalt|sum|summa|summe|gesamt|gesamtsumme|gesamtergebnis|insgesamt|ergebnis|totalsumma|toplam):?",
            Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);

    private TotalsRow() {}

    static boolean ends(Grid grid, ReadSettings settings) {
        Table cells = grid.table();
        int last = cells.rowCount() - 1;
        if (last == 0 || settings.get("totals").isPresent()) {
            return last > 0 && settings.get("totals").equals(Optional.of("drop"));
        }
        if (!isSignalled(grid)) {
            return false;
        }
        Optional<Column> label = cells.columns().stream()
                .filter(column -> isLabel(column.text(last)) && isAlone(column, last))
                .findFirst();
        List<Column> columns = new Respelling(grid, settings.silent()).table().columns();
        long sums = columns.stream().filter(column -> addsUp(column, last)).count();
        // Among few rows or small counts, one column adds up by chance.
        if (sums >= (label.isPresent() ? 1 : 2)) {
            return true;
        } else if (label.isEmpty() && (sums == 0 || last < 3)) {
            return false;
        }
        throw new InputException(
                Reason.AMBIGUOUS_DATA,
                cells.at(new int[] {last}, label.map(Column::name).orElse("")),
                "the last row may hold totals, but that is not certain",
                "Give `totals: drop` or `totals: keep`");
    }

    /** Whether the last row has a label or a gap that no other row has. */
    static boolean isSignalled(Grid grid) {
        for (RawColumn column : grid.columns()) {
            int last = column.cells().size() - 1;
            if (maySignal(column.cells().text(last)) && isAlone(column.cells(), last)) {
                return true;
            }
        }
        return false;
    }

    /** Whether a cell of the last row is a label or a gap. */
    static boolean maySignal(String cell) {
        return cell.isBlank() || isLabel(cell);
    }

    private static boolean isLabel(String cell) {
        return LABEL.matcher(cell.strip()).matches();
    }

    private static boolean isAlone(Column column, int last) {
        return IntStream.range(0, last).noneMatch(row -> column.entry(row) == column.entry(last));
    }

    // Shown figures are rounded, and their sum drifts from the total.
    private static boolean addsUp(Column column, int last) {
        double total = Numerals.parse(column.text(last).strip());
        if (Double.isNaN(total) || total == 0) {
            return false;
        }
        double[] numbers = IntStream.range(0, column.entryCount())
                .mapToDouble(entry -> Numerals.parse(column.entryText(entry).strip()))
                .toArray();
        DoubleSummaryStatistics others = IntStream.range(0, last)
                .mapToDouble(row -> numbers[column.entry(row)])
                .filter(value -> value != 0 && !Double.isNaN(value))
                .summaryStatistics();
        return others.getCount() > 1 && Math.abs(others.getSum() - total) <= 1e-3 * Math.abs(total);
    }
}
