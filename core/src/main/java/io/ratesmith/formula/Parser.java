package io.ratesmith.formula;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression.Argument;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import java.util.ArrayList;
import java.util.List;

/** Reads expressions by precedence climbing. */
final class Parser {
    private static final int DEEPEST_NESTING = 100;
    private static final int MOST_OPERATORS = 500;
    private static final int CONTEXT = 40;
    private static final List<String> OPERATORS =
            List.of("%in%", "%%", "==", "!=", "<=", ">=", "<", ">", "|", "&", "+", "-", "*", "/", ":", "^");

    private final String text;
    private int at;
    private int depth;
    private int operators;

    Parser(String text) {
        this.text = text;
    }

    Expression wholeExpression() {
        Expression expression = expression(1);
        end();
        return expression;
    }

    /** The two sides of a formula. */
    List<Expression> wholeFormula() {
        if (peek() == '~') {
            throw fault("the formula has no response", "Name it before the ~, as in claims ~ age + zone");
        }
        Expression response = expression(1);
        if (!take("~")) {
            throw fault("expected ~", "Write the response, then ~, then the terms, as in claims ~ age + zone");
        }
        return List.of(response, wholeExpression());
    }

    Call wholePart() {
        peek();
        int start = at;
        while (at < text.length() && (Printer.continuesName(text.charAt(at)) || text.charAt(at) == '-')) {
            at++;
        }
        if (start == at) {
            throw fault("expected a name", "Write a name and any arguments, as in tweedie(power=1.5)");
        }
        String name = text.substring(start, at);
        Call call = new Call(name, take("(") ? arguments() : List.of());
        end();
        return call;
    }

    private Expression expression(int least) {
        if (++depth > DEEPEST_NESTING) {
            throw fault("nesting is deeper than the limit of " + DEEPEST_NESTING, "Compute the value as a column");
        }
        Expression left = operand();
        boolean compared = false;
        for (String operator = operator(); Printer.precedence(operator) >= least; operator = operator()) {
            if (++operators > MOST_OPERATORS) {
                throw fault("there are more operators than the limit of " + MOST_OPERATORS, "Shorten it");
            }
            boolean comparison = Printer.precedence(operator) == Printer.COMPARISON;
            if (compared && comparison) {
                throw fault("comparisons cannot be chained", "Join them with &, as in 2 < x & x < 5");
            }
            compared = comparison;
            at += operator.length();
            if (operator.equals("&") || operator.equals("|")) {
                take(operator);
            }
            int level = Printer.precedence(operator);
            left = Call.of(operator, left, expression(level == Printer.POWER ? level : level + 1));
        }
        depth--;
        return left;
    }

    private String operator() {
        peek();
        for (String operator : OPERATORS) {
            if (text.startsWith(operator, at)) {
                return operator;
            }
        }
        return "";
    }

    private Expression operand() {
        char next = peek();
        if (take("(")) {
            Expression inner = expression(1);
            close();
            return inner;
        } else if (take("!")) {
            return Call.of("!", expression(Printer.NOT));
        } else if (take("+")) {
            return expression(Printer.SIGN);
        } else if (take("-")) {
            Expression negated = expression(Printer.SIGN);
            return negated instanceof Expression.Constant constant
                    ? new Expression.Constant(0 - constant.value())
                    : Call.of("-", negated);
        } else if (next == '"' || next == '\'') {
            return new Expression.Text(quoted());
        } else if (next == '`') {
            return new Expression.Name(quoted());
        } else if (isDigitAt(at) || (next == '.' && isDigitAt(at + 1))) {
            return number();
        } else if (Printer.startsName(next)) {
            String name = word();
            return take("(") ? new Call(name, arguments()) : new Expression.Name(name);
        }
        throw fault(
                at == text.length() ? "the text ends too early" : "unexpected " + Words.quoted("" + next),
                "Write a column, a number or a function here; put an odd name in backticks");
    }

    private List<Argument> arguments() {
        List<Argument> arguments = new ArrayList<>();
        if (take(")")) {
            return arguments;
        }
        do {
            Expression first = expression(1);
            if (first instanceof Call || !take("=")) {
                arguments.add(new Argument("", first));
            } else {
                String name = first instanceof Expression.Text quoted ? quoted.text() : first.label();
                arguments.add(new Argument(name, expression(1)));
            }
        } while (take(","));
        close();
        return arguments;
    }

    private Expression number() {
        int start = at;
        word();
        if ((text.startsWith("-", at) || text.startsWith("+", at)) && "eE".indexOf(text.charAt(at - 1)) >= 0) {
            at++;
            word();
        }
        String typed = text.substring(start, at);
        double value = Numerals.parse(typed);
        if (Double.isNaN(value)) {
            at = start;
            throw fault(Words.quoted(typed) + " is not a number", "Put a name that starts with a digit in backticks");
        }
        return new Expression.Constant(value);
    }

    private String word() {
        int start = at;
        while (at < text.length() && Printer.continuesName(text.charAt(at))) {
            at++;
        }
        return text.substring(start, at);
    }

    private String quoted() {
        int start = at;
        char mark = text.charAt(at++);
        StringBuilder content = new StringBuilder();
        for (; at < text.length() && text.charAt(at) != mark; at++) {
            if (text.startsWith("\\\\", at) || text.startsWith("\\" + mark, at)) {
                at++;
            }
            content.append(text.charAt(at));
        }
        if (at == text.length()) {
            at = start;
            throw fault("this quote is never closed", "Add the closing " + mark);
        }
        at++;
        return content.toString();
    }

    private void close() {
        if (!take(")")) {
            throw fault("expected )", "Close the bracket, and put a comma between arguments");
        }
    }

    private void end() {
        char next = peek();
        if (at < text.length()) {
            throw fault(
                    "unexpected " + Words.quoted("" + next),
                    next == '='
                            ? "Compare with =="
                            : "Put an operator between two values, and a name with spaces in backticks");
        }
    }

    private boolean isDigitAt(int position) {
        return position < text.length() && Character.isDigit(text.charAt(position));
    }

    private char peek() {
        while (at < text.length() && (Character.isWhitespace(text.charAt(at)) || text.charAt(at) == '\u00A0')) {
            at++;
        }
        return at < text.length() ? text.charAt(at) : '\0';
    }

    private boolean take(String symbol) {
        peek();
        boolean found = text.startsWith(symbol, at);
        at += found ? symbol.length() : 0;
        return found;
    }

    private InputException fault(String cause, String remedy) {
        int from = Math.max(0, at - CONTEXT);
        String shown = (from > 0 ? "..." : "") + text.substring(from, Math.min(text.length(), at + CONTEXT / 3));
        return new InputException(
                Reason.SYNTAX, Place.of("character " + (at + 1) + " of " + Words.quoted(shown)), cause, remedy);
    }
}
