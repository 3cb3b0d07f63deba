package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import io.ratesmith.io.internal.read.Yaml;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Baseline;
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
    private final Optional<Node> impact;
    private final Dialect dialect;

    private StudyFile(
            Path file,
            Study study,
            Optional<Path> policies,
            Optional<Path> claims,
            Optional<Node> impact,
            Dialect dialect) {
        this.dialect = dialect;
        this.impact = impact;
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
                root.find("claims").map(join -> resolve(file, join.get("data"))),
                root.find("impact").map(settings -> settings.allowOnly(List.of("current", "tariff", "by", "cap"))),
                root.find("read").map(Dialect::load).orElse(Dialect.DETECT));
    }

    /** The keys of a study file, for a reader that finds the data by itself. */
    @Internal
    public static Node keys(Path file) {
        return Yaml.read(file);
    }

    private static Path resolve(Path file, Node path) {
        try {
            return file.resolveSibling(path.asText());
        } catch (InvalidPathException invalid) {
            throw new InputException(
                    Reason.BAD_SETTING, path.location(), Words.quoted(path.asText()) + " is not a path", "Name a file");
        }
    }

    /** The same study on another file of policies. */
    public StudyFile withData(Path otherPolicies) {
        return new StudyFile(file, study, Optional.of(otherPolicies), claims, impact, dialect);
    }

    /** The same study with its tables read in this dialect, whose settings go before those of the key {@code read}. */
    public StudyFile withDialect(Dialect first) {
        return new StudyFile(file, study, policies, claims, impact, first.over(dialect));
    }

    /** The same files with a changed study, such as {@code with(Study::strict)}. */
    public StudyFile with(UnaryOperator<Study> change) {
        return new StudyFile(file, change.apply(study), policies, claims, impact, dialect);
    }

    /** The study file and the files that it reads. */
    @Internal
    public List<Path> inputs() {
        return Stream.of(
                        Optional.of(file),
                        policies,
                        claims,
                        impact.flatMap(settings -> settings.find("tariff")).map(path -> resolve(file, path)))
                .flatMap(Optional::stream)
                .toList();
    }

    /** Reads the data and prices it. */
    public Analysis price(Ratesmith ratesmith) {
        ratesmith.workers().progress("reading", 0, 0);
        Table rows = Tables.read(
                policies.orElseThrow(() -> new InputException(
                        Reason.BAD_SETTING,
                        Place.ofFile(file.toString()),
                        "the key \"data\" is missing",
                        "Add it with the file of policies, or give `data`")),
                dialect);
        Study whole = impact.map(settings -> study.impact(baseline(settings, ratesmith)))
                .orElse(study);
        return claims.isPresent()
                ? whole.price(ratesmith, rows, Tables.read(claims.get(), dialect))
                : whole.price(ratesmith, rows);
    }

    private Baseline baseline(Node settings, Ratesmith ratesmith) {
        Optional<Node> old = settings.find("tariff");
        if (old.isPresent() == settings.find("current").isPresent()) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    settings.location(),
                    "an impact needs one thing to compare with",
                    "Give either current, a column, or tariff, a file");
        }
        Baseline baseline = old.isPresent()
                ? Baseline.ofTariff(ModelFiles.loadTariff(ratesmith, resolve(file, old.get())))
                : Baseline.ofColumn(settings.get("current").asText());
        Optional<Node> by = settings.find("by");
        if (by.isPresent()) {
            List<String> variables = by.get().shape() == Node.Shape.LIST
                    ? by.get().asTexts()
                    : List.of(by.get().asText());
            baseline = baseline.by(variables.toArray(String[]::new));
        }
        return settings.find("cap").map(Node::asNumber).map(baseline::cap).orElse(baseline);
    }
}
