package io.ratesmith.formula;

import io.ratesmith.formula.Expression.Call;
import io.ratesmith.internal.numbers.Codes;
import io.ratesmith.table.Column;
import io.ratesmith.table.Column.Kind;
import java.util.Arrays;
import java.util.List;

/** The functions that give each row one of their arguments, and so keep its kind: ifelse() and coalesce(). */
final class Choices {
    /** In place of an argument's position, for a row whose result is missing. */
    private static final int NONE = -1;

    private Choices() {}

    static Column of(Evaluator rows, Call call) {
        if (TextArguments.givesText(call)) {
            return ofTexts(rows, call);
        }
        List<Column> options =
                TextArguments.alternatives(call).stream().map(rows::column).toList();
        boolean areTexts = options.stream().anyMatch(Choices::holdsText)
                && options.stream()
                        .allMatch(option ->
                                holdsText(option) || (option.comparing().isEmpty() && Evaluator.isEmpty(option)));
        return areTexts ? ofTexts(rows, call) : ofNumbers(rows, call, options);
    }

    // The fit decides, since the few policies that are scored may all spell numbers.
    private static boolean holdsText(Column column) {
        return column.comparing()
                .map(fitted -> fitted.kind() == Kind.TEXT)
                .orElseGet(() -> column.kind() == Kind.TEXT && !column.isMostlyNumbers());
    }

    static Column ofTexts(Evaluator rows, Call call) {
        List<Column> options = TextArguments.alternatives(call).stream()
                .map(option -> TextFunctions.texts(rows, option))
                .toList();
        return cells(options, chosen(rows, call, options), true);
    }

    /** The choice among the numbers of some options, which are those of the call's alternatives. */
    static Column ofNumbers(Evaluator rows, Call call, List<Column> options) {
        List<Expression> alternatives = TextArguments.alternatives(call);
        for (int i = 0; i < options.size(); i++) {
            rows.requireNumbers(options.get(i), alternatives.get(i));
        }
        int[] chosen = chosen(rows, call, options);
        if (holdAll(options, Kind.CODE, Kind.NUMBER)
                && options.stream().anyMatch(option -> option.kind() == Kind.CODE)) {
            // A postcode keeps its leading zero.
            return cells(options, chosen, false);
        }
        double[] values = new double[chosen.length];
        Arrays.setAll(
                values,
                row -> chosen[row] == NONE
                        ? Double.NaN
                        : options.get(chosen[row]).number(row));
        Column numbers = Column.ofNumbers("", values);
        boolean areFlags = !isConditional(call) && holdAll(options, Kind.FLAG);
        return numbers.map(areFlags ? Kind.FLAG : dateOrNumber(options), numbers::entryNumber);
    }

    /** The kind of a value that is taken from some columns. */
    static Kind dateOrNumber(List<Column> options) {
        return holdAll(options, Kind.DATE) ? Kind.DATE : Kind.NUMBER;
    }

    // An empty column has no kind of its own.
    private static boolean holdAll(List<Column> options, Kind... kinds) {
        List<Kind> allowed = List.of(kinds);
        return options.stream().anyMatch(option -> allowed.contains(option.kind()))
                && options.stream().allMatch(option -> allowed.contains(option.kind()) || Evaluator.isEmpty(option));
    }

    private static boolean isConditional(Call call) {
        return Functions.of(call) == Functions.IFELSE;
    }

    /** For each row, the position of the option that it takes. */
    private static int[] chosen(Evaluator rows, Call call, List<Column> options) {
        int[] chosen = new int[rows.table().rowCount()];
        if (isConditional(call)) {
            Column test = rows.flags(call.argument(0));
            Arrays.setAll(chosen, row -> Double.isNaN(test.number(row)) ? NONE : 1 - (int) test.number(row));
            return chosen;
        }
        Arrays.fill(chosen, NONE);
        for (int position = options.size() - 1; position >= 0; position--) {
            Column option = options.get(position);
            for (int row : option.rowsWhere(entry -> !option.isEntryMissing(entry))) {
                chosen[row] = position;
            }
        }
        return chosen;
    }

    private static Column cells(List<Column> options, int[] chosen, boolean areText) {
        int[] starts = new int[options.size() + 1];
        for (int i = 0; i < options.size(); i++) {
            starts[i + 1] = starts[i] + options.get(i).entryCount();
        }
        int missing = starts[options.size()];
        int[] codes = new int[chosen.length];
        Arrays.setAll(
                codes,
                row -> chosen[row] == NONE
                        ? missing
                        : starts[chosen[row]] + options.get(chosen[row]).entry(row));
        Codes used = Codes.joint(List.of(new Codes(codes, missing + 1)), codes.length);
        int[] examples = used.firstRows();
        return Column.ofComputed(
                used,
                code -> {
                    int row = examples[code];
                    return chosen[row] == NONE ? "" : options.get(chosen[row]).text(row);
                },
                areText);
    }
}
