package io.ratesmith.fitting;

import io.ratesmith.Node;
import io.ratesmith.Notices;
import io.ratesmith.Workers;
import io.ratesmith.design.Input;
import io.ratesmith.design.Level;
import io.ratesmith.design.Predictor;
import io.ratesmith.design.Term;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** The tariff cells of a table: rows are in one class when they agree in every level, band and number that terms read. */
@Internal
public final class RiskClasses {
    private static final String OTHER = "(other)";

    private final Codes codes;
    private final int[] examples;
    private final Table levels;

    private RiskClasses(Codes codes, Table levels) {
        this.codes = codes;
        this.examples = codes.firstRows();
        this.levels = levels;
    }

    /** The classes that some variables tell apart, in the order in which they first occur. */
    public static RiskClasses of(List<Column> variables, int rows) {
        Codes joint = Codes.joint(variables.stream().map(Column::codes).toList(), rows);
        return new RiskClasses(
                joint, variables.isEmpty() ? Table.of() : Table.of(variables).select(joint.firstRows()));
    }

    /** The same classes, numbered in the given order. */
    public RiskClasses inOrder(int[] order) {
        int[] places = new int[order.length];
        for (int place = 0; place < order.length; place++) {
            places[order[place]] = place;
        }
        return new RiskClasses(
                codes.recode(places, places.length), levels.columnNames().isEmpty() ? levels : levels.select(order));
    }

    /** A column for each level, band and number that some terms read from a table. */
    public static List<Column> variables(List<Term> terms, Table table, Workers workers) {
        Map<String, Column> columns = new LinkedHashMap<>();
        Set<Object> seen = new HashSet<>();
        for (Term term :
                terms.stream().flatMap(whole -> whole.factors().stream()).toList()) {
            if (term.isCategorical() && term.inputs().size() == 1) {
                List<String> labels = term.levels().stream().map(Level::label).toList();
                if (seen.add(List.of(term.inputs().get(0).expression(), labels))) {
                    add(columns, levelsOf(term, labels, table, workers));
                }
                continue;
            }
            for (Input input : term.inputs()) {
                if (seen.add(
                        input instanceof Input.Levels named
                                ? List.of(input.expression(), named.labels())
                                : input.expression())) {
                    add(columns, valuesOf(input, table));
                }
            }
        }
        return List.copyOf(columns.values());
    }

    private static void add(Map<String, Column> columns, Column column) {
        String name = column.name();
        for (int copy = 2; columns.containsKey(name); copy++) {
            name = column.name() + " " + copy;
        }
        columns.put(name, column.named(name));
    }

    private static Column levelsOf(Term term, List<String> labels, Table table, Workers workers) {
        int[] levels = Predictor.of(List.of(term))
                .encode(table, true, Notices.of(false), workers)
                .levels(0);
        Arrays.setAll(levels, row -> levels[row] < 0 ? labels.size() : levels[row]);
        List<String> texts = Stream.concat(labels.stream(), Stream.of(OTHER)).toList();
        return Column.ofCodes(term.inputs().get(0).expression().label(), levels, texts);
    }

    private static Column valuesOf(Input input, Table table) {
        Column column = input.expression().evaluate(table);
        return input instanceof Input.Numeric ? Column.ofNumbers(column.name(), column.numbers()) : column.asLevels();
    }

    /** The number of classes. */
    public int count() {
        return examples.length;
    }

    /** A row for each class, with a column for each rating variable. It has no columns if there are none. */
    public Table levels() {
        return levels;
    }

    /** The first row of each class. */
    public int[] examples() {
        return examples.clone();
    }

    /** The class of each row. */
    public Codes codes() {
        return codes;
    }

    /** The sum of a value per row, for each class. */
    public double[] sums(double[] ofRow) {
        return codes.sums(ofRow);
    }

    /** The levels of one class, by variable. */
    public Node describe(int index) {
        Node.Builder described = Node.builder();
        levels.columns().forEach(column -> described.put(column.name(), column.text(index)));
        return described.build();
    }
}
