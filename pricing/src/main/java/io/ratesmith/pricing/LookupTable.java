package io.ratesmith.pricing;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.text.Words;
import io.ratesmith.pricing.internal.records.KeyColumns;
import io.ratesmith.table.Column;
import io.ratesmith.table.Source;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A look-up as a study uses it and a tariff keeps it: its keys, each once, and the columns that it adds.
 *
 * @param table the key columns under their own names, and then the added ones
 */
@Internal
public record LookupTable(Table table, JoinKey key, List<String> added) {
    static LookupTable of(Table table, JoinKey key) {
        List<String> keyNames =
                key.theirs().stream().map(name -> table.column(name).name()).toList();
        KeyColumns.requireUnique(table, keyNames);
        List<String> added = table.columnNames().stream()
                .filter(name -> !keyNames.contains(name) && !name.isEmpty())
                .toList();
        return new LookupTable(table, key, added);
    }

    /** The policies of a study with its columns added. */
    Table addTo(Table policies, Notices notices) {
        for (String name : added) {
            if (policies.has(name)) {
                throw new InputException(
                        Reason.MISSING_COLUMN,
                        Place.of(table.source().name(), table.source().name(), name),
                        "the policies have a column "
                                + Words.quoted(policies.column(name).name()) + " already",
                        "Rename it in one of the tables, or make it a part of the key");
            }
        }
        return replaceIn(policies, notices);
    }

    /** The policies with its columns, in place of any that they had. A key that it lacks gives empty cells. */
    Table replaceIn(Table policies, Notices notices) {
        int[] rows = rowsOf(policies);
        int[] absent =
                IntStream.range(0, rows.length).filter(row -> rows[row] < 0).toArray();
        if (absent.length > 0) {
            notices.warnOrRefuse(Diagnostic.of(
                    Reason.UNMATCHED_KEY,
                    policies.at(absent, key.ours().get(0)),
                    "the look-up " + table.source().name()
                            + (table.source().name().isEmpty() ? "" : " ") + "has no row for "
                            + Words.count(absent.length, "policy") + ", with the keys "
                            + Words.list(keysOf(policies, absent)) + ". So their " + Words.list(added) + " is missing",
                    "Add those keys to the look-up, or correct the policies"));
            Arrays.stream(absent).forEach(row -> rows[row] = table.rowCount());
        }
        Table result = policies;
        for (String name : added) {
            result = result.replacing(
                    name,
                    () -> Table.of(withEmptyCell(table.column(name)))
                            .select(rows)
                            .column(name));
        }
        return result;
    }

    private Set<String> keysOf(Table policies, int[] rows) {
        Set<String> keys = new LinkedHashSet<>();
        for (int row : rows) {
            keys.add(Words.quoted(key.ours().stream()
                    .map(name -> policies.column(name).text(row))
                    .collect(Collectors.joining(", "))));
        }
        return keys;
    }

    // The reader's doubts about the column still hold, so they are raised when it is first interpreted.
    private static Column withEmptyCell(Column column) {
        return columnOf(
                        column.name(),
                        Stream.concat(cells(column), Stream.of("")).toList(),
                        column.storage())
                .checkedBy(column::kind);
    }

    private static Stream<String> cells(Column column) {
        return IntStream.range(0, column.size()).mapToObj(column::text);
    }

    private static Column columnOf(String name, List<String> cells, Storage storage) {
        Column coded = Column.ofTexts(name, cells);
        return Column.ofCodes(
                name,
                coded.codes().ofRow(),
                IntStream.range(0, coded.entryCount())
                        .mapToObj(coded::entryText)
                        .toList(),
                storage,
                null);
    }

    /** For each policy, the row that has its key; or -1. */
    public int[] rowsOf(Table policies) {
        return KeyColumns.find(policies, key.ours(), table, key.theirs());
    }

    /** The columns that it adds, with a last row of the empty cells that an absent key gets. */
    public Table addedCells() {
        return Table.of(
                added.stream().map(name -> withEmptyCell(table.column(name))).toList());
    }

    /** The same look-up with only the added columns that pass a test. */
    LookupTable keeping(Predicate<String> isNeeded) {
        return new LookupTable(table, key, added.stream().filter(isNeeded).toList());
    }

    /** The same look-up, with its key spelled as in the header of some policies. */
    LookupTable settledOn(Table policies) {
        List<String> headers =
                key.ours().stream().map(name -> policies.column(name).name()).toList();
        return new LookupTable(table, new JoinKey(headers, key.theirs()), added);
    }

    Node save() {
        List<Column> columns = Stream.concat(key.theirs().stream(), added.stream())
                .map(table::column)
                .distinct()
                .toList();
        return Node.builder()
                .put("input", table.source().name())
                .put("key", key.save())
                .put(
                        "columns",
                        columns,
                        column -> Node.builder()
                                .put("name", column.name())
                                .put("storage", column.storage().name().toLowerCase(Locale.ROOT))
                                .put("cells", Node.texts(cells(column).toList()))
                                .build())
                .build();
    }

    static LookupTable load(Node saved) {
        List<Column> columns = new ArrayList<>();
        for (Node column : saved.get("columns").asList()) {
            Storage storage = Storage.valueOf(StudyKeys.word(column, "storage", "bare", "text", "numbers", "labels")
                    .toUpperCase(Locale.ROOT));
            columns.add(
                    columnOf(column.get("name").asText(), column.get("cells").asTexts(), storage));
        }
        return of(
                Table.of(columns, new Source(saved.get("input").asText(), ""), row -> row + 1),
                JoinKey.load(saved.get("key")));
    }
}
