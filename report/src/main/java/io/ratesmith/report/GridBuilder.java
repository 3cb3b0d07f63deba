package io.ratesmith.report;

import io.ratesmith.internal.text.Words;
import io.ratesmith.report.internal.Page;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Builds a table of typed lines, a column at a time. A column without values is left out. */
final class GridBuilder<T> {
    private final List<T> lines;
    private final List<String> header = new ArrayList<>();
    private final List<Boolean> numeric = new ArrayList<>();
    private final List<List<String>> columns = new ArrayList<>();

    GridBuilder(List<T> lines) {
        this.lines = lines;
    }

    GridBuilder<T> text(String name, Function<T, String> cell) {
        return column(name, false, cell.andThen(Words::printable));
    }

    GridBuilder<T> number(String name, ToDoubleFunction<T> figure) {
        return number(name, figure, Grids::number);
    }

    GridBuilder<T> number(String name, ToDoubleFunction<T> figure, DoubleFunction<String> format) {
        return column(name, true, line -> format.apply(figure.applyAsDouble(line)));
    }

    /** Numbers with one count of decimals, so that their points line up. */
    GridBuilder<T> aligned(String name, ToDoubleFunction<T> figure) {
        DoubleFunction<String> format = RecordCells.aligned(Chart.column(lines, figure));
        return number(name, figure, value -> Double.isFinite(value) ? format.apply(value) : "");
    }

    GridBuilder<T> percent(String name, ToDoubleFunction<T> share) {
        return number(name, share, Grids::percent);
    }

    private GridBuilder<T> column(String name, boolean isNumeric, Function<T, String> cell) {
        List<String> cells = lines.stream().limit(Grids.MOST_ROWS).map(cell).toList();
        if (!cells.stream().allMatch(String::isEmpty)) {
            header.add(Words.printable(name));
            numeric.add(isNumeric);
            columns.add(cells);
        }
        return this;
    }

    Page.Grid captioned(String caption) {
        List<List<String>> rows = IntStream.range(0, Math.min(lines.size(), Grids.MOST_ROWS))
                .mapToObj(row -> columns.stream().map(cells -> cells.get(row)).toList())
                .toList();
        return new Page.Grid(Grids.caption(caption, lines.size()), List.copyOf(header), List.copyOf(numeric), rows);
    }
}
