package io.ratesmith.io.internal.export;

import static io.ratesmith.io.internal.export.Operator.ABS;
import static io.ratesmith.io.internal.export.Operator.ADD;
import static io.ratesmith.io.internal.export.Operator.FLOOR;
import static io.ratesmith.io.internal.export.Operator.LN;
import static io.ratesmith.io.internal.export.Operator.MULTIPLY;
import static io.ratesmith.io.internal.export.Operator.POWER;
import static io.ratesmith.io.internal.export.Operator.SUBTRACT;
import static io.ratesmith.io.internal.export.Operator.positive;
import static io.ratesmith.io.internal.export.Operator.quotient;

import io.ratesmith.InputException;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.io.internal.export.Test.IsMissing;
import io.ratesmith.io.internal.export.Test.Junction;
import io.ratesmith.io.internal.export.Test.Relation;
import io.ratesmith.io.internal.export.Value.Branch;
import io.ratesmith.io.internal.export.Value.Cell;
import io.ratesmith.io.internal.export.Value.Choice;
import io.ratesmith.io.internal.export.Value.Constant;
import io.ratesmith.io.internal.export.Value.NumberLookup;
import io.ratesmith.io.internal.export.Value.Operation;
import io.ratesmith.io.internal.export.Value.Reading;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The functions of a formula as {@link Value}s. One line here gives a function its form in SQL and in PMML. */
final class ExpressionForms {
    /** No database holds an infinity in the same way, so this stands in for one until it is capped or compared. */
    private static final double INFINITY = 1e300;
    /** Up to this power, a number below {@link Cells#LARGEST} cannot overflow. */
    private static final int HIGHEST_SAFE_POWER = 9;

    private static final Set<String> LOGARITHMS = Set.of("log", "log2", "log10", "log1p");
    private static final Table ONE_ROW = Table.of(Column.ofNumbers("", 0));

    private final RatedColumns columns;
    private final Map<Expression, Value> numbers = new HashMap<>();

    ExpressionForms(RatedColumns columns) {
        this.columns = columns;
    }

    /** The number of an expression; missing where it is not finite. */
    Value number(Expression expression) {
        Value known = numbers.get(expression);
        if (known == null) {
            known = translate(expression);
            numbers.put(expression, known);
        }
        return known;
    }

    private Value translate(Expression expression) {
        if (isConstant(expression)) {
            return Value.of(expression.evaluate(ONE_ROW).number(0));
        } else if (expression instanceof Expression.Name name) {
            return switch (columns.kind(name.name())) {
                case DATE -> new Cell(name.name(), Reading.DAY);
                case FLAG -> Cells.flagOf(name.name());
                case NUMBER, CODE, TEXT -> new Cell(name.name(), Reading.NUMBER);
            };
        }
        return call((Call) expression);
    }

    private boolean isConstant(Expression expression) {
        return expression.columns().stream().noneMatch(columns::isColumn);
    }

    private Value call(Call call) {
        return switch (call.function()) {
            case "I" -> argument(call, 0);
            case "+" -> chain(ADD, call);
            case "*" -> chain(MULTIPLY, call);
            case "-" ->
                call.arguments().size() == 1
                        ? SUBTRACT.of(Constant.ZERO, argument(call, 0))
                        : SUBTRACT.of(argument(call, 0), argument(call, 1));
            case "/" -> quotient(argument(call, 0), argument(call, 1));
            case "^" -> power(argument(call, 0), argument(call, 1));
            case "%%" -> remainder(argument(call, 0).shared(), argument(call, 1).shared());
            case "abs" -> ABS.of(argument(call, 0));
            case "floor" -> FLOOR.of(argument(call, 0));
            case "ceiling" -> Operator.CEILING.of(argument(call, 0));
            case "sqrt" -> squareRoot(argument(call, 0).shared());
            case "exp" -> Operator.exponential(argument(call, 0));
            case "log" -> LN.of(positive(argument(call, 0)));
            case "log1p" -> LN.of(positive(ADD.of(Constant.ONE, argument(call, 0))));
            case "log2" -> quotient(LN.of(positive(argument(call, 0))), Value.of(Math.log(2)));
            case "log10" -> Operator.LOG10.of(positive(argument(call, 0)));
            case "pmin", "pmax" -> canBeInfinite(call) ? finite(extreme(call)) : extreme(call);
            case "ifelse" -> Value.either(test(call.argument(0)), argument(call, 1), argument(call, 2));
            case "==", "!=", "<", "<=", ">", ">=", "!", "&", "|", "%in%", "is.na" ->
                test(call).asNumber();
            default ->
                throw new InputException(
                        call + " cannot be written exactly in SQL or PMML",
                        "Compute it as a column of the data, and fit on that");
        };
    }

    private Value argument(Call call, int position) {
        return number(call.argument(position));
    }

    // a + b + c is parsed as (a + b) + c. One flat step adds in the same order, and spares a level of brackets.
    private Value chain(Operator operator, Call call) {
        Value first = argument(call, 0);
        List<Value> operands = new ArrayList<>(
                first instanceof Operation left && left.operator() == operator ? left.operands() : List.of(first));
        operands.add(argument(call, 1));
        return operator.of(operands);
    }

    // As in R, the remainder takes the sign of the divisor. SQL's MOD takes that of the dividend.
    private static Value remainder(Value dividend, Value divisor) {
        return SUBTRACT.of(dividend, MULTIPLY.of(divisor, FLOOR.of(quotient(dividend, divisor))));
    }

    private static Value squareRoot(Value value) {
        return Value.onlyIf(Relation.AT_LEAST.of(value, Constant.ZERO), Operator.SQRT.of(value));
    }

    private static Value power(Value anyBase, Value anyExponent) {
        double known = anyExponent instanceof Constant constant ? constant.number() : Double.NaN;
        if (known >= 1 && known <= HIGHEST_SAFE_POWER && known == Math.rint(known)) {
            return POWER.of(anyBase, anyExponent);
        }
        Value base = anyBase.shared();
        Value exponent = anyExponent.shared();
        Value logarithm = MULTIPLY.of(exponent, LN.of(positive(ABS.of(base)))).shared();
        Test isReal = Test.any(
                List.of(Relation.GREATER.of(base, Constant.ZERO), Relation.EQUAL.of(exponent, FLOOR.of(exponent))));
        Test isModerate = Relation.LESS.of(ABS.of(logarithm), Value.of(Operator.LARGEST_EXPONENT));
        Value ofZero = Value.onlyIf(Relation.GREATER.of(exponent, Constant.ZERO), Constant.ZERO);
        Value vanishing = Value.onlyIf(Relation.LESS.of(logarithm, Constant.ZERO), Constant.ZERO);
        return new Choice(
                List.of(
                        new Branch(Relation.EQUAL.of(exponent, Constant.ZERO), Constant.ONE),
                        new Branch(Relation.EQUAL.of(base, Constant.ZERO), ofZero),
                        new Branch(isReal.negated(), Constant.MISSING),
                        new Branch(isModerate, POWER.of(base, exponent))),
                vanishing);
    }

    private Value extreme(Call call) {
        Operator operator = call.function().equals("pmin") ? Operator.LEAST : Operator.GREATEST;
        Value result = unbounded(call.argument(0));
        for (int i = 1; i < call.arguments().size(); i++) {
            result = operator.of(result, unbounded(call.argument(i)));
        }
        return result;
    }

    private static Value finite(Value unbounded) {
        Value value = unbounded.shared();
        return Value.onlyIf(Relation.LESS.of(ABS.of(value), Value.of(INFINITY)), value);
    }

    private boolean canBeInfinite(Expression expression) {
        if (!(expression instanceof Call call) || isConstant(call)) {
            return false;
        }
        return switch (call.function()) {
            case "/" -> !isConstant(call.argument(1));
            case "I", "pmin", "pmax" -> call.arguments().stream().anyMatch(each -> canBeInfinite(each.value()));
            default -> LOGARITHMS.contains(call.function());
        };
    }

    /** The number of an expression, with {@link #INFINITY} for log(0) and x / 0, since pmin(x / 0, 5) is 5. */
    private Value unbounded(Expression expression) {
        if (!(expression instanceof Call call) || !canBeInfinite(call)) {
            return number(expression);
        }
        if (LOGARITHMS.contains(call.function())) {
            Value pole = Value.of(call.function().equals("log1p") ? -1 : 0);
            return Value.either(Relation.EQUAL.of(argument(call, 0), pole), Value.of(-INFINITY), number(call));
        } else if (call.function().equals("/")) {
            Value dividend = argument(call, 0).shared();
            Value negative = Value.onlyIf(Relation.LESS.of(dividend, Constant.ZERO), Value.of(-INFINITY));
            Value infinity = Value.either(Relation.GREATER.of(dividend, Constant.ZERO), Value.of(INFINITY), negative);
            return Value.either(Relation.EQUAL.of(argument(call, 1), Constant.ZERO), infinity, number(call));
        }
        return call.function().equals("I") ? unbounded(call.argument(0)) : extreme(call);
    }

    /** The column that an expression hands on with its spelling, if it is no more than that. */
    Optional<String> column(Expression expression) {
        if (expression instanceof Call call && call.function().equals("I")) {
            return column(call.argument(0));
        }
        return expression instanceof Expression.Name name && columns.isColumn(name.name())
                ? Optional.of(name.name())
                : Optional.empty();
    }

    private Test test(Expression expression) {
        if (expression instanceof Call call && !isConstant(call)) {
            for (Relation relation : Relation.values()) {
                if (relation.symbol.equals(call.function())) {
                    return comparison(relation, call.argument(0), call.argument(1));
                }
            }
            return switch (call.function()) {
                case "I" -> test(call.argument(0));
                case "!" -> test(call.argument(0)).negated();
                case "&", "|" -> junction(call);
                case "%in%" -> among(call.argument(0), call.argument(1));
                case "is.na" ->
                    column(call.argument(0))
                            .map(Cells::isBlank)
                            .orElseGet(() -> new IsMissing(unbounded(call.argument(0))));
                default -> isOne(number(call));
            };
        }
        return isOne(number(expression));
    }

    // A number other than 0 and 1 is neither true nor false.
    private static Test isOne(Value flag) {
        Map<Double, Value> flags = new LinkedHashMap<>();
        flags.put(0.0, Constant.ZERO);
        flags.put(1.0, Constant.ONE);
        return Relation.EQUAL.of(new NumberLookup(flag, flags, Constant.MISSING), Constant.ONE);
    }

    private Test junction(Call call) {
        boolean needsAll = call.function().equals("&");
        Test first = test(call.argument(0));
        List<Test> parts = new ArrayList<>(
                first instanceof Junction left && left.needsAll() == needsAll ? left.parts() : List.of(first));
        parts.add(test(call.argument(1)));
        return new Junction(needsAll, parts);
    }

    private Test comparison(Relation relation, Expression left, Expression right) {
        boolean isEquality = relation == Relation.EQUAL || relation == Relation.UNEQUAL;
        if (!isEquality || !(isText(left) || isText(right))) {
            return relation.of(unbounded(left), unbounded(right));
        }
        Test same = isConstant(left) ? sameLevel(right, left) : sameLevel(left, right);
        return relation == Relation.EQUAL ? same : same.negated();
    }

    private boolean isText(Expression expression) {
        return expression instanceof Expression.Text
                || column(expression).map(columns::kind).equals(Optional.of(Column.Kind.TEXT));
    }

    // Beside text, == asks whether two values are the same level. A missing value is a level too.
    private Test sameLevel(Expression left, Expression right) {
        if (right instanceof Expression.Constant constant) {
            return isAmong(number(left), List.of(constant.value()));
        } else if (isConstant(right)) {
            return isSpelled(left, right.evaluate(ONE_ROW).entrySpellings(0));
        }
        Optional<String> first = column(left);
        Optional<String> second = column(right);
        if (first.isEmpty() || second.isEmpty()) {
            throw new InputException(
                    left + " == " + right
                            + " compares text with a computed number, which SQL and PMML do in another way",
                    "Compute it as a column of the data, and fit on that");
        }
        return LevelForms.sameLevel(first.get(), second.get(), columns);
    }

    private Test among(Expression subject, Expression list) {
        List<Expression> items = list instanceof Call call && call.function().equals("c")
                ? call.arguments().stream().map(Expression.Argument::value).toList()
                : List.of(list);
        List<String> texts = new ArrayList<>();
        List<Double> constants = new ArrayList<>();
        for (Expression item : items) {
            if (item instanceof Expression.Text text) {
                texts.add(text.text());
            } else {
                constants.add(item.evaluate(ONE_ROW).number(0));
            }
        }
        List<Test> tests = new ArrayList<>();
        if (!texts.isEmpty()) {
            tests.add(isSpelled(subject, texts));
        }
        if (texts.contains("")) {
            column(subject).ifPresent(column -> tests.add(isEmpty(subject, column)));
        }
        if (!constants.isEmpty()) {
            tests.add(isAmong(number(subject), constants));
        }
        return Test.any(tests);
    }

    // In a list, "" takes the empty cell, which a database may hold as NULL, but no word for it such as NA.
    private Test isEmpty(Expression subject, String column) {
        List<String> words =
                Cells.MISSING.stream().filter(word -> !word.isEmpty()).toList();
        return Test.all(List.of(Cells.isBlank(column), isSpelled(subject, words).negated()));
    }

    private static Test isAmong(Value value, List<Double> constants) {
        Map<Double, Value> listed = new LinkedHashMap<>();
        constants.forEach(constant -> listed.put(constant + 0.0, Constant.ONE));
        return new IsMissing(new NumberLookup(value, listed, Constant.MISSING)).negated();
    }

    private Test isSpelled(Expression subject, List<String> levels) {
        Map<String, Value> listed = new LinkedHashMap<>();
        levels.forEach(level -> listed.put(level, Constant.ONE));
        Optional<String> column = column(subject);
        Value found = column.isPresent()
                ? LevelForms.ofSpelling(column.get(), listed, columns)
                : LevelForms.ofNumber(number(subject), listed, Constant.MISSING);
        return new IsMissing(found).negated();
    }
}
