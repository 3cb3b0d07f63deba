package io.ratesmith.formula;

import io.ratesmith.formula.Expression.Call;
import io.ratesmith.internal.Internal;
import io.ratesmith.table.Column;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Which parts of an expression are read as text, whatever their cells spell. */
@Internal
public final class TextArguments {
    private TextArguments() {}

    /** The values among which a call of ifelse() or coalesce() chooses; none for any other expression. */
    public static List<Expression> alternatives(Expression expression) {
        if (!(expression instanceof Call call) || !(is(call, Functions.IFELSE) || is(call, Functions.COALESCE))) {
            return List.of();
        }
        return call.arguments().stream()
                .skip(is(call, Functions.IFELSE) ? 1 : 0)
                .map(Expression.Argument::value)
                .toList();
    }

    private static boolean is(Call call, Functions function) {
        return call.function().equals(function.symbol());
    }

    private static boolean isTextFunction(Call call) {
        return Functions.find(call)
                .filter(function -> function.form() instanceof ExportForm.OfText)
                .isPresent();
    }

    /** Whether an expression gives text, whatever its columns hold. Beside a column, "2017-02-01" may be a date. */
    public static boolean givesText(Expression expression) {
        if (expression instanceof Call call) {
            return isTextFunction(call)
                    || (is(call, Functions.AS_IS) && call.arguments().size() == 1 && givesText(call.argument(0)))
                    || alternatives(call).stream().anyMatch(TextArguments::givesText);
        }
        return expression instanceof Expression.Text text && Double.isNaN(Column.dayOf(text.text()));
    }

    /** The columns of an expression, without those of which only the text is read. */
    public static Set<String> otherColumns(Expression expression) {
        Set<String> names = new LinkedHashSet<>();
        collect(expression, false, names);
        return names;
    }

    private static void collect(Expression expression, boolean asText, Set<String> names) {
        if (expression instanceof Expression.Name name && !asText) {
            names.add(name.name());
        } else if (expression instanceof Call call) {
            boolean handsOn = is(call, Functions.AS_IS) || !alternatives(call).isEmpty();
            boolean readsText = givesText(call) || (asText && handsOn);
            for (int i = 0; i < call.arguments().size(); i++) {
                boolean isTest = i == 0 && is(call, Functions.IFELSE);
                collect(call.argument(i), readsText && !isTest, names);
            }
        }
    }
}
