package io.ratesmith.io.internal.read;

import com.fasterxml.aalto.UncheckedStreamException;
import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.io.internal.FileFaults;
import io.ratesmith.io.internal.SpreadsheetText;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;

/**
 * The cells of one sheet, or of a text file, as they are spelled there.
 *
 * @param sheet its name; empty for a text file
 */
public record Page(String sheet, List<Line> lines) {
    /**
     * One row.
     *
     * @param number as a spreadsheet shows it; 0 for the header of a text file
     */
    public record Line(int number, List<Cell> cells) {
        /** The cell in a column, which is empty beyond the row's end. */
        public Cell cell(int column) {
            return column < cells.size() ? cells.get(column) : new Cell("", false);
        }
    }

    /**
     * One cell.
     *
     * @param mayBeOld whether it has a formula whose saved value cannot be trusted
     */
    public record Cell(String text, boolean mayBeOld) {}

    /** Every sheet of a workbook, hidden or not; or the one table of another file. */
    public static List<Page> allOf(Path file, ReadSettings settings) {
        try {
            Payload payload = new Payload(file);
            return payload.start().startsWith("PK\3\4")
                    ? sheets(payload)
                    : List.of(of(TableReader.cells(payload, settings, new LinkedHashSet<>())));
        } catch (IOException failure) {
            throw FileFaults.reading(file, failure);
        }
    }

    private static Page of(Grid grid) {
        List<Line> lines = new ArrayList<>();
        lines.add(new Line(
                0,
                grid.columns().stream()
                        .map(column -> new Cell(column.name(), false))
                        .toList()));
        for (int row = 0; row < grid.table().rowCount(); row++) {
            List<Cell> cells = new ArrayList<>();
            for (RawColumn column : grid.columns()) {
                String text = column.text(column.cells().entry(row)).strip();
                cells.add(new Cell(SpreadsheetText.unguard(text), false));
            }
            lines.add(new Line(grid.lineOfRow().applyAsInt(row), cells));
        }
        return new Page("", lines);
    }

    private static List<Page> sheets(Payload payload) throws IOException {
        try (ZipFile zip = new ZipFile(payload.seekable().toFile())) {
            Workbook workbook = new Workbook(zip, payload);
            List<Page> pages = new ArrayList<>();
            for (Workbook.Sheet sheet : workbook.sheets()) {
                pages.add(of(workbook, sheet));
            }
            return pages;
        } catch (XMLStreamException
                | UncheckedStreamException
                | IllegalArgumentException
                | IndexOutOfBoundsException broken) {
            throw new InputException(
                    Reason.DAMAGED_FILE,
                    Place.ofFile(payload.name()),
                    "this is not a whole xlsx workbook",
                    "Save it again as xlsx or CSV");
        }
    }

    private static Page of(Workbook workbook, Workbook.Sheet sheet) throws IOException, XMLStreamException {
        boolean mayBeOld = workbook.isCalculatedByHand() || workbook.awaitsCalculation();
        List<Line> lines = new ArrayList<>();
        try (SheetRows rows = new SheetRows(workbook, sheet)) {
            for (Optional<SheetRows.Row> row = rows.next(); row.isPresent(); row = rows.next()) {
                List<Cell> cells = row.get().cells().stream()
                        .map(cell -> new Cell(
                                cell.text().strip(),
                                cell.formula() == SheetCell.Formula.UNCALCULATED
                                        || (mayBeOld && cell.formula() != SheetCell.Formula.NONE)))
                        .toList();
                lines.add(new Line(row.get().number(), cells));
            }
        }
        return new Page(sheet.name(), lines);
    }
}
