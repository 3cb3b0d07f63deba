package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.design.Input;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.formula.TextArguments;
import io.ratesmith.pricing.LookupTable;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;

/** Makes up policies at the edges, breaks and levels of a plan, and beyond them. */
final class TrialPolicies {
    /** Policies with an unusual cell in several columns at once, and as many that are usual throughout. */
    private static final int MIXED_POLICIES = 200;
    /** Halvings that bring a bracket of the sweep below {@link #NEAR}. */
    private static final int HALVINGS = 45;
    /** How far to either side of a break a column is tried, relative to its size, when an expression lies between. */
    private static final double NEAR = 1e-9;

    private static final MathContext ROUND_NUMBER = new MathContext(11);
    private static final Set<String> TAKING_TEXT = Set.of("==", "!=", "%in%", "is.na");
    private static final Set<String> TAKING_CONDITIONS = Set.of("!", "&", "|");
    private static final Table ONE_ROW = Table.of(Column.ofNumbers("", 0));

    private final RatedColumns rated;
    private final Map<String, TrialColumn> columns = new LinkedHashMap<>();

    /** For each look-up, and each factor of a computed text, sets of cells that give a policy a row or a level there. */
    private final List<List<Map<String, String>>> usualExamples = new ArrayList<>();

    /** Sets of cells that each get a policy of their own. */
    private final List<Map<String, String>> examples = new ArrayList<>();

    private TrialPolicies(RatedColumns rated) {
        this.rated = rated;
    }

    static TrialPolicies of(TabulatedPlan plan) {
        TrialPolicies trials = new TrialPolicies(plan.columns());
        for (RatingAxis axis : plan.axes()) {
            trials.note(axis);
        }
        plan.columns().covers().forEach(trials::noteComputed);
        plan.columns().current().ifPresent(trials::noteCurrent);
        plan.columns().derivation().lookups().forEach(trials::noteKeys);
        plan.columns()
                .covers()
                .forEach(cover -> trials.noteComparedTexts(trials.rated.unfolded(new Expression.Name(cover))));
        for (RatingAxis axis : plan.axes()) {
            Expression variable = trials.rated.unfolded(axis.variable());
            trials.noteExamples(axis, variable);
            if (variable instanceof Call && !axis.breaks().isEmpty()) {
                trials.columnsOf(variable).forEach(column -> trials.findBreaks(axis, column));
            }
        }
        return trials;
    }

    /** Whether cells that are drawn column by column might give no policy a premium. */
    boolean needsExamples() {
        return !usualExamples.isEmpty();
    }

    private Optional<TrialColumn> rawColumn(String name) {
        return columnsOf(new Expression.Name(name)).stream().findFirst();
    }

    private void noteKeys(LookupTable lookup) {
        List<String> names = rated.keyOf(lookup);
        List<Integer> rows = LookupForms.keyedRows(lookup);
        List<Map<String, String>> keys =
                rows.stream().<Map<String, String>>map(row -> new HashMap<>()).toList();
        for (int part = 0; part < names.size(); part++) {
            Column theirs = lookup.table().column(lookup.key().theirs().get(part));
            rawColumn(names.get(part)).ifPresent(column -> {
                column.useAsKey(theirs);
                for (int i = 0; i < rows.size(); i++) {
                    keys.get(i).put(column.name(), LookupForms.level(theirs, rows.get(i)));
                }
            });
        }
        examples.addAll(keys);
        usualExamples.add(keys.stream()
                .filter(key -> key.entrySet().stream()
                        .allMatch(cell -> rawColumn(cell.getKey()).orElseThrow().isUsual(cell.getValue())))
                .toList());
    }

    private void noteExamples(RatingAxis axis, Expression variable) {
        if (axis.input() instanceof Input.Levels levels && isChosenOrText(variable)) {
            List<Map<String, String>> found = examplesOf(variable, levels.labels());
            examples.addAll(found);
            usualExamples.add(found);
        }
        noteComparedTexts(variable);
    }

    private static boolean isChosenOrText(Expression expression) {
        return bare(expression) instanceof Call call
                && (TextArguments.givesText(call)
                        || !TextArguments.alternatives(call).isEmpty());
    }

    private List<Map<String, String>> examplesOf(Expression expression, List<String> texts) {
        TrialExamples search = new TrialExamples(this::rawColumn);
        return texts.stream()
                .filter(text -> !text.equals(Column.MISSING_LEVEL))
                .flatMap(text -> search.giving(expression, text).stream())
                .distinct()
                .toList();
    }

    private void noteComparedTexts(Expression expression) {
        if (expression instanceof Call call) {
            for (Expression.Argument argument : call.arguments()) {
                if (TAKING_TEXT.contains(call.function()) && isChosenOrText(argument.value())) {
                    examples.addAll(examplesOf(argument.value(), literals(call)));
                }
                noteComparedTexts(argument.value());
            }
        }
    }

    private static List<String> literals(Expression expression) {
        if (expression instanceof Call call) {
            return call.arguments().stream()
                    .flatMap(argument -> literals(argument.value()).stream())
                    .toList();
        }
        return expression instanceof Expression.Text text ? List.of(text.text()) : List.of();
    }

    /** The rows of some of these policies that have a cell whose notation an export cannot read. */
    IntStream unreadable(Table policies) {
        return columns.values().stream().flatMapToInt(trial -> {
            Column column = policies.column(trial.name());
            return IntStream.of(column.rowsWhere(entry -> trial.mayDecline(column.entryOriginal(entry))));
        });
    }

    private List<TrialColumn> columnsOf(Expression expression) {
        return expression.columns().stream()
                .filter(name -> rated.isColumn(name)
                        && rated.derivation().lookupOf(name).isEmpty()
                        && rated.derivation().derivedColumn(name).isEmpty())
                .map(name -> columns.computeIfAbsent(name, unused -> new TrialColumn(name, rated)))
                .toList();
    }

    private void note(RatingAxis axis) {
        Expression variable = bare(rated.unfolded(axis.variable()));
        for (TrialColumn column : columnsOf(variable)) {
            if (!(variable instanceof Expression.Name)) {
                noteConstants(variable, column);
            } else if (axis.input() instanceof Input.Levels levels) {
                column.addLevels(levels.labels());
            } else {
                column.useAsNumber();
                axis.breaks().forEach(at -> column.addNumbers(TrialNumbers.around(at)));
                axis.data().ifPresent(range -> column.addNumbers(TrialNumbers.across(range)));
            }
        }
        noteUses(variable);
    }

    private void noteComputed(String name) {
        Expression definition = rated.unfolded(new Expression.Name(name));
        columnsOf(definition).forEach(column -> noteConstants(definition, column));
        noteUses(definition);
    }

    // Its numbers of every size put some policies below each limit, some above, and some between them.
    private void noteCurrent(String name) {
        noteComputed(name);
        if (rated.unfolded(new Expression.Name(name)) instanceof Expression.Name raw) {
            columnsOf(raw).forEach(TrialColumn::useAsPremium);
        }
    }

    private static Expression bare(Expression expression) {
        return expression instanceof Call call && call.function().equals("I") ? bare(call.argument(0)) : expression;
    }

    // An expression changes its course at its constants, as pmin(age, 70) and zone == "north" do.
    private void noteConstants(Expression expression, TrialColumn column) {
        if (expression instanceof Expression.Text text) {
            column.addText(text.text());
        } else if (expression instanceof Expression.Constant constant) {
            column.addNumbers(List.of(constant.value() - 1, constant.value(), constant.value() + 1));
        } else if (expression instanceof Call call && call.function().equals("date")) {
            noteConstants(new Expression.Constant(call.evaluate(ONE_ROW).number(0)), column);
        } else if (expression instanceof Call call) {
            call.arguments().forEach(argument -> noteConstants(argument.value(), column));
        }
    }

    private void noteUses(Expression expression) {
        if (!(expression instanceof Call call)) {
            return;
        }
        for (int i = 0; i < call.arguments().size(); i++) {
            Expression argument = bare(call.argument(i));
            if (!(argument instanceof Expression.Name)) {
                noteUses(argument);
            } else if (TAKING_CONDITIONS.contains(call.function())
                    || (call.function().equals("ifelse") && i == 0)) {
                columnsOf(argument).forEach(TrialColumn::useAsCondition);
            } else if (!TAKING_TEXT.contains(call.function())) {
                columnsOf(argument).stream()
                        .filter(column -> !rated.isRecorded(column.name()))
                        .forEach(TrialColumn::useAsNumber);
            }
        }
    }

    /** Finds by bisection where one column takes an expression, such as log(value), across each break. */
    private void findBreaks(RatingAxis axis, TrialColumn column) {
        if (!column.isContinuous()) {
            return;
        }
        double[] sweep =
                column.sweep().stream().mapToDouble(Double::doubleValue).toArray();
        Expression variable = rated.unfolded(axis.variable());
        double[] swept = evaluate(variable, column, sweep);
        List<Double> breaks = axis.breaks();
        double[] below = new double[breaks.size()];
        double[] above = new double[breaks.size()];
        for (int b = 0; b < below.length; b++) {
            double target = breaks.get(b);
            for (int i = 1; i < sweep.length; i++) {
                if (Math.min(swept[i - 1], swept[i]) < target && Math.max(swept[i - 1], swept[i]) >= target) {
                    boolean rises = swept[i] >= target;
                    below[b] = sweep[rises ? i - 1 : i];
                    above[b] = sweep[rises ? i : i - 1];
                }
            }
        }
        double[] middle = new double[below.length];
        for (int halving = 0; halving < HALVINGS; halving++) {
            Arrays.setAll(middle, b -> (below[b] + above[b]) / 2);
            double[] values = evaluate(variable, column, middle);
            for (int b = 0; b < middle.length; b++) {
                double[] side = values[b] < breaks.get(b) ? below : above;
                side[b] = middle[b];
            }
        }
        for (double crossing : above) {
            double round = new BigDecimal(crossing).round(ROUND_NUMBER).doubleValue();
            column.addNumbers(List.of(round, round * (1 - NEAR), round * (1 + NEAR)));
        }
    }

    // The other columns keep one usual cell.
    private double[] evaluate(Expression expression, TrialColumn varied, double[] values) {
        List<Column> table = new ArrayList<>();
        for (TrialColumn column : columnsOf(expression)) {
            if (column.name().equals(varied.name())) {
                table.add(column.holding(values));
            } else {
                List<String> usual = column.usual();
                table.add(column.holding(Collections.nCopies(values.length, usual.get(usual.size() / 2))));
            }
        }
        try {
            return expression.evaluate(Table.of(table)).numbers();
        } catch (InputException undefined) {
            // A looked-up column, or a computed condition that is neither 0 nor 1.
            // The table's own check still covers these breaks.
            return new double[values.length];
        }
    }

    Table table() {
        if (columns.isEmpty()) {
            return ONE_ROW;
        }
        List<TrialColumn> trials = List.copyOf(columns.values());
        List<List<String>> usual = trials.stream().map(TrialColumn::usual).toList();
        List<List<String>> all = trials.stream().map(TrialColumn::all).toList();
        // A fixed seed, so that a tariff is always exported or always refused.
        Random random = new Random(0);
        Map<String, List<String>> table = new LinkedHashMap<>();
        for (int column = 0; column < trials.size(); column++) {
            List<String> cells = new ArrayList<>(draw(usual.get(column), MIXED_POLICIES, random));
            for (int varied = 0; varied < trials.size(); varied++) {
                cells.addAll(
                        varied == column
                                ? all.get(column)
                                : draw(usual.get(column), all.get(varied).size(), random));
            }
            cells.addAll(draw(all.get(column), MIXED_POLICIES, random));
            cells.addAll(draw(usual.get(column), examples.size(), random));
            table.put(trials.get(column).name(), cells);
        }
        placeExamples(table, all, random);
        List<Column> filled = new ArrayList<>();
        table.forEach((name, cells) -> filled.add(rawColumn(name).orElseThrow().holding(cells)));
        return rated.asFitted(Table.of(filled));
    }

    // The rows are the usual ones, those that vary each column in turn, the mixed ones, and one for each example.
    private void placeExamples(Map<String, List<String>> table, List<List<String>> all, Random random) {
        int row = 0;
        while (row < MIXED_POLICIES) {
            placeUsual(table, row++, "", random);
        }
        List<String> names = List.copyOf(table.keySet());
        for (int varied = 0; varied < names.size(); varied++) {
            for (int i = 0; i < all.get(varied).size(); i++) {
                placeUsual(table, row++, names.get(varied), random);
            }
        }
        row += MIXED_POLICIES;
        for (Map<String, String> example : examples) {
            placeUsual(table, row, "", random);
            place(table, row++, example, "");
        }
    }

    private void placeUsual(Map<String, List<String>> table, int row, String varied, Random random) {
        for (List<Map<String, String>> choices : usualExamples) {
            if (!choices.isEmpty()) {
                place(table, row, choices.get(random.nextInt(choices.size())), varied);
            }
        }
    }

    private void place(Map<String, List<String>> table, int row, Map<String, String> example, String varied) {
        example.forEach((name, cell) -> {
            if (!name.equals(varied) && rawColumn(name).orElseThrow().holds(cell)) {
                Objects.requireNonNull(table.get(name)).set(row, cell);
            }
        });
    }

    private static List<String> draw(List<String> cells, int count, Random random) {
        return random.ints(count, 0, cells.size()).mapToObj(cells::get).toList();
    }
}
