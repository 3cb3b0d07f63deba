package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.internal.read.Query;
import io.ratesmith.io.internal.read.QueryReader;
import io.ratesmith.table.Table;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a key {@code data} of a study names: some files, or else a query. */
record StudyData(List<Path> files, Optional<Query> query) {
    private static final Pattern DATABASE_ADDRESS = Pattern.compile("(?i)jdbc:|[a-z]{2,}://");

    static StudyData of(Path file) {
        return new StudyData(List.of(file), Optional.empty());
    }

    /** Reads the key. The role says what the rows are to the study, such as "claims". */
    static StudyData load(Path study, Node data, String role) {
        if (data.shape() == Node.Shape.FIELDS) {
            return new StudyData(List.of(), Optional.of(Query.load(data, role)));
        }
        List<Node> paths = data.shape() == Node.Shape.LIST ? data.asList() : List.of(data);
        if (paths.isEmpty() || paths.stream().anyMatch(path -> path.shape() == Node.Shape.FIELDS)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    data.location(),
                    "this is no list of files",
                    "Write one such as [2024.csv, 2025.csv], or a single query");
        }
        return new StudyData(paths.stream().map(path -> resolve(study, path)).toList(), Optional.empty());
    }

    /** A path of a study, which is relative to its folder. */
    static Path resolve(Path study, Node path) {
        // An address may hold a password, so it must not be quoted as a file that is missing.
        if (DATABASE_ADDRESS.matcher(path.asText()).lookingAt()) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    path.location(),
                    "this is an address, not a file",
                    "Name a file. For a database, write data: {jdbc: URL, query: SQL}");
        }
        try {
            return study.resolveSibling(path.asText());
        } catch (InvalidPathException invalid) {
            throw new InputException(
                    Reason.BAD_SETTING, path.location(), Words.quoted(path.asText()) + " is not a path", "Name a file");
        }
    }

    Table read(Dialect dialect, ClassLoader drivers) {
        return query.isPresent()
                ? QueryReader.read(query.get(), drivers, dialect.settings())
                : Tables.read(files, dialect);
    }
}
