package io.ratesmith.io.internal.read;

import io.ratesmith.internal.Numerals;
import io.ratesmith.internal.Storage;
import io.ratesmith.io.internal.read.SheetCell.Formula;
import io.ratesmith.table.Column;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Collects one column of a sheet, in which each cell has a type of its own. */
final class SheetColumn {
    private static final String CALCULATE =
            "Open the workbook in a spreadsheet program, calculate all of it, and save it";

    private final String name;
    private final Map<SheetCell, Integer> entries = new LinkedHashMap<>();
    private final IntStream.Builder codes = IntStream.builder();

    SheetColumn(String name) {
        this.name = name;
    }

    void add(SheetCell cell) {
        codes.add(entries.computeIfAbsent(cell, unused -> entries.size()));
    }

    RawColumn finish(Workbook workbook) {
        List<SheetCell> cells = List.copyOf(entries.keySet());
        Column texts = Column.ofCodes(
                name,
                codes.build().toArray(),
                cells.stream().map(SheetCell::text).toList());
        boolean onlyStoredNumbers = cells.stream().anyMatch(cell -> cell.type() == SheetCell.Type.NUMBER)
                && cells.stream().noneMatch(SheetColumn::isNumberAsText);
        return new RawColumn(
                texts,
                onlyStoredNumbers ? Storage.NUMBERS : Storage.TEXT,
                entry -> cells.get(entry).type() == SheetCell.Type.NUMBER,
                entry -> cells.get(entry).stored(),
                flaw(cells.stream().map(SheetCell::formula).toList(), workbook));
    }

    private static boolean isNumberAsText(SheetCell cell) {
        return cell.type() == SheetCell.Type.TEXT
                && !Double.isNaN(Numerals.parse(cell.text().strip().replace(',', '.')));
    }

    private static Optional<Flaw> flaw(List<Formula> formulas, Workbook workbook) {
        if (formulas.contains(Formula.UNCALCULATED)) {
            return Optional.of(new Flaw(
                    formulas.indexOf(Formula.UNCALCULATED), "is a formula that was never calculated", CALCULATE));
        } else if (workbook.awaitsCalculation()
                && formulas.contains(Formula.NIL)
                && !formulas.contains(Formula.CALCULATED)) {
            return Optional.of(new Flaw(
                    formulas.indexOf(Formula.NIL), "stands in for a formula that was never calculated", CALCULATE));
        }
        return Optional.empty();
    }
}
