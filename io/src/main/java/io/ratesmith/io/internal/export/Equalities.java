package io.ratesmith.io.internal.export;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.formula.Functions;
import io.ratesmith.internal.cells.CellWords;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.io.internal.export.Test.Among;
import io.ratesmith.io.internal.export.Value.Constant;
import io.ratesmith.io.internal.export.Value.NumberLookup;
import io.ratesmith.table.Column;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The tests of an expression that go by levels, and not by numbers: == beside text, %in%, and is.na() of a cell. */
final class Equalities {
    private final ExpressionForms forms;
    private final RatedColumns columns;

    Equalities(ExpressionForms forms, RatedColumns columns) {
        this.forms = forms;
        this.columns = columns;
    }

    // Beside text, == asks whether two values are the same level. A missing value is a level too.
    Test sameLevel(Expression left, Expression right) {
        if (right instanceof Expression.Constant constant) {
            return isAmong(left, List.of(constant.value()));
        } else if (forms.isConstant(right)) {
            return isSpelled(left, forms.constant(right).entrySpellings(0));
        }
        Optional<Text> first = forms.cell(left);
        Optional<Text> second = forms.cell(right);
        if (first.isEmpty() || second.isEmpty()) {
            throw new InputException(
                    Reason.INEXACT_EXPORT,
                    left + " == " + right
                            + " compares text with a computed number, which SQL and PMML do in another way",
                    "Compute it as a column of the data, and fit on that");
        }
        if (changesCase(left) || changesCase(right)) {
            throw new InputException(
                    Reason.INEXACT_EXPORT,
                    left + " == " + right + " needs the capital of every letter, which databases do not agree on",
                    "Compute it as a column of the data, and fit on that; or export as CSV");
        }
        return unlessError(left, unlessError(right, LevelForms.sameLevel(first.get(), second.get(), columns)));
    }

    private static boolean changesCase(Expression expression) {
        return expression instanceof Call call
                && (call.function().equals(Functions.TOUPPER.symbol())
                        || call.arguments().stream().anyMatch(argument -> changesCase(argument.value())));
    }

    /** A test, which is unknown where its column holds a spreadsheet's error. */
    private Test unlessError(Expression subject, Test test) {
        return forms.cell(subject)
                .map(name -> unlessAmong(name, CellWords.ERRORS, test))
                .orElse(test);
    }

    private static Test unlessAmong(Text column, List<String> errors, Test test) {
        return ExpressionForms.holds(Value.either(new Among(column, errors, false), Constant.MISSING, test.asNumber()));
    }

    static Test isBlank(Text column) {
        return unlessAmong(column, Cells.ERRORS, Cells.isBlank(column));
    }

    Test among(Expression subject, Expression list) {
        List<Expression> items = list instanceof Call call && call.function().equals("c")
                ? call.arguments().stream().map(Expression.Argument::value).toList()
                : List.of(list);
        List<String> texts = new ArrayList<>();
        List<Double> constants = new ArrayList<>();
        for (Expression item : items) {
            if (item instanceof Expression.Text text) {
                texts.add(text.text());
            } else {
                constants.add(forms.constant(item).number(0));
            }
        }
        List<Test> tests = new ArrayList<>();
        if (!texts.isEmpty()) {
            tests.add(isSpelled(subject, texts));
        }
        if (texts.contains("")) {
            forms.cell(subject).ifPresent(column -> tests.add(isEmpty(column)));
        }
        if (!constants.isEmpty()) {
            tests.add(isAmong(subject, constants));
        }
        return Test.any(tests);
    }

    // In a list, "" takes the empty cell, which a database may hold as NULL, but no word for it such as NA.
    private static Test isEmpty(Text column) {
        List<String> words =
                Cells.MISSING.stream().filter(word -> !word.isEmpty()).toList();
        return Test.all(List.of(Cells.isBlank(column), new Among(column, words, false).negated()));
    }

    private Test isAmong(Expression subject, List<Double> constants) {
        Map<Double, Value> listed = new LinkedHashMap<>();
        constants.forEach(constant -> listed.put(constant + 0.0, Constant.ONE));
        Value unlisted = forms.cell(subject)
                .filter(name -> columns.kind(name.name()) == Column.Kind.TEXT)
                .map(name -> LevelForms.unlisted(
                        name, List.of(), constants.stream().map(Numerals::exact).toList(), columns))
                .orElseGet(() -> forms.unlessDamaged(subject, Constant.ZERO));
        return ExpressionForms.holds(new NumberLookup(forms.number(subject), listed, unlisted));
    }

    private Test isSpelled(Expression subject, List<String> levels) {
        Optional<Text> column = forms.cell(subject);
        if (column.isPresent()) {
            return ExpressionForms.holds(LevelForms.ofTexts(column.get(), levels, columns));
        }
        Map<String, Value> listed = new LinkedHashMap<>();
        levels.forEach(level -> listed.put(level, Constant.ONE));
        return ExpressionForms.holds(LevelForms.ofNumber(
                forms.number(subject), listed, Constant.ZERO, missing -> forms.unlessDamaged(subject, missing)));
    }
}
