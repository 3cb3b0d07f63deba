package io.ratesmith.formula;

import static io.ratesmith.formula.Evaluation.comparison;
import static io.ratesmith.formula.Evaluation.logic;
import static io.ratesmith.formula.Evaluation.ofMany;
import static io.ratesmith.formula.Evaluation.ofOne;
import static io.ratesmith.formula.Evaluation.ofTwo;
import static io.ratesmith.formula.ExportForm.spelled;

import io.ratesmith.InputException;
import io.ratesmith.Place;
import io.ratesmith.Reason;
import io.ratesmith.formula.Evaluation.Arity;
import io.ratesmith.formula.ExportForm.Compared;
import io.ratesmith.formula.ExportForm.Database;
import io.ratesmith.formula.ExportForm.Domain;
import io.ratesmith.formula.ExportForm.OfDates;
import io.ratesmith.formula.ExportForm.OfText;
import io.ratesmith.formula.ExportForm.Rewritten;
import io.ratesmith.formula.ExportForm.Structure;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.internal.Internal;
import io.ratesmith.internal.text.Words;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Every function and operator of an expression: its name, its {@link Evaluation} for a column and for one policy, and
 * its {@link ExportForm} in SQL and PMML. A fit, a condition, a quote and an export all read this table, so a new
 * function is one more entry. A missing value is NaN, and follows R's three-valued logic.
 */
@Internal
@SuppressWarnings("ImmutableEnumChecker") // The evaluations and forms hold no state.
public enum Functions {
    ADD("+", ofTwo(Double::sum), spelled("+", "+")),
    SUBTRACT("-", ofTwo((x, y) -> x - y), spelled("({0} - {1})", "-")),
    NEGATE("-", ofOne(x -> -x), new Rewritten("0 - x")),
    MULTIPLY("*", ofTwo((x, y) -> x * y), spelled("*", "*")),
    DIVIDE("/", ofTwo((x, y) -> x / y), spelled("({0} / {1})", "/").on(Domain.NONZERO_DIVISOR)),
    POWER("^", ofTwo(Math::pow), spelled("POWER({0}, {1})", "pow").on(Domain.REAL_POWER)),
    /** As in R, the remainder takes the sign of the divisor. SQL's MOD takes that of the dividend. */
    REMAINDER("%%", ofTwo((x, y) -> x - y * Math.floor(x / y)), new Rewritten("x - y * floor(x / y)")),

    /** The place in a cycle, from above 0 up to its length, as December is month 12. */
    CYCLE("cycle", ofTwo((x, y) -> y - ((y - x) - y * Math.floor((y - x) / y))), new Rewritten("y - (y - x) %% y")),

    ABS("abs", ofOne(Math::abs), spelled("ABS({0})", "abs")),
    /** Spark rounds to a long, which a vast number would overflow. */
    CEILING(
            "ceiling",
            ofOne(Math::ceil),
            spelled("CEILING({0})", "ceil")
                    .in(Database.SPARK, "IF(ABS({0}) < 1E18, CAST(CEILING({0}) AS DOUBLE), {0})")
                    .wholeInPmml()),
    FLOOR(
            "floor",
            ofOne(Math::floor),
            spelled("FLOOR({0})", "floor")
                    .in(Database.SPARK, "IF(ABS({0}) < 1E18, CAST(FLOOR({0}) AS DOUBLE), {0})")
                    .wholeInPmml()),
    SQRT("sqrt", ofOne(Math::sqrt), spelled("SQRT({0})", "sqrt").on(Domain.NOT_NEGATIVE)),
    EXP("exp", ofOne(Math::exp), spelled("EXP({0})", "exp").on(Domain.MODERATE_EXPONENT)),
    LOG(
            "log",
            ofOne(Math::log),
            spelled("LN({0})", "ln").in(Database.SQLSERVER, "LOG({0})").on(Domain.LOGARITHM)),
    LOG10(
            "log10",
            ofOne(Math::log10),
            spelled("LOG10({0})", "log10")
                    .in(Database.SQLITE, Functions.WHOLE_AT_POWERS_OF_TEN)
                    .in(Database.STANDARD, Functions.WHOLE_AT_POWERS_OF_TEN)
                    .on(Domain.LOGARITHM)),
    LOG1P("log1p", ofOne(Math::log1p), new Rewritten("log(1 + x)")),
    LOG2("log2", ofOne(x -> Math.log(x) / Math.log(2)), new Rewritten("log(x) / log(2)")),
    PMAX("pmax", ofMany(Math::max), Structure.GREATEST),
    PMIN("pmin", ofMany(Math::min), Structure.LEAST),

    EQUAL("==", comparison((x, y) -> x == y), new Compared("=", "equal")),
    UNEQUAL("!=", comparison((x, y) -> x != y), new Compared("<>", "notEqual")),
    LESS("<", comparison((x, y) -> x < y), new Compared("<", "lessThan")),
    AT_MOST("<=", comparison((x, y) -> x <= y), new Compared("<=", "lessOrEqual")),
    GREATER(">", comparison((x, y) -> x > y), new Compared(">", "greaterThan")),
    AT_LEAST(">=", comparison((x, y) -> x >= y), new Compared(">=", "greaterOrEqual")),
    AND("&", logic((x, y) -> x == 0 || y == 0 ? 0 : x * y), Structure.ALL),
    OR("|", logic((x, y) -> x == 1 || y == 1 ? 1 : x + y), Structure.ANY),
    NOT("!", Evaluation.of(Arity.ONE, Evaluator::not, PolicyEvaluator::not), Structure.NOT),
    AMONG("%in%", Evaluation.byTable(Arity.TWO, Evaluator::among), Structure.AMONG),
    IS_NA("is.na", Evaluation.of(Arity.ONE, Evaluator::isMissing, PolicyEvaluator::isMissing), Structure.IS_MISSING),
    IFELSE("ifelse", Evaluation.of(Arity.TEST_AND_TWO, Choices::of, PolicyEvaluator::choose), Structure.CHOICE),

    AS_IS("I", Evaluation.of(Arity.ONE, Evaluator::asIs, PolicyEvaluator::asIs), Structure.AS_IS),
    COALESCE(
            "coalesce",
            Evaluation.of(Arity.TWO_OR_MORE, Choices::of, PolicyEvaluator::firstPresent),
            Structure.FIRST_PRESENT),
    ROUND("round", Evaluation.rounding(), new Rewritten(Rounding.DEFINITION)),
    ROUND_TO_WHOLE("round", ofOne(Math::rint), new Rewritten("round(x, 0)")),

    DATE("date", Evaluation.of(Arity.ONE, Evaluator::date, PolicyEvaluator::date), Structure.CONSTANT),
    YEAR("year", DateFunctions.part(DateFunctions::year), OfDates.YEAR),
    MONTH("month", DateFunctions.part(DateFunctions::month), OfDates.MONTH),
    DAYS_BETWEEN("days_between", DateFunctions.daysBetween(), OfDates.DAYS_BETWEEN),
    YEARS_BETWEEN("years_between", DateFunctions.yearsBetween(), OfDates.YEARS_BETWEEN),

    SUBSTR("substr", Evaluation.byTable(Arity.TEXT_AND_POSITIONS, TextFunctions::substring), OfText.PART),
    TRIMWS("trimws", Evaluation.byTable(Arity.ONE, TextFunctions::trimmed), OfText.TRIMMED),
    TOUPPER("toupper", Evaluation.byTable(Arity.ONE, TextFunctions::upperCase), OfText.UPPER_CASE),
    PASTE0("paste0", Evaluation.byTable(Arity.TWO_OR_MORE, TextFunctions::joined), OfText.JOINED);

    /** For SQLite, whose LOG10(1000) is just below 3, and would put 1000 into the band below. */
    private static final String WHOLE_AT_POWERS_OF_TEN =
            "CASE WHEN ABS(LOG10({0}) - FLOOR(LOG10({0}) + 0.5)) < 1E-14 THEN FLOOR(LOG10({0}) + 0.5)"
                    + " ELSE LOG10({0}) END";

    private final String symbol;
    private final Evaluation evaluation;
    private final ExportForm form;

    Functions(String symbol, Evaluation evaluation, ExportForm form) {
        this.symbol = symbol;
        this.evaluation = evaluation;
        this.form = form;
    }

    /** The names that may be called in an expression, without the operators. */
    static List<String> names() {
        List<String> names = new ArrayList<>();
        for (Functions function : values()) {
            if (Character.isLetter(function.symbol.charAt(0)) && !names.contains(function.symbol)) {
                names.add(function.symbol);
            }
        }
        names.sort(null);
        return List.copyOf(names);
    }

    /** The entry that has a call's name and takes its arguments. */
    static Optional<Functions> find(Call call) {
        for (Functions function : values()) {
            if (function.symbol.equals(call.function())
                    && function.evaluation.arity().accepts(call)) {
                return Optional.of(function);
            }
        }
        return Optional.empty();
    }

    /**
     * The entry of a call.
     *
     * @throws InputException if there is no such function, or it takes other arguments
     */
    public static Functions of(Call call) {
        return find(call).orElseThrow(() -> refusal(call));
    }

    private static InputException refusal(Call call) {
        for (Functions function : values()) {
            if (function.symbol.equals(call.function())) {
                return function.evaluation.arity().refusal(call);
            }
        }
        return new InputException(
                Reason.UNKNOWN_NAME,
                Place.of(call.toString()),
                "there is no function " + Words.quoted(call.function()),
                Words.choices(call.function(), names()));
    }

    /** Its name in an expression. */
    public String symbol() {
        return symbol;
    }

    /** The least number of arguments that it takes. */
    public int argumentCount() {
        return evaluation.arity().least;
    }

    /** How SQL and PMML write it. */
    public ExportForm form() {
        return form;
    }

    /** Its value at some numbers, if it is arithmetic or a comparison. */
    public double at(double... numbers) {
        return evaluation.at(numbers);
    }

    Evaluation evaluation() {
        return evaluation;
    }
}
