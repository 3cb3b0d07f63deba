package io.ratesmith.io.internal.read;

import com.fasterxml.aalto.UncheckedStreamException;
import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.internal.read.SheetRows.Row;
import io.ratesmith.io.internal.read.Workbook.Sheet;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;

/** Reads one sheet of an xlsx workbook. It skips titles and empty rows. */
final class SheetTable {
    private final String file;
    private final List<SheetColumn> columns = new ArrayList<>();
    private final IntStream.Builder lines = IntStream.builder();
    private int errors;
    private int firstErrorLine;

    private SheetTable(String file) {
        this.file = file;
    }

    static Grid read(Payload payload, ReadSettings settings, Set<String> findings) throws IOException {
        try (ZipFile zip = new ZipFile(payload.seekable().toFile())) {
            Workbook workbook = new Workbook(zip, payload);
            SheetTable table = new SheetTable(payload.name());
            Sheet sheet = table.choose(workbook.sheets(), settings, findings);
            int headerLine = Heading.lineOf(sample(workbook, sheet), settings, payload.name(), findings);
            try (SheetRows rows = new SheetRows(workbook, sheet)) {
                for (Optional<Row> row = rows.next(); row.isPresent(); row = rows.next()) {
                    if (row.get().number() >= headerLine) {
                        table.add(row.get());
                    }
                }
            }
            return table.finish(workbook, payload, findings);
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

    private Sheet choose(List<Sheet> sheets, ReadSettings settings, Set<String> findings) {
        List<String> names = sheets.stream().map(Sheet::name).toList();
        String name = settings.get("sheet")
                .or(() -> sheets.stream()
                        .filter(sheet -> !sheet.hidden())
                        .map(Sheet::name)
                        .findFirst())
                .orElseThrow(() -> new InputException(
                        Reason.NO_ROWS,
                        Place.ofFile(file),
                        "the workbook shows no sheet",
                        "Name one with `sheet`. " + Words.choices("", names)));
        if (!names.contains(name)) {
            throw new InputException(
                    Reason.UNKNOWN_NAME,
                    Place.ofFile(file),
                    "there is no sheet " + Words.quoted(name),
                    Words.choices(name, names));
        }
        findings.add("sheet " + Words.quoted(name)
                + (names.size() > 1 ? " of " + names.size() + " (`sheet` picks another)" : ""));
        return sheets.get(names.indexOf(name));
    }

    private static SortedMap<Integer, List<String>> sample(Workbook workbook, Sheet sheet)
            throws IOException, XMLStreamException {
        SortedMap<Integer, List<String>> sample = new TreeMap<>();
        try (SheetRows rows = new SheetRows(workbook, sheet)) {
            Optional<Row> row = rows.next();
            while (row.isPresent() && sample.size() < Heading.LINES_SAMPLED) {
                sample.put(row.get().number(), row.get().texts());
                row = rows.next();
            }
        }
        return sample;
    }

    private void add(Row row) {
        List<SheetCell> cells = row.cells();
        int reach = cells.size();
        while (reach > 0 && cells.get(reach - 1).text().isBlank()) {
            reach--;
        }
        if (reach == 0) {
            return;
        } else if (columns.isEmpty()) {
            Grid.requireWidth(place(row), reach);
            for (SheetCell cell : cells.subList(0, reach)) {
                columns.add(new SheetColumn(ColumnCollector.columnName(cell.text())));
            }
            return;
        } else if (reach > columns.size()) {
            throw new InputException(
                    Reason.DAMAGED_FILE,
                    Place.ofLine(file, row.number()),
                    "this row has " + Words.count(reach, "cell") + ", but the header has " + columns.size(),
                    "Name every column, and remove notes beside the table; or give `header-line`");
        }
        for (int position = 0; position < columns.size(); position++) {
            SheetCell cell = position < cells.size() ? cells.get(position) : SheetCell.EMPTY;
            if (cell.stored().length() > Grid.LONGEST_CELL) {
                throw new InputException(
                        Reason.LIMIT,
                        Place.of(place(row) + ", column " + (position + 1), file, "", row.number()),
                        "this cell is past the limit of 32,767 characters",
                        "Shorten it");
            } else if (cell.type() == SheetCell.Type.ERROR) {
                firstErrorLine = errors == 0 ? row.number() : firstErrorLine;
                errors++;
            }
            columns.get(position).add(cell);
        }
        lines.add(row.number());
    }

    private String place(Row row) {
        return file + ", line " + row.number();
    }

    private Grid finish(Workbook workbook, Payload payload, Set<String> findings) throws IOException {
        int[] lineOfRow = lines.build().toArray();
        if (lineOfRow.length == 0) {
            throw Grid.noRows(file);
        }
        if (errors > 0) {
            findings.add(Words.count(errors, "error cell") + " from line " + firstErrorLine);
        }
        for (SheetColumn column : columns) {
            column.finding(workbook).ifPresent(findings::add);
        }
        if (workbook.isCalculatedByHand()) {
            findings.add("manual calculation, so the saved values of formulas may be old");
        }
        return new Grid(
                columns.stream().map(column -> column.finish(workbook)).toList(),
                payload.source(),
                row -> lineOfRow[row],
                Grid.Format.TYPED,
                workbook.serialSystem());
    }
}
