package io.ratesmith.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ratesmith.InputException;
import io.ratesmith.Notices;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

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

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '"', textBlock = """
        x == '50%';                0.5;        0.05
        x == '€1,000';             1000;       1
        x == '€1.500';             1500;       1.5
        x == '1,5';                1.5;        15
        x == '1,10';               1.10;       1.1
        x %in% c('500 zł', 'A');   500;        50
        x %in% c('01FEB2017');     2017-02-01; 2017-01-02
        x == 'yes';                TRUE;       FALSE
        x %in% c('Nein');          false;      true
        x == 'R 100';              R 100;      100
        x == 'NO';                 NO;         SE
        """)
    void aTextMatchesByItsValue(String text, String same, String other) {
        Table table = Table.of(Column.ofTexts("x", List.of(same, other)));
        assertThat(Expression.parse(text).evaluate(table).numbers()).containsExactly(1, 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"x == 'A'", "!('A' != x)", "x %in% c('A')", "!is.na(x)"})
    void aSpreadsheetsErrorIsRefusedInATermAndUndecidedInACondition(String text) {
        Table table = Table.of(Column.ofTexts("x", List.of("A", "#REF!")));
        assertThatThrownBy(() -> Expression.parse(text).evaluate(table)).hasMessageContainingAll("row 2", "#REF!");
        Notices notices = Notices.of(false);
        assertThat(Condition.parse(text).rows(table, notices)).containsExactly(0);
        assertThat(notices.warnings()).singleElement().asString().contains("cannot be decided in 1 row");
        assertThat(Condition.parse("x != '#REF!' & " + text).rows(table, Notices.of(true)))
                .containsExactly(0);
    }

    @Test
    void deepNestingIsRefused() {
        assertThatThrownBy(() -> Expression.parse("(".repeat(100_000))).hasMessageContaining("limit of 100");
    }
}
