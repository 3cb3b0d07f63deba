package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.io.internal.FileFaults;
import io.ratesmith.table.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.Optional;
import java.util.Set;

/** The steps from a file to a table: find its format, read its cells, drop any totals, and respell the rest. */
public final class TableReader {
    private TableReader() {}

    public static Table read(Path file, ReadSettings settings) {
        Set<String> findings = new LinkedHashSet<>();
        Grid grid;
        try {
            boolean isFolder = !file.toString().equals("-") && Files.isDirectory(file);
            grid = isFolder ? ParquetTable.readFolder(file, findings) : cells(new Payload(file), settings, findings);
        } catch (IOException failure) {
            throw FileFaults.reading(file, failure);
        }
        if (grid.whole().isPresent() && TotalsRow.isSignalled(grid)) {
            // Any column may be the one that adds up.
            grid = grid.whole().get().grid();
        }
        boolean totalled = TotalsRow.ends(grid, settings);
        Respelling respelling = new Respelling(totalled ? grid.withoutLastRow() : grid, settings);
        Table table = respelling.table();
        findings.addAll(respelling.findings());
        if (totalled) {
            findings.add("totals on line " + grid.lineOfRow().applyAsInt(table.rowCount()) + " left out");
        }
        settings.report(table.source().name(), findings);
        return table;
    }

    static Grid cells(Payload payload, ReadSettings settings, Set<String> findings) throws IOException {
        String start = payload.start();
        if (start.startsWith("PK\3\4")) {
            return SheetTable.read(payload, settings, findings);
        } else if (payload.isParquet()) {
            return ParquetTable.readFile(payload, findings);
        } else if (start.startsWith("\u00D0\u00CF\u0011")) {
            throw new InputException(
                    Reason.DAMAGED_FILE,
                    Place.ofFile(payload.name()),
                    "this is an old xls workbook, or one with a password",
                    "Save it as xlsx or CSV, without a password");
        }
        Optional<Grid> plain = settings.given().isEmpty() && !payload.isPacked()
                ? PlainTable.read(payload, settings.effort())
                : Optional.empty();
        return plain.isPresent() ? plain.get() : TextTable.read(payload, settings, findings);
    }
}
