package io.ratesmith.io.internal.export;

import io.ratesmith.io.internal.export.Value.Shared;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.HashMap;
import java.util.Map;

/** One row of a table, as an export reads it: each cell as its source has it, without its padding. */
final class Policy {
    private final Table table;
    private final int row;
    private final Map<String, String> texts = new HashMap<>();
    private final Map<Shared, Double> derived = new HashMap<>();

    Policy(Table table, int row) {
        this.table = table;
        this.row = row;
    }

    String text(Text text) {
        return text.at(this);
    }

    String cell(String column) {
        return texts.computeIfAbsent(column, name -> {
            Column cells = table.column(name);
            return cells.entryOriginal(cells.entry(row));
        });
    }

    double derived(Shared value) {
        Double known = derived.get(value);
        if (known == null) {
            known = value.definition().at(this);
            derived.put(value, known);
        }
        return known;
    }
}
