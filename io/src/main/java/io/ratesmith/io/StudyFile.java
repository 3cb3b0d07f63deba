package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Ratesmith;
import io.ratesmith.internal.Words;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Study;
import io.ratesmith.table.Table;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** A study in YAML, with the files that it names. Immutable. */
public final class StudyFile {
    private final Path file;
    private final Study study;
    private final Optional<Path> policies;
    private final Optional<Path> claims;

    private StudyFile(Path file, Study study, Optional<Path> policies, Optional<Path> claims) {
        this.file = file;
        this.study = study;
        this.policies = policies;
        this.claims = claims;
    }

    /** Reads a study. Its paths are relative to its own folder. */
    public static StudyFile read(Path file) {
        Node root = Yaml.read(file);
        return new StudyFile(
                file,
                Study.load(root),
                root.find("data").map(path -> resolve(file, path)),
                root.find("claims").map(join -> resolve(file, join.get("data"))));
    }

    private static Path resolve(Path file, Node path) {
        try {
            return file.resolveSibling(path.asText());
        } catch (InvalidPathException invalid) {
            throw new InputException(path.place(), Words.quoted(path.asText()) + " is not a path", "Name a file");
        }
    }

    /** The same study on another file of policies. */
    public StudyFile withData(Path otherPolicies) {
        return new StudyFile(file, study, Optional.of(otherPolicies), claims);
    }

    /** The same files with a changed study, such as {@code with(Study::strict)}. */
    public StudyFile with(UnaryOperator<Study> change) {
        return new StudyFile(file, change.apply(study), policies, claims);
    }

    /** The study file and the files that it reads. */
    public List<Path> inputs() {
        return Stream.of(Optional.of(file), policies, claims)
                .flatMap(Optional::stream)
                .toList();
    }

    /** Reads the data and prices it. */
    public Analysis price(Ratesmith ratesmith) {
        Table rows = Tables.read(policies.orElseThrow(() -> new InputException(
                file.toString(), "the key \"data\" is missing", "Add it with the file of policies, or pass --data")));
        return claims.isPresent()
                ? study.price(ratesmith, rows, Tables.read(claims.get()))
                : study.price(ratesmith, rows);
    }
}
