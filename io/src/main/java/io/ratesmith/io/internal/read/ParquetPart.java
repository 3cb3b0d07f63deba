package io.ratesmith.io.internal.read;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * One file of a table that is a folder.
 *
 * @param partition the cells that the names of its folders give to all its rows, as {@code year=2024} does
 */
record ParquetPart(Path file, Map<String, String> partition) {
    private static final Set<String> TABLE_LOGS = Set.of("_delta_log", ".hoodie");
    private static final String NULL_PARTITION = "__HIVE_DEFAULT_PARTITION__";
    private static final int DEEPEST_FOLDER = 20;

    /** The parts in the order of their names. Those that start with a dot or an underscore are a writer's notes. */
    static List<ParquetPart> in(Path folder) throws IOException {
        List<ParquetPart> parts = new ArrayList<>();
        collect(folder, Map.of(), 0, parts);
        if (parts.isEmpty()) {
            throw new InputException(
                    Reason.FILE_ACCESS,
                    Place.ofFile(folder.toString()),
                    "this is a folder without Parquet files",
                    "Name a file, or a folder of Parquet parts");
        }
        return parts;
    }

    private static void collect(Path folder, Map<String, String> partition, int depth, List<ParquetPart> parts)
            throws IOException {
        if (depth > DEEPEST_FOLDER) {
            throw new InputException(
                    Reason.LIMIT,
                    Place.ofFile(folder.toString()),
                    "the folders are nested too deeply",
                    "Look for a link that leads back");
        }
        List<Path> children;
        try (Stream<Path> listing = Files.list(folder)) {
            children = listing.sorted().toList();
        }
        for (Path child : children) {
            String name = child.getFileName().toString();
            refuseIncomplete(folder, name);
            if (name.startsWith(".") || (name.startsWith("_") && !name.contains("="))) {
                continue;
            }
            if (Files.isDirectory(child)) {
                collect(child, narrowed(partition, name), depth + 1, parts);
            } else if (Files.isRegularFile(child) && new Payload(child).isParquet()) {
                parts.add(new ParquetPart(child, partition));
            } else {
                throw new InputException(
                        Reason.DAMAGED_FILE,
                        Place.ofFile(child.toString()),
                        "a folder is read as Parquet parts, and this is not one",
                        "Name a file, or a folder that holds only the parts of one table");
            }
        }
    }

    private static void refuseIncomplete(Path folder, String name) {
        if (TABLE_LOGS.contains(name)) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    Place.ofFile(folder.toString()),
                    "this is a Delta or Hudi table, whose parts may hold deleted rows",
                    "Read it with Spark, or export it as plain Parquet");
        } else if (name.equals("_temporary")) {
            throw new InputException(
                    Reason.FILE_ACCESS,
                    Place.ofFile(folder.toString()),
                    "it holds _temporary, so the job that writes it has not finished",
                    "Wait for that job, or run it again");
        }
    }

    private static Map<String, String> narrowed(Map<String, String> partition, String folderName) {
        int equals = folderName.indexOf('=');
        if (equals <= 0) {
            return partition;
        }
        String value = unescaped(folderName.substring(equals + 1));
        Map<String, String> more = new LinkedHashMap<>(partition);
        more.put(unescaped(folderName.substring(0, equals)), value.equals(NULL_PARTITION) ? "" : value);
        return more;
    }

    // Hive escapes as a URL does, but a plus sign is itself.
    private static String unescaped(String text) {
        String url = text.replaceAll("%(?!\\p{XDigit}{2})", "%25").replace("+", "%2B");
        return URLDecoder.decode(url, StandardCharsets.UTF_8);
    }
}
