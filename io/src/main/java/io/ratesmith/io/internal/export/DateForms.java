package io.ratesmith.io.internal.export;

import static io.ratesmith.io.internal.export.Operator.DIVIDE;
import static io.ratesmith.io.internal.export.Operator.FLOOR;
import static io.ratesmith.io.internal.export.Operator.MULTIPLY;
import static io.ratesmith.io.internal.export.Operator.SUBTRACT;

import io.ratesmith.formula.ExportForm;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.formula.Functions;
import io.ratesmith.formula.TextArguments;
import io.ratesmith.io.internal.export.Test.Relation;
import io.ratesmith.io.internal.export.Value.Cell;
import io.ratesmith.io.internal.export.Value.Constant;
import io.ratesmith.io.internal.export.Value.Reading;
import io.ratesmith.table.Column;
import java.util.Optional;

/** The functions of dates, as arithmetic on a date's digits. Those, as in 20170201, rise as its days do. */
final class DateForms {
    private static final Value YEAR = Value.of(10_000);
    private static final Value HUNDRED = Value.of(100);

    private final ExpressionForms forms;

    DateForms(ExpressionForms forms) {
        this.forms = forms;
    }

    Value of(ExportForm.OfDates form, Call call) {
        Expression first = call.argument(0);
        return switch (form) {
            case YEAR -> whole(digits(first), YEAR);
            case MONTH -> {
                Value date = digits(first).shared();
                yield SUBTRACT.of(whole(date, HUNDRED), MULTIPLY.of(HUNDRED, whole(date, YEAR)));
            }
            case DAYS_BETWEEN -> SUBTRACT.of(days(call.argument(1)), days(first));
            case YEARS_BETWEEN -> {
                Value span =
                        SUBTRACT.of(digits(call.argument(1)), digits(first)).shared();
                Value backwards = Operator.of(Functions.CEILING).of(DIVIDE.of(span, YEAR));
                yield Value.either(Relation.AT_LEAST.of(span, Constant.ZERO), whole(span, YEAR), backwards);
            }
        };
    }

    private static Value whole(Value number, Value unit) {
        return FLOOR.of(DIVIDE.of(number, unit));
    }

    private Value days(Expression date) {
        return date instanceof Call && forms.kinds().isText(date)
                ? new Cell(forms.texts().of(date), Reading.DAY)
                : forms.number(date);
    }

    private Value digits(Expression date) {
        if (forms.isConstant(date)) {
            return Value.of(digits(forms.constant(date), 0));
        }
        Optional<Value> lookedUp = forms.tabulated(date, DateForms::digits);
        if (lookedUp.isPresent()) {
            return lookedUp.get();
        }
        Optional<Text> cell = forms.cell(date);
        if (cell.isPresent()) {
            return new Cell(cell.get(), Reading.DATE_DIGITS);
        }
        Call call = (Call) date;
        if (!TextArguments.alternatives(call).isEmpty()) {
            return forms.chosen(call, this::digits);
        }
        Operator extreme = Functions.of(call) == Functions.PMIN ? Operator.LEAST : Operator.GREATEST;
        return call.arguments().stream()
                .map(argument -> digits(argument.value()))
                .reduce((left, right) -> extreme.of(left, right))
                .orElseThrow();
    }

    private static double digits(Column dates, int row) {
        return Cells.number(LookupForms.level(dates, row), Reading.DATE_DIGITS);
    }
}
