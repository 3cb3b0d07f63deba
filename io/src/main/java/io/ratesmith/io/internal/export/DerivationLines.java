package io.ratesmith.io.internal.export;

import io.ratesmith.Node;
import io.ratesmith.formula.Expression;
import io.ratesmith.pricing.DerivedColumn;
import io.ratesmith.pricing.LookupTable;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/** The lines of a rating table that make columns from raw ones: a line for each cell of a look-up, and for each definition. */
final class DerivationLines {
    /** In place of a model, on the lines of look-ups. */
    static final String LOOKUP = "(lookup)";

    /** Likewise on the lines of definitions. */
    static final String DERIVED = "(derived)";

    private DerivationLines() {}

    static List<Node> of(RatedColumns columns) {
        List<Node> lines = new ArrayList<>();
        for (LookupTable lookup : columns.derivation().lookups()) {
            for (String added : lookup.added()) {
                LookupForms.keyedRows(lookup)
                        .forEach(row -> lines.add(cell(lookup, columns.keyOf(lookup), added, row)));
            }
        }
        for (DerivedColumn column : columns.derivation().derived()) {
            lines.add(Node.builder()
                    .put("model", DERIVED)
                    .put("term", column.name())
                    .put("value", columns.respelled(column.definition()).toString())
                    .build());
        }
        return lines;
    }

    private static Node cell(LookupTable lookup, List<String> key, String added, int row) {
        Node.Builder line = Node.builder().put("model", LOOKUP).put("term", added);
        for (int part = 0; part < key.size(); part++) {
            String suffix = "_" + (part + 1);
            line.put("variable" + suffix, key.get(part))
                    .put("match" + suffix, "level")
                    .put(
                            "level" + suffix,
                            LookupForms.level(
                                    lookup.table().column(lookup.key().theirs().get(part)), row));
        }
        return line.put("value", Cells.trim(lookup.table().column(added).text(row)))
                .build();
    }

    /** The lines whose model is the given one. */
    static List<Node> only(String model, List<Node> lines) {
        return lines.stream()
                .filter(line -> line.get("model").asText().equals(model))
                .toList();
    }

    /** The lines that make no column. */
    static List<Node> others(List<Node> lines) {
        return lines.stream()
                .filter(line ->
                        !List.of(LOOKUP, DERIVED).contains(line.get("model").asText()))
                .toList();
    }

    /** Raw policies with the columns that the lines make, by the rule in the manual, as a rating engine would. */
    static Table applied(List<Node> lines, Table raw, UnaryOperator<Table> asFitted) {
        Map<String, List<Node>> byColumn = new LinkedHashMap<>();
        only(LOOKUP, lines)
                .forEach(line -> byColumn.computeIfAbsent(line.get("term").asText(), unused -> new ArrayList<>())
                        .add(line));
        Table table = raw;
        for (Node line : only(DERIVED, lines)) {
            table = definition(line).columns().isEmpty() ? asFitted.apply(withDerived(line, table)) : table;
        }
        for (Map.Entry<String, List<Node>> column : byColumn.entrySet()) {
            table = asFitted.apply(table.with(lookedUp(column.getKey(), column.getValue(), table)));
        }
        for (Node line : only(DERIVED, lines)) {
            table = definition(line).columns().isEmpty() ? table : asFitted.apply(withDerived(line, table));
        }
        return table;
    }

    private static Expression definition(Node line) {
        return Expression.parse(line.get("value").asText());
    }

    private static Table withDerived(Node line, Table table) {
        return table.with(
                definition(line).evaluate(table).named(line.get("term").asText()));
    }

    private static Column lookedUp(String name, List<Node> lines, Table policies) {
        Map<List<String>, String> cells = new HashMap<>();
        lines.forEach(line -> cells.put(
                parts(line, "level_"), line.find("value").map(Node::asText).orElse("")));
        List<Column> key =
                parts(lines.get(0), "variable_").stream().map(policies::column).toList();
        return Column.ofTexts(
                name,
                IntStream.range(0, policies.rowCount())
                        .mapToObj(row -> cells.getOrDefault(
                                key.stream()
                                        .map(part -> LookupForms.level(part, row))
                                        .toList(),
                                ""))
                        .toList());
    }

    private static List<String> parts(Node line, String prefix) {
        List<String> parts = new ArrayList<>();
        while (line.find(prefix + (parts.size() + 1)).isPresent()) {
            parts.add(line.get(prefix + (parts.size() + 1)).asText());
        }
        return parts;
    }
}
