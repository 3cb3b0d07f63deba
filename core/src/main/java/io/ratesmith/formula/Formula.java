package io.ratesmith.formula;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.internal.Internal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A model formula as in R, such as {@code claims ~ band(age, 25, 60) * zone + log(density)}, multiplied out. */
public final class Formula {
    private static final int MOST_TERMS = 1000;

    private final String text;
    private final Expression response;
    private final List<Expression> variables = new ArrayList<>();
    private final List<List<Expression>> terms;
    private boolean intercept = true;

    private Formula(String text) {
        List<Expression> sides = new Parser(text).wholeFormula();
        this.text = text.strip();
        this.response = sides.get(0);
        this.terms = expand(sides.get(1), true).stream()
                .sorted(Comparator.comparingInt(Set::size))
                .map(term -> term.stream().sorted().map(variables::get).toList())
                .toList();
    }

    /** Parses a formula. */
    public static Formula parse(String text) {
        try {
            return new Formula(text);
        } catch (InputException fault) {
            throw fault.within("formula");
        }
    }

    /** The formula of a column on an intercept and some terms. */
    public static Formula of(String response, TermSpec... terms) {
        return of(TermSpec.column(response), terms);
    }

    /** The formula of a computed response, such as {@code log("loss")}, on an intercept and some terms. */
    public static Formula of(TermSpec response, TermSpec... terms) {
        return parse(response.expression() + " ~ "
                + Stream.of(terms)
                        .map(TermSpec::expression)
                        .reduce((left, right) -> Call.of("+", left, right))
                        .orElse(new Expression.Constant(1)));
    }

    /** This formula without its intercept. */
    public Formula withoutIntercept() {
        return intercept ? parse(text + " - 1") : this;
    }

    /** The left side. */
    public Expression response() {
        return response;
    }

    /** False after {@code - 1} or {@code + 0}. */
    public boolean hasIntercept() {
        return intercept;
    }

    /** The terms, main effects first. Each is the list of the variables that it multiplies. */
    public List<List<Expression>> terms() {
        return terms;
    }

    /** This formula with other terms. */
    @Internal
    public Formula withTerms(List<List<Expression>> others) {
        Stream<String> written = others.stream()
                .map(term -> term.stream().map(Expression::toString).collect(Collectors.joining(":")));
        String right = written.collect(Collectors.joining(" + "));
        return parse(response + " ~ " + (right.isEmpty() ? "1" : right) + (intercept ? "" : " - 1"));
    }

    /** The names of the columns that the terms read. */
    public Set<String> columns() {
        return terms.stream()
                .flatMap(List::stream)
                .flatMap(variable -> variable.columns().stream())
                .collect(Collectors.toSet());
    }

    /** Whether some term is a call of one of these functions. */
    public boolean calls(Set<String> functions) {
        return terms.stream()
                .flatMap(List::stream)
                .anyMatch(variable -> variable instanceof Call call && functions.contains(call.function()));
    }

    // A term is a set of indexes into the variables, which are numbered as they first appear.
    private Set<Set<Integer>> expand(Expression expression, boolean added) {
        if (expression instanceof Expression.Constant constant && isInterceptMark(constant.value())) {
            intercept = (constant.value() == 1) == added;
            return new LinkedHashSet<>();
        }
        if (expression instanceof Call call && Printer.precedence(call.function()) > 0) {
            return expandOperator(call, added);
        }
        if (expression.columns().isEmpty() || expression.equals(new Expression.Name("."))) {
            throw new InputException(
                    Reason.SYNTAX,
                    expression + " is not a term",
                    "Name each column, without quotes or, if it is odd, in backticks");
        }
        if (!variables.contains(expression)) {
            variables.add(expression);
        }
        return new LinkedHashSet<>(Set.of(Set.of(variables.indexOf(expression))));
    }

    private static boolean isInterceptMark(double value) {
        return value == 0 || Math.abs(value) == 1;
    }

    private Set<Set<Integer>> expandOperator(Call call, boolean added) {
        if (call.arguments().size() == 1) {
            removable(call.argument(0), added);
            return new LinkedHashSet<>();
        }
        Set<Set<Integer>> left = expand(call.argument(0), added);
        switch (call.function()) {
            case "+" -> left.addAll(expand(call.argument(1), added));
            case "-" -> left.removeAll(removable(call.argument(1), added));
            case ":" -> left = cross(left, expand(call.argument(1), added), call);
            case "*" -> {
                Set<Set<Integer>> right = expand(call.argument(1), added);
                Set<Set<Integer>> products = cross(left, right, call);
                left.addAll(right);
                left.addAll(products);
            }
            case "/" -> {
                Set<Integer> all = left.stream().flatMap(Set::stream).collect(Collectors.toSet());
                left.addAll(cross(Set.of(all), expand(call.argument(1), added), call));
            }
            case "^" -> left = power(left, call);
            default -> throw notATerm(call);
        }
        return left;
    }

    // R keeps an offset that is subtracted, with its sign unchanged. Neither that nor dropping it is what was meant.
    private Set<Set<Integer>> removable(Expression expression, boolean added) {
        if (expression instanceof Call call && call.function().equals("offset")) {
            throw new InputException(
                    Reason.SYNTAX, "an offset cannot be subtracted", "Put the sign inside, as in + offset(-x)");
        }
        return expand(expression, !added);
    }

    private static Set<Set<Integer>> power(Set<Set<Integer>> base, Call call) {
        // R reads age^2 as plain age, which is never what was meant.
        if (base.size() < 2
                || !(call.argument(1) instanceof Expression.Constant order)
                || order.value() < 1
                || order.value() != Math.rint(order.value())) {
            throw notATerm(call);
        }
        Set<Set<Integer>> result = new LinkedHashSet<>(base);
        for (int i = 1; i < Math.min(order.value(), base.size()); i++) {
            result.addAll(cross(result, base, call));
        }
        return result;
    }

    private static Set<Set<Integer>> cross(Set<Set<Integer>> left, Set<Set<Integer>> right, Call call) {
        if (left.isEmpty() || right.isEmpty() || left.contains(Set.of())) {
            throw notATerm(call);
        }
        Set<Set<Integer>> products = new LinkedHashSet<>();
        for (Set<Integer> first : left) {
            for (Set<Integer> second : right) {
                Set<Integer> product = new HashSet<>(first);
                product.addAll(second);
                products.add(product);
            }
            if (products.size() > MOST_TERMS) {
                throw new InputException(
                        Reason.LIMIT,
                        "it multiplies out to more terms than the limit of " + MOST_TERMS,
                        "Use fewer interactions");
            }
        }
        return products;
    }

    private static InputException notATerm(Call call) {
        return new InputException(
                Reason.SYNTAX, call + " is not a term", "To compute with columns, write I(" + call + ")");
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Formula formula && text.equals(formula.text);
    }

    @Override
    public int hashCode() {
        return text.hashCode();
    }

    /** The formula as it was written. */
    @Override
    public String toString() {
        return text;
    }
}
