package io.ratesmith.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.assertj.core.api.Assertions.within;

import io.ratesmith.Diagnostic;
import io.ratesmith.InputException;
import io.ratesmith.Reason;
import io.ratesmith.formula.Expression.Call;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Each entry of the table of functions means the same for a column, for one policy and in its definition. */
class FunctionsTest {
    private static final List<String> NAMES = List.of("x", "y", "z");
    private static final List<Object> VALUES = List.of(0, 1, -2.5, 3.0, "7", "", "abc", true);

    private static Call callOf(Functions function) {
        Expression[] arguments = NAMES.subList(0, function.argumentCount()).stream()
                .map(Expression.Name::new)
                .toArray(Expression[]::new);
        if (function.form() instanceof ExportForm.Compared) {
            arguments[1] = new Expression.Constant(1);
        }
        return Call.of(function.symbol(), arguments);
    }

    private static List<Map<String, Object>> policies() {
        List<Map<String, Object>> policies = new ArrayList<>();
        for (Object x : VALUES) {
            for (Object y : VALUES) {
                VALUES.forEach(z -> policies.add(Map.of("x", x, "y", y, "z", z)));
            }
        }
        return policies;
    }

    private static Table tableOf(Map<String, Object> policy) {
        return Table.of(NAMES.stream()
                .map(name -> Column.ofTexts(name, List.of(PolicyEvaluator.cell(policy.get(name)))))
                .toList());
    }

    @ParameterizedTest
    @EnumSource
    void aPolicyGetsTheNumberOfItsRowOrIsLeftToATable(Functions function) {
        Call call = callOf(function);
        assertThat(Functions.of(call)).isEqualTo(function);
        PolicyEvaluator.PolicyNumber quick = new PolicyEvaluator(Map.of()).compile(call);
        int answered = 0;
        for (Map<String, Object> policy : policies()) {
            double number = quick.of(policy);
            if (!Double.isNaN(number)) {
                assertThat(number)
                        .as("%s at %s", call, policy)
                        .isEqualTo(call.evaluate(tableOf(policy)).number(0));
                answered++;
            }
        }
        boolean needsOtherValues =
                function.form() instanceof ExportForm.OfDates || function.form() instanceof ExportForm.OfText;
        assertThat(answered == 0)
                .isEqualTo(function == Functions.AMONG || function == Functions.DATE || needsOtherValues);
    }

    @Test
    void aDefinitionGivesTheValueOfItsFunction() {
        Table table = Table.of(Column.ofNumbers("x", 0.25, 7, 12), Column.ofNumbers("y", 3, -4, 5));
        for (Functions function : Functions.values()) {
            if (function.form() instanceof ExportForm.Rewritten form) {
                Call call = callOf(function);
                assertThat(form.at(call).numbers(table).numbers())
                        .as("%s", call)
                        .containsExactly(call.numbers(table).numbers(), within(1e-14));
            }
        }
    }

    @Test
    void datesAndFlagsAreReadAsInTheFit() {
        PolicyEvaluator evaluator = new PolicyEvaluator(Map.of("start", Column.Kind.DATE, "garage", Column.Kind.FLAG));
        PolicyEvaluator.PolicyNumber number = evaluator.compile(Expression.parse("ifelse(garage, start, 0)"));
        assertThat(number.of(Map.of("start", LocalDate.of(1970, 1, 11), "garage", true)))
                .isEqualTo(10);
        assertThat(number.of(Map.of("start", 10, "garage", true))).isNaN();
        assertThat(evaluator.compile(Expression.parse("x == y")).of(Map.of("x", "1.1", "y", "1.10")))
                .isNaN();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {
                "lg(x); UNKNOWN_NAME; there is no function",
                "log(x, 2); SYNTAX; takes one argument",
                "pmin(x); SYNTAX; takes two or more values",
                "pmin(x, na.rm=1); SYNTAX; takes two or more values",
                "ifelse(x > 1, 2); SYNTAX; takes three arguments",
                "log(x); OUT_OF_RANGE; `where`",
                "!x; BAD_CELL; neither true nor false"
            })
    void aRefusalHasItsReasonAndRemedy(String text, Reason reason, String words) {
        Table table = Table.of(Column.ofNumbers("x", 2, 0));
        Diagnostic refusal = catchThrowableOfType(
                        InputException.class, () -> Expression.parse(text).numbers(table))
                .diagnostic();
        assertThat(refusal.reason()).isEqualTo(reason);
        assertThat(refusal.message()).contains(words);
        assertThat(refusal.remedy()).isNotEmpty();
    }
}
