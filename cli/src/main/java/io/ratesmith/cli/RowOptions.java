package io.ratesmith.cli;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.formula.Condition;
import io.ratesmith.table.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that read, choose and check rows. */
final class RowOptions {
    @Option(
            names = "--where",
            order = 80,
            paramLabel = "EXPR",
            description = "Use the rows that meet a condition, such as 'years > 0'.")
    @Nullable
    String where;

    @Option(names = "--strict", order = 81, description = "Refuse rows that cannot be used, instead of warning.")
    boolean strict;

    @Mixin
    TableOptions table = new TableOptions();

    /** The rows of a table that meet the condition. */
    Table filter(Table all, Notices notices) {
        return where == null ? all : Condition.parse(where).filter(all, notices);
    }

    /** A result with the condition that chose its rows. */
    Node stated(Node result) {
        return where == null
                ? result
                : Node.builder()
                        .put("where", Condition.parse(where).toString())
                        .putAll(result)
                        .build();
    }
}
