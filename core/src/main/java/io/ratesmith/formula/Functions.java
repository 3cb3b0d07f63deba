package io.ratesmith.formula;

import io.ratesmith.InputException;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The arithmetic of expressions. A missing value is NaN, and follows R's three-valued logic. */
@Internal
public final class Functions {
    private static final List<String> NAMES = List.of(
            "I", "abs", "ceiling", "date", "exp", "floor", "ifelse", "is.na", "log", "log10", "log1p", "log2", "pmax",
            "pmin", "sqrt");

    private Functions() {}

    /** The names that may be called in an expression. */
    public static List<String> names() {
        return NAMES;
    }

    public static @Nullable DoubleUnaryOperator unary(String name) {
        return switch (name) {
            case "-" -> x -> -x;
            case "abs" -> Math::abs;
            case "ceiling" -> Math::ceil;
            case "floor" -> Math::floor;
            case "exp" -> Math::exp;
            case "log" -> Math::log;
            case "log10" -> Math::log10;
            case "log1p" -> Math::log1p;
            case "log2" -> x -> Math.log(x) / Math.log(2);
            case "sqrt" -> Math::sqrt;
            default -> null;
        };
    }

    public static DoubleBinaryOperator of(Expression.Call call) {
        return switch (call.function()) {
            case "+" -> Double::sum;
            case "-" -> (a, b) -> a - b;
            case "*" -> (a, b) -> a * b;
            case "/" -> (a, b) -> a / b;
            case "^" -> Math::pow;
            case "%%" -> (a, b) -> a - b * Math.floor(a / b);
            case "pmin" -> Math::min;
            case "pmax" -> Math::max;
            case "&" -> (a, b) -> a == 0 || b == 0 ? 0 : a * b;
            case "|" -> (a, b) -> a == 1 || b == 1 ? 1 : a + b;
            case "==" -> (a, b) -> truth(a == b, a, b);
            case "!=" -> (a, b) -> truth(a != b, a, b);
            case "<" -> (a, b) -> truth(a < b, a, b);
            case "<=" -> (a, b) -> truth(a <= b, a, b);
            case ">" -> (a, b) -> truth(a > b, a, b);
            case ">=" -> (a, b) -> truth(a >= b, a, b);
            default ->
                throw new InputException(
                        call.toString(),
                        "there is no function " + Words.quoted(call.function()),
                        Words.choices(call.function(), NAMES));
        };
    }

    private static double truth(boolean holds, double a, double b) {
        if (Double.isNaN(a) || Double.isNaN(b)) {
            return Double.NaN;
        }
        return holds ? 1 : 0;
    }
}
