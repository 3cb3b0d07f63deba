package io.ratesmith.pricing;

import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Reason;
import io.ratesmith.formula.Condition;
import io.ratesmith.model.ModelSpec;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.pricing.internal.price.Scale;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;

/** The keys of a study. They change only in a copy that no study holds yet. */
final class StudySettings {
    private static final List<String> KEYS = List.of(
            "title",
            "data",
            "read",
            "duplicates",
            "lookups",
            "period",
            "derive",
            "claims",
            "where",
            "holdout",
            "models",
            "perils",
            "control",
            "overrides",
            "premium",
            "principles",
            "commercial",
            "rebase",
            "balance",
            "impact");

    String title = "";
    boolean dropsDuplicates;
    List<LookupTable> lookups = List.of();
    Optional<CoverPeriod> period = Optional.empty();
    List<DerivedColumn> derived = List.of();
    Optional<Claims> claims = Optional.empty();
    Optional<Condition> where = Optional.empty();
    Optional<Holdout> holdout = Optional.empty();
    Map<Role, ModelSpec> models = Map.of();
    // Where each model stands in its file, for messages.
    Map<Role, String> places = Map.of();
    Optional<Study.Quantile> quantile = Optional.empty();
    List<Peril> perils = List.of();
    // The value at which each control variable is priced; empty for its mean.
    Map<String, Optional<String>> controls = Map.of();
    List<RateOverride.Entry> overrides = List.of();
    Premium premium = Premium.NET;
    Optional<SideBySide> principles = Optional.empty();
    Optional<Commercial> commercial = Optional.empty();
    Map<String, String> baseLevels = Map.of();
    OptionalDouble total = OptionalDouble.empty();
    // A class is fully credible if its rate lies within this share of the truth, with this probability.
    double tolerance = 0.05;
    double probability = 0.9;
    Optional<Baseline> baseline = Optional.empty();
    boolean strict;

    StudySettings copy() {
        StudySettings copy = new StudySettings();
        copy.title = title;
        copy.dropsDuplicates = dropsDuplicates;
        copy.lookups = lookups;
        copy.period = period;
        copy.derived = derived;
        copy.claims = claims;
        copy.where = where;
        copy.holdout = holdout;
        copy.models = models;
        copy.places = places;
        copy.quantile = quantile;
        copy.perils = perils;
        copy.controls = controls;
        copy.overrides = overrides;
        copy.premium = premium;
        copy.principles = principles;
        copy.commercial = commercial;
        copy.baseLevels = baseLevels;
        copy.total = total;
        copy.tolerance = tolerance;
        copy.probability = probability;
        copy.baseline = baseline;
        copy.strict = strict;
        return copy;
    }

    static StudySettings load(Node saved) {
        saved.allowOnly(KEYS);
        StudySettings keys = new StudySettings();
        keys.title = saved.find("title").map(Node::asSpelled).orElse("");
        keys.dropsDuplicates =
                StudyKeys.word(saved, "duplicates", "keep", "drop").equals("drop");
        keys.period = saved.find("period").map(CoverPeriod::load);
        keys.derived = StudyKeys.derived(saved);
        keys.where = saved.find("where").map(StudyKeys::condition);
        keys.holdout = saved.find("holdout").map(Holdout::load);
        if (saved.find("perils").isPresent()) {
            keys.loadPerils(saved);
        } else {
            keys.loadModels(saved.get("models"));
            keys.claims = saved.find("claims").map(Claims::load);
        }
        Map<String, Optional<String>> controls = new LinkedHashMap<>();
        saved.find("control")
                .map(Node::asFields)
                .orElse(Map.of())
                .forEach((column, value) ->
                        controls.put(column, Optional.of(StudyKeys.cell(value)).filter(cell -> !cell.equals("mean"))));
        keys.controls = controls;
        keys.overrides = saved.find("overrides").map(StudySettings::overrides).orElse(List.of());
        keys.premium = saved.find("premium").map(Premium::load).orElse(Premium.NET);
        keys.principles = saved.find("principles").flatMap(SideBySide::load);
        keys.commercial = saved.find("commercial").map(Commercial::load);
        keys.baseLevels = saved.find("rebase").map(Scale::levels).orElse(Map.of());
        keys.total = saved.find("balance").stream().mapToDouble(Node::asNumber).findFirst();
        return keys;
    }

    private static List<RateOverride.Entry> overrides(Node saved) {
        if (saved.shape() == Node.Shape.TEXT) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    saved.location(),
                    "overrides names a file, and no file is read here",
                    "Run the study on one machine, with ratesmith price or StudyFile, or list the overrides in it");
        }
        return saved.asList().stream().map(RateOverride.Entry::load).toList();
    }

    private void loadModels(Node saved) {
        Map<Role, ModelSpec> specs = new EnumMap<>(Role.class);
        Map<Role, String> standing = new EnumMap<>(Role.class);
        Role.byRole(saved, "quantile").forEach((role, model) -> {
            specs.put(role, ModelSpec.load(model));
            standing.put(role, model.place());
        });
        Role.lead(specs.keySet(), saved.place());
        models = specs;
        places = standing;
        quantile = saved.find("quantile").map(Study.Quantile::load);
    }

    private void loadPerils(Node study) {
        study.find("models").ifPresent(both -> {
            throw new InputException(
                    Reason.BAD_SETTING,
                    both.location(),
                    "the study has both models and perils",
                    "Move the models into a peril");
        });
        Optional<Node> shared = study.find("claims");
        List<Peril> all = new ArrayList<>();
        study.get("perils").asFields().forEach((name, peril) -> all.add(Peril.load(name, peril, shared)));
        perils = Faults.within(study.get("perils").place(), () -> distinct(all));
        // The shared keys need not be whole, as where each peril names its own columns.
        claims = shared.filter(keys -> keys.find("amount").isPresent()).map(Claims::load);
    }

    static List<Peril> distinct(List<Peril> perils) {
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        if (perils.isEmpty() || !perils.stream().map(Peril::name).allMatch(names::add)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    "a study needs one peril or more, each with a name of its own",
                    "Name each peril once");
        }
        return List.copyOf(perils);
    }
}
