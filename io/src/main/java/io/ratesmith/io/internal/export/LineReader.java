package io.ratesmith.io.internal.export;

import io.ratesmith.Node;
import io.ratesmith.Range;
import io.ratesmith.formula.Expression;
import io.ratesmith.table.Column;
import io.ratesmith.table.LevelMatch;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Prices policies from the lines of a rating table alone, by the rule in the manual, as a rating engine would. */
final class LineReader {
    private final Table policies;
    private final Map<String, ModelLines> models = new LinkedHashMap<>();
    private final Map<String, Column> variables = new HashMap<>();
    private final Map<String, Expression> expressions = new HashMap<>();

    /** The lines of a model, by their term and its variables. */
    private record ModelLines(InverseLink link, Range allowedMeans, Map<List<String>, Fork> terms) {}

    /** A line's coefficient, and the distances that it multiplies. */
    private record Product(double coefficient, List<Distance> distances) {
        double at(int row) {
            double product = coefficient;
            for (Distance distance : distances) {
                product *= Math.pow(distance.variable().number(row) - distance.origin(), distance.power());
            }
            return product;
        }
    }

    private record Distance(Column variable, double origin, double power) {}

    private record Interval(double from, double to, Fork lines) {}

    /** The lines that agree on their first variables, sorted by how they match the next, if they have one. */
    private static final class Fork {
        private final List<Product> products = new ArrayList<>();
        private final List<Interval> intervals = new ArrayList<>();
        private final Map<String, Fork> levels = new LinkedHashMap<>();
        private List<Fork> levelsByPosition = List.of();
        private @Nullable LevelMatch levelMatch;
        private @Nullable Fork other;
        private @Nullable Column variable;
        private IntPredicate lacksCell = row -> false;

        Fork next(Node line, int axis, Column matched, IntPredicate lacksItsCell) {
            variable = matched;
            lacksCell = lacksItsCell;
            String match = line.get("match_" + axis).asText();
            if (match.equals("level")) {
                return levels.computeIfAbsent(line.get("level_" + axis).asText(), level -> new Fork());
            } else if (match.equals("other")) {
                other = Objects.requireNonNullElseGet(other, Fork::new);
                return other;
            }
            double from = line.find("from_" + axis).map(Node::asNumber).orElse(Double.NEGATIVE_INFINITY);
            double to = line.find("to_" + axis).map(Node::asNumber).orElse(Double.POSITIVE_INFINITY);
            // The lines of an interval follow each other.
            Interval last = intervals.isEmpty() ? null : intervals.get(intervals.size() - 1);
            if (last == null || last.from() != from || last.to() != to) {
                last = new Interval(from, to, new Fork());
                intervals.add(last);
            }
            return last.lines();
        }

        /** The sum of the lines that a row matches; NaN if it matches none. */
        double sum(int row) {
            double sum = 0;
            if (variable == null) {
                for (Product product : products) {
                    sum += product.at(row);
                }
                return sum;
            }
            // A number without a result, such as log(-1), is not a missing one.
            Fork level = intervals.isEmpty() || lacksCell.test(row) ? level(variable, row) : null;
            boolean isMatched = level != null;
            double number = variable.number(row);
            for (Interval interval : intervals) {
                if (number >= interval.from() && number < interval.to() && Double.isFinite(number)) {
                    sum += interval.lines().sum(row);
                    isMatched = true;
                }
            }
            if (level != null) {
                sum += level.sum(row);
            }
            return isMatched ? sum : Double.NaN;
        }

        private @Nullable Fork level(Column column, int row) {
            if (levels.isEmpty()) {
                return other;
            }
            if (levelMatch == null) {
                levelMatch = new LevelMatch(List.copyOf(levels.keySet()));
                levelsByPosition = List.copyOf(levels.values());
            }
            int position = levelMatch.find(column, column.entry(row));
            return position == LevelMatch.UNSEEN ? other : levelsByPosition.get(position);
        }
    }

    LineReader(List<Node> lines, Map<String, Range> allowedMeans, Table policies) {
        this.policies = policies;
        for (Node line : lines) {
            ModelLines model = models.computeIfAbsent(
                    StepLines.meanOf(
                            line.find("peril").map(Node::asText).orElse(""),
                            line.get("model").asText()),
                    name -> new ModelLines(
                            InverseLink.named(line.get("link").asText()),
                            allowedMeans.getOrDefault(name, Range.ALL),
                            new LinkedHashMap<>()));
            add(line, model);
        }
    }

    private void add(Node line, ModelLines model) {
        List<String> key = new ArrayList<>(List.of(line.get("term").asText()));
        while (line.find("variable_" + key.size()).isPresent()) {
            key.add(line.get("variable_" + key.size()).asText());
        }
        Fork fork = model.terms().computeIfAbsent(key, term -> new Fork());
        List<Distance> distances = new ArrayList<>();
        for (int axis = 1; axis < key.size(); axis++) {
            Column variable = variable(key.get(axis));
            String label = key.get(axis);
            fork = fork.next(line, axis, variable, row -> PremiumCheck.lacksCell(expression(label), policies, row));
            double power = line.find("power_" + axis).map(Node::asNumber).orElse(0.0);
            if (power > 0) {
                distances.add(new Distance(variable, line.get("origin_" + axis).asNumber(), power));
            }
        }
        fork.products.add(new Product(line.get("coefficient").asNumberOrNaN(), distances));
    }

    private Column variable(String label) {
        return variables.computeIfAbsent(label, name -> expression(name).evaluate(policies));
    }

    private Expression expression(String label) {
        return expressions.computeIfAbsent(
                label, name -> policies.has(name) ? new Expression.Name(name) : Expression.parse(name));
    }

    /** The premium of each row: the result of the last step, or without steps the product of the models. */
    IntToDoubleFunction premiums(List<Node> steps) {
        if (steps.isEmpty()) {
            return row -> models.values().stream()
                    .mapToDouble(model -> mean(model, row))
                    .reduce(1, (product, mean) -> product * mean);
        }
        Table table = policies;
        for (Map.Entry<String, ModelLines> model : models.entrySet()) {
            double[] means = IntStream.range(0, policies.rowCount())
                    .mapToDouble(row -> mean(model.getValue(), row))
                    .toArray();
            table = table.replacing(model.getKey(), () -> Column.ofNumbers("", means));
        }
        String last = "";
        for (Node step : steps) {
            Column amounts = Expression.parse(step.get("value").asText()).evaluate(table);
            last = step.get("term").asText();
            table = table.replacing(last, () -> amounts);
        }
        return table.column(last)::number;
    }

    /** NaN if the row matches no line of some term. */
    private double mean(ModelLines model, int row) {
        double sum = 0;
        for (Fork term : model.terms().values()) {
            sum += term.sum(row);
        }
        return model.link().mean(Value.of(sum), model.allowedMeans()).at(new Policy(policies, row));
    }
}
