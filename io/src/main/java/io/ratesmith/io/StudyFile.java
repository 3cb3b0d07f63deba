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
import io.ratesmith.pricing.JoinKey;
import io.ratesmith.pricing.Lookup;
import io.ratesmith.pricing.Records;
import io.ratesmith.pricing.Study;
import io.ratesmith.table.Table;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A study in YAML, with the files that it names. Immutable. */
public final class StudyFile {
    private final Path file;
    private final Study study;
    private final Optional<Path> policies;
    private final Optional<Path> claims;
    private final Node keys;
    private final Dialect dialect;

    private StudyFile(
            Path file, Study study, Optional<Path> policies, Optional<Path> claims, Node keys, Dialect dialect) {
        this.dialect = dialect;
        this.keys = keys;
        this.file = file;
        this.study = study;
        this.policies = policies;
        this.claims = claims;
    }

    /** Reads a study. Its paths are relative to its own folder. */
    public static StudyFile read(Path file) {
        Node root = Yaml.read(file);
        root.find("impact").ifPresent(settings -> settings.allowOnly(List.of("current", "tariff", "by", "cap")));
        lookups(root).forEach(lookup -> lookup.allowOnly(List.of("data", "key")));
        return new StudyFile(
                file,
                Study.load(root),
                root.find("data").map(path -> resolve(file, path)),
                root.find("claims")
                        .filter(join -> join.find("count").isEmpty())
                        .map(join -> resolve(file, join.get("data"))),
                root,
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
        return new StudyFile(file, study, Optional.of(otherPolicies), claims, keys, dialect);
    }

    /** The same study with its tables read in this dialect, whose settings go before those of the key {@code read}. */
    public StudyFile withDialect(Dialect first) {
        return new StudyFile(file, study, policies, claims, keys, first.over(dialect));
    }

    /** The same files with a changed study, such as {@code with(Study::strict)}. */
    public StudyFile with(UnaryOperator<Study> change) {
        return new StudyFile(file, change.apply(study), policies, claims, keys, dialect);
    }

    /** The study file and the files that it reads. */
    @Internal
    public List<Path> inputs() {
        List<Path> inputs = new ArrayList<>(List.of(file));
        policies.ifPresent(inputs::add);
        claims.ifPresent(inputs::add);
        lookups(keys).forEach(lookup -> inputs.add(resolve(file, lookup.get("data"))));
        keys.find("impact")
                .flatMap(settings -> settings.find("tariff"))
                .ifPresent(old -> inputs.add(resolve(file, old)));
        return inputs;
    }

    private static List<Node> lookups(Node keys) {
        return keys.find("lookups")
                .map(all -> all.shape() == Node.Shape.LIST ? all.asList() : List.of(all))
                .orElse(List.of());
    }

    /** Reads the data and prices it. */
    public Analysis price(Ratesmith ratesmith) {
        ratesmith.workers().progress("reading", 0, 0);
        Study prepared = withLookups();
        Study whole = keys.find("impact")
                .map(settings -> prepared.impact(baseline(settings, ratesmith)))
                .orElse(prepared);
        Table rows = readPolicies();
        return claims.isPresent()
                ? whole.price(ratesmith, rows, Tables.read(claims.get(), dialect))
                : whole.price(ratesmith, rows);
    }

    /** Reads the data, and runs the steps before the models. */
    public Records prepare() {
        Study prepared = withLookups();
        Table rows = readPolicies();
        return claims.isPresent() ? prepared.prepare(rows, Tables.read(claims.get(), dialect)) : prepared.prepare(rows);
    }

    private Table readPolicies() {
        return Tables.read(
                policies.orElseThrow(() -> new InputException(
                        Reason.BAD_SETTING,
                        Place.ofFile(file.toString()),
                        "the key \"data\" is missing",
                        "Add it with the file of policies, or give `data`")),
                dialect);
    }

    private Study withLookups() {
        Study whole = study;
        for (Node lookup : lookups(keys)) {
            whole = whole.lookup(Lookup.of(
                    Tables.read(resolve(file, lookup.get("data")), dialect), JoinKey.load(lookup.get("key"))));
        }
        return whole;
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
