package io.ratesmith.table;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** An immutable table of named columns. It remembers the file and line of each row, so that messages can name them. */
public final class Table {
    private static final int LINES_SHOWN = 3;
    private static final int LINES_KEPT = 100;

    private final List<String> names;
    private final IntFunction<Column> maker;
    private final AtomicReferenceArray<@Nullable Column> made;
    private final int rowCount;
    private final Source source;
    private final Lines lines;

    private Table(List<String> names, IntFunction<Column> maker, int rowCount, Source source, Lines lines) {
        this.names = names;
        this.maker = maker;
        this.made = new AtomicReferenceArray<>(names.size());
        this.rowCount = rowCount;
        this.source = source;
        this.lines = lines;
    }

    /** A table made in memory. */
    public static Table of(Column... columns) {
        return of(List.of(columns));
    }

    /** A table made in memory. */
    public static Table of(List<Column> columns) {
        return of(columns, Source.MEMORY, row -> row + 1);
    }

    /** A table read from a file, with the line on which each row starts. */
    public static Table of(List<Column> columns, Source source, IntUnaryOperator lineOfRow) {
        List<Column> copy = List.copyOf(columns);
        int rows = copy.isEmpty() ? 0 : copy.get(0).size();
        for (Column column : copy) {
            if (column.size() != rows) {
                throw new InputException(
                        Reason.BAD_SETTING,
                        "column " + Words.quoted(column.name()) + " has " + column.size() + " rows, not " + rows,
                        "Give all columns the same length");
            }
        }
        return new Table(
                copy.stream().map(Column::name).toList(),
                copy::get,
                rows,
                source,
                new Lines(row -> source.name(), lineOfRow));
    }

    /** A table read from a file, whose columns are each made when first used. All must have this many rows. */
    @Internal
    public static Table onDemand(
            List<String> names, IntFunction<Column> columnAt, int rows, Source source, IntUnaryOperator lineOfRow) {
        return new Table(List.copyOf(names), columnAt, rows, source, new Lines(row -> source.name(), lineOfRow));
    }

    /**
     * The rows of some tables, one after the other. Their columns match by name, and stand as in the first. Each row
     * keeps its file and line.
     */
    @Internal
    public static Table stacked(List<Table> parts, Source source) {
        Table first = parts.get(0);
        List<int[]> positions =
                parts.stream().map(part -> part.positionsOf(first)).toList();
        parts.forEach(first::positionsOf);
        int[] starts = new int[parts.size() + 1];
        for (int part = 0; part < parts.size(); part++) {
            starts[part + 1] = Math.addExact(starts[part], parts.get(part).rowCount);
        }
        IntUnaryOperator partOf = row -> {
            int part = 0;
            while (row >= starts[part + 1]) {
                part++;
            }
            return part;
        };
        IntFunction<Table> tableOf = row -> parts.get(partOf.applyAsInt(row));
        IntUnaryOperator ownRow = row -> row - starts[partOf.applyAsInt(row)];
        return new Table(
                first.names,
                index -> StackedColumn.of(IntStream.range(0, parts.size())
                        .mapToObj(part -> parts.get(part).columnAt(positions.get(part)[index]))
                        .toList()),
                starts[parts.size()],
                source,
                new Lines(
                        row -> tableOf.apply(row).fileOf(ownRow.applyAsInt(row)),
                        row -> tableOf.apply(row).lineOf(ownRow.applyAsInt(row))));
    }

    // Where each column of another table stands in this one. Columns that share a name pair off in their order.
    private int[] positionsOf(Table other) {
        int[] positions = new int[other.names.size()];
        boolean[] taken = new boolean[names.size()];
        for (int index = 0; index < positions.length; index++) {
            String name = other.names.get(index);
            positions[index] = IntStream.concat(
                            Arrays.stream(matching(name::equals)), Arrays.stream(matching(name::equalsIgnoreCase)))
                    .filter(position -> !taken[position])
                    .findFirst()
                    .orElseThrow(() -> new InputException(
                            Reason.MISSING_COLUMN,
                            Place.of(source.name(), source.name(), name),
                            "this file lacks the column " + Words.quoted(name) + ", which " + other.source.name()
                                    + " has",
                            "Give every file the same columns: rename it, add it with empty cells, or remove it. This file has "
                                    + Words.list(names)));
            taken[positions[index]] = true;
        }
        return positions;
    }

    /** The number of rows. */
    public int rowCount() {
        return rowCount;
    }

    /** The names of the columns, in order. */
    public List<String> columnNames() {
        return names;
    }

    /** All columns, in order. */
    public List<Column> columns() {
        return IntStream.range(0, names.size()).mapToObj(this::columnAt).toList();
    }

    /** Whether {@link #column} finds this name. */
    public boolean has(String name) {
        return matching(name::equalsIgnoreCase).length > 0;
    }

    /** Where the table came from. */
    public Source source() {
        return source;
    }

    /** The column of this name. A name in another case is found when no exact one is there. */
    public Column column(String name) {
        int[] matches = matching(name::equals);
        if (matches.length == 0) {
            matches = matching(name::equalsIgnoreCase);
        }
        if (matches.length == 0) {
            throw new InputException(
                    Reason.MISSING_COLUMN,
                    Place.of(source.name(), source.name(), name),
                    "there is no column " + Words.quoted(name),
                    Words.choices(name, names));
        }
        if (matches.length > 1) {
            throw new InputException(
                    Reason.MISSING_COLUMN,
                    Place.of(source.name(), source.name(), name),
                    "columns " + (matches[0] + 1) + " and " + (matches[1] + 1) + " are both named "
                            + Words.quoted(name),
                    "Rename one of them");
        }
        return columnAt(matches[0]);
    }

    /** The given rows, in the given order. A row may be given more than once. */
    public Table select(int... rows) {
        int[] chosen = rows.clone();
        return new Table(
                names,
                index -> columnAt(index).select(chosen),
                chosen.length,
                source,
                new Lines(row -> fileOf(chosen[row]), row -> lineOf(chosen[row])));
    }

    /** This table with one more column at its end. */
    public Table with(Column column) {
        if (column.size() != rowCount || names.contains(column.name())) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    Place.ofFile(source.name()),
                    "column " + Words.quoted(column.name()) + " cannot be added",
                    "Give it a new name and " + Words.count(rowCount, "row"));
        }
        List<String> longer =
                Stream.concat(names.stream(), Stream.of(column.name())).toList();
        return new Table(longer, index -> index < names.size() ? columnAt(index) : column, rowCount, source, lines);
    }

    /** This table with a column at its end, which is made when it is first used. Any column of that name, in any case, goes. */
    @Internal
    public Table replacing(String name, Supplier<Column> column) {
        int[] kept = matching(other -> !other.equalsIgnoreCase(name));
        List<String> changed = Stream.concat(Arrays.stream(kept).mapToObj(names::get), Stream.of(name))
                .toList();
        return new Table(
                changed,
                index -> index < kept.length
                        ? columnAt(kept[index])
                        : column.get().named(name),
                rowCount,
                source,
                lines);
    }

    /** The file that a row came from. */
    @Internal
    public String fileOf(int row) {
        return lines.file.apply(row);
    }

    /** The line on which a row starts in its file; in memory, its position from 1. */
    @Internal
    public int lineOf(int row) {
        return lines.line.applyAsInt(row);
    }

    /** The same cells with each row's position as its line, by which a selection shows which rows it kept. */
    @Internal
    public Table numbered() {
        return new Table(names, this::columnAt, rowCount, source, new Lines(lines.file, row -> row));
    }

    /** This part of a table, with some columns read as the cells of the whole decide. */
    @Internal
    public Table readAs(Map<String, Spelling> whole) {
        return new Table(
                names,
                index -> {
                    Spelling spelling = whole.get(names.get(index));
                    return spelling == null ? columnAt(index) : columnAt(index).readAs(spelling);
                },
                rowCount,
                source,
                lines);
    }

    /** This table, with some columns to be compared with text as a fit has settled. */
    @Internal
    public Table comparedAs(Map<String, Comparing> fitted) {
        Map<String, Column> compared = new HashMap<>();
        fitted.forEach((name, comparing) -> {
            if (has(name)) {
                Column column = column(name);
                compared.put(column.name(), column.comparedAs(comparing));
            }
        });
        return new Table(
                names, index -> compared.getOrDefault(names.get(index), columnAt(index)), rowCount, source, lines);
    }

    /** The place of a cell, for a message: {@code policies.csv, line 7, column "years"}. */
    public String place(int row, String column) {
        return place(new int[] {row}, column);
    }

    /** The place of a column in some rows, for a message. It names the first few lines. */
    public String place(int[] rows, String column) {
        return at(rows, column).toString();
    }

    /** The place of a column in some rows, for an error or a warning. The column's name may be empty. */
    public Place at(int[] rows, String column) {
        String file = rows.length == 0 ? source.name() : fileOf(rows[0]);
        boolean hasLines = !source.sha256().isEmpty() && !source.name().startsWith("jdbc:");
        StringJoiner place = new StringJoiner(", ");
        if (!file.isEmpty()) {
            place.add(file);
        }
        for (int i = 0; i < Math.min(LINES_SHOWN, rows.length); i++) {
            if (i > 0 && !fileOf(rows[i]).equals(fileOf(rows[i - 1]))) {
                place.add(fileOf(rows[i]));
            }
            place.add((hasLines ? "line " : "row ") + lineOf(rows[i]));
        }
        String more = rows.length > LINES_SHOWN ? " and " + Numerals.amount(rows.length - LINES_SHOWN) + " more" : "";
        String text = place + more + (column.isEmpty() ? "" : ", column " + Words.quoted(column));
        // A place has one file, so its rows are those that lie in the first.
        int[] linesInFile = Arrays.stream(rows)
                .filter(row -> fileOf(row).equals(file))
                .limit(LINES_KEPT)
                .map(this::lineOf)
                .toArray();
        return Place.of(text, file, column, linesInFile);
    }

    private int[] matching(Predicate<String> test) {
        return IntStream.range(0, names.size())
                .filter(index -> test.test(names.get(index)))
                .toArray();
    }

    private Column columnAt(int index) {
        Column column = made.get(index);
        if (column == null) {
            column = maker.apply(index);
            made.set(index, column);
        }
        return column;
    }

    private record Lines(IntFunction<String> file, IntUnaryOperator line) {}
}
