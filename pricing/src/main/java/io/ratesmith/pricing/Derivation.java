package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.internal.Faults;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns that a tariff makes from a policy's raw ones: first by its look-ups, and then by its expressions. Immutable.
 * Names match in any case, as those of a table do.
 */
@Internal
public record Derivation(List<LookupTable> lookups, List<DerivedColumn> derived) {
    /** Of a tariff that reads its columns as they are. */
    public static final Derivation NONE = new Derivation(List.of(), List.of());

    /** Whether it makes no column. */
    public boolean isEmpty() {
        return lookups.isEmpty() && derived.isEmpty();
    }

    /** The expression of a column, if it is derived. */
    public Optional<DerivedColumn> derivedColumn(String name) {
        return derived.stream()
                .filter(column -> column.name().equalsIgnoreCase(name))
                .findFirst();
    }

    /** The look-up that adds a column, if one does. */
    public Optional<LookupTable> lookupOf(String name) {
        return lookups.stream()
                .filter(lookup -> lookup.added().stream().anyMatch(name::equalsIgnoreCase))
                .findFirst();
    }

    // What a column is made from; empty for a raw one.
    private Optional<Collection<String>> sourcesOf(String name) {
        Optional<Collection<String>> ofExpression =
                derivedColumn(name).map(column -> column.definition().columns());
        return ofExpression.or(() -> lookupOf(name).map(lookup -> lookup.key().ours()));
    }

    /** Some columns, with all that they are made from. */
    public Set<String> withSources(Collection<String> names) {
        return withSources(names, name -> true);
    }

    private Set<String> withSources(Collection<String> names, Predicate<String> isMade) {
        Set<String> all = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        Deque<String> open = new ArrayDeque<>(names);
        while (!open.isEmpty()) {
            String name = open.pop();
            if (all.add(name) && isMade.test(name)) {
                sourcesOf(name).ifPresent(open::addAll);
            }
        }
        return all;
    }

    /** The policies of a study with the columns of every look-up. */
    public Table lookedUp(Table policies, Notices notices) {
        Table table = policies;
        for (LookupTable lookup : lookups) {
            for (String name : lookup.key().ours()) {
                if (!table.has(name) && derivedColumn(name).isPresent()) {
                    throw new InputException(
                            Reason.MISSING_COLUMN,
                            Place.ofFile(lookup.table().source().name()),
                            "the key " + Words.quoted(name) + " is derived, but look-ups run before derive",
                            "Key the look-up on a column of the policies");
                }
            }
            table = lookup.addTo(table, notices);
        }
        return table;
    }

    /** The same steps, with some columns held at one value each, whatever a policy has in them. */
    public Derivation holding(Map<String, String> values) {
        Derivation others = keeping(name -> values.keySet().stream().noneMatch(name::equalsIgnoreCase));
        List<DerivedColumn> all = new ArrayList<>();
        values.forEach((name, cell) -> all.add(DerivedColumn.constant(name, cell)));
        all.addAll(others.derived);
        return values.isEmpty() ? this : new Derivation(others.lookups, List.copyOf(all));
    }

    /** Whether a table has a column, or can make it. */
    public boolean gives(String name, Table table) {
        return table.has(name) || canMake(name, table);
    }

    /** What a tariff keeps: the steps to some columns, with how their sources were spelled and what they held in the study's table. */
    Derivation keptFor(Collection<String> columns, Table table) {
        Derivation needed = keeping(withSources(columns)::contains);
        return new Derivation(
                needed.lookups.stream().map(lookup -> lookup.settledOn(table)).toList(),
                needed.derived.stream().map(column -> column.settledOn(table)).toList());
    }

    /** The steps that lead to some columns. */
    public Derivation leadingTo(Collection<String> columns) {
        return keeping(withSources(columns)::contains);
    }

    private Derivation keeping(Predicate<String> isNeeded) {
        return new Derivation(
                lookups.stream()
                        .map(lookup -> lookup.keeping(isNeeded))
                        .filter(lookup -> !lookup.added().isEmpty())
                        .toList(),
                derived.stream().filter(column -> isNeeded.test(column.name())).toList());
    }

    /**
     * A table with the columns that are wanted. Each is made afresh where the table has its sources, and is else taken
     * as the table gives it.
     */
    public Table complete(Table table, Collection<String> wanted, Notices notices) {
        if (isEmpty()) {
            return table;
        }
        Predicate<String> isMade = name -> canMake(name, table) || !table.has(name);
        Set<String> needed = withSources(wanted, isMade);
        Derivation steps = keeping(name -> needed.contains(name) && isMade.test(name));
        Table complete = table;
        // A look-up may have a held column in its key.
        List<DerivedColumn> held = steps.derived.stream()
                .filter(column -> column.definition().columns().isEmpty())
                .toList();
        for (DerivedColumn column : held) {
            complete = complete.replacing(column.name(), () -> column.of(table, notices));
        }
        for (LookupTable lookup : steps.lookups) {
            Table before = complete;
            complete = Faults.within(
                    "the look-up of " + Words.list(lookup.added()), () -> lookup.replaceIn(before, notices));
        }
        for (DerivedColumn column : steps.derived) {
            Column values = column.of(complete, notices);
            complete = complete.replacing(column.name(), () -> values);
        }
        for (String name : steps.made()) {
            if (table.has(name)
                    && held.stream()
                            .noneMatch(column -> withSources(List.of(name)).contains(column.name()))) {
                reportDifferences(table, table.column(name), complete.column(name), notices);
            }
        }
        return complete;
    }

    /** A table with every column that can be made from it. */
    public Table completeWherePossible(Table table, Notices notices) {
        return complete(
                table, made().stream().filter(name -> canMake(name, table)).toList(), notices);
    }

    private List<String> made() {
        return Stream.concat(
                        lookups.stream().flatMap(lookup -> lookup.added().stream()),
                        derived.stream().map(DerivedColumn::name))
                .toList();
    }

    private boolean canMake(String name, Table table) {
        return sourcesOf(name)
                .filter(sources -> sources.stream()
                        .allMatch(source -> table.has(source)
                                || source.equals("TRUE")
                                || source.equals("FALSE")
                                || canMake(source, table)))
                .isPresent();
    }

    private static void reportDifferences(Table table, Column given, Column made, Notices notices) {
        int[] rows = IntStream.range(0, table.rowCount())
                .filter(row -> given.number(row) != made.number(row)
                        && !given.entryLevel(given.entry(row)).equals(made.entryLevel(made.entry(row))))
                .toArray();
        if (rows.length > 0) {
            notices.warnOrRefuse(Diagnostic.of(
                    Reason.AMBIGUOUS_DATA,
                    table.at(rows, given.name()),
                    "the tariff works this column out itself, and finds " + Words.quoted(made.text(rows[0]))
                            + " where the table has " + Words.quoted(given.text(rows[0]))
                            + ". It uses its own values, which differ in " + Words.count(rows.length, "row"),
                    "Leave the column out; or, to use it, leave out those that it is made from"));
        }
    }

    Node save() {
        return Node.builder()
                .put("lookups", lookups, LookupTable::save)
                .put("derive", derived, DerivedColumn::save)
                .build();
    }

    static Derivation load(Node saved) {
        Derivation loaded = new Derivation(
                saved.get("lookups").asList().stream().map(LookupTable::load).toList(),
                saved.get("derive").asList().stream().map(DerivedColumn::load).toList());
        // A column that is made from itself would never be finished.
        for (String name : loaded.made()) {
            if (loaded.withSources(loaded.sourcesOf(name).orElseThrow()).contains(name)) {
                throw new InputException(
                        Reason.DAMAGED_FILE, saved.location(), name + " is made from itself", "Restore the file");
            }
        }
        return loaded;
    }
}
