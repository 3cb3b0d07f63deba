package io.ratesmith.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The expected values are R's for the same expressions. */
class ExpressionTest {
    private static final Table TABLE = Table.of(
            Column.ofTexts("x", List.of("1", "4", "NA")),
            Column.ofTexts("zone.id", List.of("A", " B ", "")),
            Column.ofTexts("post code", List.of("01", "2", "01")),
            Column.ofTexts("start", List.of("2017-01-31", "2017-02-01", "")));

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            -x^2 + 2^-1;                        -0.5; -15.5; NaN
            2^x^2 / 2 - 1 - 1;                  -1;   32766; NaN
            pmax(sqrt(x), 1.5, 0);              1.5;  2;     NaN
            -x %% 3;                            2;    2;     NaN
            x > 1 | zone.id == '';              0;    1;     1
            !x > 1 & zone.id != 'B';            1;    0;     NaN
            x < 9 & zone.id == 'A';             1;    0;     0
            zone.id %in% c('B', 'C');           0;    1;     0
            x %in% c(1, 2);                     1;    0;     0
            `post code` == '01';                1;    0;     1
            start >= date('2017-02-01');        0;    1;     NaN
            ifelse(is.na(x), 0, x * 1e1);       10;   40;    0
            """)
    void evaluatesAsInR(String text, double first, double second, double third) {
        Expression expression = Expression.parse(text);
        assertThat(expression.evaluate(TABLE).numbers()).containsExactly(first, second, third);
        assertThat(Expression.parse(expression.toString())).isEqualTo(expression);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
            start > 2017-02-01;  only one side holds dates
            zone.id > 1;         is not a number
            x & x;               neither true nor false
            log(x, 10);          takes one argument
            (x;                  expected )
            'x;                  never closed
            log(x - 1);          no finite value
            """)
    void refuses(String text, String message) {
        assertThatThrownBy(() -> Expression.parse(text).numbers(TABLE))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    // R's terms() gives these labels.
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            y ~ a * b + c;           true;  [[a], [b], [c], [a, b]]
            y ~ (a + b + c)^2 - b:a; true;  [[a], [b], [c], [a, c], [b, c]]
            y ~ a / b - 1;           false; [[a], [a, b]]
            y ~ -1 + a + a;          false; [[a]]
            y ~ 0 + b:a + a;         false; [[a], [b, a]]
            y ~ 1;                   true;  []
            """)
    void formulasMultiplyOut(String text, boolean intercept, String terms) {
        assertThat(Formula.parse(text).hasIntercept()).isEqualTo(intercept);
        assertThat(Formula.parse(text).terms()).hasToString(terms);
    }

    @Test
    void deepNestingIsRefused() {
        assertThatThrownBy(() -> Expression.parse("(".repeat(100_000))).hasMessageContaining("limit of 100");
    }
}
