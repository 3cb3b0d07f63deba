package io.ratesmith.report;

import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.Coefficient;
import io.ratesmith.model.QuantileModel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;

/** The coefficients of a quantile regression as papers print them: a column per level, with the errors in brackets. */
@Internal
public final class QuantileCells {
    private static final int COLUMNS_PER_TABLE = 5;
    private static final int LEVEL_DIGITS = 6;
    // Two levels with one and the same quantile differ by rounding, at about this share of a standard error or less.
    private static final double ROUNDING = 1e-9;

    private QuantileCells() {}

    /** As many tables as the levels need. Least squares is the last column, and any adjusted level is marked as θ*. */
    public static List<RecordCells> of(
            List<QuantileModel.Fit> fits, List<Coefficient> leastSquares, List<Double> adjustedLevels) {
        List<String> names = new ArrayList<>();
        List<List<Coefficient>> columns = new ArrayList<>();
        for (QuantileModel.Fit fit : fits) {
            names.add((adjustedLevels.contains(fit.tau()) ? "θ* " : "") + Numerals.rounded(fit.tau(), LEVEL_DIGITS));
            columns.add(fit.coefficients());
        }
        if (!leastSquares.isEmpty()) {
            names.add("least squares");
            columns.add(leastSquares);
        }
        List<RecordCells> tables = new ArrayList<>();
        int count = (columns.size() + COLUMNS_PER_TABLE - 1) / COLUMNS_PER_TABLE;
        for (int table = 0; table < count; table++) {
            int from = table * columns.size() / count;
            int to = (table + 1) * columns.size() / count;
            tables.add(table(names.subList(from, to), columns.subList(from, to)));
        }
        return tables;
    }

    private static RecordCells table(List<String> names, List<List<Coefficient>> columns) {
        List<List<String>> rows = new ArrayList<>();
        for (int line = 0; line < columns.get(0).size(); line++) {
            List<Coefficient> across = new ArrayList<>();
            for (List<Coefficient> column : columns) {
                across.add(column.get(line));
            }
            DoubleFunction<String> format = RecordCells.aligned(Chart.column(across, QuantileCells::shown));
            List<String> cells =
                    new ArrayList<>(List.of(Words.printable(across.get(0).name())));
            across.forEach(coefficient -> cells.add(cell(coefficient, format)));
            rows.add(cells);
        }
        List<String> header = new ArrayList<>(List.of("coefficient"));
        header.addAll(names);
        return new RecordCells(
                header,
                IntStream.range(0, header.size()).mapToObj(column -> column > 0).toList(),
                rows);
    }

    private static String cell(Coefficient coefficient, DoubleFunction<String> format) {
        if (!Double.isFinite(coefficient.estimate())) {
            return "";
        }
        String error = Double.isFinite(coefficient.stdError()) ? " (" + format.apply(coefficient.stdError()) + ")" : "";
        return format.apply(shown(coefficient)) + error;
    }

    private static double shown(Coefficient coefficient) {
        return Math.abs(coefficient.estimate()) < ROUNDING * coefficient.stdError() ? 0 : coefficient.estimate();
    }
}
