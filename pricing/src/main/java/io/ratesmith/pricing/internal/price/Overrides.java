package io.ratesmith.pricing.internal.price;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.design.Term;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.model.Effect;
import io.ratesmith.model.MeanModel;
import io.ratesmith.pricing.RateOverride;
import io.ratesmith.pricing.RatedPeril;
import io.ratesmith.pricing.Role;
import io.ratesmith.table.Column;
import io.ratesmith.table.LevelMatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the lines of a peril's pure premium that some overrides name, and refuses those that name none. */
public final class Overrides {
    // A spreadsheet keeps fifteen digits, and a fit on another machine may differ in the last few.
    private static final double SAME = 1e-7;

    private final List<PurePremiumEffects.Named> tables;
    private final IdentityHashMap<PurePremiumEffects.Named, List<Placed>> byTable = new IdentityHashMap<>();

    /** An override with its line, or else with its range on a curve. A range that starts at NaN holds the missing number. */
    private record Placed(RateOverride.Entry entry, int line, double from, double to) {
        boolean holds(TableLines lines, double[] inputs) {
            if (lines.kind() != TableLines.Kind.CURVE) {
                return lines.kind() == TableLines.Kind.SLOPE || lines.lineOf().applyAsInt(inputs) == line;
            }
            return Double.isNaN(from) ? Double.isNaN(inputs[0]) : inputs[0] >= from && inputs[0] < to;
        }

        boolean meets(Placed other) {
            return (line >= 0 && line == other.line) || (from < other.to && other.from < to);
        }
    }

    Overrides(Map<Role, MeanModel> models, Map<String, String> baseLevels, List<RateOverride.Entry> entries) {
        if (!models.values().stream().allMatch(Predictors::multiplies)) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    entries.get(0).place(),
                    "the pure premium has no relativities to override, as a model has another link than the log, or excess zeros that vary",
                    "Use frequency and severity, or a pure premium model, with the log link and at most a constant `zero`");
        }
        List<PurePremiumEffects.Named> fitted = PurePremiumEffects.of(models, baseLevels);
        tables = fitted.stream()
                .map(table -> CurveEnds.listed(
                        table,
                        entries.stream()
                                .filter(entry -> named(fitted, entry).contains(table))
                                .toList()))
                .toList();
        entries.forEach(this::place);
    }

    /** Those of some entries that change a relativity of a peril. All must fit its tables. A point of a curve becomes its range. */
    public static List<RateOverride.Entry> changing(RatedPeril peril, List<RateOverride.Entry> entries) {
        return new Overrides(peril.priced(), peril.scale().baseLevels(), entries)
                .placed()
                .map(one -> Double.isNaN(one.from) ? one.entry : one.entry.over(one.from, one.to))
                .toList();
    }

    private Stream<Placed> placed() {
        return tables.stream().flatMap(table -> byTable.getOrDefault(table, List.of()).stream());
    }

    private void place(RateOverride.Entry entry) {
        List<PurePremiumEffects.Named> named = named(tables, entry);
        PurePremiumEffects.Named table = named.stream()
                .filter(one -> entry.level().isPresent()
                        ? find(one, entry.level().get()) >= 0
                        : one.shape().kind() == TableLines.Kind.CURVE)
                .findFirst()
                .orElseThrow(() -> nowhere(entry, named));
        int line = entry.level().map(level -> find(table, level)).orElse(-1);
        if (!Double.isNaN(entry.fitted())) {
            double fitted = Math.exp(table.lines().get(line).estimate().value());
            if (!isSame(fitted, entry.fitted())) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        entry.place(),
                        "these rates come from another fit: " + entry.term() + " " + entry.where() + " was "
                                + Numerals.rounded(entry.fitted(), 6) + " there, and is " + Numerals.rounded(fitted, 6)
                                + " now",
                        "Price the study without overrides into another folder, and copy your edits to its rates");
            } else if (isSame(entry.relativity(), entry.fitted())) {
                return;
            }
        }
        Placed placed = placed(entry, table.shape(), line);
        List<Placed> earlier = byTable.computeIfAbsent(table, unused -> new ArrayList<>());
        if (earlier.stream().anyMatch(placed::meets)) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    entry.place(),
                    entry.term() + " " + entry.where() + " has an override already",
                    "Keep one");
        }
        earlier.add(placed);
    }

    private static boolean isSame(double first, double second) {
        return Math.abs(first - second) <= SAME * second;
    }

    // A table is known by its name, or by the one column that it reads.
    private static List<PurePremiumEffects.Named> named(
            List<PurePremiumEffects.Named> tables, RateOverride.Entry entry) {
        List<PurePremiumEffects.Named> named = tables.stream()
                .filter(table -> table.name().equals(entry.term()))
                .toList();
        if (named.isEmpty()) {
            named = tables.stream()
                    .filter(table -> table.shape().inputs().size() == 1
                            && table.shape()
                                    .inputs()
                                    .get(0)
                                    .expression()
                                    .label()
                                    .equalsIgnoreCase(entry.term()))
                    .toList();
        }
        if (named.isEmpty()) {
            throw new InputException(
                    Reason.UNKNOWN_NAME,
                    entry.place(),
                    "the rate table has no term " + Words.quoted(entry.term()),
                    Words.choices(
                            entry.term(),
                            tables.stream()
                                    .map(PurePremiumEffects.Named::name)
                                    .distinct()
                                    .toList()));
        }
        return named;
    }

    private static List<String> labels(PurePremiumEffects.Named table) {
        return table.lines().stream().map(Effect.Line::level).toList();
    }

    private static int find(PurePremiumEffects.Named table, String level) {
        List<String> labels = labels(table);
        int exact = labels.indexOf(level);
        int found = exact >= 0 ? exact : new LevelMatch(labels).find(Column.ofTexts("", List.of(level)), 0);
        if (found >= 0) {
            return found;
        }
        // A spreadsheet that saves a CSV file turns 07 into 7.
        int[] padded = IntStream.range(0, labels.size())
                .filter(line ->
                        labels.get(line).replaceFirst("^0+(?=[0-9]+$)", "").equals(level))
                .toArray();
        return padded.length == 1 ? padded[0] : LevelMatch.UNSEEN;
    }

    private static InputException nowhere(RateOverride.Entry entry, List<PurePremiumEffects.Named> named) {
        if (entry.level().isEmpty()) {
            return new InputException(
                    Reason.BAD_SETTING,
                    entry.place(),
                    entry.term() + " is no curve, so it has no range",
                    "Name a level. " + Words.choices("", labels(named.get(0))));
        }
        List<String> levels =
                named.stream().flatMap(table -> labels(table).stream()).toList();
        return new InputException(
                Reason.UNKNOWN_NAME,
                entry.place(),
                entry.term() + " has no level " + Words.quoted(entry.level().get()),
                (Double.isNaN(entry.fitted())
                                ? ""
                                : "If a spreadsheet changed it in a CSV file, edit rates.xlsx instead. ")
                        + Words.choices(entry.level().get(), levels));
    }

    // A point of a curve stands for the values up to the next point, and the two ends also for all beyond them.
    private static Placed placed(RateOverride.Entry entry, TableLines shape, int line) {
        if (shape.kind() == TableLines.Kind.OTHER) {
            throw new InputException(
                    Reason.UNSUPPORTED,
                    entry.place(),
                    entry.term()
                            + " is neither a table of levels, a slope nor a curve in one number, so it cannot be overridden",
                    "Put bands in its place");
        } else if (shape.kind() != TableLines.Kind.CURVE) {
            return new Placed(entry, line, Double.NaN, Double.NaN);
        } else if (line < 0) {
            return new Placed(entry, line, entry.from(), entry.to());
        }
        double next =
                line + 1 < shape.levels().size() ? shape.levels().get(line + 1).inputs()[0] : Double.NaN;
        return new Placed(
                entry,
                line,
                line == 0 ? Double.NEGATIVE_INFINITY : shape.levels().get(line).inputs()[0],
                Double.isNaN(next) ? Double.POSITIVE_INFINITY : next);
    }

    /** A term for each table that has overrides. */
    List<Term> terms() {
        List<Term> terms = new ArrayList<>();
        for (PurePremiumEffects.Named table : tables) {
            List<Placed> all = byTable.get(table);
            if (all != null) {
                terms.add(
                        new OverrideTerm(table.name(), table.shape(), pieces(table.shape(), all), effect(table, all)));
            }
        }
        return List.copyOf(terms);
    }

    private static List<Term.Pieces> pieces(TableLines shape, List<Placed> all) {
        if (shape.kind() != TableLines.Kind.CURVE || shape.pieces().isEmpty()) {
            return shape.pieces();
        }
        Term.Pieces fitted = shape.pieces().get(0);
        DoubleStream ends = all.stream()
                .flatMapToDouble(one -> DoubleStream.of(one.from, one.to))
                .filter(Double::isFinite);
        return List.of(new Term.Pieces(
                DoubleStream.concat(Arrays.stream(fitted.breaks()), ends)
                        .sorted()
                        .distinct()
                        .toArray(),
                Math.max(fitted.degree(), fitted.outerDegree()),
                fitted.outerDegree()));
    }

    private static ToDoubleFunction<double[]> effect(PurePremiumEffects.Named table, List<Placed> all) {
        TableLines shape = table.shape();
        if (shape.kind() == TableLines.Kind.SLOPE) {
            double slope = table.lines().get(0).estimate().value();
            double reference = slope == 0 ? 0 : -shape.shown().applyAsDouble(new double[] {0}) / slope;
            double change = Math.log(all.get(0).entry.relativity()) - slope;
            return inputs -> change * (inputs[0] - reference);
        }
        return inputs -> {
            for (Placed one : all) {
                if (one.holds(shape, inputs)) {
                    double fitted = shape.kind() == TableLines.Kind.CURVE
                            ? shape.shown().applyAsDouble(inputs)
                            : table.lines().get(one.line).estimate().value();
                    return Math.log(one.entry.relativity()) - fitted;
                }
            }
            return 0;
        };
    }

    /** The tables of the pure premium, as they were fitted. */
    List<PurePremiumEffects.Named> tables() {
        return tables;
    }

    /** The override of one of their lines, if it has one. */
    Optional<RateOverride.Entry> of(PurePremiumEffects.Named table, int line) {
        return byTable.getOrDefault(table, List.of()).stream()
                .filter(one -> one.holds(
                        table.shape(), table.shape().levels().get(line).inputs()))
                .map(Placed::entry)
                .findFirst();
    }
}
