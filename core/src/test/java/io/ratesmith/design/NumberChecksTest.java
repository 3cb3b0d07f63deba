package io.ratesmith.design;

import static org.assertj.core.api.Assertions.assertThat;

import io.ratesmith.formula.Expression;
import io.ratesmith.internal.cells.Storage;
import io.ratesmith.table.Column;
import io.ratesmith.table.Table;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NumberChecksTest {
    private static Optional<String> warningOfFactor(List<String> stored, List<String> shown) {
        Column column = Column.ofCodes("x", new int[] {0, 1, 2}, stored, Storage.NUMBERS, shown);
        return new Tallies(Table.of(column), new double[] {1, 1, 1})
                .levels(new Expression.Name("x"))
                .warning();
    }

    @ParameterizedTest
    @ValueSource(strings = {"2", "A"})
    void aFactorSaysThatItMergesNumbersThatASheetShowsApart(String third) {
        assertThat(warningOfFactor(List.of("1.1", "1.1", third), List.of("1.1", "1.10", third))
                        .orElseThrow())
                .contains("\"1.1\" and \"1.10\"", "store them as text");
        assertThat(warningOfFactor(List.of("1.1", "1.2", third), List.of("1.10", "1.20", third)))
                .isEmpty();
    }
}
