package io.ratesmith.formula;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import io.ratesmith.partition.PartitionedTable;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Set;

/** A test on rows, as {@code where} takes it: {@code years > 0 & zone %in% c("A", "B")}. */
public final class Condition {
    private final Expression test;

    private Condition(Expression test) {
        this.test = test;
    }

    /** Parses a condition. */
    public static Condition parse(String text) {
        try {
            return new Condition(Expression.parse(text));
        } catch (InputException fault) {
            throw fault.within("where");
        }
    }

    /** This condition and another. */
    @Internal
    public Condition and(Condition other) {
        return new Condition(Expression.Call.of("&", test, other.test));
    }

    /** The conditions that this one joins with {@code &}; or just itself. */
    @Internal
    public List<Condition> conjuncts() {
        if (test instanceof Expression.Call call && call.function().equals("&")) {
            return call.arguments().stream()
                    .flatMap(part -> new Condition(part.value()).conjuncts().stream())
                    .toList();
        }
        return List.of(this);
    }

    /** The table of the {@link #rows} that pass. */
    public Table filter(Table table, Notices notices) {
        int[] rows = rows(table, notices);
        return rows.length == table.rowCount() ? table : table.select(rows);
    }

    /** The same of rows that may lie on a cluster. */
    @Internal
    public PartitionedTable filter(PartitionedTable all, Notices notices) {
        Condition condition = this;
        PartitionedTable passed = all.narrowedTo(all.parts().map(notices, (table, own) -> {
            int[] rows = condition.passing(table, own);
            return rows.length == table.rowCount() ? table : table.select(rows);
        }));
        return passed.requireRows("no row meets " + test, "Check the condition. ", notices);
    }

    /**
     * The rows that pass. A row that cannot be tested because a number is missing does not pass, and is reported.
     *
     * @throws InputException if no row passes
     */
    @Internal
    public int[] rows(Table table, Notices notices) {
        int[] rows = passing(table, notices);
        if (rows.length == 0) {
            PartitionedTable.of(table.select()).requireRows("no row meets " + test, "Check the condition. ", notices);
        }
        return rows;
    }

    /** The names of the columns that it reads. */
    @Internal
    public Set<String> columns() {
        return test.columns();
    }

    /** As {@link #rows}, for a part of a table, in which none need pass. */
    @Internal
    public int[] passing(Table table, Notices notices) {
        Column passes;
        try {
            passes = Evaluator.ofCondition(table, notices).flags(test);
        } catch (InputException fault) {
            throw fault.within("where");
        }
        for (String name : test.columns()) {
            if (table.has(name)) {
                table.column(name)
                        .remarkOnDays()
                        .ifPresent(remark -> notices.warn(
                                Reason.AMBIGUOUS_DATA, Place.NOWHERE, remark.replaceFirst("\\.$", ""), ""));
            }
        }
        int[] unknown = passes.rowsWhere(entry -> Double.isNaN(passes.entryNumber(entry)));
        if (unknown.length > 0) {
            notices.setAside(
                    Reason.MISSING_VALUE,
                    table.at(unknown, ""),
                    test + " cannot be decided in " + Words.count(unknown.length, "row") + ", as a value is missing",
                    "They are left out");
        }
        return passes.rowsWhere(entry -> passes.entryNumber(entry) == 1);
    }

    @Override
    public String toString() {
        return test.toString();
    }
}
