package io.ratesmith.partition;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.table.Source;
import io.ratesmith.table.Spelling;
import io.ratesmith.table.Table;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A table in one or more parts, none of them empty.
 *
 * @param spelled the columns whose kind follows from their cells, and on which several parts must so agree
 */
@Internal
public record PartitionedTable(Partitioned<Table> parts, Source source, List<String> spelled) {
    /** A table in this process. */
    public static PartitionedTable of(Table table) {
        return new PartitionedTable(Partitioned.of(table), table.source(), List.of());
    }

    /** The rows of several tables in this process, which have the same columns. */
    public static PartitionedTable of(List<Table> tables) {
        if (tables.isEmpty()) {
            throw new InputException(Reason.NO_ROWS, "there is no table", "Give at least one");
        }
        Table first = tables.get(0);
        if (tables.size() == 1) {
            return of(first);
        }
        List<String> spelled = first.columnNames().stream()
                .filter(name ->
                        tables.stream().allMatch(table -> table.column(name).isSpelled()))
                .toList();
        Partitioned<Table> parts = new Several<>(tables);
        return new PartitionedTable(parts, first.source(), spelled).narrowedTo(parts);
    }

    /** The number of rows in all parts. */
    public long rowCount() {
        return (long) parts.sum(table -> (double) table.rowCount());
    }

    /** Some of these rows. Which cells remain can change the kind of a column, so the parts agree on it again. */
    public PartitionedTable narrowedTo(Partitioned<Table> rows) {
        if (rows.local().isPresent()) {
            return new PartitionedTable(rows, source, spelled);
        }
        Partitioned<Table> filled = rows.flatMap(table -> Optional.of(table).filter(some -> some.rowCount() > 0))
                .kept();
        Map<String, Spelling> whole = new PartitionedTable(filled, source, spelled).spellings();
        return new PartitionedTable(filled.map(table -> table.readAs(whole)).kept(), source, spelled);
    }

    /** What each spelled column holds, over all parts. */
    public Map<String, Spelling> spellings() {
        List<String> names = spelled;
        return names.isEmpty()
                ? Map.of()
                : parts.<Map<String, Spelling>>tryReduce(
                                table -> names.stream()
                                        .collect(Collectors.toMap(
                                                name -> name,
                                                name -> table.column(name).spelling())),
                                (first, second) -> {
                                    Map<String, Spelling> both = new HashMap<>(first);
                                    second.forEach((name, spelling) -> both.merge(name, spelling, Spelling::plus));
                                    return both;
                                })
                        .orElse(Map.of());
    }

    /** This table, unless it is empty. The warnings so far may say why it is. */
    public PartitionedTable requireRows(String cause, String remedy, Notices notices) {
        if (rowCount() == 0) {
            throw new InputException(
                    Reason.NO_ROWS,
                    Place.of(source.name()),
                    cause,
                    (remedy + String.join(" ", notices.warnings())).strip().replaceAll("\\.$", ""));
        }
        return this;
    }
}
