package io.ratesmith.formula;

import io.ratesmith.InputException;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** An expression over the columns of a table, as in R. Its {@code toString} parses back to an equal expression. */
public sealed interface Expression {
    /** Parses text such as {@code log(density)} or {@code year == 2016 & zone %in% c("A", "B")}. */
    static Expression parse(String text) {
        return new Parser(text).wholeExpression();
    }

    /** The column of this name, if a table has one or the text is no expression; and else that expression. */
    @Internal
    static Expression ofColumnOrText(String text, Predicate<String> hasColumn) {
        if (hasColumn.test(text)) {
            return new Name(text);
        }
        try {
            return parse(text);
        } catch (InputException noExpression) {
            // Brackets show that an expression was meant. Otherwise the missing column's message lists those that there
            // are.
            if (text.contains("(")) {
                throw noExpression;
            }
            return new Name(text);
        }
    }

    /** The value of this expression for each row. The column is named after the expression. */
    default Column evaluate(Table table) {
        return new Evaluator(table).column(this);
    }

    /**
     * The numbers of this expression, NaN where a cell is missing.
     *
     * @throws InputException at a cell that holds text, or whose result is not a finite number
     */
    default Column numbers(Table table) {
        return new Evaluator(table).finiteNumbers(this);
    }

    /** The names of the columns that this expression reads. */
    default Set<String> columns() {
        Set<String> names = new LinkedHashSet<>();
        if (this instanceof Name name) {
            names.add(name.name());
        } else if (this instanceof Call call) {
            call.arguments().forEach(argument -> names.addAll(argument.value().columns()));
        }
        return names;
    }

    /** How results name this expression: its text, but a column without backticks. */
    default String label() {
        return this instanceof Name name ? name.name() : toString();
    }

    /** A column, by its name. */
    record Name(String name) implements Expression {
        @Override
        public String toString() {
            return Printer.name(name);
        }
    }

    /** A number. */
    record Constant(double value) implements Expression {
        @Override
        public String toString() {
            return Numerals.exact(value);
        }
    }

    /** Text in quotes. */
    record Text(String text) implements Expression {
        @Override
        public String toString() {
            return Printer.quote(text, '"');
        }
    }

    /** A function or an operator, with its arguments. */
    record Call(String function, List<Argument> arguments) implements Expression {
        /** Copies the arguments. */
        public Call {
            arguments = List.copyOf(arguments);
        }

        /** A call whose arguments have no names. */
        public static Call of(String function, Expression... values) {
            return new Call(
                    function,
                    Arrays.stream(values).map(value -> new Argument("", value)).toList());
        }

        /** Parses the name of a part with its arguments, such as {@code negative-binomial(theta=2)} or {@code log}. */
        public static Call parsePart(String text) {
            return new Parser(text).wholePart();
        }

        /** The names of the functions that expressions can compute. */
        @Internal
        public static List<String> functions() {
            return Functions.names();
        }

        /** The value of the argument at this position. */
        public Expression argument(int position) {
            return arguments.get(position).value();
        }

        /** This call with one more named argument. */
        public Call with(String name, double value) {
            return with(name, new Constant(value));
        }

        /** This call with one more named argument. */
        public Call with(String name, Expression value) {
            List<Argument> more = new ArrayList<>(arguments);
            more.add(new Argument(name, value));
            return new Call(function, more);
        }

        @Override
        public String toString() {
            return Printer.call(this);
        }
    }

    /** An argument of a call. Its name is empty when it is given by position. */
    record Argument(String name, Expression value) {
        @Override
        public String toString() {
            return name.isEmpty() ? value.toString() : Printer.name(name) + "=" + value;
        }
    }
}
