package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.internal.Words;
import java.io.File;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;

/** Reads one sheet of an xlsx workbook. A formula gives the value that was saved with it. */
final class SheetTable {
    private static final Pattern LITERALS = Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i)general");
    private static final Pattern DATE_CODES = Pattern.compile("[dDyY]");

    private final Map<String, Boolean> dateFormats = new HashMap<>();

    private SheetTable() {}

    static Grid read(Payload payload, Dialect dialect, Set<String> findings) throws IOException {
        File file = payload.seekable().toFile();
        requireSound(file, payload);
        try (ReadableWorkbook workbook = new ReadableWorkbook(file, new ReadingOptions(true, false))) {
            List<String> names = workbook.getSheets().map(Sheet::getName).toList();
            String name = dialect.get("sheet").orElse(workbook.getFirstSheet().getName());
            Sheet sheet = workbook.findSheet(name)
                    .orElseThrow(() -> new InputException(
                            payload.name(), "there is no sheet " + Words.quoted(name), Words.choices(name, names)));
            findings.add("sheet " + Words.quoted(name)
                    + (names.size() > 1 ? " of " + names.size() + " (--sheet picks another)" : ""));
            SheetTable table = new SheetTable();
            SortedMap<Integer, List<String>> sample = new TreeMap<>();
            try (Stream<Row> rows = sheet.openStream()) {
                rows.limit(Heading.LINES_SAMPLED).forEach(row -> sample.put(row.getRowNum(), table.cells(row)));
            }
            ColumnCollector collector =
                    new ColumnCollector(payload.name(), Heading.lineOf(sample, dialect, payload.name(), findings));
            try (Stream<Row> rows = sheet.openStream()) {
                rows.forEach(row -> collector.addRow(row.getRowNum(), table.cells(row)));
            }
            return collector.toGrid(payload.source(), true);
        } catch (ExcelReaderException
                | IllegalArgumentException
                | IndexOutOfBoundsException
                | NoSuchElementException
                | DateTimeException broken) {
            throw new InputException(
                    payload.name(), "this is not a whole xlsx workbook", "Save it again as xlsx or CSV");
        }
    }

    // The reader trusts a zip file's sizes and checksums, so the entries are unpacked once to check both.
    private static void requireSound(File file, Payload payload) throws IOException {
        try (ZipFile zip = new ZipFile(file)) {
            long total = 0;
            for (ZipEntry entry : Collections.list(zip.entries())) {
                try (CheckedInputStream content = new CheckedInputStream(zip.getInputStream(entry), new CRC32())) {
                    total = payload.unpack(content, total);
                    if (content.getChecksum().getValue() != entry.getCrc()) {
                        throw new ZipException("wrong checksum");
                    }
                }
            }
            if (zip.getEntry("[Content_Types].xml") == null) {
                throw new InputException(
                        payload.name(),
                        "this zip file is not an xlsx workbook",
                        "Unpack it, or save it as xlsx or CSV");
            }
        }
    }

    private List<String> cells(Row row) {
        return row.stream()
                .map(cell -> cell == null || cell.getType() == CellType.EMPTY ? "" : text(cell))
                .toList();
    }

    private String text(Cell cell) {
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return cell.getType() == CellType.ERROR ? String.valueOf(cell.getRawValue()) : cell.getText();
        }
        String format = Objects.requireNonNullElse(cell.getDataFormatString(), "");
        int id = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        boolean builtInDate = (id >= 14 && id <= 17) || id == 22;
        if (builtInDate
                || dateFormats.computeIfAbsent(
                        format,
                        code -> DATE_CODES
                                .matcher(LITERALS.matcher(code).replaceAll(""))
                                .find())) {
            LocalDateTime moment = cell.asDate();
            return moment.toLocalTime().equals(LocalTime.MIDNIGHT)
                    ? moment.toLocalDate().toString()
                    : moment.toString();
        }
        String digits = Notation.unmistakable(number.doubleValue());
        // A postcode is often a number that its format pads with zeros.
        return format.startsWith("00") && format.matches("0+") && digits.matches("\\d+")
                ? "0".repeat(Math.max(0, format.length() - digits.length())) + digits
                : digits;
    }
}
