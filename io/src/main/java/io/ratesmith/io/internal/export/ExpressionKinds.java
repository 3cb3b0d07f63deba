package io.ratesmith.io.internal.export;

import io.ratesmith.formula.ExportForm.Structure;
import io.ratesmith.formula.Expression;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.formula.Functions;
import io.ratesmith.formula.TextArguments;
import io.ratesmith.table.Column;
import java.util.List;

/** Whether an expression gives text or dates, from what its columns held in the fit. */
record ExpressionKinds(RatedColumns columns) {
    boolean isText(Expression expression) {
        if (expression instanceof Call call) {
            List<Expression> handedOn = handedOn(call);
            return TextArguments.givesText(call)
                    || (!handedOn.isEmpty() && handedOn.stream().allMatch(this::isText) && !isDay(call));
        }
        return expression instanceof Expression.Text || isColumnOf(expression, Column.Kind.TEXT);
    }

    // Beside a date, a text such as "2017-02-01" is a date too.
    boolean isDay(Expression expression) {
        if (expression instanceof Call call) {
            List<Expression> handedOn = handedOn(call);
            return Functions.of(call).form() == Structure.CONSTANT
                    || (!handedOn.isEmpty()
                            && handedOn.stream()
                                    .allMatch(value -> isDay(value)
                                            || (value instanceof Expression.Text && !TextArguments.givesText(value))));
        }
        return isColumnOf(expression, Column.Kind.DATE);
    }

    private boolean isColumnOf(Expression expression, Column.Kind kind) {
        return expression instanceof Expression.Name name
                && columns.isColumn(name.name())
                && columns.kind(name.name()) == kind;
    }

    /** The arguments of which a call gives one. */
    private static List<Expression> handedOn(Call call) {
        return List.of(Structure.AS_IS, Structure.LEAST, Structure.GREATEST)
                        .contains(Functions.of(call).form())
                ? call.arguments().stream().map(Expression.Argument::value).toList()
                : TextArguments.alternatives(call);
    }
}
