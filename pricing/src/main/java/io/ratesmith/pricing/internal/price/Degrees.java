package io.ratesmith.pricing.internal.price;

import io.ratesmith.design.Term;
import io.ratesmith.formula.Expression;
import java.util.stream.Stream;

/** The degree of a term such as {@code I(age^2)} in the variable that it is made from. */
final class Degrees {
    private static final int HIGHEST = 6;

    private Degrees() {}

    /** A term's pieces in some variable. Those of a term that is no polynomial in it stay, and the exports refuse them. */
    static Stream<Term.Pieces> piecesIn(Expression variable, Term term) {
        double degree = of(term.inputs().get(0).expression(), variable);
        return term.pieces().stream()
                .map(own -> own.breaks().length == 0 && degree * own.degree() <= HIGHEST
                        ? new Term.Pieces(
                                own.breaks(), (int) (degree * own.degree()), (int) (degree * own.outerDegree()))
                        : own);
    }

    // NaN for no polynomial.
    private static double of(Expression expression, Expression variable) {
        if (expression.equals(variable)) {
            return 1;
        } else if (expression.columns().isEmpty()) {
            return 0;
        } else if (expression instanceof Expression.Call call) {
            Expression last = call.arguments().get(call.arguments().size() - 1).value();
            double left = of(call.arguments().get(0).value(), variable);
            double right = call.arguments().size() == 1 ? 0 : of(last, variable);
            return switch (call.function()) {
                case "I", "+", "-" -> Math.max(left, right);
                case "*" -> left + right;
                case "/" -> right == 0 ? left : Double.NaN;
                case "^" ->
                    last instanceof Expression.Constant power && power.value() >= 0 && power.value() % 1 == 0
                            ? left * power.value()
                            : Double.NaN;
                default -> Double.NaN;
            };
        }
        return Double.NaN;
    }
}
