package io.ratesmith.internal;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.formula.Condition;
import io.ratesmith.table.Source;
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
public record SplitTable(Partitioned<Table> parts, Source source, List<String> spelled) {
    /** A table in this process. */
    public static SplitTable of(Table table) {
        return new SplitTable(Partitioned.of(table), table.source(), List.of());
    }

    public long rowCount() {
        return (long) parts.sum(table -> (double) table.rowCount());
    }

    /** Some of these rows. Which cells remain can change the kind of a column, so the parts agree on it again. */
    public SplitTable narrowedTo(Partitioned<Table> rows) {
        if (rows.local().isPresent()) {
            return new SplitTable(rows, source, spelled);
        }
        Partitioned<Table> filled = rows.flatMap(table -> Optional.of(table).filter(some -> some.rowCount() > 0))
                .kept();
        Map<String, Spelling> whole = new SplitTable(filled, source, spelled).spellings();
        return new SplitTable(filled.map(table -> table.readAs(whole)).kept(), source, spelled);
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

    /** The rows that meet a condition. */
    public SplitTable where(Condition condition, Notices notices) {
        SplitTable passed = narrowedTo(parts.map(notices, (table, own) -> {
            int[] rows = condition.passing(table, own);
            return rows.length == table.rowCount() ? table : table.select(rows);
        }));
        return passed.requireRows("no row meets " + condition, "Check the condition. ", notices);
    }

    /** This table, unless it is empty. The warnings so far may say why it is. */
    public SplitTable requireRows(String cause, String remedy, Notices notices) {
        if (rowCount() == 0) {
            throw new InputException(
                    source.name(),
                    cause,
                    (remedy + String.join(" ", notices.warnings())).strip().replaceAll("\\.$", ""));
        }
        return this;
    }
}
