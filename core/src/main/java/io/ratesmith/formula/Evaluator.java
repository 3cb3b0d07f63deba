package io.ratesmith.formula;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.internal.cells.CellWords;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Column.Kind;
import io.ratesmith.table.LevelMatch;
import io.ratesmith.table.Table;
import io.ratesmith.table.TextMatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Computes an expression for the rows of a table: once for each distinct value, not once for each row. */
final class Evaluator {
    private static final Table ONE_ROW = Table.of(Column.ofNumbers("", 0));

    /** A likely spelling is sought among this many levels, as a column of keys may have millions. */
    private static final int MOST_LEVELS_SUGGESTED = 1000;

    private final Table table;
    private final Notices notices;
    private final boolean isCondition;

    Evaluator(Table table) {
        this(table, Notices.of(false), false);
    }

    private Evaluator(Table table, Notices notices, boolean isCondition) {
        this.table = table;
        this.notices = notices;
        this.isCondition = isCondition;
    }

    /** For a condition, which leaves a test of a spreadsheet's error undecided where a term refuses it. */
    static Evaluator ofCondition(Table table, Notices notices) {
        return new Evaluator(table, notices, true);
    }

    /** The value of an expression that names no column. */
    static double constant(Expression expression) {
        if (expression instanceof Expression.Constant constant) {
            return constant.value();
        }
        boolean numeric = expression instanceof Call && expression.columns().isEmpty();
        double value = numeric ? new Evaluator(ONE_ROW).column(expression).number(0) : Double.NaN;
        if (!Double.isFinite(value)) {
            throw new InputException(Reason.BAD_SETTING, expression + " is not a number", "Write a number here");
        }
        return value;
    }

    /** The items of {@code c(...)}, or the expression itself. */
    static List<Expression> items(Expression expression) {
        return expression instanceof Call call && call.function().equals("c")
                ? call.arguments().stream().map(Expression.Argument::value).toList()
                : List.of(expression);
    }

    Column column(Expression expression) {
        if (expression instanceof Expression.Name name) {
            return isFlagWord(name)
                    ? uniform(Kind.FLAG, name.name().equals("TRUE") ? 1 : 0)
                    : table.column(name.name());
        } else if (expression instanceof Expression.Constant constant) {
            return uniform(Kind.NUMBER, constant.value()).named(expression.label());
        } else if (expression instanceof Expression.Text text) {
            return Column.ofCodes(expression.label(), new int[table.rowCount()], List.of(text.text()));
        }
        Call call = (Call) expression;
        return Functions.of(call).evaluation().column(this, call).named(expression.label());
    }

    Column finiteNumbers(Expression expression) {
        Column result = numeric(expression);
        int[] suspects = result.rowsWhere(entry -> !Double.isFinite(result.entryNumber(entry)));
        List<Column> sources = suspects.length == 0 ? List.of() : sources(expression);
        int[] undefined = Arrays.stream(suspects)
                .filter(row -> sources.stream().noneMatch(source -> source.isEntryMissing(source.entry(row))))
                .toArray();
        if (undefined.length > 0) {
            Column source = sources.isEmpty() ? result : sources.get(0);
            throw new InputException(
                    Reason.OUT_OF_RANGE,
                    table.at(undefined, source.name()),
                    expression + " has no finite value at " + source.text(undefined[0]),
                    "Leave such rows out with `where`, or bound the value with pmax() or pmin()");
        }
        return result;
    }

    private List<Column> sources(Expression expression) {
        return expression.columns().stream()
                .filter(name -> !isFlagWord(new Expression.Name(name)))
                .map(table::column)
                .toList();
    }

    private boolean isFlagWord(Expression.Name name) {
        return (name.name().equals("TRUE") || name.name().equals("FALSE"))
                && !table.columnNames().contains(name.name());
    }

    Table table() {
        return table;
    }

    private Column numeric(Expression expression) {
        if (expression instanceof Call call && Functions.of(call) == Functions.AS_IS) {
            return numeric(call.argument(0)).named(expression.label());
        }
        List<Expression> alternatives = TextArguments.alternatives(expression);
        if (!alternatives.isEmpty()) {
            // Where a number is needed, "yes" counts as 1, and text in any alternative is refused.
            return Choices.ofNumbers(
                            this,
                            (Call) expression,
                            alternatives.stream().map(this::numeric).toList())
                    .named(expression.label());
        }
        return requireNumbers(column(expression), expression);
    }

    Column requireNumbers(Column column, Expression expression) {
        if (column.kind() != Kind.TEXT) {
            return column;
        }
        if (expression instanceof Expression.Text) {
            throw new InputException(
                    Reason.SYNTAX, expression + " is text where a number is needed", "Write it without quotes");
        }
        int[] rows =
                column.rowsWhere(entry -> Double.isNaN(column.entryNumber(entry)) && !column.isEntryMissing(entry));
        if (rows.length == 0) {
            // The text is in another partition, which reports it.
            return column;
        }
        throw new InputException(
                Reason.BAD_CELL,
                table.at(rows, column.name()),
                Words.quoted(column.text(rows[0])) + " is not a number",
                "Write it like 1234.5, or leave the cell empty if the value is unknown");
    }

    Column asIs(Call call) {
        return column(call.argument(0));
    }

    Column map(Call call, DoubleUnaryOperator rule) {
        Column operand = numeric(call.argument(0));
        return operand.map(Kind.NUMBER, entry -> rule.applyAsDouble(operand.entryNumber(entry)));
    }

    Column logic(Call call, DoubleBinaryOperator rule) {
        return combine(Kind.FLAG, flags(call.argument(0)), flags(call.argument(1)), rule);
    }

    Column not(Call call) {
        return negate(flags(call.argument(0)));
    }

    Column fold(Call call, DoubleBinaryOperator operator) {
        Column result = numeric(call.argument(0));
        for (int i = 1; i < call.arguments().size(); i++) {
            result = combine(Kind.NUMBER, result, numeric(call.argument(i)), operator);
        }
        return result;
    }

    /** The least or the greatest of some values, which is a date if they are. */
    Column extreme(Call call, DoubleBinaryOperator operator) {
        List<Column> values = call.arguments().stream()
                .map(argument -> numeric(argument.value()))
                .toList();
        Kind kind = Choices.dateOrNumber(values);
        return values.stream()
                .reduce((left, right) -> combine(kind, left, right, operator))
                .orElseThrow();
    }

    Column date(Call call) {
        Expression argument = call.argument(0);
        double day = argument instanceof Expression.Text text ? Column.dayOf(text.text()) : Double.NaN;
        if (Double.isNaN(day)) {
            throw new InputException(Reason.SYNTAX, argument + " is not a date", "Write it as date(\"2017-02-01\")");
        }
        return uniform(Kind.DATE, day);
    }

    Column isMissing(Call call) {
        Column column = column(call.argument(0));
        Column missing = column.map(Kind.FLAG, entry -> column.isEntryMissing(entry) ? 1 : 0);
        return withoutErrors(missing, column, entry -> !column.isEntryMissing(entry));
    }

    /** The outcome of a test, which says nothing where one of the given entries of its column is a spreadsheet's error. */
    private Column withoutErrors(Column outcome, Column tested, IntPredicate among) {
        if (tested.kind() != Kind.TEXT) {
            return outcome;
        }
        IntPredicate isError = entry -> CellWords.isError(tested.entryLevel(entry)) && among.test(entry);
        int[] rows = tested.rowsWhere(isError);
        if (rows.length == 0) {
            return outcome;
        } else if (isCondition) {
            return pairwise(
                    Kind.FLAG, outcome, tested, (a, b) -> isError.test(b) ? Double.NaN : outcome.entryNumber(a));
        }
        throw new InputException(
                Reason.BAD_CELL,
                table.at(rows, tested.name()),
                Words.quoted(tested.text(rows[0])) + " is a spreadsheet's error, not a value",
                "Correct the cell, empty it if the value is unknown, or leave the row out with `where`");
    }

    // A test for an error is the way to leave it out.
    private static boolean namesError(Expression expression) {
        return items(expression).stream()
                .anyMatch(item -> item instanceof Expression.Text text && CellWords.isError(text.text()));
    }

    private static Column negate(Column flags) {
        return flags.map(Kind.FLAG, entry -> 1 - flags.entryNumber(entry));
    }

    /** A column of 1, 0 and NaN. */
    Column flags(Expression expression) {
        Column column = numeric(expression);
        int[] others = column.rowsWhere(entry -> {
            double value = column.entryNumber(entry);
            return value != 0 && value != 1 && !Double.isNaN(value);
        });
        if (others.length > 0) {
            throw new InputException(
                    Reason.BAD_CELL,
                    table.at(new int[] {others[0]}, column.name()),
                    column.text(others[0]) + " is neither true nor false",
                    "Write a comparison, such as " + expression + " > 0");
        }
        return column;
    }

    static boolean isEquality(Call call) {
        return call.function().equals("==") || call.function().equals("!=");
    }

    static boolean hasConstant(Call call) {
        return call.arguments().stream().anyMatch(argument -> argument.value() instanceof Expression.Constant);
    }

    Column compare(Call call, DoubleBinaryOperator rule) {
        Column left = column(call.argument(0));
        Column right = column(call.argument(1));
        boolean equality = isEquality(call);
        boolean dated = left.kind() == Kind.DATE || right.kind() == Kind.DATE;
        boolean textual = isText(left, call.argument(0)) || isText(right, call.argument(1));
        if (equality) {
            requireQuotes(left, call.argument(1));
            requireQuotes(right, call.argument(0));
        }
        if (equality && textual && (!dated || wasText(left, right) || wasText(right, left))) {
            Column equal = equalLevels(call, left, right);
            if (!namesError(call.argument(0)) && !namesError(call.argument(1))) {
                equal = withoutErrors(withoutErrors(equal, left, entry -> true), right, entry -> true);
            }
            return call.function().equals("==") ? equal : negate(equal);
        }
        boolean mayCountDays = isChosenDate(left, call.argument(0)) || isChosenDate(right, call.argument(1));
        if (dated && left.kind() != right.kind() && !isEmpty(left) && !isEmpty(right) && !mayCountDays) {
            throw new InputException(
                    Reason.BAD_CELL,
                    Place.of(call.toString()),
                    "only one side holds dates",
                    "Write a date as date(\"2017-02-01\"), and the cells of a date column as 2017-02-01");
        }
        return combine(
                Kind.FLAG, requireNumbers(left, call.argument(0)), requireNumbers(right, call.argument(1)), rule);
    }

    // In release 1, pmin() and ifelse() of dates gave their days, which its models may compare with a number.
    private static boolean isChosenDate(Column column, Expression expression) {
        return column.kind() == Kind.DATE
                && expression instanceof Call call
                && Set.of("pmin", "pmax", "ifelse").contains(call.function());
    }

    // Release 1 read 01FEB2017 as text, so its models compare it as a level, which an empty cell is too.
    private static boolean wasText(Column column, Column other) {
        return other.kind() == Kind.DATE
                && column.comparing()
                        .filter(fitted -> fitted.kind() == Kind.TEXT)
                        .isPresent();
    }

    private Column equalLevels(Call call, Column left, Column right) {
        if (call.argument(1) instanceof Expression.Text text) {
            return equalToText(left, text);
        } else if (call.argument(0) instanceof Expression.Text text) {
            return equalToText(right, text);
        }
        // Beside a number, 01 is 1 whatever the other cells of its column are.
        boolean byNumber = hasConstant(call);
        return pairwise(
                Kind.FLAG,
                left,
                right,
                (a, b) -> sameLevel(left, a, right, b) || (byNumber && left.entryNumber(a) == right.entryNumber(b))
                        ? 1
                        : 0);
    }

    private Column equalToText(Column column, Expression.Text text) {
        TextMatch match = TextMatch.ofEquality(column, text.text());
        reportAbsent(column, text);
        return column.map(Kind.FLAG, entry -> match.matches(entry) ? 1 : 0);
    }

    // The number 1.10 would match both of the codes 1.1 and 1.10.
    private static void requireQuotes(Column column, Expression level) {
        if (level instanceof Expression.Constant number
                && column.storage() == Storage.TEXT
                && column.keepsSpelling()
                && LevelMatch.among(column).isShared(number.value())) {
            throw new InputException(
                    Reason.AMBIGUOUS_DATA,
                    Place.of("", "", column.name()),
                    "several codes of " + Words.quoted(column.name()) + " are the number " + number,
                    "Put the code in quotes, as in \"1.10\"");
        }
    }

    // A level that no row has is usually a typing error, which would pass or fail every row.
    private void reportAbsent(Column column, Expression.Text level) {
        if (IntStream.range(0, column.entryCount()).noneMatch(TextMatch.ofItem(column, level.text())::matches)) {
            List<String> levels = IntStream.range(0, column.entryCount())
                    .limit(MOST_LEVELS_SUGGESTED)
                    .mapToObj(column::entryLevel)
                    .distinct()
                    .toList();
            notices.warnOfAbsence(
                    column.name() + " == " + level,
                    Diagnostic.of(
                            Reason.UNKNOWN_NAME,
                            Place.of("", "", column.name()),
                            "No row has " + column.name() + " == " + level,
                            Words.choices(level.text(), levels)));
        }
    }

    static boolean isEmpty(Column column) {
        return IntStream.range(0, column.entryCount()).allMatch(column::isEntryMissing);
    }

    private static boolean isText(Column column, Expression expression) {
        return column.kind() == Kind.TEXT || expression instanceof Expression.Text;
    }

    private static boolean sameLevel(Column left, int leftEntry, Column right, int rightEntry) {
        double number = Numerals.quantity(left.entryText(leftEntry).strip());
        if (left.comparing().isPresent() && right.comparing().isPresent() && !Double.isNaN(number)) {
            String other = right.entryText(rightEntry).strip();
            boolean areCodes = left.comparing().get().keepsSpelling()
                    || right.comparing().get().keepsSpelling();
            if (!areCodes && number == Numerals.quantity(other)) {
                return true;
            }
        }
        return !Collections.disjoint(left.entrySpellings(leftEntry), right.entrySpellings(rightEntry));
    }

    Column among(Call call) {
        if (!items(call.argument(1)).stream().allMatch(item -> item.columns().isEmpty())) {
            throw new InputException(
                    Reason.SYNTAX,
                    Place.of(call.toString()),
                    "%in% needs a list of values",
                    "Write it as c(\"A\", \"B\")");
        }
        Column left = column(call.argument(0));
        List<String> texts = new ArrayList<>();
        Set<Double> numbers = new HashSet<>();
        for (Expression item : items(call.argument(1))) {
            if (item instanceof Expression.Text text) {
                texts.add(text.text());
                reportAbsent(left, text);
            } else {
                requireQuotes(left, item);
                numbers.add(constant(item));
            }
        }
        IntPredicate isAmongTexts = TextMatch.ofList(left, texts);
        Column listed = left.map(
                Kind.FLAG, entry -> numbers.contains(left.entryNumber(entry)) || isAmongTexts.test(entry) ? 1 : 0);
        return namesError(call.argument(1)) ? listed : withoutErrors(listed, left, entry -> true);
    }

    Column combine(Kind kind, Column left, Column right, DoubleBinaryOperator operator) {
        return pairwise(kind, left, right, (a, b) -> operator.applyAsDouble(left.entryNumber(a), right.entryNumber(b)));
    }

    private Column pairwise(Kind kind, Column left, Column right, OfEntries function) {
        if (right.entryCount() == 1) {
            return left.map(kind, entry -> function.apply(entry, 0));
        } else if (left.entryCount() == 1) {
            return right.map(kind, entry -> function.apply(0, entry));
        }
        double[] values = new double[table.rowCount()];
        Arrays.setAll(values, row -> function.apply(left.entry(row), right.entry(row)));
        Column numbers = Column.ofNumbers("", values);
        return numbers.map(kind, numbers::entryNumber);
    }

    private Column uniform(Kind kind, double value) {
        return Column.ofCodes("", new int[table.rowCount()], List.of("")).map(kind, entry -> value);
    }

    private interface OfEntries {
        double apply(int leftEntry, int rightEntry);
    }
}
