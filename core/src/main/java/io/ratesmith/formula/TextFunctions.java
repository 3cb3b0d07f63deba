package io.ratesmith.formula;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.internal.cells.CellWords;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.internal.text.Numerals;
import io.ratesmith.internal.text.Words;
import io.ratesmith.table.Column;
import io.ratesmith.table.Column.Kind;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;

/**
 * The functions of text. They read each cell on its own, as its file spells it, so that no other row bears on a result.
 * An empty result is missing.
 */
final class TextFunctions {
    /** The end of a whole number as a database or Python prints it: 5.0 or 5.00. */
    private static final Pattern EMPTY_DECIMALS = Pattern.compile("[.]0*$");

    private TextFunctions() {}

    /** An argument as a column of text, which is empty where the argument is missing. */
    static Column texts(Evaluator rows, Expression argument) {
        if (argument instanceof Call call && !TextArguments.alternatives(call).isEmpty()) {
            return Choices.ofTexts(rows, call);
        }
        Column column = rows.column(argument);
        if (argument instanceof Expression.Text text) {
            return Column.ofComputed(column.codes(), entry -> text.text(), true);
        }
        if (column.kind() == Kind.TEXT) {
            refuseErrors(rows, column);
        }
        return Column.ofComputed(column.codes(), entry -> textOf(column, entry), true);
    }

    private static String textOf(Column column, int entry) {
        if (column.isEntryMissing(entry)) {
            return "";
        }
        String text = column.entryOriginal(entry);
        boolean mayBePadded = text.indexOf('.') >= 0 && !Double.isNaN(Numerals.parse(text));
        return mayBePadded ? EMPTY_DECIMALS.matcher(text).replaceFirst("") : text;
    }

    // A part of #REF! would pass for a level.
    private static void refuseErrors(Evaluator rows, Column column) {
        int[] errors = column.rowsWhere(
                entry -> CellWords.isError(column.entryOriginal(entry)) && !column.isEntryMissing(entry));
        if (errors.length > 0) {
            throw new InputException(
                    Reason.BAD_CELL,
                    rows.table().at(errors, column.name()),
                    Words.quoted(column.text(errors[0])) + " is a spreadsheet's error, not a value",
                    "Correct the cell, or empty it if the value is unknown");
        }
    }

    private static Column map(Evaluator rows, Call call, UnaryOperator<String> rule) {
        Column texts = texts(rows, call.argument(0));
        return Column.ofComputed(texts.codes(), entry -> rule.apply(texts.entryText(entry)), true);
    }

    static Column trimmed(Evaluator rows, Call call) {
        return texts(rows, call.argument(0));
    }

    // Letter by letter, as in R: ß stays, where String.toUpperCase would make two letters of it.
    static Column upperCase(Evaluator rows, Call call) {
        return map(rows, call, text -> {
            int[] letters = text.codePoints().map(Character::toUpperCase).toArray();
            return new String(letters, 0, letters.length);
        });
    }

    static Column substring(Evaluator rows, Call call) {
        int start = position(call, 1);
        int stop = position(call, 2);
        if (stop < start) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    Place.of(call.toString()),
                    "it would stop before its start",
                    "Give the position of the last character, not a length");
        }
        return map(rows, call, text -> {
            int length = text.codePointCount(0, text.length());
            return start > length
                    ? ""
                    : text.substring(
                            text.offsetByCodePoints(0, start - 1), text.offsetByCodePoints(0, Math.min(stop, length)));
        });
    }

    private static int position(Call call, int argument) {
        double position =
                call.argument(argument) instanceof Expression.Constant constant ? constant.value() : Double.NaN;
        if (position < 1 || position != (int) position) {
            throw new InputException(
                    Reason.BAD_SETTING,
                    Place.of(call.toString()),
                    call.argument(argument) + " is not a position",
                    "Give whole numbers from 1, as in substr(postcode, 1, 2)");
        }
        return (int) position;
    }

    /** Missing if any part is, where R would write NA into the text. */
    static Column joined(Evaluator rows, Call call) {
        List<Column> parts = call.arguments().stream()
                .map(argument -> texts(rows, argument.value()))
                .toList();
        Codes combinations = Codes.joint(
                parts.stream().map(Column::codes).toList(), rows.table().rowCount());
        int[] examples = combinations.firstRows();
        return Column.ofComputed(combinations, code -> joinedAt(call, parts, examples[code]), true);
    }

    private static String joinedAt(Call call, List<Column> parts, int row) {
        StringBuilder joined = new StringBuilder();
        for (int i = 0; i < parts.size(); i++) {
            if (call.argument(i) instanceof Expression.Text separator) {
                joined.append(separator.text());
            } else if (parts.get(i).text(row).isEmpty()) {
                return "";
            } else {
                joined.append(parts.get(i).text(row));
            }
        }
        return joined.toString();
    }
}
