package io.ratesmith.io;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Place;
import io.ratesmith.Ratesmith;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.io.internal.rates.EditedRates;
import io.ratesmith.io.internal.read.Yaml;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.Analysis;
import io.ratesmith.pricing.Baseline;
import io.ratesmith.pricing.JoinKey;
import io.ratesmith.pricing.Lookup;
import io.ratesmith.pricing.RateOverride;
import io.ratesmith.pricing.Records;
import io.ratesmith.pricing.Study;
import io.ratesmith.table.Table;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A study in YAML, with the files that it names. Immutable. */
public final class StudyFile {
    private final Path file;
    private final Study study;
    private final Sources sources;
    private final Node keys;
    private final Dialect dialect;

    /** Where the tables come from, and where the drivers of any databases are found. */
    private record Sources(
            Optional<StudyData> policies, Optional<StudyData> claims, List<StudyData> lookups, ClassLoader drivers) {}

    private StudyFile(Path file, Study study, Sources sources, Node keys, Dialect dialect) {
        this.dialect = dialect;
        this.keys = keys;
        this.file = file;
        this.study = study;
        this.sources = sources;
    }

    /** Reads a study. Its paths are relative to its own folder. Any JDBC driver comes from the thread's class loader. */
    public static StudyFile read(Path file) {
        Node root = Yaml.read(file);
        root.find("impact")
                .ifPresent(settings -> settings.allowOnly(List.of("current", "tariff", "by", "cap", "lapse")));
        List<StudyData> lookups = new ArrayList<>();
        for (Node lookup : lookups(root)) {
            lookup.allowOnly(List.of("data", "key"));
            lookups.add(StudyData.load(file, lookup.get("data"), "look-up " + (lookups.size() + 1)));
        }
        Study study = Study.load(ratesFile(root).isPresent() ? withoutOverrides(root) : root);
        Sources sources = new Sources(
                root.find("data").map(data -> StudyData.load(file, data, "policies")),
                root.find("claims")
                        .filter(join -> join.find("count").isEmpty())
                        .map(join -> StudyData.load(file, join.get("data"), "claims")),
                lookups,
                Thread.currentThread().getContextClassLoader());
        return new StudyFile(
                file, study, sources, root, root.find("read").map(Dialect::load).orElse(Dialect.DETECT));
    }

    private static Optional<Node> ratesFile(Node keys) {
        return keys.find("overrides").filter(overrides -> overrides.shape() == Node.Shape.TEXT);
    }

    private static Node withoutOverrides(Node keys) {
        return keys.pick(keys.asFields().keySet().stream()
                        .filter(key -> !key.equals("overrides"))
                        .toArray(String[]::new))
                .at(keys.location());
    }

    /** The keys of a study file, for a reader that finds the data by itself. */
    @Internal
    public static Node keys(Path file) {
        return Yaml.read(file);
    }

    /** The same study on another file of policies. */
    public StudyFile withData(Path otherPolicies) {
        Sources other =
                new Sources(Optional.of(StudyData.of(otherPolicies)), sources.claims, sources.lookups, sources.drivers);
        return new StudyFile(file, study, other, keys, dialect);
    }

    /** The same study with the JDBC drivers of this class loader. */
    @Internal
    public StudyFile withDrivers(ClassLoader drivers) {
        Sources other = new Sources(sources.policies, sources.claims, sources.lookups, drivers);
        return new StudyFile(file, study, other, keys, dialect);
    }

    /** The same study with its tables read in this dialect, whose settings go before those of the key {@code read}. */
    public StudyFile withDialect(Dialect first) {
        return new StudyFile(file, study, sources, keys, first.over(dialect));
    }

    /** The same files with a changed study, such as {@code with(Study::strict)}. */
    public StudyFile with(UnaryOperator<Study> change) {
        return new StudyFile(file, change.apply(study), sources, keys, dialect);
    }

    /** The study file and the files that it reads. */
    @Internal
    public List<Path> inputs() {
        List<Path> inputs = new ArrayList<>(List.of(file));
        sources.policies.ifPresent(data -> inputs.addAll(data.files()));
        sources.claims.ifPresent(data -> inputs.addAll(data.files()));
        sources.lookups.forEach(data -> inputs.addAll(data.files()));
        keys.find("impact")
                .flatMap(settings -> settings.find("tariff"))
                .ifPresent(old -> inputs.add(StudyData.resolve(file, old)));
        keys.find("impact")
                .flatMap(settings -> settings.find("lapse"))
                .ifPresent(lapse -> inputs.add(StudyData.resolve(file, lapse.get("model"))));
        ratesFile(keys).ifPresent(rates -> inputs.add(StudyData.resolve(file, rates)));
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
        Study prepared = withLookups().override(editedRates());
        Study whole = keys.find("impact")
                .map(settings -> prepared.impact(baseline(settings, ratesmith)))
                .orElse(prepared);
        Table rows = readPolicies();
        return sources.claims.isPresent()
                ? whole.price(ratesmith, rows, table(sources.claims.get()))
                : whole.price(ratesmith, rows);
    }

    /** Reads the data, and runs the steps before the models. */
    public Records prepare() {
        Study prepared = withLookups();
        Table rows = readPolicies();
        return sources.claims.isPresent()
                ? prepared.prepare(rows, table(sources.claims.get()))
                : prepared.prepare(rows);
    }

    // The study's dialect is that of its data, which says nothing of a file that a spreadsheet has saved.
    private RateOverride[] editedRates() {
        return ratesFile(keys)
                .map(rates -> EditedRates.read(StudyData.resolve(file, rates), Dialect.DETECT.settings()))
                .orElse(List.of())
                .toArray(RateOverride[]::new);
    }

    private Table readPolicies() {
        return table(sources.policies.orElseThrow(() -> new InputException(
                Reason.BAD_SETTING,
                Place.ofFile(file.toString()),
                "the key \"data\" is missing",
                "Add it with the file of policies, or give `data`")));
    }

    private Table table(StudyData data) {
        return data.read(dialect, sources.drivers);
    }

    private Study withLookups() {
        Study whole = study;
        List<Node> lookups = lookups(keys);
        for (int i = 0; i < lookups.size(); i++) {
            JoinKey key = JoinKey.load(lookups.get(i).get("key"));
            whole = whole.lookup(Lookup.of(table(sources.lookups.get(i)), key));
        }
        return whole;
    }

    private static Baseline inForce(Node current) {
        if (current.shape() != Node.Shape.FIELDS) {
            return Baseline.ofColumn(current.asText());
        }
        Map<String, String> byPeril = new LinkedHashMap<>();
        current.asFields().forEach((peril, column) -> byPeril.put(peril, column.asSpelled()));
        return Baseline.ofColumns(byPeril);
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
                ? Baseline.ofTariff(ModelFiles.loadTariff(ratesmith, StudyData.resolve(file, old.get())))
                : inForce(settings.get("current"));
        Optional<Node> by = settings.find("by");
        if (by.isPresent()) {
            List<String> variables = by.get().shape() == Node.Shape.LIST
                    ? by.get().asTexts()
                    : List.of(by.get().asText());
            baseline = baseline.by(variables.toArray(String[]::new));
        }
        Optional<Node> lapse = settings.find("lapse").map(given -> given.allowOnly(List.of("model", "change")));
        if (lapse.isPresent()) {
            MeanModel model = ModelFiles.loadModel(
                            ratesmith, StudyData.resolve(file, lapse.get().get("model")))
                    .as(MeanModel.class);
            baseline = baseline.lapses(model, lapse.get().get("change").asText());
        }
        return settings.find("cap").map(Node::asNumber).map(baseline::cap).orElse(baseline);
    }
}
