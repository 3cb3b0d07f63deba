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
                entry -> cells.get(entry).original(),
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

    /**
     * A doubt about saved values that may well be right. LibreOffice saves the zeros of formulas that it has not
     * calculated, and no sign of that remains. Among calculated formulas, a true 0 looks like one that stands in.
     */
    Optional<String> finding(Workbook workbook) {
        if (flaw(workbook).isPresent()) {
            return Optional.empty();
        } else if (hasOnlyNilFormulas()) {
            return Optional.of(
                    "every formula in " + Words.quoted(name) + " gives 0 or nothing (were they calculated?)");
        } else if (workbook.awaitsCalculation() && formulas().contains(Formula.NIL)) {
            return Optional.of(
                    "some formulas in " + Words.quoted(name)
                            + " give 0 or nothing, and may never have been calculated (open the workbook in Excel and save it)");
        } else if (workbook.awaitsCalculation() && formulas().contains(Formula.CALCULATED)) {
            return Optional.of("the formulas in " + Words.quoted(name)
                    + " await calculation, so their saved values may be old (open the workbook in Excel and save it)");
        }
        return Optional.empty();
    }
}
