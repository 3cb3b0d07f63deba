package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Source;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Reads a Parquet file, or a folder of them, as one table. */
final class ParquetTable {
    private final Map<String, ColumnCells> columns = new LinkedHashMap<>();
    private final Set<String> findings;
    private long rows;

    private ParquetTable(Set<String> findings) {
        this.findings = findings;
    }

    static Grid readFile(Payload payload, Set<String> findings) throws IOException {
        ParquetTable table = new ParquetTable(findings);
        table.add(new ParquetPart(payload.seekable(), Map.of()));
        return table.finish(payload.source());
    }

    static Grid readFolder(Path folder, Set<String> findings) throws IOException {
        List<ParquetPart> parts = ParquetPart.in(folder);
        findings.add(Words.count(parts.size(), "Parquet part"));
        ParquetTable table = new ParquetTable(findings);
        MessageDigest digest = Payload.sha256();
        for (ParquetPart part : parts) {
            table.add(part);
            String identity =
                    part.partition() + new Payload(part.file()).source().sha256();
            digest.update(identity.getBytes(StandardCharsets.UTF_8));
        }
        return table.finish(new Source(folder.toString(), HexFormat.of().formatHex(digest.digest())));
    }

    private void add(ParquetPart part) throws IOException {
        String name = part.file().toString();
        FileChannel channel = FileChannel.open(part.file());
        try (channel) {
            ParquetFile file = new ParquetFile(channel);
            for (String nested : file.nested()) {
                findings.add("the nested column " + Words.quoted(nested) + " left out");
            }
            if (file.rowCount() > 0) {
                addRows(file, part);
            }
        } catch (InputException ours) {
            throw ours;
        } catch (IOException | RuntimeException broken) {
            throw new InputException(
                    Reason.DAMAGED_FILE,
                    Place.ofFile(name),
                    "this Parquet file is damaged, cut short or encrypted",
                    "Copy or save it again");
        } catch (NoClassDefFoundError absent) {
            throw new InputException(
                    Reason.FILE_ACCESS,
                    Place.ofFile(name),
                    "reading it needs " + absent.getMessage() + ", which is not on the class path",
                    "Add the dependencies of ratesmith-io, or beside Spark use a Dataset");
        }
    }

    private void addRows(ParquetFile file, ParquetPart part) throws IOException {
        List<String> stored = file.fields().stream().map(ParquetField::name).toList();
        List<String> ofFolders = part.partition().keySet().stream()
                .filter(name -> !stored.contains(name))
                .toList();
        List<String> names = new ArrayList<>(stored);
        names.addAll(ofFolders);
        requireColumns(names, part.file().toString());
        for (ParquetField field : file.fields()) {
            ColumnCells cells = cells(field.name());
            cells.storedNumbers &= field.holdsNumbers();
            cells.oldTimestamps |= field.isOldTimestamp();
            file.read(field, cells.dictionary::add);
        }
        long count = file.rowCount();
        for (String name : ofFolders) {
            ColumnCells cells = cells(name);
            cells.storedNumbers = false;
            String value = part.partition().getOrDefault(name, "");
            for (long row = 0; row < count; row++) {
                cells.dictionary.add(value);
            }
        }
        rows += count;
    }

    private ColumnCells cells(String name) {
        return columns.computeIfAbsent(name, unused -> new ColumnCells());
    }

    private void requireColumns(List<String> names, String file) {
        Grid.requireWidth(file, names.size());
        Set<String> distinct = new HashSet<>(names);
        if (distinct.size() < names.size()) {
            throw new InputException(
                    Reason.MISSING_COLUMN, Place.ofFile(file), "two columns have the same name", "Rename one");
        } else if (rows > 0 && !distinct.equals(columns.keySet())) {
            throw new InputException(
                    Reason.MISSING_COLUMN,
                    Place.ofFile(file),
                    "this part has the columns " + Words.list(names) + ", and those before it have "
                            + Words.list(columns.keySet()),
                    "Keep only the parts of one table in the folder");
        }
    }

    private Grid finish(Source source) {
        if (rows == 0 || columns.isEmpty()) {
            throw new InputException(
                    Reason.NO_ROWS,
                    Place.ofFile(source.name()),
                    "it has no rows, or only nested columns",
                    "Check how it was written");
        }
        List<RawColumn> all = new ArrayList<>();
        columns.forEach((name, cells) -> all.add(cells.finish(name)));
        return new Grid(all, source, row -> row + 1, Grid.Format.TYPED);
    }

    /** One column over all parts. */
    private static final class ColumnCells {
        final CellDictionary dictionary = new CellDictionary();
        boolean storedNumbers = true;
        boolean oldTimestamps;

        RawColumn finish(String name) {
            Column cells = dictionary.toColumn(name);
            if (oldTimestamps) {
                return new RawColumn(
                        cells,
                        Storage.TEXT,
                        entry -> false,
                        entry -> cells.entryText(entry).replace("Z", ""),
                        Optional.empty());
            }
            return RawColumn.of(cells, storedNumbers ? Storage.NUMBERS : Storage.TEXT);
        }
    }
}
