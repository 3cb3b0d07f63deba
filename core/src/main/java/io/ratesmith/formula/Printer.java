package io.ratesmith.formula;

import java.util.Map;
import java.util.stream.Collectors;

/** Writes expressions as text, and holds the precedence of the operators, which is R's. */
final class Printer {
    static final int NOT = 3;
    static final int COMPARISON = 4;
    static final int SIGN = 9;
    static final int POWER = 10;
    private static final int ATOM = 11;
    private static final Map<String, Integer> BINARY = Map.ofEntries(
            Map.entry("|", 1),
            Map.entry("&", 2),
            Map.entry("==", COMPARISON),
            Map.entry("!=", COMPARISON),
            Map.entry("<", COMPARISON),
            Map.entry("<=", COMPARISON),
            Map.entry(">", COMPARISON),
            Map.entry(">=", COMPARISON),
            Map.entry("+", 5),
            Map.entry("-", 5),
            Map.entry("*", 6),
            Map.entry("/", 6),
            Map.entry("%in%", 7),
            Map.entry("%%", 7),
            Map.entry(":", 8),
            Map.entry("^", POWER));

    private Printer() {}

    /** How tightly a binary operator binds; 0 for anything else. */
    static int precedence(String operator) {
        return BINARY.getOrDefault(operator, 0);
    }

    static boolean startsName(char character) {
        return Character.isLetter(character) || character == '_' || character == '.';
    }

    static boolean continuesName(char character) {
        return startsName(character)
                || Character.isDigit(character)
                || Character.getType(character) == Character.NON_SPACING_MARK;
    }

    static String name(String name) {
        boolean plain = !name.isEmpty()
                && startsName(name.charAt(0))
                && !(name.length() > 1 && name.charAt(0) == '.' && Character.isDigit(name.charAt(1)))
                && name.chars().allMatch(character -> continuesName((char) character));
        return plain ? name : quote(name, '`');
    }

    static String quote(String text, char mark) {
        return mark + text.replace("\\", "\\\\").replace("" + mark, "\\" + mark) + mark;
    }

    static String call(Expression.Call call) {
        int level = level(call);
        if (level == ATOM) {
            return call.arguments().stream()
                    .map(Expression.Argument::toString)
                    .collect(Collectors.joining(", ", call.function() + "(", ")"));
        }
        if (call.arguments().size() == 1) {
            return call.function() + operand(call.argument(0), level);
        }
        boolean tight = level == POWER || call.function().equals(":");
        return operand(call.argument(0), level == POWER || level == COMPARISON ? level + 1 : level)
                + (tight ? call.function() : " " + call.function() + " ")
                + operand(call.argument(1), level == POWER ? level : level + 1);
    }

    private static String operand(Expression operand, int least) {
        return level(operand) < least ? "(" + operand + ")" : operand.toString();
    }

    private static int level(Expression expression) {
        if (expression instanceof Expression.Constant constant && constant.value() < 0) {
            return SIGN;
        }
        if (!(expression instanceof Expression.Call call)) {
            return ATOM;
        }
        if (call.function().equals("!")) {
            return NOT;
        }
        if (precedence(call.function()) == 0) {
            return ATOM;
        }
        return call.arguments().size() == 1 ? SIGN : precedence(call.function());
    }
}
