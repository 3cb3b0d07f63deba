package io.ratesmith.io.internal.read;

import io.ratesmith.io.internal.read.SheetCell.Formula;
import java.io.IOException;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import javax.xml.stream.XMLStreamException;

/** The rows of one sheet, from the top. No formula is calculated: each gives the value that was saved with it. */
final class SheetRows implements AutoCloseable {
    private static final int LETTERS = 26;
    private static final int MOST_SHEET_COLUMNS = 16_384;

    private final Workbook workbook;
    private final XmlPart xml;
    private int number;

    /** A row by its number in the sheet. It may lack its last empty cells. */
    record Row(int number, List<SheetCell> cells) {
        List<String> texts() {
            return cells.stream().map(SheetCell::text).toList();
        }
    }

    SheetRows(Workbook workbook, Workbook.Sheet sheet) throws IOException, XMLStreamException {
        this.workbook = workbook;
        this.xml = workbook.open(sheet.part());
    }

    Optional<Row> next() throws XMLStreamException {
        while (xml.next()) {
            if (xml.is("row")) {
                number = xml.attribute("r").map(Integer::parseInt).orElse(number + 1);
                return Optional.of(new Row(number, cells()));
            }
        }
        return Optional.empty();
    }

    private List<SheetCell> cells() throws XMLStreamException {
        List<SheetCell> cells = new ArrayList<>();
        int row = xml.depth();
        while (xml.nextWithin(row)) {
            if (xml.is("c")) {
                int position = xml.attribute("r").map(SheetRows::position).orElse(cells.size());
                while (cells.size() <= position) {
                    cells.add(SheetCell.EMPTY);
                }
                cells.set(position, cell());
            }
        }
        return cells;
    }

    // The column of AB12 is 27.
    private static int position(String reference) {
        int column = 0;
        for (int at = 0; at < reference.length() && Character.isLetter(reference.charAt(at)); at++) {
            column = column * LETTERS + Character.toUpperCase(reference.charAt(at)) - 'A' + 1;
            if (column > MOST_SHEET_COLUMNS) {
                throw new IllegalArgumentException("there is no cell " + reference);
            }
        }
        return column - 1;
    }

    private SheetCell cell() throws XMLStreamException {
        String type = xml.attribute("t").orElse("n");
        int style = xml.attribute("s").map(Integer::parseInt).orElse(0);
        String formula = null;
        String value = null;
        int cell = xml.depth();
        while (xml.nextWithin(cell)) {
            if (xml.is("f")) {
                formula = xml.text();
            } else if (xml.is("v")) {
                value = xml.text();
            } else if (xml.is("is")) {
                value = xml.richText();
            }
        }
        boolean mayBeEmpty = type.equals("str") || type.equals("inlineStr");
        if (value == null || (value.isBlank() && !mayBeEmpty)) {
            return formula == null
                    ? SheetCell.EMPTY
                    : new SheetCell("=" + formula, SheetCell.Type.OTHER, Formula.UNCALCULATED);
        }
        Formula state = Formula.NONE;
        if (formula != null) {
            state = value.isEmpty() || value.equals("0") || value.equals("0.0") ? Formula.NIL : Formula.CALCULATED;
        }
        return switch (type) {
            case "n" -> number(Double.parseDouble(value), workbook.format(style), state);
            case "s" -> new SheetCell(workbook.string(Integer.parseInt(value.strip())), SheetCell.Type.TEXT, state);
            case "b" ->
                new SheetCell(Boolean.toString(value.equals("1") || value.equals("true")), SheetCell.Type.OTHER, state);
            case "e" -> new SheetCell(value, SheetCell.Type.ERROR, state);
            case "d" -> new SheetCell(isoDate(value), SheetCell.Type.OTHER, state);
            default -> new SheetCell(value, SheetCell.Type.TEXT, state);
        };
    }

    // A sheet has no time zones, though some programs end its dates with Z.
    private static String isoDate(String value) {
        return value.endsWith("Z") ? value.substring(0, value.length() - 1) : value;
    }

    private SheetCell number(double value, CellFormat format, Formula state) {
        Optional<LocalDateTime> moment =
                format.isDate() ? workbook.serialSystem().moment(value) : Optional.empty();
        return moment.isPresent()
                ? new SheetCell(DateSurvey.iso(moment.get()), SheetCell.Type.OTHER, state)
                : new SheetCell(format.spell(value), format.show(value), SheetCell.Type.NUMBER, state);
    }

    @Override
    public void close() throws IOException {
        xml.close();
    }
}
