package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.formula.Expression;
import io.ratesmith.io.internal.export.Test.Among;
import io.ratesmith.io.internal.export.Test.IsMissing;
import io.ratesmith.io.internal.export.Value.Cell;
import io.ratesmith.io.internal.export.Value.Constant;
import io.ratesmith.io.internal.export.Value.NumberLookup;
import io.ratesmith.io.internal.export.Value.Reading;
import io.ratesmith.io.internal.export.Value.TextLookup;
import io.ratesmith.pricing.LookupTable;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** A look-up as tables from a policy's key. Whatever depends on its columns alone is worked out here, for each row. */
final class LookupForms {
    private final LookupTable lookup;
    private final List<Text> ours;
    private final List<Column> theirs;
    private final Table cells;

    LookupForms(LookupTable lookup, RatedColumns columns) {
        this.lookup = lookup;
        this.ours = columns.keyOf(lookup).stream()
                .map(name -> keyPart(name, columns))
                .toList();
        this.theirs = lookup.key().theirs().stream().map(lookup.table()::column).toList();
        this.cells = columns.asFitted(lookup.addedCells());
    }

    // The only derived column in a key is a control variable, which has one value.
    private static Text keyPart(String name, RatedColumns columns) {
        return columns.derivation()
                .derivedColumn(name)
                .<Text>map(held ->
                        new Text.Literal(level(held.definition().evaluate(Table.of(Column.ofNumbers("", 0))), 0)))
                .orElseGet(() -> new Text.Raw(name));
    }

    /** How a column of keys is matched, unless that is by spelling. */
    static Optional<Reading> readingOf(Column keys) {
        if (keys.kind() == Column.Kind.DATE) {
            return Optional.of(Reading.DAY);
        }
        return keys.kind() == Column.Kind.NUMBER && !keys.keepsSpelling()
                ? Optional.of(Reading.LEVEL_NUMBER)
                : Optional.empty();
    }

    /** The rows that have a whole key. */
    static List<Integer> keyedRows(LookupTable lookup) {
        List<Column> keys =
                lookup.key().theirs().stream().map(lookup.table()::column).toList();
        return IntStream.range(0, lookup.table().rowCount())
                .filter(row -> keys.stream().noneMatch(key -> level(key, row).equals(Column.MISSING_LEVEL)))
                .boxed()
                .toList();
    }

    static String level(Column column, int row) {
        return column.entryLevel(column.entry(row));
    }

    /** The value of an expression in each row, and last for an absent key; empty if some row has none. */
    Optional<Column> values(Expression expression) {
        try {
            return Optional.of(expression.evaluate(cells));
        } catch (InputException damagedRow) {
            return Optional.empty();
        }
    }

    /** The number of the row that has the policy's key. The last row stands for an absent key. */
    Value byKey(IntToDoubleFunction ofRow) {
        return byKey(ofRow, keyedRows(lookup), 0);
    }

    private Value byKey(IntToDoubleFunction ofRow, List<Integer> rows, int part) {
        if (part == ours.size()) {
            return Value.of(ofRow.applyAsDouble(rows.get(0)));
        }
        Column keys = theirs.get(part);
        Map<String, List<Integer>> rowsOfKey = new LinkedHashMap<>();
        rows.forEach(row -> rowsOfKey
                .computeIfAbsent(level(keys, row), unused -> new ArrayList<>())
                .add(row));
        Value absent = Value.of(ofRow.applyAsDouble(lookup.table().rowCount()));
        Map<String, Value> bySpelling = new LinkedHashMap<>();
        Map<Double, Value> byNumber = new LinkedHashMap<>();
        rowsOfKey.forEach((key, own) -> {
            Value value = byKey(ofRow, own, part + 1);
            if (!value.equals(absent)) {
                bySpelling.put(key, value);
                byNumber.put(keys.number(own.get(0)), value);
            }
        });
        if (bySpelling.isEmpty()) {
            return absent;
        }
        return readingOf(keys)
                .<Value>map(reading -> new NumberLookup(new Cell(ours.get(part), reading), byNumber, absent))
                .orElseGet(() -> new TextLookup(ours.get(part), bySpelling, absent));
    }

    /** A column of {@link #values} as a text, under its name if it holds the look-up's own cells. */
    Text text(String name, Column values) {
        Map<String, Integer> positions = new LinkedHashMap<>();
        Value position = byKey(row -> {
            String cell = Cells.trim(values.text(row));
            return cell.isEmpty() ? Double.NaN : positions.computeIfAbsent(cell, unused -> positions.size());
        });
        return new Text.Listed(name, position.shared(), List.copyOf(positions.keySet()));
    }

    /** The tests for a key that is not found, but may be one of the look-up's in another notation, as 7 for 07. */
    List<Test> doubts() {
        List<Test> doubts = new ArrayList<>();
        for (int part = 0; part < ours.size(); part++) {
            Text key = ours.get(part);
            Column keys = theirs.get(part);
            Optional<Reading> reading = readingOf(keys);
            List<String> spellings = new ArrayList<>();
            Map<Double, Value> numbers = new LinkedHashMap<>();
            for (int entry = 0; entry < keys.entryCount(); entry++) {
                if (!Double.isNaN(keys.entryNumber(entry))) {
                    spellings.add(keys.entryLevel(entry));
                    numbers.put(keys.entryNumber(entry), Constant.ONE);
                }
            }
            if (reading.isPresent()) {
                doubts.add(Test.all(List.of(
                        new IsMissing(new Cell(key, reading.get())),
                        Cells.isBlank(key).negated())));
            } else if (!spellings.isEmpty()) {
                Test isAlike = keys.kind() == Column.Kind.FLAG
                        ? Cells.isBlank(key).negated()
                        : new IsMissing(new NumberLookup(new Cell(key, Reading.NUMBER), numbers, Constant.MISSING))
                                .negated();
                doubts.add(Test.all(List.of(new Among(key, spellings, false).negated(), isAlike)));
            }
        }
        return doubts;
    }
}
