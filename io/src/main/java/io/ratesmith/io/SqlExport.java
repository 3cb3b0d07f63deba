package io.ratesmith.io;

import io.ratesmith.formula.Expression;
import io.ratesmith.internal.Numerals;
import io.ratesmith.io.RatingTable.Axis;
import io.ratesmith.io.RatingTable.Cell;
import io.ratesmith.io.RatingTable.Match;
import io.ratesmith.io.RatingTable.Slot;
import io.ratesmith.table.Column;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A rating plan as one expression in standard SQL. An unseen level or a missing number gives NULL. */
final class SqlExport {
    private static final Map<String, String> FUNCTIONS = Map.of(
            "log",
            "LN",
            "sqrt",
            "SQRT",
            "exp",
            "EXP",
            "abs",
            "ABS",
            "floor",
            "FLOOR",
            "ceiling",
            "CEILING",
            "pmin",
            "LEAST",
            "pmax",
            "GREATEST",
            "^",
            "POWER",
            "I",
            "");

    private SqlExport() {}

    static String of(RatingPlan plan) {
        return plan.parts().stream()
                .map(SqlExport::part)
                .collect(Collectors.joining("\n* ", number(plan.factor()) + "\n* ", "\n"));
    }

    private static String part(RatingPlan.Part part) {
        String sum = Stream.concat(
                        Stream.of(number(part.base())), part.tables().stream().map(SqlExport::table))
                .collect(Collectors.joining("\n  + ", "(", "\n)"));
        return switch (part.link()) {
            case "log" -> "EXP" + sum;
            case "logit" -> "(1 / (1 + EXP(-" + sum + ")))";
            case "cloglog" -> "(1 - EXP(-EXP" + sum + "))";
            case "inverse" -> "(1 / " + sum + ")";
            case "sqrt" -> "POWER(" + sum + ", 2)";
            default -> sum;
        };
    }

    private static String table(RatingTable table) {
        return choose(table.axes(), table.cells(), 0);
    }

    // One CASE per input, so that an open level's ELSE covers just that input.
    private static String choose(List<Axis> axes, List<Cell> cells, int depth) {
        if (depth == axes.size()) {
            return polynomial(axes, cells.get(0));
        }
        Axis axis = axes.get(depth);
        int each = cells.size() / axis.slots().size();
        StringBuilder text = new StringBuilder("CASE");
        for (int i = 0; i < axis.slots().size(); i++) {
            Slot slot = axis.slots().get(i);
            text.append('\n')
                    .append("  ".repeat(depth + 2))
                    .append(slot.match() == Match.OTHER ? "ELSE " : "WHEN " + test(axis, slot) + " THEN ")
                    .append(choose(axes, cells.subList(i * each, (i + 1) * each), depth + 1));
        }
        return text + " END";
    }

    private static String test(Axis axis, Slot slot) {
        Expression variable = axis.input().expression();
        if (slot.match() == Match.RANGE) {
            return expression(variable) + (Double.isFinite(slot.to()) ? " < " + number(slot.to()) : " IS NOT NULL");
        }
        boolean missing = slot.level().equals(Column.MISSING_LEVEL);
        if (axis.hasNumberLevels()) {
            return expression(variable) + (missing ? " IS NULL" : " = " + number(Numerals.parse(slot.level())));
        } else if (variable instanceof Expression.Name name) {
            String trimmed = "TRIM(" + quoted(name.name(), '"') + ")";
            return missing ? "COALESCE(" + trimmed + ", '') = ''" : trimmed + " = " + quoted(slot.level(), '\'');
        }
        throw Exports.inexact(variable, "SQL");
    }

    private static String polynomial(List<Axis> axes, Cell cell) {
        return cell.polynomial().stream()
                .map(monomial -> number(monomial.coefficient())
                        + IntStream.range(0, axes.size())
                                .filter(a -> monomial.powers()[a] > 0)
                                .mapToObj(a -> " * POWER("
                                        + expression(axes.get(a).input().expression()) + " - "
                                        + number(cell.slots().get(a).origin()) + ", " + monomial.powers()[a] + ")")
                                .collect(Collectors.joining()))
                .collect(Collectors.joining(" + "));
    }

    private static String expression(Expression expression) {
        if (expression instanceof Expression.Name name) {
            return "CAST(" + quoted(name.name(), '"') + " AS DOUBLE PRECISION)";
        } else if (expression instanceof Expression.Constant constant) {
            return number(constant.value());
        } else if (expression instanceof Expression.Call call) {
            List<String> arguments = call.arguments().stream()
                    .map(argument -> expression(argument.value()))
                    .toList();
            if (FUNCTIONS.containsKey(call.function())) {
                return FUNCTIONS.get(call.function()) + "(" + String.join(", ", arguments) + ")";
            } else if (Set.of("+", "-", "*", "/").contains(call.function())) {
                return "(" + (arguments.size() == 1 ? "- " : "") + String.join(" " + call.function() + " ", arguments)
                        + ")";
            }
        }
        throw Exports.inexact(expression, "SQL");
    }

    // A bare literal is a decimal in some databases, whose arithmetic and comparisons differ from a double's.
    private static String number(double value) {
        return "CAST(" + value + " AS DOUBLE PRECISION)";
    }

    private static String quoted(String text, char mark) {
        return mark + text.replace("" + mark, "" + mark + mark) + mark;
    }
}
