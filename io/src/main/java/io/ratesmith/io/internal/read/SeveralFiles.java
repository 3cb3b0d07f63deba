package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;

/** Reads files that have the same columns as one table. */
public final class SeveralFiles {
    private SeveralFiles() {}

    public static Table read(List<Path> files, ReadSettings settings) {
        if (files.isEmpty()) {
            throw new InputException(Reason.BAD_SETTING, "the list of files is empty", "Name at least one file");
        } else if (files.size() == 1) {
            return TableReader.read(files.get(0), settings);
        }
        List<Table> parts = new ArrayList<>();
        Map<String, String> nameOfHash = new HashMap<>();
        StringJoiner names = new StringJoiner(" + ");
        MessageDigest digest = Payload.sha256();
        for (Path file : files) {
            Table part = TableReader.read(file, settings);
            Source source = part.source();
            String twin = nameOfHash.putIfAbsent(source.sha256(), source.name());
            if (twin != null) {
                throw new InputException(
                        Reason.DUPLICATE_ROWS,
                        Place.ofFile(source.name()),
                        "this file has the same bytes as " + twin
                                + ", earlier in the list, so its rows would count twice",
                        "Take one of them out of the list");
            }
            parts.add(part);
            names.add(source.name());
            digest.update(source.sha256().getBytes(StandardCharsets.UTF_8));
        }
        return Table.stacked(parts, new Source(names.toString(), HexFormat.of().formatHex(digest.digest())));
    }
}
