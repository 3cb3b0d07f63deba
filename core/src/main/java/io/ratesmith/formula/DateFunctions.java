package io.ratesmith.formula;

import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Column.Kind;
import java.time.LocalDate;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;

/** The functions of dates. They work on a date's digits, such as 20170201, which are found once for each distinct day. */
final class DateFunctions {
    private static final int YEAR = 10_000;
    private static final int MONTH = 100;

    private DateFunctions() {}

    private static int digits(double day) {
        LocalDate date = LocalDate.ofEpochDay((long) day);
        return date.getYear() * YEAR + date.getMonthValue() * MONTH + date.getDayOfMonth();
    }

    static double year(double day) {
        return Math.floorDiv(digits(day), YEAR);
    }

    static double month(double day) {
        return Math.floorDiv(Math.floorMod(digits(day), YEAR), MONTH);
    }

    /** A year from 29 February is complete on 1 March of a common year. Backwards, the years count as negative. */
    private static double completedYears(double fromDigits, double toDigits) {
        double years = (toDigits - fromDigits) / YEAR;
        return years < 0 ? Math.ceil(years) : Math.floor(years);
    }

    /** A part of one date. */
    static Evaluation part(DoubleUnaryOperator ofDay) {
        return Evaluation.of(
                Evaluation.Arity.ONE,
                (rows, call) -> map(dates(rows, call, 0), ofDay),
                (policy, call) -> policy.areDates(call) ? policy.map(call, ofDay) : PolicyEvaluator.NEEDS_TABLE);
    }

    static Evaluation daysBetween() {
        return span(day -> day, (from, to) -> to - from);
    }

    static Evaluation yearsBetween() {
        return span(DateFunctions::digits, DateFunctions::completedYears);
    }

    private static Evaluation span(DoubleUnaryOperator ofDay, DoubleBinaryOperator rule) {
        DoubleBinaryOperator ofDays =
                (from, to) -> rule.applyAsDouble(ofDay.applyAsDouble(from), ofDay.applyAsDouble(to));
        return Evaluation.of(
                Evaluation.Arity.FROM_AND_TO,
                (rows, call) -> rows.combine(
                        Kind.NUMBER, map(dates(rows, call, 0), ofDay), map(dates(rows, call, 1), ofDay), rule),
                (policy, call) -> policy.areDates(call) ? policy.fold(call, ofDays) : PolicyEvaluator.NEEDS_TABLE);
    }

    private static Column map(Column dates, DoubleUnaryOperator ofDay) {
        return dates.map(
                Kind.NUMBER,
                entry -> dates.isEntryMissing(entry) ? Double.NaN : ofDay.applyAsDouble(dates.entryNumber(entry)));
    }

    private static Column dates(Evaluator rows, Call call, int position) {
        Expression argument = call.argument(position);
        Column column = rows.column(argument);
        if (column.kind() == Kind.DATE) {
            return column;
        }
        Column days = column.map(Kind.DATE, entry -> dayOf(column.entryText(entry)));
        int[] others = column.rowsWhere(entry -> days.isEntryMissing(entry) && !column.isEntryMissing(entry));
        if (others.length == 0) {
            // It is empty, or a text function has spelled the dates, or the other cells are in another partition.
            return days;
        }
        String remedy = "Write it like 2017-02-01, or leave the cell empty if the date is unknown";
        if (!(argument instanceof Expression.Name)) {
            remedy = "Give a column of dates, or a date such as date(\"2017-02-01\"). A sum with a date is a number";
        } else if (column.kind() == Kind.NUMBER) {
            remedy = "Give a column of dates. If these numbers stand for dates, name the column in `serial-dates`";
        }
        throw new InputException(
                Reason.BAD_CELL,
                rows.table().at(others, column.name()),
                Words.quoted(column.text(others[0])) + " is not a date, which " + call.function() + "() needs",
                remedy);
    }

    private static double dayOf(String cell) {
        Column alone = Column.ofTexts("", List.of(cell));
        return alone.kind() == Kind.DATE ? alone.number(0) : Double.NaN;
    }
}
