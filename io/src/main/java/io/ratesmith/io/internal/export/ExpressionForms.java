package io.ratesmith.io.internal.export;

import static io.ratesmith.io.internal.export.Operator.ABS;
import static io.ratesmith.io.internal.export.Operator.FLOOR;
import static io.ratesmith.io.internal.export.Operator.LN;
import static io.ratesmith.io.internal.export.Operator.MULTIPLY;
import static io.ratesmith.io.internal.export.Operator.POWER;
import static io.ratesmith.io.internal.export.Operator.positive;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.formula.ExportForm;
import io.ratesmith.formula.ExportForm.Compared;
import io.ratesmith.formula.ExportForm.Domain;
import io.ratesmith.formula.ExportForm.Rewritten;
import io.ratesmith.formula.ExportForm.Spelled;
import io.ratesmith.formula.ExportForm.Structure;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.formula.Functions;
import io.ratesmith.formula.TextArguments;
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
import io.ratesmith.pricing.LookupTable;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleBiFunction;

/** The functions of a formula as {@link Value}s. It builds each kind of {@link ExportForm} that {@link Functions} declares. */
final class ExpressionForms {
    /** No database holds an infinity in the same way, so this stands in for one until it is capped or compared. */
    private static final double INFINITY = 1e300;
    /** Up to this power, a number below {@link Cells#LARGEST} cannot overflow. */
    private static final int HIGHEST_SAFE_POWER = 9;

    private static final Table ONE_ROW = Table.of(Column.ofNumbers("", 0));

    private final RatedColumns columns;
    private final Map<Expression, Value> numbers = new HashMap<>();

    private final Map<LookupTable, LookupForms> lookups = new HashMap<>();
    private final Set<Test> doubts = new LinkedHashSet<>();
    private final ExpressionKinds kinds;
    private final TextForms texts;
    private final Equalities equalities;

    /** @param known the tariff's levels and expressions. Those given to the methods here have no derived column left */
    ExpressionForms(RatedColumns columns, String known) {
        this.columns = columns;
        this.kinds = new ExpressionKinds(columns);
        this.texts = new TextForms(this, known);
        this.equalities = new Equalities(this, columns);
    }

    ExpressionKinds kinds() {
        return kinds;
    }

    TextForms texts() {
        return texts;
    }

    /** Notes a test that is always known, and holds where the export cannot tell what the tariff makes of a policy. */
    void declineIf(Test doubt) {
        if (!doubt.equals(new IsMissing(Constant.ONE))) {
            doubts.add(doubt);
        }
    }

    /** A premium, which is missing where any such test holds. */
    Value unlessDeclined(Value premium) {
        return doubts.isEmpty() ? premium : Value.either(Test.any(List.copyOf(doubts)), Constant.MISSING, premium);
    }

    /** The look-up that adds all the columns of an expression, if one does. */
    Optional<LookupForms> lookupOf(Expression expression) {
        List<String> names =
                expression.columns().stream().filter(columns::isColumn).toList();
        return names.stream()
                .findFirst()
                .flatMap(columns.derivation()::lookupOf)
                .filter(lookup ->
                        names.stream().allMatch(name -> lookup.added().stream().anyMatch(name::equalsIgnoreCase)))
                .map(this::formsOf);
    }

    private LookupForms formsOf(LookupTable lookup) {
        LookupForms known = lookups.get(lookup);
        if (known == null) {
            known = new LookupForms(lookup, columns);
            known.doubts().forEach(this::declineIf);
            lookups.put(lookup, known);
        }
        return known;
    }

    /** A number for each row of an expression's values, if they follow from the key of one look-up. */
    Optional<Value> tabulated(Expression expression, ToDoubleBiFunction<Column, Integer> ofRow) {
        return lookupOf(expression)
                .flatMap(lookup -> lookup.values(expression)
                        .map(values -> lookup.byKey(row -> ofRow.applyAsDouble(values, row))
                                .shared()));
    }

    /** The value of an expression that reads no column. */
    Column constant(Expression expression) {
        return expression.evaluate(ONE_ROW);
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
        }
        Optional<Value> lookedUp = tabulated(expression, Column::number);
        if (lookedUp.isPresent()) {
            return lookedUp.get();
        } else if (expression instanceof Expression.Name name) {
            Text cell = cellOf(name.name());
            return switch (columns.kind(name.name())) {
                case DATE -> new Cell(cell, Reading.DAY);
                case FLAG -> Cells.flagOf(cell);
                case NUMBER, CODE, TEXT -> new Cell(cell, Reading.NUMBER);
            };
        }
        return call((Call) expression);
    }

    boolean isConstant(Expression expression) {
        return expression.columns().stream().noneMatch(columns::isColumn);
    }

    private Value call(Call call) {
        Functions function = Functions.of(call);
        if (function.form() instanceof Spelled form) {
            return guarded(Operator.of(function), form.domain(), call);
        } else if (function.form() instanceof Rewritten form) {
            return number(rewritten(form, call));
        } else if (function.form() instanceof ExportForm.OfDates form) {
            return new DateForms(this).of(form, call);
        } else if (function.form() instanceof ExportForm.OfText) {
            return new Cell(texts.of(call), Reading.NUMBER);
        } else if (function.form() instanceof Structure structure) {
            return switch (structure) {
                case AS_IS -> argument(call, 0);
                case LEAST, GREATEST -> canBeInfinite(call) ? finite(extreme(call)) : extreme(call);
                case CHOICE, FIRST_PRESENT -> chosen(call, this::number);
                case ALL, ANY, NOT, AMONG, IS_MISSING -> test(call).asNumber();
                case CONSTANT ->
                    throw new InputException(
                            Reason.INEXACT_EXPORT,
                            call + " cannot be written exactly in SQL or PMML",
                            "Compute it as a column of the data, and fit on that");
            };
        }
        return test(call).asNumber();
    }

    /** The value of the alternative that ifelse() or coalesce() takes. */
    Value chosen(Call call, Function<Expression, Value> valueOf) {
        List<Expression> options = TextArguments.alternatives(call);
        if (formOf(call) == Structure.CHOICE) {
            return Value.either(test(call.argument(0)), valueOf.apply(options.get(0)), valueOf.apply(options.get(1)));
        }
        Value result = valueOf.apply(options.get(options.size() - 1));
        for (int i = options.size() - 2; i >= 0; i--) {
            result = Value.either(isMissing(options.get(i)).negated(), valueOf.apply(options.get(i)), result);
        }
        return result;
    }

    /** An operator at the arguments of a call; missing outside its domain. */
    private Value guarded(Operator operator, Domain domain, Call call) {
        Value first = argument(call, 0);
        return switch (domain) {
            case ANY -> operator.isChain() ? chain(operator, call) : operator.of(arguments(call));
            case NOT_NEGATIVE -> unlessNegative(operator, first.shared());
            case LOGARITHM -> operator.of(positive(first));
            case MODERATE_EXPONENT -> operator.of(Operator.moderate(first));
            case NONZERO_DIVISOR -> operator.of(first, Operator.nonzero(argument(call, 1)));
            case REAL_POWER -> power(first, argument(call, 1));
        };
    }

    // A definition may use an argument twice, so each is calculated once.
    private Expression rewritten(Rewritten form, Call call) {
        for (Expression.Argument argument : call.arguments()) {
            numbers.put(argument.value(), number(argument.value()).shared());
        }
        return form.at(call);
    }

    private List<Value> arguments(Call call) {
        return call.arguments().stream()
                .map(argument -> number(argument.value()))
                .toList();
    }

    private static ExportForm formOf(Call call) {
        return Functions.of(call).form();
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

    private static Value unlessNegative(Operator operator, Value value) {
        return Value.onlyIf(Relation.AT_LEAST.of(value, Constant.ZERO), operator.of(value));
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
        Operator operator = formOf(call) == Structure.LEAST ? Operator.LEAST : Operator.GREATEST;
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
        ExportForm form = formOf(call);
        if (form instanceof Rewritten rewritten) {
            return canBeInfinite(rewritten.at(call));
        } else if (form instanceof Spelled spelled) {
            if (spelled.domain() == Domain.NONZERO_DIVISOR) {
                return !isConstant(call.argument(1)) || keepsInfinity(call);
            }
            return spelled.domain() == Domain.LOGARITHM;
        }
        boolean handsOn = form == Structure.AS_IS || form == Structure.LEAST || form == Structure.GREATEST;
        return handsOn && call.arguments().stream().anyMatch(each -> canBeInfinite(each.value()));
    }

    /** Whether a quotient is an infinite number over a positive constant, as log(0) / log(2) is. */
    private boolean keepsInfinity(Call quotient) {
        return argument(quotient, 1) instanceof Constant divisor
                && divisor.number() > 0
                && canBeInfinite(quotient.argument(0));
    }

    /** The number of an expression, with {@link #INFINITY} for log(0) and x / 0, since pmin(x / 0, 5) is 5. */
    private Value unbounded(Expression expression) {
        if (!(expression instanceof Call call) || !canBeInfinite(call)) {
            return number(expression);
        }
        ExportForm form = formOf(call);
        if (form instanceof Rewritten rewritten) {
            return unbounded(rewritten(rewritten, call));
        } else if (form instanceof Spelled spelled) {
            return spelled.domain() == Domain.LOGARITHM
                    ? Value.either(
                            Relation.EQUAL.of(argument(call, 0), Constant.ZERO), Value.of(-INFINITY), number(call))
                    : unboundedQuotient(call);
        }
        return form == Structure.AS_IS ? unbounded(call.argument(0)) : extreme(call);
    }

    private Value unboundedQuotient(Call call) {
        if (keepsInfinity(call)) {
            Value dividend = unbounded(call.argument(0)).shared();
            Test isFinite = Relation.LESS.of(ABS.of(dividend), Value.of(INFINITY));
            return Value.either(isFinite, number(call), dividend);
        }
        Value dividend = argument(call, 0).shared();
        Value negative = Value.onlyIf(Relation.LESS.of(dividend, Constant.ZERO), Value.of(-INFINITY));
        Value infinity = Value.either(Relation.GREATER.of(dividend, Constant.ZERO), Value.of(INFINITY), negative);
        return Value.either(Relation.EQUAL.of(argument(call, 1), Constant.ZERO), infinity, number(call));
    }

    /** The text of an expression that gives text, or hands a column on with its spelling. */
    Optional<Text> cell(Expression expression) {
        if (expression instanceof Call call) {
            if (formOf(call) == Structure.AS_IS) {
                return cell(call.argument(0));
            }
            return kinds.isText(call) ? Optional.of(texts.of(call)) : Optional.empty();
        }
        return expression instanceof Expression.Name name && columns.isColumn(name.name())
                ? Optional.of(cellOf(name.name()))
                : Optional.empty();
    }

    private Text cellOf(String column) {
        Expression name = new Expression.Name(column);
        return lookupOf(name)
                .map(lookup -> lookup.text(column, lookup.values(name).orElseThrow()))
                .orElseGet(() -> new Text.Raw(column));
    }

    /** What is.na() says of an expression. */
    Test isMissing(Expression expression) {
        return test(Call.of(Functions.IS_NA.symbol(), expression));
    }

    /** Whether any cell that an expression reads is empty. */
    Test lacksCell(Expression expression) {
        return Test.any(expression.columns().stream()
                .filter(columns::isColumn)
                .map(name -> Cells.isBlank(cellOf(name)))
                .toList());
    }

    Test test(Expression expression) {
        if (!(expression instanceof Call call)
                || isConstant(call)
                || lookupOf(call).flatMap(lookup -> lookup.values(call)).isPresent()) {
            return isOne(number(expression));
        }
        Functions function = Functions.of(call);
        if (function.form() instanceof Compared) {
            return comparison(new Relation(function), call.argument(0), call.argument(1));
        } else if (function.form() instanceof Structure structure) {
            return switch (structure) {
                case AS_IS -> test(call.argument(0));
                case NOT -> test(call.argument(0)).negated();
                case ALL, ANY -> junction(call, structure == Structure.ALL);
                case AMONG -> equalities.among(call.argument(0), call.argument(1));
                case IS_MISSING ->
                    cell(call.argument(0)).map(Equalities::isBlank).orElseGet(() -> hasNoResult(call.argument(0)));
                case CONSTANT, LEAST, GREATEST, CHOICE, FIRST_PRESENT -> isOne(number(call));
            };
        }
        return isOne(number(call));
    }

    private Test hasNoResult(Expression computed) {
        return holds(
                Value.either(new IsMissing(unbounded(computed)), unlessDamaged(computed, Constant.ONE), Constant.ZERO));
    }

    // A number other than 0 and 1 is neither true nor false.
    private static Test isOne(Value flag) {
        Map<Double, Value> flags = new LinkedHashMap<>();
        flags.put(0.0, Constant.ZERO);
        flags.put(1.0, Constant.ONE);
        return Relation.EQUAL.of(new NumberLookup(flag, flags, Constant.MISSING), Constant.ONE);
    }

    private Test junction(Call call, boolean needsAll) {
        Test first = test(call.argument(0));
        List<Test> parts = new ArrayList<>(
                first instanceof Junction left && left.needsAll() == needsAll ? left.parts() : List.of(first));
        parts.add(test(call.argument(1)));
        return new Junction(needsAll, parts);
    }

    private Test comparison(Relation relation, Expression left, Expression right) {
        boolean isEquality = relation.equals(Relation.EQUAL) || relation.equals(Relation.UNEQUAL);
        if (!isEquality || !(kinds.isText(left) || kinds.isText(right)) || kinds.isDay(left) || kinds.isDay(right)) {
            return relation.of(unbounded(left), unbounded(right));
        }
        Test same = isConstant(left) ? equalities.sameLevel(right, left) : equalities.sameLevel(left, right);
        return relation.equals(Relation.EQUAL) ? same : same.negated();
    }

    /** The test that a value of 1, 0 or missing stands for. */
    static Test holds(Value flag) {
        return Relation.EQUAL.of(flag.shared(), Constant.ONE);
    }

    private Test isEmpty(String column) {
        Expression name = new Expression.Name(column);
        return lookupOf(name).isPresent() ? isMissing(name) : Cells.isBlank(cellOf(column));
    }

    /** A value, which is missing if an expression has a cell that is neither empty nor readable, such as 50%. */
    Value unlessDamaged(Expression expression, Value value) {
        List<Test> damaged = new ArrayList<>();
        for (String name : expression.columns()) {
            if (columns.kind(name) != Column.Kind.TEXT) {
                damaged.add(Test.all(List.of(
                        new IsMissing(number(new Expression.Name(name))),
                        isEmpty(name).negated())));
            }
        }
        return damaged.isEmpty() || value.equals(Constant.MISSING)
                ? value
                : Value.either(Test.any(damaged), Constant.MISSING, value);
    }
}
