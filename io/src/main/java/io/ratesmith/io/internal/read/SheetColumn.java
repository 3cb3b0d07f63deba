package io.ratesmith.io.internal.read;

import io.ratesmith.Reason;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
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
            "Open the workbook in Excel and save it; in LibreOffice, press Ctrl+Shift+F9 before saving";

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
                flaw(workbook));
    }

    private static boolean isNumberAsText(SheetCell cell) {
        return cell.type() == SheetCell.Type.TEXT
                && !Double.isNaN(Numerals.parse(cell.text().strip().replace(',', '.')));
    }

    private List<Formula> formulas() {
        return entries.keySet().stream().map(SheetCell::formula).toList();
    }

    private boolean hasOnlyNilFormulas() {
        List<Formula> formulas = formulas();
        return formulas.contains(Formula.NIL) && !formulas.contains(Formula.CALCULATED);
    }

    private Optional<Flaw> flaw(Workbook workbook) {
        List<Formula> formulas = formulas();
        if (formulas.contains(Formula.UNCALCULATED)) {
            return Optional.of(new Flaw(
                    Reason.BAD_CELL,
                    formulas.indexOf(Formula.UNCALCULATED),
                    "is a formula that was never calculated",
                    CALCULATE));
        } else if (workbook.awaitsCalculation() && hasOnlyNilFormulas()) {
            return Optional.of(new Flaw(
                    Reason.BAD_CELL,
                    formulas.indexOf(Formula.NIL),
                    "stands in for a formula that was never calculated",
                    CALCULATE));
        }
        return Optional.empty();
    }

    /** LibreOffice saves the zeros of formulas that it has not calculated, and no sign of that remains. */
    Optional<String> finding(Workbook workbook) {
        return hasOnlyNilFormulas() && flaw(workbook).isEmpty()
                ? Optional.of("every formula in " + Words.quoted(name) + " gives 0 or nothing (were they calculated?)")
                : Optional.empty();
    }
}
